"""Sets the rows of an import against the catalogue, a batch at a time, and fills in the plan."""

from collections.abc import Iterator, Mapping
from contextlib import closing

import sqlalchemy as sa

from indexer.catalogue import Record
from indexer.catalogue.record import stored_records
from indexer.chunks import chunked
from indexer.importing.layout import Draft
from indexer.importing.numbering import Numbering
from indexer.importing.options import ImportOptions
from indexer.importing.plan import Plan
from indexer.importing.report import Kind, Place, Progress, Stage
from indexer.importing.rewinding import rewound
from indexer.importing.spool import BATCH_SIZE, Spool
from indexer.importing.verdicts import Verdicts
from indexer.importing.zeros import LostZeros
from indexer.messages import Message
from indexer.profiles import Profile, Values
from indexer.validation import Problem, check


class Planner:
    def __init__(
        self, connection: sa.Connection, profile: Profile, options: ImportOptions, plan: Plan
    ) -> None:
        self._connection = connection
        self._profile = profile
        self._plan = plan
        self._column = profile.identifier_field.column
        self._verdicts = Verdicts(connection, profile, options, plan)
        self._zeros = LostZeros(connection, profile)

    def run(self, drafts: Iterator[Draft], progress: Progress) -> None:
        """Rows with no identifier wait for the end: a later row may bring the number that is next now."""
        with closing(Spool[Draft](self._plan.folder)) as unnumbered:
            for batch in chunked(drafts, BATCH_SIZE):
                self._plan_batch(batch, unnumbered)
                progress(Stage.CHECKING, len(batch))
            self._verdicts.finish()
            if unnumbered:
                with closing(Numbering(self._connection, self._profile, self._plan)) as numbering:
                    for draft in unnumbered:
                        self._plan_unnumbered(draft, numbering)
        self._verdicts.retitling.finish()

    def _plan_batch(self, batch: list[Draft], unnumbered: Spool[Draft]) -> None:
        named = [draft for draft in batch if draft.identifier]
        self._zeros.restore(named)
        stored = self._stored([draft.identifier for draft in named])
        for draft in named:
            if draft.loss and draft.identifier not in stored:
                draft.problems.append(Problem(self._column, draft.identifier, draft.loss, True))
        # Many identifiers shrink to one 3.01802E+10: that they repeat is no news.
        named = [draft for draft in named if not draft.loss or draft.identifier in stored]
        for position, first in self._plan.claims.claim([(d.identifier, d.place) for d in named]).items():
            named[position].problems.append(self._repeat(named[position], first))
        self._zeros.warn_of_namesakes(draft for draft in named if draft.identifier not in stored)
        self._verdicts.prepare(named, stored)
        for draft in batch:
            if draft.problems and any(problem.is_error for problem in draft.problems):
                self._verdicts.note_problems(draft, draft.problems)
            elif draft.identifier or not self._profile.identifier.automatic:
                self._verdicts.decide(draft, stored.get(draft.identifier))
            else:
                unnumbered.append(draft)

    def _plan_unnumbered(self, draft: Draft, numbering: Numbering) -> None:
        values = check(self._profile, draft.values).values
        if twin := numbering.twin(values, draft.columns) or self._twin_but_for_access(
            draft, values, numbering
        ):
            self._plan_twin(draft, twin)
        elif (valid := self._verdicts.validated(draft, draft.values)) is not None:
            if identifier := numbering.number(valid):
                draft.identifier = identifier
                self._plan.number(identifier, draft.place)
                self._verdicts.add(draft, {self._column: [identifier]} | valid)
            else:
                cause = Message("No identifier is left to give this record.")
                self._verdicts.note_problems(draft, [Problem(self._column, "", cause, True)])

    def _twin_but_for_access(self, draft: Draft, values: Values, numbering: Numbering) -> str | None:
        """An old sheet must not bring a record that was closed since back as an open copy."""
        ruled = self._profile.access_columns
        twin = numbering.twin(values, draft.columns - ruled) if ruled else None
        return None if twin is None or twin in self._plan.claims else twin

    def _plan_twin(self, draft: Draft, twin: str) -> None:
        draft.identifier = twin
        if late := self._plan.claims.claim([(twin, draft.place)]):
            cause = Message("This row equals %(place)s, and is the same record.", place=late[0].describe())
            self._verdicts.note_problems(draft, [Problem("", "", cause, False)])
            self._plan.counts[Kind.UNCHANGED] += 1
        else:
            draft.values[self._column] = [twin]
            stored = self._stored([twin])
            self._verdicts.prepare([draft], stored)
            self._verdicts.decide(draft, stored.get(twin))
            self._verdicts.finish()

    def _repeat(self, draft: Draft, first: Place) -> Problem:
        if first[:2] == draft.place[:2] and first.row != draft.place.row:
            cause = Message(
                "Duplicate identifier: row %(first)s and row %(second)s both have it.",
                first=first.row,
                second=draft.place.row,
            )
        else:
            cause = Message("Duplicate identifier: %(place)s has it too.", place=first.describe())
        return Problem(self._column, draft.identifier, cause, True)

    def _stored(self, identifiers: list[str]) -> Mapping[str, Record]:
        # PostgreSQL refuses NUL even in a comparison.
        usable = [identifier for identifier in identifiers if "\0" not in identifier]
        stored = stored_records(self._connection, self._profile.key, usable) if usable else {}
        return rewound(self._connection, self._profile, self._plan, stored)
