"""Previews or commits the changes that staff want made to many stored records."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial

import sqlalchemy as sa

from indexer.archive_parts import DataFolder
from indexer.catalogue import Record
from indexer.catalogue.batch import Batch, BatchKind
from indexer.catalogue.record import last_change, stored_records
from indexer.catalogue.relinking import Relinking
from indexer.catalogue.rows import Write
from indexer.importing import Finding, ImportOptions, Kind, Report, Stage
from indexer.importing.changes import differences
from indexer.importing.plan import Plan
from indexer.importing.report import FieldChange, Place, Progress
from indexer.importing.transaction import commit_plan
from indexer.messages import Message
from indexer.profiles import Profile, parent_of, title_of
from portal.staff.cataloguing.openings import Change, opening_of
from portal.staff.mentions import in_contents


@dataclass(frozen=True, slots=True)
class Task:
    kind: BatchKind
    subject: str
    #: Offers each record to the planner. It is given a snapshot, and tells how many more it has looked at.
    plan: Callable[[sa.Connection, "Planner", Callable[[int], None]], None]
    undoes: int | None = None


def carry_out(
    archive: DataFolder,
    task: Task,
    options: ImportOptions,
    progress: Progress = lambda stage, count: None,
    on_finding: Callable[[Finding], None] = lambda finding: None,
) -> Report:
    """As an import, and with its options: a preview, or all of it or nothing."""
    profiles = archive.profiles
    with ExitStack() as cleaning:
        with archive.database.snapshot() as connection:
            plan = Plan(archive.settings.home, last_change(connection), False)
            cleaning.callback(plan.close)
            planner = Planner(connection, profiles, plan)
            task.plan(connection, planner, partial(progress, Stage.CHECKING))
            planner.finish()
        referee = _Referee(task.kind, planner, options)
        about = (task.kind, task.subject, options.author, plan.as_of)
        batch = Batch(*about, plan.writes, len(plan.writes), referee, task.undoes)
        return commit_plan(archive, plan, batch, options, progress, on_finding)


class Planner:
    def __init__(self, connection: sa.Connection, profiles: Mapping[str, Profile], plan: Plan) -> None:
        self.profiles = profiles
        self.plan = plan
        self._connection = connection
        self._links = {key: Relinking[tuple[Record, Write]](connection, key) for key in profiles}

    def offer(self, record: Record, write: Write) -> None:
        parent = parent_of(self.profiles[record.collection], write.values)
        if not write.changes(record):
            self.plan.counts[Kind.UNCHANGED] += 1
        elif self._links[record.collection].allows(record.identifier, record.parent, parent, (record, write)):
            self._take(record, write)

    def finish(self) -> None:
        for links in self._links.values():
            for (record, write), cause in links.verdicts():
                self.note(Kind.INVALID, record, [cause]) if cause else self._take(record, write)

    def note(self, kind: Kind, record: Record, causes: Iterable[Message]) -> None:
        self.plan.note(*(self._finding(kind, record, cause) for cause in causes))

    def pass_over(self, record: Record) -> None:
        cause = Message("%(name)s has changed it since.", name=record.changed_by)
        self.note(Kind.PASSED_OVER, record, [cause])

    def openings(self, connection: sa.Connection, record: Record, write: Write) -> Sequence[Message]:
        if write.deleted:
            return ()
        change = Change(write.values, write.withheld)
        if opening := opening_of(connection, self.profiles[record.collection], record, change):
            return opening.effects
        # What hides it for now, a withheld parent say, may be released in this same batch.
        return (
            [Message("The record would no longer be withheld.")] if record.withheld > write.withheld else ()
        )

    def _take(self, record: Record, write: Write) -> None:
        self.plan.writes.append(write)
        changes = differences(self.profiles[record.collection], record.values, write.values)
        self.plan.note(self._finding(Kind.CHANGED, record, _change_of_state(record, write), changes))
        if effects := self.openings(self._connection, record, write):
            self.note(Kind.OPENED, record, effects)
        if (write.withheld > record.withheld or write.deleted > record.deleted) and record.parent:
            parent = stored_records(self._connection, record.collection, [record.parent]).get(record.parent)
            if mention := in_contents(self.profiles[record.collection], record, parent):
                self.note(Kind.WARNING, record, [mention])

    def _finding(
        self, kind: Kind, record: Record, cause: Message | None, changes: tuple[FieldChange, ...] = ()
    ) -> Finding:
        title = title_of(self.profiles[record.collection], record.values)
        return Finding(kind, Place(record.collection), cause, record.identifier, value=title, changes=changes)


def _change_of_state(record: Record, write: Write) -> Message | None:
    if write.deleted != record.deleted:
        return Message("It is deleted.") if write.deleted else Message("It is brought back.")
    if write.withheld != record.withheld:
        return Message("It is withheld.") if write.withheld else Message("It is released.")
    return None


@dataclass(frozen=True, slots=True)
class _Referee:
    """What was previewed is all that is done, so a record that has changed since is passed over."""

    kind: BatchKind
    planner: Planner
    options: ImportOptions

    def rework(self, connection: sa.Connection, write: Write, current: Record | None) -> Write | None:
        if current and write.is_based_on(current):
            if self.options.allow_opening or not self.planner.openings(connection, current, write):
                return write
        # Closing is never the risk.
        elif current and self.kind is BatchKind.WITHHOLD and not (current.withheld or current.deleted):
            return Write.keeping(current)._replace(withheld=True)
        self.planner.plan.counts[Kind.CHANGED] -= 1
        if current:
            self.planner.pass_over(current)
        return None

    def inspect(self, connection: sa.Connection, changed: Sequence[Record]) -> None:
        """Changes to other records are no concern."""
