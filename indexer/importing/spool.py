"""Scratch space on disk, so that memory does not grow with the file. A killed import leaves none behind."""

import pickle
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Generic, TypeVar

from indexer.importing.report import Place

BATCH_SIZE = 1000
_Item = TypeVar("_Item")


class Spool(Generic[_Item]):
    """A list that is appended to, and then read."""

    def __init__(self, folder: Path) -> None:
        self._file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115 (closed by ``close``)
        self._written = 0
        self._batch: list[_Item] = []

    def append(self, item: _Item) -> None:
        self._batch.append(item)
        if len(self._batch) == BATCH_SIZE:
            pickle.dump(self._batch, self._file)
            self._written += 1
            self._batch = []

    def batches(self) -> Iterator[list[_Item]]:
        self._file.seek(0)
        for _ in range(self._written):
            yield pickle.load(self._file)
        if self._batch:
            yield self._batch

    def __len__(self) -> int:
        return self._written * BATCH_SIZE + len(self._batch)

    def __iter__(self) -> Iterator[_Item]:
        for batch in self.batches():
            yield from batch

    def close(self) -> None:
        self._file.close()


class IdentifierClaims:
    """The identifiers that the files use, each with the first row to use it."""

    def __init__(self) -> None:
        self._store = sqlite3.connect("")
        self._store.execute("CREATE TABLE keys (key TEXT PRIMARY KEY, source INT, row INT) WITHOUT ROWID")
        self._sources: dict[tuple[str, str], int] = {}

    def claim(self, claims: Sequence[tuple[str, Place]]) -> dict[int, Place]:
        """For each claim that came too late, by its position, the place of the first."""
        sources = self._sources
        rows = [(key, sources.setdefault(place[:2], len(sources)), place.row) for key, place in claims]
        self._store.execute("SAVEPOINT claims")
        late = {}
        if self._store.executemany(_CLAIM, rows).rowcount < len(rows):
            self._store.execute("ROLLBACK TO claims")
            for position, row in enumerate(rows):
                if not self._store.execute(_CLAIM, row).rowcount:
                    late[position] = self.place_of(row[0])
        self._store.execute("RELEASE claims")
        return late

    def place_of(self, key: str) -> Place:
        source, number = self._store.execute(_HOLDER, (key,)).fetchone()
        file, sheet = next(islice(self._sources, source, None))
        return Place(file, sheet, number)

    def __contains__(self, key: str) -> bool:
        return self._store.execute(_HOLDER, (key,)).fetchone() is not None

    def __iter__(self) -> Iterator[str]:
        return (key for (key,) in self._store.execute("SELECT key FROM keys"))

    def close(self) -> None:
        self._store.close()


_CLAIM = "INSERT OR IGNORE INTO keys VALUES (?, ?, ?)"
_HOLDER = "SELECT source, row FROM keys WHERE key = ?"
