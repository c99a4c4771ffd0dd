"""Spells a text as the three fields of a slot hold it."""

from collections.abc import Sequence
from functools import lru_cache

from indexer.index.slots import JOINT, Slot
from indexer.text import fold_variants, sentences

#: A value's typed tokens, its folded pairs and, if it is short, its key as a whole.
Words = tuple[str, str, str]

#: In tokens. A longer value is no name or keyword.
LONGEST_WHOLE = 20
_APART = f" {JOINT} "
_PAIR = [" ", "", JOINT, ""]


def words(text: str) -> Words:
    runs = sentences(text, exact=True)
    paired = _APART.join([_paired(run) for run in runs if len(run) > 1])
    whole = Slot.whole_key(runs[0]) if len(runs) == 1 and len(runs[0]) <= LONGEST_WHOLE else ""
    return _APART.join(map(" ".join, runs)), fold_variants(paired), whole


#: Names, subjects and dates recur from record to record.
term_words = lru_cache(maxsize=20_000)(words)


def any_words(text: str) -> Words:
    return term_words(text) if len(text) <= 2 * LONGEST_WHOLE else words(text)


def joined(values: Sequence[Words]) -> tuple[str, str, list[str]]:
    """Values are parted as sentences are: no match crosses either."""
    if len(values) == 1:
        typed, paired, whole = values[0]
        return typed, paired, [whole] if whole else []
    texts, pairs, wholes = zip(*values, strict=True)
    return _APART.join(filter(None, texts)), _APART.join(filter(None, pairs)), list(filter(None, wholes))


def _paired(run: list[str]) -> str:
    """``slots.pairs`` with spaces between, and no string made for each."""
    parts = _PAIR * (len(run) - 1)
    parts[0], parts[1::4], parts[3::4] = "", run[:-1], run[1:]
    return "".join(parts)
