"""Keeps a table that takes seconds to derive in a cache folder, for as long as its sources stay the same."""

import hashlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from indexer.whole_files import written_whole


def cached_table(folder: Path, name: str, sources: Iterable[bytes], derive: Callable[[], str]) -> bytes:
    """In UTF-8: as a string, a large table would take four bytes for each letter."""
    cached = folder / f"{name}-{digest(b''.join(sources))}.txt"
    with suppress(OSError), cached.open("rb") as file:
        checksum, table = file.readline(), file.read()
        if checksum == _checksum(table):
            return table
    table = derive().encode()
    # With no cache to write to, each process derives the table for itself.
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        with written_whole(cached) as file:
            file.write(_checksum(table) + table)
    return table


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _checksum(table: bytes) -> bytes:
    return f"{digest(table)}\n".encode()
