"""Finds the records that need attention, a bounded stretch of a collection at a time."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from indexer.archive_parts import HasCatalogue
from indexer.catalogue import Record
from indexer.catalogue.writer import stored_records
from indexer.crosswalk import dublin_core
from indexer.media.attention import file_faults
from indexer.media.holdings import Holdings, holdings_of
from indexer.media.pages import text_lengths
from indexer.messages import Message
from indexer.profiles import Profile
from indexer.union_catalog.entry import missing_elements
from indexer.validation import Problem, check
from portal.staff.mentions import in_contents
from portal.staff.shelves import SHELVES, shelved

#: A page ends at whichever comes first.
MOST_LISTED = 50
MOST_CHECKED = 10_000
_BATCH_SIZE = 250
_NAMES_SHOWN = 3
_LONGEST_QUOTE = 80


@dataclass(frozen=True)
class _Case:
    profile: Profile
    holdings: Holdings
    text_lengths: dict[str, int]
    parent: Record | None

    @cached_property
    def problems(self) -> list[Problem]:
        return check(self.profile, self.holdings.record.values).problems


@dataclass(frozen=True, slots=True)
class Concern:
    label: Message
    find: Callable[[_Case], Iterator[Message]]


@dataclass(frozen=True, slots=True)
class Note:
    concern: Concern
    text: Message


@dataclass(frozen=True, slots=True)
class Stretch:
    noted: list[tuple[Record, list[Note]]]
    checked: int
    #: The identifier at which the next stretch starts; None at the collection's end.
    rest: str | None


def _dates(case: _Case) -> Iterator[Message]:
    return (_quoted(problem) for problem in case.problems if case.profile.field(problem.column).is_date)


def _rules(case: _Case) -> Iterator[Message]:
    return (_quoted(problem) for problem in case.problems if not case.profile.field(problem.column).is_date)


def _quoted(problem: Problem) -> Message:
    subject = f"{problem.column} “{problem.value[:_LONGEST_QUOTE]}”" if problem.value else problem.column
    return Message("%(subject)s: %(cause)s", subject=subject, cause=problem.cause)


def _files(case: _Case) -> Iterator[Message]:
    by_fault = defaultdict(list)
    for file, fault in file_faults(case.holdings, case.text_lengths):
        by_fault[fault].append(file.name)
    for fault, names in by_fault.items():
        more = f" (+{len(names) - _NAMES_SHOWN})" if len(names) > _NAMES_SHOWN else ""
        yield Message(
            "%(subject)s: %(cause)s", subject=", ".join(names[:_NAMES_SHOWN]) + more, cause=fault.cause
        )


def _parent(case: _Case) -> Iterator[Message]:
    if (identifier := case.holdings.record.parent) and case.parent is None:
        yield Message("It is part of %(parent)s, which is not in the catalogue.", parent=identifier)
    elif case.parent and case.parent.deleted:
        yield Message("It is part of %(parent)s, which is deleted.", parent=identifier)


def _contents(case: _Case) -> Iterator[Message]:
    record, parent = case.holdings.record, case.parent
    if parent and record.audience > parent.audience and (named := in_contents(case.profile, record, parent)):
        yield named


def _export(case: _Case) -> Iterator[Message]:
    elements = dublin_core(case.profile, case.holdings.record.values, case.holdings.facts())
    if cause := missing_elements(elements):
        yield cause


CONCERNS = {
    "date": Concern(Message("Unreadable dates"), _dates),
    "file": Concern(Message("Missing or damaged files"), _files),
    "parent": Concern(Message("Missing parents"), _parent),
    "contents": Concern(Message("Closed, but in a table of contents"), _contents),
    "export": Concern(Message("Not exportable"), _export),
    "rule": Concern(Message("Cataloguing rules"), _rules),
}


def notes_on(
    archive: HasCatalogue, profile: Profile, records: Sequence[Record], concerns: Collection[Concern]
) -> Iterator[list[Note]]:
    """One list for each record, in order."""
    holdings = holdings_of(archive, records)
    with archive.database.reading() as connection:
        parents = stored_records(connection, profile.key, [r.parent for r in records if r.parent])
        lengths = text_lengths(connection, list(holdings))
    for record in records:
        case = _Case(profile, holdings[record.id], lengths, parents.get(record.parent or ""))
        yield [Note(concern, text) for concern in concerns for text in concern.find(case)]


def survey(archive: HasCatalogue, profile: Profile, concerns: Collection[Concern], start: str) -> Stretch:
    noted: list[tuple[Record, list[Note]]] = []
    checked = 0
    while True:
        found = shelved(archive.database, profile.key, SHELVES["all"], start, _BATCH_SIZE + 1)
        batch = found[:_BATCH_SIZE]
        for record, notes in zip(batch, notes_on(archive, profile, batch, concerns), strict=True):
            if len(noted) == MOST_LISTED or checked == MOST_CHECKED:
                return Stretch(noted, checked, record.identifier)
            checked += 1
            if notes:
                noted.append((record, notes))
        if len(found) == len(batch):
            return Stretch(noted, checked, None)
        start = found[-1].identifier
