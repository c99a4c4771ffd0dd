"""Turns a record's next state into its row, and keeps the state that it supersedes."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any, NamedTuple

import orjson
import sqlalchemy as sa

from indexer.catalogue.database import upsert
from indexer.catalogue.inserting import moment_cell
from indexer.catalogue.overlay import settled
from indexer.catalogue.record import Record
from indexer.catalogue.tables import records, revisions
from indexer.profiles import Values

Row = dict[str, Any]

#: The columns that a change may write. Leaving the others alone spares their index.
CHANGING = [
    column.name
    for column in records.c
    if column.name not in ("id", "collection", "identifier", "created_by", "created_at")
]
_KEPT = ("revision", "content", "withheld", "deleted", "changed_by", "changed_at")


class Write(NamedTuple):
    """The state that one record is to have."""

    identifier: str
    #: The stored revision that this replaces; 0 for a new record.
    revision: int
    values: Values
    withheld: bool
    deleted: bool = False
    collection: str = ""
    #: The id of the record that ``revision`` is of.
    record_id: int = 0
    #: Who made a new record and when, if that was in another system.
    created_by: str = ""
    created_at: datetime | None = None

    @classmethod
    def keeping(cls, record: Record) -> "Write":
        """The state that the record has, to be changed with ``_replace``."""
        state = (record.values, record.withheld, record.deleted)
        return cls(record.identifier, record.revision, *state, record.collection, record.id)

    def is_based_on(self, record: Record | None) -> bool:
        return (self.record_id, self.revision) == ((record.id, record.revision) if record else (0, 0))

    def changes(self, record: Record) -> bool:
        return (self.values, self.withheld, self.deleted) != (record.values, record.withheld, record.deleted)

    def __reduce__(self) -> tuple[Callable[..., "Write"], tuple[object, ...]]:
        """A plan keeps its writes on disk, and JSON takes the values there in half of pickle's time."""
        return _unpickled, (*self[:2], orjson.dumps(self.values), *self[3:])


def _unpickled(identifier: str, revision: int, content: bytes, *rest: Any) -> Write:
    return Write(identifier, revision, orjson.loads(content), *rest)


def revised_row(old: Record | None, write: Write, author: str, now: datetime) -> Row:
    """All but what a writer works out: the parent, who may see it, and its numbers."""
    return {
        "collection": write.collection,
        "identifier": write.identifier,
        "content": orjson.dumps(write.values).decode(),
        "withheld": write.withheld,
        "deleted": write.deleted,
        "revision": old.revision + 1 if old else 1,
        "created_by": old.created_by if old else write.created_by or author,
        "created_at": moment_cell(old.created_at if old else write.created_at or now),
        "changed_by": author,
        "changed_at": moment_cell(now),
    }


def unrevised_row(old: Record) -> Row:
    return revised_row(old, Write.keeping(old), old.changed_by, old.changed_at) | {"revision": old.revision}


def keep_revisions(connection: sa.Connection, record_ids: Sequence[int]) -> None:
    """Before these records get a new revision. A batch that is being staged may have kept some already."""
    if record_ids:
        superseded = sa.select(settled.c.id, *settled.c[_KEPT]).where(settled.c.id.in_(record_ids))
        statement = upsert(connection, revisions).from_select(["record_id", *_KEPT], superseded)
        connection.execute(statement.on_conflict_do_nothing())
