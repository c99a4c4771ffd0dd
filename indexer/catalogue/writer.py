"""Every change to a record, inside one transaction: numbered, kept as a revision, and assessed for access."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

import orjson
import sqlalchemy as sa

from indexer.access import Access, Audience
from indexer.catalogue.database import insert_many
from indexer.catalogue.record import ALL_RECORDS, Record, last_change, read_records
from indexer.catalogue.spellings import SpellingTally
from indexer.catalogue.standing import has_withheld_ancestor, standing
from indexer.catalogue.tables import commits, records, revisions
from indexer.errors import Conflict
from indexer.messages import Message
from indexer.profiles import Profile, Values, identifier_of, parent_of

_TALLY_SIZE = 50_000
_REVISION_COLUMNS = ("revision", "content", "withheld", "deleted", "changed_by", "changed_at")


class DuplicateIdentifier(Conflict):
    def __init__(self, holder: Record) -> None:
        super().__init__(
            Message("The identifier %(identifier)s is already in use.", identifier=holder.identifier)
        )
        self.holder = holder


class StaleRevision(Conflict):
    def __init__(self, current: Record) -> None:
        super().__init__(
            Message(
                "%(name)s changed this record after you opened it. Nothing was saved.",
                name=current.changed_by,
            )
        )
        self.current = current


class Writer:
    """Takes values that have been validated, from a caller that has checked the author's rights."""

    def __init__(self, connection: sa.Connection, profiles: Mapping[str, Profile], author: str) -> None:
        self.connection = connection
        self._profiles = profiles
        self._author = author
        self._first = self._change = last_change(connection)
        self._tally = SpellingTally()

    def stored(self, collection: str, identifiers: Sequence[str]) -> dict[str, Record]:
        return stored_records(self.connection, collection, identifiers)

    def create(self, profile: Profile, values: Values, *, withheld: bool = False) -> Record:
        identifier = identifier_of(profile, values)
        if holder := self.stored(profile.key, [identifier]).get(identifier):
            raise DuplicateIdentifier(holder)
        self.add_many(profile, [values], withheld=withheld)
        return self.stored(profile.key, [identifier])[identifier]

    def add_many(self, profile: Profile, batch: Iterable[Values], *, withheld: bool = False) -> None:
        """Adds records whose identifiers the caller has found, with ``stored``, to be free."""
        now = datetime.now(UTC)
        fixed = {"collection": profile.key, "withheld": withheld, "deleted": False, "revision": 1}
        fixed |= {
            "created_by": self._author,
            "created_at": now,
            "changed_by": self._author,
            "changed_at": now,
        }
        rows = []
        for values in batch:
            row = self._assess(profile, values, withheld, deleted=False)
            row.update(id=row["change"], identifier=identifier_of(profile, values), content=_json(values))
            rows.append(row)
        if rows:
            insert_many(self.connection, records, fixed, rows)
            # Children may have come first, even in this batch.
            self._pass_down(profile, [row["identifier"] for row in rows if row["audience"]])

    def update(
        self,
        record: Record,
        values: Values | None = None,
        *,
        withheld: bool | None = None,
        deleted: bool | None = None,
        revision: int | None = None,
    ) -> Record:
        """Changes what is given, and nothing if it is all as stored.

        ``revision`` is the one that the author saw; by default, that of ``record``.
        """
        current = self._reread(record.id)
        if current.revision != (record.revision if revision is None else revision):
            raise StaleRevision(current)
        values = current.values if values is None else values
        withheld = current.withheld if withheld is None else withheld
        deleted = current.deleted if deleted is None else deleted
        if (values, withheld, deleted) == (current.values, current.withheld, current.deleted):
            return current
        profile = self._profiles[current.collection]
        if identifier_of(profile, values) != current.identifier:
            raise Conflict(Message("An identifier cannot be changed: links and citations depend on it."))
        superseded = sa.select(records.c.id, *records.c[_REVISION_COLUMNS]).where(records.c.id == current.id)
        self.connection.execute(revisions.insert().from_select(["record_id", *_REVISION_COLUMNS], superseded))
        row = self._assess(profile, values, withheld, deleted)
        row.update(content=_json(values), withheld=withheld, deleted=deleted, revision=current.revision + 1)
        row.update(changed_by=self._author, changed_at=datetime.now(UTC))
        self._replace(current, row)
        if (withheld, row["parent"]) != (current.withheld, current.parent):
            self._pass_down(profile, [current.identifier])
        return self._reread(current.id)

    def touch(self, record_ids: Iterable[int]) -> None:
        """Has records indexed again with no new revision, as when a file's text has been read."""
        for record_id in record_ids:
            self._change += 1
            self.connection.execute(
                records.update().where(records.c.id == record_id), {"change": self._change}
            )

    def reassess(self, record: Record) -> None:
        """Brings a record's parent and audience into line with its profile and its ancestors."""
        profile = self._profiles[record.collection]
        parent, access = self._place(profile, record.values, record.withheld, record.deleted)
        if (parent, access.description, access.files) != (
            record.parent,
            record.audience,
            record.files_audience,
        ):
            self._replace(record, self._assess(profile, record.values, record.withheld, record.deleted))

    def finish(self) -> None:
        self._tally.flush(self.connection)
        if self._change > self._first:
            self.connection.execute(commits.insert(), {"last_change": self._change, "at": datetime.now(UTC)})

    def _place(
        self, profile: Profile, values: Values, withheld: bool, deleted: bool
    ) -> tuple[str | None, Access]:
        parent = parent_of(profile, values)
        hidden = withheld or has_withheld_ancestor(self.connection, profile.key, parent)
        return parent, standing(profile, values, withheld=hidden, deleted=deleted)

    def _assess(self, profile: Profile, values: Values, withheld: bool, deleted: bool) -> dict[str, Any]:
        parent, access = self._place(profile, values, withheld, deleted)
        if len(self._tally) > _TALLY_SIZE:
            self._tally.flush(self.connection)
        self._tally.count(profile, values, access.description, +1)
        self._change += 1
        return {
            "parent": parent,
            "audience": int(access.description),
            "files_audience": int(access.files),
            "was_public": access.description is Audience.PUBLIC,
            "change": self._change,
        }

    def _replace(self, old: Record, row: dict[str, Any]) -> None:
        self._tally.count(self._profiles[old.collection], old.values, old.audience, -1)
        # What this transaction added has been public to nobody yet.
        row["was_public"] |= old.was_public and old.id <= self._first
        self.connection.execute(records.update().where(records.c.id == old.id), row)

    def _pass_down(self, profile: Profile, parents: list[str]) -> None:
        seen = set(parents)
        while parents:
            below = ALL_RECORDS.where(records.c.collection == profile.key, records.c.parent.in_(parents))
            children = read_records(self.connection.execute(below))
            for child in children:
                self.reassess(child)
            parents = [child.identifier for child in children if child.identifier not in seen]
            seen.update(parents)

    def _reread(self, record_id: int) -> Record:
        return read_records(self.connection.execute(ALL_RECORDS.where(records.c.id == record_id)))[0]


def stored_records(
    connection: sa.Connection, collection: str, identifiers: Sequence[str]
) -> dict[str, Record]:
    """By identifier, whoever may see them, deleted ones too. For up to a few thousand at a time."""
    found = ALL_RECORDS.where(records.c.collection == collection, records.c.identifier.in_(identifiers))
    return {record.identifier: record for record in read_records(connection.execute(found))}


def _json(values: Values) -> str:
    return orjson.dumps(values).decode()
