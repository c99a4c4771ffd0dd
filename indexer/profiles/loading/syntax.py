"""The keys that a profile file may hold, and the shape of each value."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from indexer.messages import Message
from indexer.profiles.labels import FACETS, SEARCH_FIELDS, Label
from indexer.profiles.lines import CONVERSIONS, ELEMENTS
from indexer.profiles.loading.mistake import Mistake, unknown

#: Checked and converted values, by key.
Spec = dict[str, Any]
#: Takes a value as YAML gave it (text, list or mapping) and the key at which it stands.
Reader = Callable[[object, str], Any]

MARKS = {"○": "simple", "●": "advanced", "△": "brief", "▲": "full"}


def _text(value: object, key: str) -> str:
    if not isinstance(value, str):
        raise Mistake(key, Message("Text is expected here. Put it in quotes if it starts with { or [."))
    return value.strip()


def _one_of(choices: Collection[str]) -> Reader:
    def read(value: object, key: str) -> str:
        if (text := _text(value, key)) not in choices:
            raise unknown(key, text, choices)
        return text

    return read


def _flag(value: object, key: str) -> bool:
    return bool(_one_of(("true", "false"))(_text(value, key).lower(), key) == "true")


def _number(kind: Callable[[str], float], least: float, most: float) -> Reader:
    def read(value: object, key: str) -> float:
        try:
            number = kind(_text(value, key))
        except ValueError:
            number = math.nan
        if not least <= number <= most:
            raise Mistake(
                key, Message("A number from %(least)s to %(most)s is expected.", least=least, most=most)
            )
        return number

    return read


def _marks(value: object, key: str) -> frozenset[str]:
    words = _text(value, key).translate({ord(sign): f" {word} " for sign, word in MARKS.items()}).split()
    return frozenset(_one_of([*MARKS.values(), *MARKS])(word, key) for word in words)


def _label(value: object, key: str) -> Label:
    both = _LABEL(value, key)
    return Label(both.get("zh") or both.get("en", ""), both.get("en") or both.get("zh", ""))


def _separators(value: object, key: str) -> str | tuple[str, ...]:
    if isinstance(value, list) and value and all(isinstance(item, str) and item for item in value):
        return tuple(value)
    return str(_one_of(("terms", "names"))(value, key))


def _mapping(value: object, key: str) -> Mapping[str, object]:
    if not isinstance(value, dict):
        raise Mistake(key, Message("Keys with values are expected here."))
    return value


@dataclass(frozen=True)
class Several:
    """A list. One item may stand without the brackets."""

    item: Reader

    def __call__(self, value: object, key: str) -> tuple[Any, ...]:
        if isinstance(value, list):
            return tuple(self.item(item, f"{key}.{number}") for number, item in enumerate(value, 1))
        return (self.item(value, key),)


@dataclass(frozen=True)
class Named:
    """A mapping whose keys the profile's author chooses."""

    item: Reader

    def __call__(self, value: object, key: str) -> Spec:
        return {name: self.item(item, f"{key}.{name}") for name, item in _mapping(value, key).items()}


@dataclass(frozen=True)
class Section:
    """A mapping of fixed keys. Plain text in its place stands for the value of ``short``."""

    keys: Mapping[str, Reader]
    required: tuple[str, ...] = ()
    short: str | None = None

    def __call__(self, value: object, key: str) -> Spec:
        if isinstance(value, str) and (self.short or not value):
            value = {self.short: value} if value else {}
        prefix = f"{key}." if key else ""
        given = _mapping(value, key)
        for name in given.keys() - self.keys.keys():
            raise unknown(prefix + name, name, self.keys)
        for name in self.required:
            if not given.get(name):
                raise Mistake(prefix + name, Message("This key is required."))
        return {name: self.keys[name](item, prefix + name) for name, item in given.items()}


_TEXTS = Several(_text)
_LABEL = Section({"zh": _text, "en": _text}, short="zh")
_MATCHES = Named(_TEXTS)
_CONDITION: dict[str, Reader] = {"when": _MATCHES, "unless": _MATCHES}
_FACET = _one_of([name for name in FACETS if name != "collection"])
_VOCABULARY: dict[str, Reader] = {
    "codes": _TEXTS,
    "closed": _flag,
    "spellings": Named(_text),
    "facet": _FACET,
}
_FIELD_OR_GROUP: dict[str, Reader] = {
    **{"zh": _text, "en": _text, "help": _label},
    **{"marks": _marks, "required": _flag, "repeatable": _flag},
}
_FIELD = Section(
    {
        **_FIELD_OR_GROUP,
        **_VOCABULARY,
        "search": _one_of(SEARCH_FIELDS),
        "boost": _number(float, 0.5, 1000),
        "split": _separators,
        "multiline": _flag,
        "date": _flag,
        "qualifier": _flag,
        "by_qualifier": Named(Section(_VOCABULARY)),
        "default": _text,
        "aliases": _TEXTS,
    },
    short="marks",
)
_GROUP = Section({**_FIELD_OR_GROUP, "fields": Named(_FIELD)}, required=("fields",))


@dataclass(frozen=True)
class FieldOrGroup:
    field: Section = _FIELD
    group: Section = _GROUP

    def __call__(self, value: object, key: str) -> Spec:
        return (self.group if isinstance(value, dict) and "fields" in value else self.field)(value, key)


_IDENTIFIER = Section(
    {
        "field": _text,
        "prefix": Several(Section({"text": _text, **_CONDITION}, required=("text",), short="text")),
        **{"digits": _number(int, 1, 30), "child_digits": _number(int, 1, 30)},
        **{"strict": _flag, "automatic": _flag},
    },
    required=("field",),
    short="field",
)
_DATE = Section(
    {"field": _text, "month": _text, "impossible": _one_of(("error", "warning"))}, ("field",), "field"
)
_PARENT = Section({"field": _text, "title": _text, "contents": _text, "when": _MATCHES}, ("field",), "field")
_ACCESS = Section(
    {
        **{"field": _text, "public": _TEXTS, "members": _TEXTS, "open_when_blank": _flag},
        "otherwise": _one_of(("hide_record", "hide_files")),
    },
    required=("field",),
)
_FILES = Section(
    {
        **dict.fromkeys(("name", "media_type", "size", "duration", "extension", "upload_name"), _text),
        "several": _MATCHES,
    },
    required=("name",),
    short="name",
)
_SERIES = Section(
    {"en": _text, "code": _text, "people": _text, "roles": _TEXTS, "group_by": _text, **_CONDITION},
    required=("when",),
)
_LINE = Section(
    {
        **{"line": _text, "convert": _one_of(CONVERSIONS), "join": _text, "number_suffix": _text},
        **{"each": _flag, "fallback": _flag, **_CONDITION},
    },
    required=("line",),
    short="line",
)

PROFILE = Section(
    {
        "extends": _text,
        "name": _label,
        "description": _label,
        "institution": _text,
        "project": _text,
        "order": _number(int, 0, 1_000_000),
        "fields": Named(FieldOrGroup()),
        "system_columns": _TEXTS,
        "identifier": _IDENTIFIER,
        "title": _text,
        "date": _DATE,
        "parent": _PARENT,
        "access": _ACCESS,
        "files": _FILES,
        "citation": Section({"authors": _text, "roles": _TEXTS, "publisher": _text, "container": _text}),
        "hierarchy": _TEXTS,
        "series": Named(_SERIES),
        "headings": Several(Section({"facet": _FACET, "value": _text, **_CONDITION}, ("facet", "value"))),
        "crosswalk": Section(dict.fromkeys(ELEMENTS, Several(_LINE))),
        "union_catalog_paths": _TEXTS,
    },
    required=("name", "fields", "identifier", "title"),
)
