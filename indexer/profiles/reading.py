"""Reads from a record's values what its profile says they mean."""

from collections.abc import Iterable

from indexer.access import Access
from indexer.dates import DateReading, DateStatus, read_date, without_context
from indexer.profiles.dating import readings_of, spanned, with_parts
from indexer.profiles.field import Field, Values
from indexer.profiles.profile import Profile
from indexer.profiles.rules import OPEN
from indexer.profiles.splitting import Heading, field_headings

#: No identifier is longer, and PostgreSQL could not index a link of much more.
_LONGEST_LINK = 400


def first_entry(field: Field | None, values: Values) -> str:
    entries = values.get(field.column) if field else None
    return entries[0] if entries else ""


def identifier_of(profile: Profile, values: Values) -> str:
    return first_entry(profile.identifier.field, values)


def title_of(profile: Profile, values: Values) -> str:
    return first_entry(profile.title_field, values)


def parent_of(profile: Profile, values: Values) -> str | None:
    if profile.parent is None:
        return None
    identifier = identifier_of(profile, values)
    if profile.identifier.strict and profile.identifier.child_digits:
        # The identifier decides, so that withholding a parent reaches a child whose link is blank.
        stem, _, number = identifier.rpartition("-")
        is_child = number.isdecimal() and len(number) == profile.identifier.child_digits
        return stem if is_child and stem[-1:].isdecimal() else None
    parent = first_entry(profile.parent.field, values)
    return parent if 0 < len(parent) <= _LONGEST_LINK and parent != identifier else None


def access_of(profile: Profile, values: Values) -> Access:
    """The strictest that any of the rules gives."""
    strictest = OPEN
    for rule in profile.access_rules:
        given = rule.access(values)
        if (given.description, given.files) > (strictest.description, strictest.files):
            strictest = given
    return strictest


def headings(profile: Profile, values: Values) -> list[Heading]:
    """Each of the record's facet values once, but for its collection."""
    found: list[Heading] = []
    for field in profile.faceted_fields:
        if field.column in values:
            found += field_headings(field, values)
    found += [rule.heading for rule in profile.heading_rules if rule.condition.holds(values)]
    return list(dict.fromkeys(found))


def preferred_heading(profiles: Iterable[Profile], facet: str, value: str) -> str:
    """The facet value that a second spelling stands for; any other value is returned as it is."""
    for field in (field for profile in profiles for field in profile.faceted_fields):
        for vocabulary in field.vocabularies:
            if vocabulary.facet == facet and vocabulary.codes and (found := vocabulary.codes.find(value)):
                return found
    return value


def dates_of(profile: Profile, values: Values) -> list[DateReading]:
    """The dates used for search and sorting."""
    if profile.date_field is None:
        return []
    readings = readings_of(profile.date_field, values)
    if profile.year_field or profile.day_field:
        parts = {"年": profile.year_field, "月": profile.month_field, "日": profile.day_field}
        cells = {unit: first_entry(field, values) for unit, field in parts.items() if field}
        readings = [with_parts(reading, cells, profile.date_field.era) for reading in readings]
    elif month := first_entry(profile.month_field, values):
        narrowed = [with_month(reading, month) for reading in readings]
        readings = [new if new.spans else old for old, new in zip(readings, narrowed, strict=True)]
    if profile.end_field:
        readings = spanned(readings, readings_of(profile.end_field, values))
    return without_context(readings)


def with_month(reading: DateReading, month: str) -> DateReading:
    """Narrows a date that is one whole year. Any other date is returned as it is."""
    if reading.status is not DateStatus.DATED or len(reading.spans) != 1:
        return reading
    first, last = reading.spans[0].first, reading.spans[0].last
    if first.year != last.year or (first.month, last.month) != (1, 12):
        return reading
    return read_date(f"{first.year}年{month.removesuffix('份').removesuffix('月')}月")
