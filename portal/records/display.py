"""Lays a record's fields out under their labels, as its profile groups them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from indexer.access import Viewer
from indexer.catalogue import Record
from indexer.dates import DateReading
from indexer.profiles import Field, Group, Label, Profile, Term, dates_of, terms

#: Each row of a display, with its fields that are shown.
_Layout = list[tuple[Field | Group, list[Field]]]


# Not frozen, which makes each three times as slow to build: a page of results has hundreds.
@dataclass(slots=True)
class Part:
    field: Field
    terms: list[Term]
    #: Whether it needs its own label beside its row's.
    labelled: bool
    #: Whether a result leaves some of its terms out.
    is_cut: bool = False


@dataclass(slots=True)
class Line:
    #: The role or type that the cataloguer gave this repeat.
    qualifier: str
    parts: list[Part]


@dataclass(slots=True)
class Row:
    label: Label
    lines: list[Line]

    @property
    def has_inner_labels(self) -> bool:
        return all(line.qualifier or line.parts[0].labelled for line in self.lines)

    @property
    def is_prose(self) -> bool:
        return any(is_prose(part.field) for line in self.lines for part in line.parts)


def is_prose(field: Field) -> bool:
    return field.multiline or field.search == "description"


def is_shown(field: Field, viewer: Viewer, collection: str) -> bool:
    return field.full or viewer.is_staff_of(collection)


def full_display(profile: Profile, record: Record, viewer: Viewer) -> list[Row]:
    return _rows(_layout(profile, lambda field: is_shown(field, viewer, profile.key)), record)


def brief_display(profile: Profile, record: Record) -> list[Row]:
    """The △ fields but the title, which heads a result."""
    return _rows(_brief_layout(profile), record)


def shown_dates(profile: Profile, record: Record) -> list[DateReading]:
    """The dates used for search and sorting, if the full display has them."""
    return dates_of(profile, record.values) if profile.date_field and profile.date_field.full else []


def earliest_date(profile: Profile, record: Record) -> tuple[str, int | None]:
    """As catalogued, and the year in which it begins."""
    starts = [
        (span.first, reading.text) for reading in shown_dates(profile, record) for span in reading.spans
    ]
    first, text = min(starts) if starts else (None, "")
    return text, first.year if first else None


def _layout(profile: Profile, wanted: Callable[[Field], bool]) -> _Layout:
    members = ((entry, entry.fields if isinstance(entry, Group) else (entry,)) for entry in profile.layout)
    return [(entry, shown) for entry, fields in members if (shown := list(filter(wanted, fields)))]


@lru_cache(maxsize=256)
def _brief_layout(profile: Profile) -> _Layout:
    return _layout(profile, lambda field: field.brief and field is not profile.title_field)


def _rows(layout: _Layout, record: Record) -> list[Row]:
    rows = []
    for entry, fields in layout:
        filled = [field for field in fields if field.column in record.values]
        if filled and (lines := _lines(entry, filled, record)):
            rows.append(Row(entry.label, lines))
    return rows


def _lines(entry: Field | Group, fields: list[Field], record: Record) -> list[Line]:
    found = [(field, terms(field, record.values)) for field in fields if not field.is_qualifier]
    if not (isinstance(entry, Group) and (entry.repeatable or entry.qualifier)):
        return [Line("", [Part(field, own, labelled=field is not entry)]) for field, own in found if own]
    lines = []
    shows_qualifier = any(field.is_qualifier for field in fields)
    for repeat in sorted({term.repeat for _, own in found for term in own}):
        parts = [
            Part(field, here, labelled=field is not found[0][0])
            for field, own in found
            if (here := [term for term in own if term.repeat == repeat])
        ]
        lines.append(Line(parts[0].terms[0].qualifier if shows_qualifier else "", parts))
    return lines
