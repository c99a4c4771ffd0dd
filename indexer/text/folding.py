"""Turns text into the tokens that are indexed and searched."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise

from indexer.text.characters import COMPOSING, GAP, STOP, Translation, in_word, plain, stands_alone
from indexer.text.variants import fold_variants

#: The engine cuts a token at 255 UTF-16 units, and two of ours are joined into one pair.
_LONGEST_TOKEN = 60
_LONG_WORD = re.compile(f"(?<![^{GAP}{STOP}])[^{GAP}{STOP}]{{{_LONGEST_TOKEN + 1},}}")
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
    return "".join(f"{GAP}{part}{GAP}" if stands_alone(part) else part for part in plain(character))


_SPACED = Translation(_spaced)
_KEYED = Translation(lambda character: fold_character(character, exact=False).replace(STOP, GAP))


def sentences(text: str, *, exact: bool = False) -> list[list[str]]:
    """The folded tokens between one 。 and the next. ``exact`` keeps character variants apart."""
    # Most of a text is plain ideographs, which need only be parted.
    parts = _IDEOGRAPHS.split(_composed(text))
    parts[::2], parts[1::2] = map(_SPACED, parts[::2]), map(GAP.join, parts[1::2])
    spaced = GAP.join(parts) if exact else fold_variants(GAP.join(parts))
    runs = [run for sentence in spaced.split(STOP) if (run := sentence.split())]
    if len(spaced) > _LONGEST_TOKEN and _may_hold_long_word(spaced, runs):
        return [_LONG_WORD.sub(_in_pieces, GAP.join(run)).split() for run in runs]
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


def _may_hold_long_word(spaced: str, runs: list[list[str]]) -> bool:
    """Counting rules out nearly all Chinese text, far sooner than a scan."""
    letters = len(spaced) - spaced.count(GAP)
    return letters - sum(map(len, runs)) >= _LONGEST_TOKEN


def _in_pieces(word: re.Match[str]) -> str:
    pieces = (word[0][at : at + _LONGEST_TOKEN] for at in range(0, len(word[0]), _LONGEST_TOKEN))
    return f"{CUT}{GAP}{CUT}".join(pieces)
