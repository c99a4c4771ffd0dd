"""Splits a field's entries into terms, and finds the facet value that each leads to."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, chain, filterfalse
from typing import NamedTuple

from indexer.profiles.field import EMPTY_MARKS as EMPTY_MARKS
from indexer.profiles.field import Field, Values

PATH_JOINT = " › "
#: Each level repeats those above it, so a cell of nothing but separators must not count to its end.
_MOST_LEVELS = 20
#: What cataloguers write where they know no name.
NO_NAMES = frozenset(
    {"不詳", "不详", "作者不詳", "未詳", "不明", "未知", "待查", "待考", "暫無", "暂无", "無", "无"}
    | {"佚名", "無名氏", "匿名", "unknown", "anonymous", "none", "n/a", "-", "?", "？"}
)

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff〇○□"
NAMED_SEPARATORS = {
    "terms": re.compile("[、､﹑]"),
    # A comma parts Chinese names only: "Campbell, William" is one person.
    "names": re.compile(rf"[、､﹑;；／]|(?<!\b[Nn])/|/(?![Aa]\b)|(?<=[{_HAN})）])\s*[,，]\s*(?=[{_HAN}])"),
}


class Heading(NamedTuple):
    facet: str
    value: str


class Term(NamedTuple):
    text: str
    qualifier: str
    repeat: int
    #: Where a link on the term leads.
    heading: Heading | None


def terms(field: Field, values: Values) -> list[Term]:
    entries = values.get(field.column)
    if not entries:
        return []
    if field.levels:
        return [
            Term(path, "", repeat, Heading("class", path))
            for repeat, entry in enumerate(entries)
            for path in map(PATH_JOINT.join, _paths(field, entry))
        ]
    if field.path:
        heading = Heading(
            "class", PATH_JOINT.join(values[level][0] for level in field.path if level in values)
        )
        return [Term(entry, "", repeat, heading) for repeat, entry in enumerate(entries)]
    qualifiers = values.get(field.qualifier_column, ()) if field.qualifier_column else ()
    found: list[Term] = []
    for repeat, entry in enumerate(entries):
        if entry:
            qualifier = _qualifier(field, qualifiers, repeat) if qualifiers else ""
            if field.is_plain:
                found.append(Term(entry, qualifier, repeat, None))
            else:
                found += [_term(field, part, qualifier, repeat) for part in _parts(field, entry)]
    return found


def term_texts(field: Field, values: Values) -> list[str]:
    """The text of each of ``terms``, with far less work."""
    entries = values.get(field.column, ())
    if field.levels:
        return [level for entry in entries for path in _paths(field, entry) for level in path]
    if field.is_plain or field.path:
        return list(filter(None, entries))
    if len(entries) == 1:
        return _parts(field, entries[0])
    return [part for entry in entries for part in _parts(field, entry)]


def field_headings(field: Field, values: Values) -> Sequence[Heading]:
    """The heading of each of ``terms`` that has one, with far less work, and those above a path."""
    entries = values[field.column]
    if field.levels:
        paths = (
            accumulate(path, lambda above, level: above + PATH_JOINT + level)
            for entry in entries
            for path in _paths(field, entry)
        )
        return [Heading("class", path) for path in chain.from_iterable(paths)]
    if len(entries) != 1 or field.path or field.by_qualifier:
        return [term.heading for term in terms(field, values) if term.heading]
    pieces = field.separator.split(entries[0]) if field.separator else entries
    return [*filter(None, map(_heading_finder(field), pieces))]


@lru_cache(maxsize=256)
def _heading_finder(field: Field) -> Callable[[str], Heading | None]:
    """Terms recur from record to record, though their combinations do not."""

    @lru_cache(maxsize=20_000)
    def find(piece: str) -> Heading | None:
        text = piece.strip() if field.separator else piece
        return None if text in field.empty_marks else _heading(field, text, "")

    return find


def _qualifier(field: Field, qualifiers: Sequence[str], repeat: int) -> str:
    if not field.in_repeated_group:
        return qualifiers[0]
    return qualifiers[repeat] if repeat < len(qualifiers) else ""


def _parts(field: Field, entry: str) -> list[str]:
    parts = map(str.strip, field.separator.split(entry)) if field.separator else (entry,)
    return [*filterfalse(field.empty_marks.__contains__, parts)]


def _paths(field: Field, entry: str) -> list[list[str]]:
    return [levels for part in _parts(field, entry) if (levels := _levels(field, part))]


def _levels(field: Field, entry: str) -> list[str]:
    parts = map(str.strip, field.levels.split(entry, _MOST_LEVELS - 1)) if field.levels else ()
    return [part for part in parts if part not in field.empty_marks]


@lru_cache(maxsize=30_000)
def _term(field: Field, text: str, qualifier: str, repeat: int) -> Term:
    return Term(text, qualifier, repeat, _heading(field, text, qualifier))


def _heading(field: Field, text: str, qualifier: str) -> Heading | None:
    vocabulary = field.vocabulary(qualifier)
    facet, codes = vocabulary.facet, vocabulary.codes
    value = without_ending(text, field.endings)
    if facet is None or not value or (facet == "person" and value.lower() in NO_NAMES):
        return None
    return Heading(facet, codes.preferred(value) if codes else value)


def without_ending(text: str, endings: Sequence[str]) -> str:
    """王著 is a whole name. In 甲大川/著 a separator has left the ending alone, and nothing remains."""
    for ending in endings:
        if text.endswith(ending) and len(rest := text.removesuffix(ending).rstrip()) != 1:
            return rest
    return text
