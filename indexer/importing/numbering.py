"""Finds the record that a row with no identifier stands for, or gives the row the next number."""

import hashlib
import sqlite3
from collections.abc import Iterator
from itertools import chain

import orjson
import sqlalchemy as sa

from indexer.catalogue.record import batches
from indexer.catalogue.tables import records
from indexer.importing.plan import Plan
from indexer.importing.spool import BATCH_SIZE
from indexer.profiles import Profile, Values
from indexer.validation.identifiers import next_identifier


class Numbering:
    """Made once the rows with identifiers are planned, so that it sees the collection as they leave it."""

    def __init__(self, connection: sa.Connection, profile: Profile, plan: Plan) -> None:
        self._profile = profile
        self._plan = plan
        self._last: str | None = None
        self._indexed: dict[frozenset[str], list[str]] = {}
        self._store = sqlite3.connect("")
        self._store.execute("CREATE TABLE known (identifier TEXT PRIMARY KEY, content BLOB, deleted INT)")
        self._store.execute("CREATE TABLE twins (digest BLOB PRIMARY KEY, identifier TEXT) WITHOUT ROWID")
        for batch in batches(connection, records.c.collection == profile.key):
            self._know([(record.identifier, record.values, record.deleted) for record in batch])
        for writes in plan.writes.batches():
            self._know([(write.identifier, write.values, False) for write in writes])

    def twin(self, values: Values, columns: frozenset[str]) -> str | None:
        """A record that equals these values in these columns: a live one before a deleted one."""
        if columns not in self._indexed:
            self._indexed[columns] = sorted(columns - {self._profile.identifier_field.column})
            known = self._store.execute("SELECT identifier, content FROM known ORDER BY deleted, identifier")
            while rows := known.fetchmany(BATCH_SIZE):
                for identifier, content in rows:
                    self._index(identifier, orjson.loads(content), self._indexed[columns])
        digest = _digest(values, self._indexed[columns])
        found = self._store.execute("SELECT identifier FROM twins WHERE digest = ?", (digest,)).fetchone()
        return str(found[0]) if found else None

    def number(self, values: Values) -> str | None:
        identifier = next_identifier(self._profile, [self._last] if self._last else self._in_use(), values)
        if identifier:
            self._last = identifier
            self._know([(identifier, values, False)])
            for columns in self._indexed.values():
                self._index(identifier, values, columns)
        return identifier

    def close(self) -> None:
        self._store.close()

    def _in_use(self) -> Iterator[str]:
        """With those of invalid rows, which will want their numbers once they are corrected."""
        known = (identifier for (identifier,) in self._store.execute("SELECT identifier FROM known"))
        return chain(known, self._plan.claims)

    def _know(self, states: list[tuple[str, Values, bool]]) -> None:
        rows = [(identifier, orjson.dumps(values), deleted) for identifier, values, deleted in states]
        self._store.executemany("REPLACE INTO known VALUES (?, ?, ?)", rows)

    def _index(self, identifier: str, values: Values, columns: list[str]) -> None:
        self._store.execute(
            "INSERT OR IGNORE INTO twins VALUES (?, ?)", (_digest(values, columns), identifier)
        )


def _digest(values: Values, columns: list[str]) -> bytes:
    return hashlib.sha256(orjson.dumps([(column, values.get(column)) for column in columns])).digest()
