"""Runs the server's parts in processes of their own, and lets none of them outlive it."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.process import BaseProcess

from indexer.errors import DiancangError, Unavailable
from indexer.messages import Message

_log = logging.getLogger(__name__)

Part = Callable[[], None]

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_RESTART_SECONDS = 5


def stop_on_signals() -> None:
    """From now on the first Ctrl-C, SIGTERM or hang-up raises KeyboardInterrupt, and later ones nothing."""

    def interrupt(*_: object) -> None:
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    for number in _STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # Respect nohup.
            signal.signal(number, interrupt)


def supervise(web: Part, chores: Sequence[Part], *, grace_seconds: float) -> None:
    """Runs until interrupted. A chore that dies, as on a file that crashes a decoder, is started again."""
    parts = [web, *chores]
    running: list[BaseProcess] = []
    try:
        running.extend(map(_start, parts))
        while running[0].is_alive():
            running[0].join(_RESTART_SECONDS)
            for place in range(1, len(parts)):
                if not running[place].is_alive():
                    _signal_group(running[place], signal.SIGKILL)
                    running[place] = _start(parts[place])
        raise Unavailable(Message("The web server stopped by itself."))
    finally:
        _stop(running, grace_seconds)


def _start(part: Part) -> BaseProcess:
    process = multiprocessing.get_context("fork").Process(target=_run, args=(part, os.getpid()))
    process.start()
    return process


def _run(part: Part, supervisor: int) -> None:
    # A group of its own: Ctrl-C reaches only the supervisor, and one signal ends all that a part began.
    os.setsid()
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    threading.Thread(target=_end_with, args=(supervisor,), daemon=True).start()
    try:
        part()
    except DiancangError as error:
        _log.error("%s", error)


def _end_with(supervisor: int) -> None:
    while os.getppid() == supervisor:
        time.sleep(0.5)
    os.killpg(0, signal.SIGTERM)


def _stop(running: Sequence[BaseProcess], grace_seconds: float) -> None:
    for process in running:
        process.terminate()
    for process in running:
        process.join(grace_seconds + 1)
        _signal_group(process, signal.SIGKILL)
        process.join()


def _signal_group(process: BaseProcess, number: int) -> None:
    if process.pid:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, number)
