"""Cuts a long value down to what a result needs: the lines around its matches."""

import re
from collections.abc import Sequence
from itertools import chain

from indexer.text import fold_key
from portal.search.marking import Marked

#: In Chinese characters: with its label, two lines on a desktop and three on a phone.
WIDTH = 60
_MOST_PLACES = 3
_WORD = re.compile(r"[0-9A-Za-z\u00c0-\u024f]+")
_LONGEST_WORD = 20

_Span = tuple[int, int]


def around_matches(marked: Marked, width: int = WIDTH) -> Marked:
    """Shows the first match of each term, up to three, however far apart they lie. With none, the opening."""
    text = marked.text
    if len(text) * 1.25 <= width:  # No character is wider.
        return marked
    length = int(width * len(text) / (_width_of(text) or 1))
    if len(text) <= length + 1:
        return marked
    shown = ""
    spans: list[_Span] = []
    for start, end in _windows(marked, length):
        shown += "…" * (start > 0)
        shift = len(shown) - start
        spans += [
            (max(a, start) + shift, min(b, end) + shift) for a, b in marked.spans if a < end and b > start
        ]
        shown += text[start:end]
    return Marked(shown + "…" * (end < len(text)), tuple(spans))


def first_and_matching(texts: Sequence[str], matches: Sequence[bool], width: float) -> list[int]:
    """The positions of the terms of a list that fill the width. Those that match have first claim on it."""
    kept = []
    for at in sorted(range(len(texts)), key=lambda at: not matches[at]):
        if width <= 0:
            break
        kept.append(at)
        width -= _width_of(texts[at]) + 1
    return sorted(kept)


def _width_of(text: str) -> float:
    """A Latin letter is half as wide as an ideograph. In UTF-8 it takes one byte, and they take three."""
    return (len(text) + len(text.encode(errors="replace"))) / 4


def _first_of_each(marked: Marked) -> list[_Span]:
    firsts: dict[str, _Span] = {}
    for start, end in marked.spans:
        firsts.setdefault(fold_key(marked.text[start:end]), (start, end))
    return list(firsts.values())[:_MOST_PLACES]


def _windows(marked: Marked, length: int) -> list[_Span]:
    text, matches = marked.text, _first_of_each(marked)
    if not matches or matches[-1][1] <= length * 0.9:
        return [(0, _edge(marked, length, 1))]
    if matches[-1][1] - matches[0][0] <= length * 0.8:
        matches = [(matches[0][0], matches[-1][1])]
    share = length // len(matches)
    windows: list[_Span] = []
    for first, last in matches:
        before = max(share - (last - first), 0) // 3
        start = _edge(marked, max(min(first - before, len(text) - share), 0), 0)
        end = _edge(marked, min(max(start + share, min(last, start + length)), len(text)), 1)
        if windows and start <= windows[-1][1] + 1:
            start = windows.pop()[0]
        windows.append((start, end))
    return windows


def _edge(marked: Marked, at: int, side: int) -> int:
    """A cut inside a word, a number or a short match moves out to its start (side 0) or its end (side 1)."""
    words = _WORD.finditer(marked.text, max(at - _LONGEST_WORD, 0), at + _LONGEST_WORD)
    short = (span for span in marked.spans if span[1] - span[0] <= _LONGEST_WORD)
    for span in chain((word.span() for word in words), short):
        if span[0] < at < span[1]:
            return span[side]
    return at
