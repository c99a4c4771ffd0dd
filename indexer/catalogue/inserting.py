"""Inserts many rows in few statements, since the write lock is held for as long as it takes."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import Any

import orjson
import sqlalchemy as sa

from indexer.chunks import chunked

#: By dialect. SQLite takes longer to compile a statement than to run it, so most must be of one size.
_MOST_ROWS = {"sqlite": 100, "postgresql": 1000}


@lru_cache(maxsize=4096)
def moment_cell(moment: datetime) -> str:
    """As a ``Moment`` column holds it on SQLite. PostgreSQL reads the same text."""
    return moment.astimezone(UTC).replace(tzinfo=None).isoformat(" ", "microseconds")


def insert_many(
    connection: sa.Connection,
    table: sa.Table,
    shared: Mapping[str, object],
    rows: Sequence[dict[str, Any]],
    *,
    or_set: Sequence[str] = (),
    or_add: Sequence[str] = (),
) -> None:
    """The rows' own cells must be plain text and numbers: they go to the driver unconverted, for speed.

    Where a row's key is there already, ``or_set`` names the columns to replace, and ``or_add`` to add to.
    """
    cells = {name: moment_cell(cell) if isinstance(cell, datetime) else cell for name, cell in shared.items()}
    names = table.c.keys()
    on_conflict = _on_conflict(table, or_set, or_add)
    for some in chunked(
        (cells | row for row in rows) if cells else rows, _MOST_ROWS[connection.dialect.name]
    ):
        if connection.dialect.name == "sqlite":
            source = "VALUES " + ",".join([f"({','.join('?' * len(names))})"] * len(some))
            given = tuple(chain.from_iterable(map(itemgetter(*names), some)))
        else:
            source = f"SELECT {', '.join(names)} FROM json_populate_recordset(NULL::{table.name}, %s::json)"
            given = (orjson.dumps(some).decode(),)
        statement = f"INSERT INTO {table.name} ({', '.join(names)}) {source}"
        connection.exec_driver_sql(statement + on_conflict, given)


def _on_conflict(table: sa.Table, or_set: Sequence[str], or_add: Sequence[str]) -> str:
    changes = [f"{name} = excluded.{name}" for name in or_set]
    changes += [f"{name} = {table.name}.{name} + excluded.{name}" for name in or_add]
    key = ", ".join(table.primary_key.columns.keys())
    return f" ON CONFLICT ({key}) DO UPDATE SET {', '.join(changes)}" if changes else ""
