"""Turns text into the tokens that are indexed and searched."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

from indexer.text.characters import COMPOSING, GAP, STOP, Translation, in_word, plain
from indexer.text.variants import fold_variants

#: The engine cuts a token at 255 UTF-16 units, and two of ours are joined into one pair.
_LONGEST_TOKEN = 60
_LONG_WORD = re.compile(f"(?<![^{GAP}])[^{GAP}]{{{_LONGEST_TOKEN + 1},}}")
_IDEOGRAPHS = re.compile("([\u4e00-\u9fff]+)")
#: Stands on both sides of a cut in a long word, so that no piece passes for a whole word.
CUT = "~"


@dataclass(frozen=True, slots=True)
class Phrase:
    """Tokens that must follow one another inside one sentence."""

    tokens: tuple[str, ...]
    #: The last token is a word's beginning.
    prefix: bool = False


def fold_character(character: str, *, exact: bool) -> str:
    return plain(character) if exact else fold_variants(plain(character))


def _spaced(character: str) -> str:
    return "".join(part if in_word(part) else f"{GAP}{part}{GAP}" for part in plain(character))


_SPACED = Translation(_spaced)
_KEYED = Translation(lambda character: fold_character(character, exact=False).replace(STOP, GAP))


class _Cuts(dict[str, list[str]]):
    """The tokens and stops in what stands between ideographs. Most of that is a mark or a number."""

    _LONGEST_KEPT, _MOST_KEPT = 6, 10_000

    def __missing__(self, text: str) -> list[str]:
        spaced = _SPACED(text)
        cut = (_LONG_WORD.sub(_in_pieces, spaced) if len(spaced) > _LONGEST_TOKEN else spaced).split()
        if len(text) <= self._LONGEST_KEPT:
            if len(self) >= self._MOST_KEPT:
                self.clear()
            self[text] = cut
        return cut


_cut = _Cuts().__getitem__


def sentences(text: str, *, exact: bool = False) -> list[list[str]]:
    """The folded tokens between one 。 and the next. ``exact`` keeps character variants apart."""
    # Most of a text is plain ideographs, each a token as it stands.
    parts: list[Any] = _IDEOGRAPHS.split(_composed(text))
    parts[::2] = map(_cut, parts[::2])
    found = [*chain.from_iterable(parts), STOP]
    if not exact:
        found = fold_variants(GAP.join(found)).split()
    runs, start = [], 0
    while start < len(found):
        end = found.index(STOP, start)
        if end > start:
            runs.append(found[start:end])
        start = end + 1
    return runs


def tokens(text: str, *, exact: bool = False) -> list[str]:
    return [token for run in sentences(text, exact=exact) for token in run]


def fold_key(text: str) -> str:
    """One string for all the spellings that fold alike. Text that is all punctuation is its own key."""
    parts = _KEYED(_composed(text)).split()
    if not parts:
        return "".join(unicodedata.normalize("NFKC", text).split())
    if len(parts) == 1:
        return parts[0]
    # Only between two words does a gap mean anything: 1-23 is not 12-3.
    return parts[0] + "".join(
        GAP + part if in_word(before[-1]) and in_word(part[0]) else part for before, part in pairwise(parts)
    )


def _composed(text: str) -> str:
    return unicodedata.normalize("NFKC", text) if COMPOSING.search(text) else text


def _in_pieces(word: re.Match[str]) -> str:
    pieces = (word[0][at : at + _LONGEST_TOKEN] for at in range(0, len(word[0]), _LONGEST_TOKEN))
    return f"{CUT}{GAP}{CUT}".join(pieces)
