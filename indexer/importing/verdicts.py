"""Decides what becomes of one row, given the stored record that it names."""

from collections.abc import Iterable

import sqlalchemy as sa

from indexer.catalogue import Record
from indexer.importing.changes import differences, lost_characters, merged, misalignments, opening
from indexer.importing.columns import WITHHELD_COLUMN
from indexer.importing.layout import WITHHELD, Draft
from indexer.importing.options import ImportOptions
from indexer.importing.plan import Plan, Write
from indexer.importing.report import FieldChange, Finding, Kind
from indexer.messages import Message
from indexer.profiles import Profile, Values, parent_of, title_of
from indexer.validation import Problem, check

_LONGEST_VALUE = 200


class Verdicts:
    def __init__(
        self, connection: sa.Connection, profile: Profile, options: ImportOptions, plan: Plan
    ) -> None:
        self._connection = connection
        self._profile = profile
        self._options = options
        self._plan = plan

    def decide(self, draft: Draft, record: Record | None) -> None:
        if record is None:
            if (values := self.validated(draft, draft.values)) is not None:
                self.add(draft, values)
        elif record.deleted and not self._options.restore_deleted:
            cause = Message(
                "This record was deleted, and stays so unless it is restored (--restore-deleted)."
            )
            self._plan.note(Finding(Kind.DELETED, draft.place, cause, draft.identifier))
        else:
            self._update(draft, record)

    def validated(self, draft: Draft, values: Values) -> Values | None:
        """Notes the row's problems; None if any is an error."""
        checked = check(self._profile, values)
        if (draft.problems or checked.problems) and self.note_problems(
            draft, [*draft.problems, *checked.problems]
        ):
            return None
        return checked.values

    def note_problems(self, draft: Draft, problems: Iterable[Problem]) -> bool:
        """Whether the row is invalid. If so, its warnings are beside the point."""
        findings = [_finding(draft, problem) for problem in problems]
        if errors := [finding for finding in findings if finding.kind is Kind.INVALID]:
            self._plan.note(*errors)
            return True
        for warning in findings:
            self._plan.note(warning)
        return False

    def add(self, draft: Draft, values: Values) -> None:
        self._plan.accept(values)
        self._plan.writes.append(Write(draft.identifier, 0, values, bool(draft.withholding)))
        if self._options.dry_run:
            title = title_of(self._profile, values)
            self._plan.note(Finding(Kind.ADDED, draft.place, identifier=draft.identifier, value=title))
        else:
            self._plan.counts[Kind.ADDED] += 1

    def _update(self, draft: Draft, record: Record) -> None:
        if draft.values != record.values:
            draft.problems += [*misalignments(self._profile, record, draft), *lost_characters(record, draft)]
        values = self.validated(draft, merged(record, draft))
        if values is None:
            return
        self._plan.accept(values)
        withheld = record.withheld or draft.withholding == WITHHELD
        if (values, withheld, False) == (record.values, record.withheld, record.deleted):
            self._plan.counts[Kind.UNCHANGED] += 1
            return
        self._plan.writes.append(Write(record.identifier, record.revision, values, withheld))
        self._plan.depends_on_others |= parent_of(self._profile, values) != record.parent
        self._note_change(draft, record, values, withheld)

    def _note_change(self, draft: Draft, record: Record, values: Values, withheld: bool) -> None:
        changes = differences(self._profile, record.values, values)
        if withheld != record.withheld:
            changes += (FieldChange(WITHHELD_COLUMN, [], [WITHHELD]),)
        kind, title = Kind.RESTORED if record.deleted else Kind.CHANGED, title_of(self._profile, values)
        self._plan.note(Finding(kind, draft.place, None, record.identifier, value=title, changes=changes))
        if cause := opening(self._connection, self._profile, record, values):
            self._plan.note(Finding(Kind.OPENED, draft.place, cause, record.identifier, value=title))


def _finding(draft: Draft, problem: Problem) -> Finding:
    kind = Kind.INVALID if problem.is_error else Kind.WARNING
    value = problem.value if len(problem.value) <= _LONGEST_VALUE else f"{problem.value[:_LONGEST_VALUE]}…"
    return Finding(kind, draft.place, problem.cause, draft.identifier[:_LONGEST_VALUE], problem.column, value)
