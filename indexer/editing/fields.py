"""Changes one field's entries, and keeps the lines of a repeated group paired."""

from collections.abc import Callable, Collection, Iterator

from indexer.errors import BadInput
from indexer.messages import Message
from indexer.profiles import Field, Values, terms


def with_entries(field: Field, values: Values, new: list[str]) -> Values:
    """One role, kind or format goes to every repeat. The repeats of names that are left over go with them."""
    if not _leads(field):
        is_for_each = field.in_repeated_group and len(new) == 1
        return _with(values, field.column, new * max(_repeats(field, values), 1) if is_for_each else new)
    left_over = range(len(new), len(values.get(field.column, ())))
    return _with(_without_repeats(field, values, left_over), field.column, new)


def with_added(field: Field, values: Values, new: list[str], qualifier: str) -> Values:
    held = terms(field, values)
    present = {term.text for term in held if not qualifier or term.qualifier == qualifier}
    texts = [term.text for term in terms(field, {field.column: new}) if term.text not in present]
    stored = values.get(field.column, [])
    if not texts:
        return values
    lines = [field.joint.join(texts)] if field.joint else texts
    if field.in_repeated_group and (_leads(field) or qualifier):
        return _with_repeats(field, values, lines, qualifier)
    if field.in_repeated_group and len(stored) + len(lines) > _repeats(field, values):
        raise BadInput(Message("This field is filled in already. Set or replace its value instead."))
    if stored and field.joint and not field.in_repeated_group:
        return _with(values, field.column, [*stored[:-1], field.joint.join([stored[-1], *lines])])
    if stored and not field.takes_several:
        raise BadInput(Message("This field is filled in already. Set or replace its value instead."))
    return _with(values, field.column, stored + lines)


def with_terms_changed(
    field: Field, values: Values, is_meant: Callable[[tuple[int, str]], bool], new: str
) -> Values:
    """``is_meant`` is given each term's line and text, and each whole line. An empty ``new`` removes."""
    stored = values.get(field.column, [])
    # Outside a repeated group, where a role tells them apart, a term is not brought in twice.
    kept = (term for term in terms(field, values) if not is_meant((term.repeat, term.text)))
    others = {(term.repeat if field.in_repeated_group else 0, term.text) for term in kept}
    lines = []
    for at, entry in enumerate(stored):
        pieces = [("", entry)] if is_meant((at, entry)) else list(_pieces(field, entry))
        shown: list[str] = []
        for separator, text in pieces:
            if text.strip() and is_meant((at, text.strip())):
                twin = (at if field.in_repeated_group else 0, new)
                if not new or twin in others:
                    continue
                others.add(twin)
                text = text.replace(text.strip(), new)
            shown.append(separator + text if shown else text)
        lines.append("".join(shown).strip())
    return _with_lines(field, values, lines)


def with_text_replaced(field: Field, values: Values, old: str, new: str) -> Values:
    lines = (entry.replace(old, new) for entry in values.get(field.column, ()))
    return _with_lines(field, values, [line.strip() if line.strip(field.joint) else "" for line in lines])


def _pieces(field: Field, entry: str) -> Iterator[tuple[str, str]]:
    """Each term with the separator before it, so that what stays is written as it was."""
    start, separator = 0, ""
    for found in field.separator.finditer(entry) if field.separator else ():
        yield separator, entry[start : found.start()]
        start, separator = found.end(), found[0]
    yield separator, entry[start:]


def _with_lines(field: Field, values: Values, lines: list[str]) -> Values:
    """``lines`` has one for each stored entry."""
    stored = values.get(field.column, [])
    if lines == stored:
        return values
    if not field.in_repeated_group:
        return _with(values, field.column, list(filter(None, lines)))
    emptied = [at for at, line in enumerate(lines) if stored[at] and not line and _leads(field)]
    return _without_repeats(field, _with(values, field.column, lines), emptied)


def _leads(field: Field) -> bool:
    """Whether a repeat is about this field, as a contributor is about the name."""
    return field is next((other for other in _group(field) if not other.is_qualifier), None)


def _group(field: Field) -> Collection[Field]:
    return field.group.fields if field.group and field.in_repeated_group else ()


def _repeats(field: Field, values: Values) -> int:
    return field.group.repeats_in(values) if field.group and field.in_repeated_group else 0


def _with_repeats(field: Field, values: Values, lines: list[str], qualifier: str) -> Values:
    start = _repeats(field, values)
    for column, added in ((field.column, lines), (field.qualifier_column, [qualifier] * len(lines))):
        if column:
            stored = values.get(column, [])
            values = _with(values, column, stored + [""] * (start - len(stored)) + added)
    return values


def _without_repeats(field: Field, values: Values, gone: Collection[int]) -> Values:
    for other in _group(field):
        kept = [entry for at, entry in enumerate(values.get(other.column, ())) if at not in gone]
        values = _with(values, other.column, kept)
    return values


def _with(values: Values, column: str, lines: list[str]) -> Values:
    while lines and not lines[-1]:
        lines = lines[:-1]
    return values | {column: lines} if lines else {key: v for key, v in values.items() if key != column}
