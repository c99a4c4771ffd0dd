"""Writes a file so that no reader, and no crash of ours, ever meets half of it."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO


@contextmanager
def written_whole(target: Path, *, private: bool = False) -> Iterator[IO[bytes]]:
    """A failure leaves what was there. Only its owner may read a ``private`` file, from the first byte on."""
    unfinished = target.with_name(f".diancang-{secrets.token_hex(8)}.unfinished")
    descriptor = os.open(unfinished, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600 if private else 0o666)
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)
