"""A record as the catalogue holds it, and the one rule for who may read it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

import orjson
import sqlalchemy as sa

from indexer.access import Audience, Viewer
from indexer.catalogue.overlay import settled
from indexer.catalogue.tables import Moment, commits, records
from indexer.profiles import Values


@dataclass(frozen=True, slots=True)
class Record:
    id: int
    collection: str
    identifier: str
    #: The parent's identifier. It may not be in the catalogue yet.
    parent: str | None
    #: Every field, the unmarked ones too: choose by the profile before showing any.
    values: Values
    withheld: bool
    deleted: bool
    #: The profile's access rule, withholding (its own or an ancestor's) and deletion, taken together.
    audience: Audience
    files_audience: Audience
    was_public: bool
    change: int
    revision: int
    created_by: str
    created_at: datetime
    changed_by: str
    changed_at: datetime
    #: When anything about it last changed, its files or a parent's withholding included.
    stamped_at: datetime

    def is_visible_to(self, viewer: Viewer) -> bool:
        return viewer.admits(self.collection, self.audience)

    def files_are_open_to(self, viewer: Viewer) -> bool:
        return viewer.admits(self.collection, self.files_audience)


@dataclass(frozen=True, slots=True)
class Revision:
    number: int
    values: Values
    withheld: bool
    deleted: bool
    changed_by: str
    changed_at: datetime


def _unconverted(column: sa.ColumnElement[Any]) -> sa.ColumnElement[Any]:
    return sa.type_coerce(column, sa.types.NullType()) if isinstance(column.type, Moment) else column


_COMMITTED_AT = (
    sa.select(commits.c.at)
    .where(commits.c.last_change >= records.c.change)
    .order_by(commits.c.last_change)
    .limit(1)
    .scalar_subquery()
)
#: Narrow this with ``where`` and hand the rows to ``read_records``.
ALL_RECORDS = sa.select(*map(_unconverted, [*records.c, _COMMITTED_AT.label("stamped_at")]))
_AUDIENCES = tuple(Audience)


def read_records(rows: Iterable[Any]) -> list[Record]:
    return [_record(list(row)) for row in rows]


def _record(cells: list[Any]) -> Record:
    # Record's fields are in the order of the columns: by position is several times faster than by name.
    cells[4] = orjson.loads(cells[4])
    cells[7], cells[8] = _AUDIENCES[cells[7]], _AUDIENCES[cells[8]]
    cells[5], cells[6], cells[9] = bool(cells[5]), bool(cells[6]), bool(cells[9])
    # A writer reads its own records before their commit has a time.
    cells[13], cells[15], cells[16] = map(_moment, (cells[13], cells[15], cells[16] or cells[15]))
    return Record(*cells)


@lru_cache(maxsize=4096)
def _moment(stored: str | datetime) -> datetime:
    """The records of one import share their times."""
    return (datetime.fromisoformat(stored) if isinstance(stored, str) else stored).replace(tzinfo=UTC)


def visible_to(viewer: Viewer, collections: Iterable[str]) -> sa.ColumnElement[bool]:
    """``Record.is_visible_to`` as a condition on the ``records`` table."""
    return sa.or_(
        sa.false(),
        *(
            sa.and_(records.c.collection == key, records.c.audience <= int(viewer.clearance(key)))
            for key in collections
        ),
    )


#: The number of the last committed change. Unlike the greatest in ``records``, it is always quick.
LAST_CHANGE = sa.select(sa.func.max(commits.c.last_change)).scalar_subquery()
_LAST_CHANGES = sa.select(LAST_CHANGE, sa.select(sa.func.max(settled.c.change)).scalar_subquery())


def last_change(connection: sa.Connection) -> int:
    """This transaction's own changes count too."""
    return max(number or 0 for number in connection.execute(_LAST_CHANGES).one())


def batches(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> Iterator[list[Record]]:
    """All records that meet the conditions, oldest first, never more than one batch in memory."""
    # CASE hides the conditions from the planner, which would else sort a whole collection for each batch.
    chosen = sa.case((sa.and_(sa.true(), *conditions), 1), else_=0) == 1
    after = 0
    while batch := read_records(
        connection.execute(ALL_RECORDS.where(records.c.id > after, chosen).order_by(records.c.id).limit(1000))
    ):
        yield batch
        after = batch[-1].id


_NAMED = ALL_RECORDS.where(
    records.c.collection == sa.bindparam("collection"),
    records.c.identifier.in_(sa.bindparam("identifiers", expanding=True)),
)


def stored_records(
    connection: sa.Connection, collection: str, identifiers: Sequence[str]
) -> dict[str, Record]:
    """By identifier, whoever may see them, deleted ones too. For up to a few thousand at a time."""
    rows = connection.execute(_NAMED, {"collection": collection, "identifiers": identifiers})
    return {record.identifier: record for record in read_records(rows)}


def records_by_ids(connection: sa.Connection, ids: Sequence[int]) -> list[Record]:
    """Oldest first, and otherwise as ``stored_records``."""
    found = read_records(connection.execute(ALL_RECORDS.where(records.c.id.in_(ids))))
    return sorted(found, key=lambda record: record.id)
