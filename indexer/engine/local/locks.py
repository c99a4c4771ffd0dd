"""File locks, which the kernel gives up for us however a process ends.

filelock's are not used here: its plain lock cannot be shared, and its shared one needs a database.
"""

import fcntl
import os
from pathlib import Path
from typing import BinaryIO


def lock(path: Path, *, shared: bool = False) -> BinaryIO:
    """Waits for the lock. It lasts until the file is closed, here and in every forked child."""
    return _locked(path, fcntl.LOCK_SH if shared else fcntl.LOCK_EX)


def try_lock(path: Path, *, shared: bool = False) -> BinaryIO | None:
    try:
        return _locked(path, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
    except BlockingIOError:
        return None


def is_free(path: Path, *, shared: bool = False) -> bool:
    held = try_lock(path, shared=shared)
    if held:
        held.close()
    return held is not None


def _locked(path: Path, operation: int) -> BinaryIO:
    file = os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT, 0o600), "rb")
    try:
        fcntl.flock(file, operation)
    except BaseException:
        file.close()
        raise
    return file
