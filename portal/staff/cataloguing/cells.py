"""Reads what a cataloguing form sent, and turns it into a record's values."""

from collections.abc import Iterable
from itertools import count, zip_longest

from werkzeug.datastructures import MultiDict

from indexer.profiles import Field, Profile, Values, terms
from indexer.validation import entries

#: Shaped like ``Values``, but as typed: blank boxes and blank rows are still there.
Cells = dict[str, list[str]]
#: Fields whose entries only make sense together: those of a repeated group, or else one field alone.
Unit = tuple[Field, ...]

#: The code tables' word for a value that they do not list.
OTHER = "其他"


def control_name(field: Field, row: int = 0) -> str:
    return f"{field.column}:{row}"


def units(profile: Profile) -> list[Unit]:
    found: list[Unit] = []
    for entry in profile.layout:
        if isinstance(entry, Field):
            found.append((entry,))
        else:
            found += [tuple(entry.fields)] if entry.repeatable else [(field,) for field in entry.fields]
    return found


def part_of(values: Values, unit: Iterable[Field]) -> Values:
    return {field.column: values[field.column] for field in unit if field.column in values}


def with_part(values: Values, unit: Unit, part: Values) -> Values:
    columns = {field.column for field in unit}
    return {column: found for column, found in values.items() if column not in columns} | part


def rows_of(fields: Iterable[Field], cells: Cells) -> list[tuple[str, ...]]:
    return list(zip_longest(*(cells.get(field.column, ()) for field in fields), fillvalue=""))


def from_rows(fields: Iterable[Field], rows: Iterable[Iterable[str]]) -> Cells:
    return {
        field.column: list(column) for field, column in zip(fields, zip(*rows, strict=True), strict=False)
    }


def terms_in(field: Field, texts: list[str]) -> list[str]:
    return list(dict.fromkeys(term.text for term in terms(field, {field.column: entries(field, texts)})))


def default_cells(profile: Profile) -> Cells:
    return {field.column: [field.default] for field in profile.fields if field.default}


def read_cells(profile: Profile, form: MultiDict[str, str], stored: Values) -> Cells:
    """A field that the form lacks, as when its profile has just gained it, keeps what is stored."""
    cells = dict(stored)
    for unit in units(profile):
        if unit[0].in_repeated_group:
            cells |= _read_rows(unit, form)
        elif (typed := _read_control(unit[0], form, 0)) is not None:
            cells[unit[0].column] = typed
    return cells


def values_from(profile: Profile, cells: Cells, stored: Values) -> Values:
    """What was not touched stays exactly as stored, whatever a box could not show of it."""
    values = stored
    for unit in units(profile):
        typed = _tidy(unit, cells)
        if typed != _tidy(unit, stored):
            values = with_part(values, unit, typed)
    return values


def rearranged(profile: Profile, cells: Cells, *, add: str, remove: str) -> Cells:
    """Adds a box or a row to the named control, or takes its row away."""
    for unit in units(profile):
        rows = rows_of(unit, cells)
        if add == control_name(unit[0]):
            return cells | from_rows(unit, [*rows, [""] * len(unit)])
        kept = [row for number, row in enumerate(rows) if remove != control_name(unit[0], number)]
        if kept != rows:
            return with_part(cells, unit, from_rows(unit, kept))
    return cells


def _read_rows(unit: Unit, form: MultiDict[str, str]) -> Cells:
    rows = []
    for row in count():
        typed = [_read_control(field, form, row) for field in unit]
        if all(texts is None for texts in typed):
            break
        rows.append(["\n".join(texts or ()) for texts in typed])
    return from_rows(unit, rows)


def _read_control(field: Field, form: MultiDict[str, str], row: int) -> list[str] | None:
    name = control_name(field, row)
    typed, other = form.getlist(name), form.get(f"{name}:other", "")
    if f"{name}:was" in form:
        return _read_ticks(field, form.getlist(f"{name}:was"), typed, terms_in(field, [other]))
    if typed == [OTHER] and other.strip():
        return [other]
    return typed or None


def _read_ticks(field: Field, was: list[str], ticked: list[str], written: list[str]) -> list[str]:
    """Tick boxes have no order, so the terms keep the one that they had."""
    chosen = [term for term in ticked if not (written and term == OTHER)] + written
    before = terms_in(field, was)
    if set(chosen) == set(before):
        return was
    ordered = list(dict.fromkeys([term for term in before if term in chosen] + chosen))
    return [field.joint.join(ordered)] if field.joint else ordered


def _tidy(unit: Unit, cells: Cells) -> Values:
    if unit[0].in_repeated_group:
        rows = [list(map(_one_entry, unit, row)) for row in rows_of(unit, cells)]
        cells = from_rows(unit, [row for row in rows if _says_something(unit, row)])
    found = {field.column: entries(field, cells.get(field.column, ())) for field in unit}
    return {column: texts for column, texts in found.items() if texts}


def _one_entry(field: Field, cell: str) -> str:
    """A second line would slip into the next repeat."""
    return (field.joint or " ").join(filter(None, entries(field, [cell])))


def _says_something(unit: Unit, row: list[str]) -> bool:
    return any(text for field, text in zip(unit, row, strict=True) if not field.is_qualifier)
