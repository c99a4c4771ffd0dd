"""Rewards a record that has the query's words together in a sentence or two, and not scattered."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from indexer.index.slots import JOINT, pairs
from indexer.text import sentences

#: A shared pair also brings its two characters, so it counts for less by itself.
_PAIR = 0.5
#: The characters of one record that are read, so that a transcript does not hold up the page.
_MOST_READ = 10_000


@dataclass(frozen=True, slots=True)
class Passages:
    """For each sentence of a record, the wanted characters, words and pairs that it holds."""

    held: list[set[str]]

    @classmethod
    def read(cls, titles: Iterable[str], texts: Iterable[str], wanted: set[str]) -> "Passages":
        """A sentence need not repeat what the title says it is about, so the title counts as part of each."""
        title = set().union(*_held(titles, wanted))
        return cls([sentence | title for sentence in _held(texts, wanted)] or [title])


def passage_scores(candidates: Sequence[Passages]) -> list[float]:
    """The share of the query in each one's best sentence, plus that in its best two neighbouring ones.

    What few of the candidates hold weighs most, since that is what tells them apart.
    """
    holders = Counter(word for candidate in candidates for word in set().union(*candidate.held))
    weights = {
        word: math.log((len(candidates) + 1) / (count + 0.5)) * (_PAIR if JOINT in word else 1)
        for word, count in holders.items()
    }
    whole = math.fsum(weights.values()) or 1

    def best(passages: Iterable[set[str]]) -> float:
        return max(math.fsum(map(weights.__getitem__, passage)) for passage in passages) / whole

    return [
        best(one.held) + best([first | second for first, second in pairwise(one.held)] or one.held)
        for one in candidates
    ]


def _held(texts: Iterable[str], wanted: set[str]) -> list[set[str]]:
    return [wanted.intersection(run + pairs(run)) for run in sentences("。".join(texts)[:_MOST_READ])]
