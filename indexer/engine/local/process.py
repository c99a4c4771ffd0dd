"""Starts and stops the processes of one node."""

import os
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import psutil

from indexer.engine.local.account import Account
from indexer.engine.local.configuration import Launch

_GRACE_SECONDS = 15


def start(launch: Launch, log: Path) -> subprocess.Popen[bytes]:
    """The launcher and the server that it spawns get a process group of their own."""
    with os.fdopen(os.open(log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "wb") as output:
        return subprocess.Popen(
            [launch.program],
            cwd=launch.folder,
            env=launch.environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
            **Account.for_servers().process_options(),
        )


def stop(launcher: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, subprocess.TimeoutExpired):
        os.killpg(launcher.pid, signal.SIGTERM)
        launcher.wait(_GRACE_SECONDS)
    with suppress(ProcessLookupError):
        os.killpg(launcher.pid, signal.SIGKILL)
    launcher.wait()


def processes_of(folder: Path) -> list[psutil.Process]:
    """The Java processes that run from this node folder, and no others."""
    argument = f"-Des.path.conf={folder / 'config'}"
    return [found for found in psutil.process_iter(["cmdline"]) if argument in (found.info["cmdline"] or ())]


def end_strays(folder: Path) -> None:
    """Ends a node whose keeper was killed: it still holds the data, and nobody would ever stop it."""
    deadline = time.monotonic() + _GRACE_SECONDS
    while (strays := processes_of(folder)) and time.monotonic() < deadline:
        for stray in strays:
            with suppress(psutil.Error):
                stray.kill()
        time.sleep(0.2)
