"""Finds where phrases lie in a text, as offsets into its own spelling."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import pairwise

from indexer.text.characters import COMPOSING, GAP, UNUSUAL, Translation, in_word
from indexer.text.folding import CUT, Phrase, fold_character
from indexer.text.variants import spellings_of

Span = tuple[int, int]

#: Stands for a character that does not fold to exactly one, after which offsets no longer line up.
_UNEVEN = "\0"


def _even(character: str, *, exact: bool) -> str:
    folded = fold_character(character, exact=exact)
    return folded if len(folded) == 1 and not COMPOSING.match(character) else _UNEVEN


_EVEN = {exact: Translation(partial(_even, exact=exact)) for exact in (False, True)}
_FOLDED = {exact: Translation(partial(fold_character, exact=exact)) for exact in (False, True)}


class Highlighter:
    """The phrases must be folded in the way that ``exact`` says."""

    def __init__(self, phrases: Iterable[Phrase], *, exact: bool = False) -> None:
        self._phrases = [phrase for phrase in dict.fromkeys(phrases) if phrase.tokens]
        self._exact = exact
        # Any text holds "", which stands for a phrase with no ideograph.
        firsts = (next(filter(_is_ideograph, phrase.tokens), "") for phrase in self._phrases)
        self._telltales = [spelling for first in firsts for spelling in spellings_of(first)]
        self._is_all_chinese = all(all(map(_is_ideograph, phrase.tokens)) for phrase in self._phrases)

    def may_match(self, text: str) -> bool:
        """False only if nothing matches. Far quicker than ``spans``, and most values hold no match."""
        return any(map(text.__contains__, self._telltales)) or UNUSUAL.search(text) is not None

    def spans(self, text: str) -> list[Span]:
        """``[start, end)`` of every match, in order, with those that touch or overlap merged."""
        if self._is_all_chinese and not UNUSUAL.search(text):
            folding = _FOLDED[self._exact]
            found = [span for phrase in self._phrases for span in _in_usual(text, phrase.tokens, folding)]
            return _merged(found) if len(found) > 1 else found
        folded = _EVEN[self._exact](text)
        if _UNEVEN not in folded:
            return _merged(self._matches(folded))
        if not COMPOSING.search(text) and not self._matches(_FOLDED[self._exact](text)):
            return []
        folded, origins = _aligned(text, _FOLDED[self._exact])
        return _merged([(origins[start][0], origins[end - 1][1]) for start, end in self._matches(folded)])

    @cached_property
    def _finders(self) -> "list[_Finder]":
        return list(map(_Finder, self._phrases))

    def _matches(self, folded: str) -> list[Span]:
        return [span for finder in self._finders for span in finder.matches(folded)]


class _Finder:
    def __init__(self, phrase: Phrase) -> None:
        words = GAP.join(phrase.tokens).replace(f"{CUT}{GAP}{CUT}", "").split()
        pattern = re.escape(words[0])
        for before, word in pairwise(words):
            pattern += f"{GAP}{'+' if in_word(before[-1]) and in_word(word[0]) else '*'}{re.escape(word)}"
        self._pattern = re.compile(pattern)
        self._starts_in_word = in_word(words[0][0])
        self._ends_in_word = in_word(words[-1][-1])
        self._prefix = phrase.prefix

    def matches(self, folded: str) -> Iterator[Span]:
        at = 0
        while found := self._pattern.search(folded, at):
            start, end = found.span()
            at = start + 1
            if self._starts_in_word and start and in_word(folded[start - 1]):
                continue
            goes_on = self._ends_in_word and end < len(folded) and in_word(folded[end])
            if self._prefix or not goes_on:
                yield start, end


def _is_ideograph(token: str) -> bool:
    return "\u3400" <= token <= "\u9fff"


def _in_usual(text: str, ideographs: tuple[str, ...], folding: Translation) -> Iterator[Span]:
    """In a text with nothing unusual, only what follows a spelling of the first need be folded."""
    for spelling in spellings_of(ideographs[0]):
        start = text.find(spelling)
        while start >= 0:
            matched = 0
            for at in range(start, len(text)):
                folded = folding[text[at]]
                if folded == ideographs[matched]:
                    if (matched := matched + 1) == len(ideographs):
                        yield start, at + 1
                        break
                elif folded.strip(GAP):
                    break
            start = text.find(spelling, start + 1)


def _aligned(text: str, folding: Translation) -> tuple[str, list[Span]]:
    """The folded text, and for each of its characters the part of ``text`` that it came from."""
    pieces: list[str] = []
    origins: list[Span] = []
    for start, end in _clusters(text):
        cluster = text[start:end]
        piece = folding(unicodedata.normalize("NFKC", cluster) if end - start > 1 else cluster)
        pieces.append(piece)
        origins += [(start, end)] * len(piece)
    return "".join(pieces), origins


def _clusters(text: str) -> Iterator[Span]:
    """Each character with its marks and selectors, which a highlight must not part from it."""
    start = 0
    for at in range(1, len(text)):
        character = text[at]
        if not (unicodedata.category(character)[0] == "M" or _composes(text[start:at], character)):
            yield start, at
            start = at
    yield start, len(text)


def _composes(before: str, character: str) -> bool:
    if not COMPOSING.match(character):
        return False
    return len(unicodedata.normalize("NFKC", before + character)) == len(
        unicodedata.normalize("NFKC", before)
    )


def _merged(spans: list[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged
