"""Every change to a record, inside one transaction: numbered, kept as a revision, and assessed for access."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import UTC, datetime

import sqlalchemy as sa

from indexer.access import Access, Audience
from indexer.catalogue.conflicts import DuplicateIdentifier as DuplicateIdentifier
from indexer.catalogue.conflicts import StaleRevision as StaleRevision
from indexer.catalogue.database import commit_time
from indexer.catalogue.inserting import insert_many
from indexer.catalogue.overlay import is_settling
from indexer.catalogue.record import Record, last_change, records_by_ids
from indexer.catalogue.record import stored_records as stored_records
from indexer.catalogue.rows import CHANGING, Row, Write, keep_revisions, revised_row, unrevised_row
from indexer.catalogue.settling import settle
from indexer.catalogue.spellings import SpellingTally
from indexer.catalogue.standing import Ancestry, standing
from indexer.catalogue.tables import commits, records, staged_records
from indexer.chunks import chunked
from indexer.errors import Conflict
from indexer.messages import Message
from indexer.profiles import Profile, Values, identifier_of, parent_of

TALLY_SIZE = 50_000
_AT_ONCE = 500


class Writer:
    """Takes values that have been validated, from a caller that has checked the author's rights."""

    def __init__(self, connection: sa.Connection, profiles: Mapping[str, Profile], author: str) -> None:
        self.connection = connection
        self._profiles = profiles
        self._author = author
        self._first = self._change = last_change(connection)
        self._tally = SpellingTally()
        self._never_public: set[int] = set()
        self._descents: deque[Iterator[int]] = deque()
        self._is_settling = is_settling(connection)

    def stored(self, collection: str, identifiers: Sequence[str]) -> dict[str, Record]:
        found = stored_records(self.connection, collection, identifiers)
        self.settle([record.id for record in found.values()])
        return found

    def settle(self, record_ids: Sequence[int]) -> None:
        """Makes sure that these rows are in ``records`` itself, to be changed or referred to there."""
        if self._is_settling:
            settle(self.connection, staged_records.c.id.in_(record_ids))

    def create(self, profile: Profile, values: Values, *, withheld: bool = False) -> Record:
        identifier = identifier_of(profile, values)
        if holder := self.stored(profile.key, [identifier]).get(identifier):
            raise DuplicateIdentifier(holder)
        self._refuse_circle(profile, values)
        self.add_many(profile, [values], withheld=withheld)
        return self.stored(profile.key, [identifier])[identifier]

    def add_many(
        self,
        profile: Profile,
        batch: Iterable[Values | Write],
        *,
        withheld: bool = False,
        parts_wait: bool = False,
    ) -> list[Row]:
        """Adds records whose identifiers the caller has found, with ``stored``, to be free."""
        writes = (
            new
            if isinstance(new, Write)
            else Write(identifier_of(profile, new), 0, new, withheld, False, profile.key)
            for new in batch
        )
        rows = []
        for some in chunked(writes, _AT_ONCE):
            rows += self._write(profile, [(None, write) for write in some], parts_wait)
        return rows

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
        write = Write.keeping(current)._replace(
            values=current.values if values is None else values,
            withheld=current.withheld if withheld is None else withheld,
            deleted=current.deleted if deleted is None else deleted,
        )
        if not write.changes(current):
            return current
        profile = self._profiles[current.collection]
        if identifier_of(profile, write.values) != current.identifier:
            raise Conflict(Message("An identifier cannot be changed: links and citations depend on it."))
        if parent_of(profile, write.values) != current.parent:
            self._refuse_circle(profile, write.values)
        self.put(profile, [(current, write)])
        return self._reread(current.id)

    def put(
        self, profile: Profile, changes: Sequence[tuple[Record | None, Write]], *, parts_wait: bool = False
    ) -> list[Row]:
        """Gives each record, as this transaction has just read it, a new revision. None adds a record.

        With ``parts_wait``, the caller must see ``pass_down`` to its end.
        """
        old_ids = [old.id for old, _ in changes if old]
        self.settle(old_ids)
        keep_revisions(self.connection, old_ids)
        rows = self._write(profile, [(old, write) for old, write in changes if old], parts_wait)
        return rows + self.add_many(profile, [new for old, new in changes if not old], parts_wait=parts_wait)

    def pass_down(self, most: float = math.inf) -> bool:
        """Hides or releases parts with their parents, about so many at most. Whether that was all."""
        while self._descents and most > 0:
            if (read := next(self._descents[0], None)) is None:
                self._descents.popleft()
            most -= read or 0
        return not self._descents

    def touch(self, record_ids: Iterable[int]) -> None:
        """Has records indexed again with no new revision, as when a file's text has been read."""
        for record_id in record_ids:
            self.settle([record_id])
            numbering = records.update().where(records.c.id == record_id)
            self._change += self.connection.execute(numbering, {"change": self._change + 1}).rowcount

    def reassess(self, record: Record) -> None:
        self.reassess_many(self._profiles[record.collection], [record])

    def reassess_many(self, profile: Profile, found: Sequence[Record]) -> None:
        """Brings each record's parent and audience into line with its profile and its ancestors."""
        ancestry = Ancestry(self.connection, profile.key)
        ancestry.learn([parent_of(profile, record.values) for record in found])
        rows = []
        for old in found:
            parent, access = _place(profile, old, ancestry)
            if (parent, access) != (old.parent, Access(old.audience, old.files_audience)):
                rows.append(unrevised_row(old) | self._assessed(profile, old, old.values, parent, access))
        self.settle([row["id"] for row in rows])
        self._store(rows)

    def finish(self) -> None:
        self._tally.flush(self.connection)
        if self._change > self._first:
            at = commit_time(self.connection)
            self.connection.execute(commits.insert(), {"last_change": self._change, "at": at})

    def _write(
        self, profile: Profile, changes: Sequence[tuple[Record | None, Write]], parts_wait: bool
    ) -> list[Row]:
        now = datetime.now(UTC)
        ancestry = Ancestry(self.connection, profile.key)
        ancestry.learn([parent_of(profile, write.values) for _, write in changes])
        rows, reaching_down = [], []
        for old, write in changes:
            parent, access = _place(profile, write, ancestry)
            row = revised_row(old, write, self._author, now)
            rows.append(row | self._assessed(profile, old, write.values, parent, access))
            # Children may have come before a new record, even in this call.
            if (write.withheld, parent) != (old.withheld, old.parent) if old else access.description:
                reaching_down.append(write.identifier)
        self._store(rows)
        self._descents.append(self._descend(profile, reaching_down))
        if not parts_wait:
            self.pass_down()
        return rows

    def _assessed(
        self, profile: Profile, old: Record | None, values: Values, parent: str | None, access: Access
    ) -> Row:
        if old:
            self._count(profile, old.values, old.audience, -1)
        self._count(profile, values, access.description, +1)
        self._change += 1
        return {
            "id": old.id if old else self._change,
            "parent": parent,
            "audience": int(access.description),
            "files_audience": int(access.files),
            "was_public": self._was_public(old) or access.description is Audience.PUBLIC,
            "change": self._change,
        }

    def _was_public(self, old: Record | None) -> bool:
        """What this writer itself has added or opened has been public to nobody yet."""
        if old is None or old.id > self._first:
            return False
        if old.change <= self._first:
            (self._never_public.discard if old.was_public else self._never_public.add)(old.id)
        return old.id not in self._never_public

    def _count(self, profile: Profile, values: Values, audience: Audience, step: int) -> None:
        if len(self._tally) > TALLY_SIZE:
            self._tally.flush(self.connection)
        self._tally.count(profile, values, audience, step)

    def _store(self, rows: list[Row]) -> None:
        insert_many(self.connection, records, {}, rows, or_set=CHANGING)

    def _descend(self, profile: Profile, parents: list[str]) -> Iterator[int]:
        """Reassesses all below these, and tells after each step how many records it has read."""
        waiting, seen = deque(parents), set(parents)
        while some := [waiting.popleft() for _ in range(min(len(waiting), _AT_ONCE))]:
            below = records.c.collection == profile.key, records.c.parent.in_(some)
            ids = self.connection.scalars(sa.select(records.c.id).where(*below)).all()
            for some_ids in chunked(ids, _AT_ONCE):
                children = records_by_ids(self.connection, some_ids)
                self.reassess_many(profile, children)
                # Whatever happens above a withheld record, all below it stay hidden.
                further = [c.identifier for c in children if not c.withheld and c.identifier not in seen]
                waiting += further
                seen.update(further)
                yield len(children)

    def _refuse_circle(self, profile: Profile, values: Values) -> None:
        ancestry = Ancestry(self.connection, profile.key)
        if cause := ancestry.circle(identifier_of(profile, values), parent_of(profile, values)):
            raise Conflict(cause)

    def _reread(self, record_id: int) -> Record:
        return records_by_ids(self.connection, [record_id])[0]


def _place(profile: Profile, state: Record | Write, ancestry: Ancestry) -> tuple[str | None, Access]:
    parent = parent_of(profile, state.values)
    hidden = state.withheld or ancestry.hides(parent)
    return parent, standing(profile, state.values, withheld=hidden, deleted=state.deleted)
