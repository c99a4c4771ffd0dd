"""Says how a change would open a record, its parts or its files more widely."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass

import sqlalchemy as sa

from indexer.access import Audience
from indexer.catalogue import Record
from indexer.catalogue.standing import has_withheld_ancestor, standing
from indexer.catalogue.tables import records
from indexer.errors import Conflict
from indexer.importing.changes import opening as opening_by_values
from indexer.messages import Message
from indexer.profiles import Profile, Values, file_names, parent_of
from portal.staff.cataloguing.uploads import attached_names

_WHOM = {Audience.PUBLIC: Message("everyone"), Audience.MEMBERS: Message("signed-in members")}


@dataclass(frozen=True, slots=True)
class Change:
    """The state that a record is to have."""

    values: Values
    withheld: bool
    deleted: bool = False


@dataclass(frozen=True, slots=True)
class Opening:
    effects: tuple[Message, ...]

    @property
    def confirmation(self) -> str:
        """What the form sends back. It agrees to these effects and to no others."""
        return hashlib.sha256("\n".join(map(str, self.effects)).encode()).hexdigest()


class Unconfirmed(Conflict):
    def __init__(self, opening: Opening) -> None:
        super().__init__(Message("Nothing is saved yet: please confirm the wider access."))
        self.opening = opening


def opening_of(connection: sa.Connection, profile: Profile, record: Record, change: Change) -> Opening | None:
    effects = tuple(_effects(connection, profile, record, change))
    # What is opened under a withholding would take effect unseen on the day that is lifted.
    if not effects and (later := opening_by_values(connection, profile, record, change.values)):
        is_hidden = change.withheld or has_withheld_ancestor(connection, profile.key, record.parent)
        effects = (Message("Once it is not withheld: %(effect)s", effect=later) if is_hidden else later,)
    return Opening(effects) if effects else None


def count_parts(connection: sa.Connection, record: Record, *conditions: sa.ColumnElement[bool]) -> int:
    parts = sa.select(sa.func.count()).where(
        records.c.collection == record.collection, records.c.parent == record.identifier, ~records.c.deleted
    )
    return connection.scalar(parts.where(*conditions)) or 0


def _effects(
    connection: sa.Connection, profile: Profile, record: Record, change: Change
) -> Iterator[Message]:
    hidden = change.withheld or has_withheld_ancestor(
        connection, profile.key, parent_of(profile, change.values)
    )
    after = standing(profile, change.values, withheld=hidden, deleted=change.deleted)
    if after.description < min(record.audience, Audience.STAFF):
        yield Message("The record would become visible to %(whom)s.", whom=_WHOM[after.description])
    names = {file.name for file in file_names(profile, change.values)}
    if names and after.files < min(record.files_audience, Audience.STAFF):
        yield Message("The record's files would become open to %(whom)s.", whom=_WHOM[after.files])
    added = names - {file.name for file in file_names(profile, record.values)}
    if after.files < Audience.STAFF and (returning := sorted(added & attached_names(connection, record))):
        yield Message(
            "Files that were taken off the record would again be open to %(whom)s: %(names)s",
            whom=_WHOM[after.files],
            names=", ".join(returning),
        )
    if record.withheld and not hidden and (parts := count_parts(connection, record, ~records.c.withheld)):
        yield Message("Its parts (%(count)s) would no longer be hidden with it.", count=parts)
