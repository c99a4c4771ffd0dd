"""The detached process that runs a node until the last lease on it ends, by whatever means."""

import json
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import BinaryIO

from indexer.engine.local import process
from indexer.engine.local.configuration import Launch
from indexer.engine.local.locks import try_lock
from indexer.engine.local.places import Control
from indexer.shipped import MAPPINGS


def start_keeper(control: Control, launch: Launch, keeper_lock: BinaryIO) -> None:
    """Hands the held lock over to a new keeper, and returns at once."""
    subprocess.run(
        [sys.executable, "-c", f"import {__name__} as keeper; keeper._main()", control.folder],
        cwd=MAPPINGS.parent,
        input=json.dumps({"launch": asdict(launch), "lock": keeper_lock.fileno()}).encode(),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        pass_fds=[keeper_lock.fileno()],
        # Ctrl-C in one terminal must not stop a node that another command is using.
        start_new_session=True,
        check=True,
    )


def _main() -> None:
    control = Control(Path(sys.argv[1]))
    orders = json.load(sys.stdin)
    if os.fork():
        os._exit(0)
    told_to_stop = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: told_to_stop.set())
    try:
        launcher = process.start(Launch(**orders["launch"]), control.log)
    except OSError as error:
        control.log.write_text(f"ERROR: {error}\n", encoding="utf-8")
        return
    # Held to the end, so that a new command waits for this node to be gone before it starts another.
    last_lease = None
    with suppress(OSError):  # A data folder that is deleted takes its leases with it.
        while launcher.poll() is None and not told_to_stop.wait(0.1):
            if last_lease := try_lock(control.leases):
                break
    process.stop(launcher)
    os.close(orders["lock"])
    if last_lease:
        last_lease.close()
