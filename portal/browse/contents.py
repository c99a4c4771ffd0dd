"""Matches the lines of a table of contents to the titles of the records that they name."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from rapidfuzz.distance import Indel

from indexer.dates.numerals import with_digits
from indexer.text import tokens

_LEAST_LIKENESS = 0.85
_MOST_SEGMENTS = 6
_NUMBERING = re.compile(
    r"\s*(?:\(?(?:\d{1,3}|[一二三四五六七八九十]{1,3}|[壹貳參肆伍陸柒捌玖拾]{1,2})[.、)]|\d{1,2}\s|[•‧*-])\s*"
)
#: What parts a title from its column's name, subtitle, author or page. 1987-1990 stays whole.
_BREAK = re.compile(r"[—―─:/|]+|\.{2,}|(?<!\d)[-–]+|[-–]+(?!\d)|(?<=[^\x00-\x7f])\s+(?=[^\x00-\x7f])")

_Words = tuple[str, ...]


def match_contents(lines: Sequence[str], titles: Sequence[str]) -> dict[int, int]:
    """For each line that names a title, that title's position. The closest pairs are settled first."""
    all_titles = [list(_readings(title)) for title in titles]
    pairs = []
    for at, line in enumerate(lines):
        numbering = _NUMBERING.match(_plain(line))
        own = list(_readings(_plain(line)[numbering.end() :] if numbering else line))
        for position, title in enumerate(all_titles):
            # Only one side is cut, or 專題—甲 would be 專題—乙.
            compared = [*((part, title[0]) for part in own), *((own[0], part) for part in title[1:])]
            likeness, length = max(
                (_likeness(one, other), min(len(one), len(other))) for one, other in compared
            )
            if likeness >= _LEAST_LIKENESS:
                pairs.append((-likeness, -length, len(own[0]), at, position))
    matched: dict[int, int] = {}
    for *_, at, position in sorted(pairs):
        if at not in matched and position not in matched.values():
            matched[at] = position
    return matched


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def _readings(text: str) -> Iterator[_Words]:
    """The whole text first, then each run of its segments."""
    segments = [tokens(with_digits(segment)) for segment in _BREAK.split(_plain(text), _MOST_SEGMENTS)]
    for start in range(len(segments)):
        for end in range(len(segments), start, -1):
            yield tuple(word for segment in segments[start:end] for word in segment)


def _likeness(one: _Words, other: _Words) -> float:
    likeness = Indel.normalized_similarity(one, other, score_cutoff=_LEAST_LIKENESS)
    # A year or an instalment is all that tells some titles apart.
    return likeness if likeness and one and _ordinals(one) == _ordinals(other) else 0


def _ordinals(words: _Words) -> list[str]:
    instalments = tokens("上中下續")
    return [word for word in words if word.isdigit() or word in instalments]
