"""Moves table rows to and from JSON Lines, in a form that SQLite and PostgreSQL share."""

import base64
from collections.abc import Callable
from datetime import date, datetime
from typing import IO, Any

import orjson
import sqlalchemy as sa

from indexer.chunks import chunked

_BATCH_SIZE = 1000
_DECODERS: dict[type, Callable[[str], object]] = {
    datetime: datetime.fromisoformat,
    date: date.fromisoformat,
    bytes: base64.b64decode,
}


def stored_tables(connection: sa.Connection) -> list[sa.Table]:
    """As the database has them, whatever its revision, with each table after those it refers to."""
    found = sa.MetaData()
    found.reflect(connection)
    return [table for table in found.sorted_tables if table.name != "alembic_version"]


def dump_rows(connection: sa.Connection, table: sa.Table, output: IO[bytes]) -> int:
    everything = sa.select(table).order_by(*table.primary_key).execution_options(yield_per=_BATCH_SIZE)
    names = [str(column.name) for column in table.columns]
    count = 0
    for rows in connection.execute(everything).partitions():
        output.write(b"".join(_line(dict(zip(names, row, strict=True))) for row in rows))
        count += len(rows)
    return count


def load_rows(connection: sa.Connection, table: sa.Table, lines: IO[bytes]) -> int:
    decoders = {
        column.name: _DECODERS[kind]
        for column in table.columns
        if (kind := column.type.python_type) in _DECODERS
    }
    # A revision may have seeded the table; the backup's rows are the whole truth.
    connection.execute(table.delete())
    count = 0
    for rows in chunked(map(orjson.loads, lines), _BATCH_SIZE):
        for row in rows:
            row.update((name, read(row[name])) for name, read in decoders.items() if row[name] is not None)
        connection.execute(table.insert(), rows)
        count += len(rows)
    _advance_sequence(connection, table)
    return count


def _line(row: dict[str, Any]) -> bytes:
    return orjson.dumps(
        row, default=lambda binary: base64.b64encode(binary).decode(), option=orjson.OPT_APPEND_NEWLINE
    )


def _advance_sequence(connection: sa.Connection, table: sa.Table) -> None:
    """PostgreSQL would otherwise hand out a restored row's number to the next new one."""
    column = table.autoincrement_column
    if column is not None and connection.dialect.name == "postgresql":
        sequence = sa.func.pg_get_serial_sequence(table.name, column.name)
        connection.execute(sa.select(sa.func.setval(sequence, sa.func.max(column))))
