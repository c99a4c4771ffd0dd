"""Reads a column's header by the words of ``mappings/column_words.yaml``."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from indexer.profiles.splitting import without_ending
from indexer.shipped import shipped_yaml
from indexer.text import fold_variants

_HEADS = (
    *("identifier", "title", "name", "date", "month", "period", "creator", "contributor", "person"),
    *("keyword", "category", "type", "language", "place", "address", "description", "publisher"),
    *("rights", "format", "ignored", "text"),
)
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
#: Databases often run words together: UPDATETIME.
_GLUED = re.compile(
    r"(?<=[a-z]{3})(?=(?:name|date|time|year|title|describe|type|code|phone|address|number|url)(?![a-z]))"
)
_WORD = re.compile(r"[a-z]+|[0-9]+|[^\W_]")
_BRACKETED = re.compile(r"[(\[].*?[)\]]")


class Head(NamedTuple):
    """What a header names. ``rank`` is the word's place in its list, so lower is better."""

    kind: str
    rank: int


@lru_cache(maxsize=10_000)
def spaced(text: str) -> str:
    """Each English word or Chinese character between spaces, so that ``in`` finds whole words only."""
    plain = fold_variants(_CAMEL.sub(" ", unicodedata.normalize("NFKC", text[:200])).lower())
    return f" {' '.join(_WORD.findall(_GLUED.sub(' ', plain)))} "


@cache
def _lists() -> dict[str, list[str]]:
    return {kind: list(map(spaced, words)) for kind, words in shipped_yaml("column_words").items()}


def mentions(text: str, kind: str) -> bool:
    return any(word in spaced(text) for word in _lists()[kind])


def is_exactly(text: str, kind: str) -> bool:
    return spaced(text) in _lists()[kind]


def without(text: str, kind: str) -> str:
    """The rest of a header: the same for the two ends of a span."""
    rest = spaced(text)
    for word in sorted(_lists()[kind], key=len, reverse=True):
        rest = rest.replace(word, " ")
    return rest


def head_of(header: str) -> Head:
    """By the word that ends last. In English, what stands before "of" or "by": date of issue."""
    for text in (_BRACKETED.sub("", unicodedata.normalize("NFKC", header)), header):
        if found := _last_word(re.split(r"(?<=.) (?:of|by) ", spaced(text))[0].rstrip() + " "):
            return found
    return Head("", 0)


def _last_word(text: str) -> Head | None:
    found = [
        (at + len(word), len(word), at, Head(kind, rank))
        for kind in _HEADS
        for rank, word in enumerate(_lists()[kind])
        if (at := text.rfind(word)) >= 0
    ]
    if not found:
        return None
    *_, at, head = max(found)
    before = _last_word(text[: at + 1]) if head.kind == "name" else None
    return before if before and before.kind not in ("identifier", "name") else head


def credits_in(names: Sequence[str]) -> list[str]:
    """著 and the like, if so many of the names end in one that it is no chance."""
    words = list(shipped_yaml("column_words")["credit"])
    credited = sum(without_ending(name, words) != name for name in names)
    return words if credited > 0.2 * len(names) else []


def level_of(header: str) -> int:
    """How deep a column of classes lies. Where its header does not say, the file's order must."""
    return 0 if spaced(header).startswith(tuple(_lists()["top"])) else 2 if mentions(header, "bottom") else 1


def is_known(header: str) -> bool:
    """Whether a short text reads as a header, and not as a value that happens to hold such a word."""
    text = spaced(header)
    return len(header) <= 30 and any(
        text.endswith(word) and 2 * len(word) >= len(text) and not re.search(r"\d", text)
        for kind in (*_HEADS, "personal", "access")
        for word in _lists()[kind]
    )
