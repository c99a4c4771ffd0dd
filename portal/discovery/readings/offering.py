"""Chooses the readings to offer: those that find this viewer something more."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Self

from indexer.errors import BadInput
from portal.discovery.readings.census import Census, Finding
from portal.discovery.readings.foreign import is_foreign
from portal.discovery.readings.guesses import Guess, Reason
from portal.discovery.readings.rewriting import Rewriter, is_open
from portal.discovery.readings.slips import FEW_HITS
from portal.query.parser import parse
from portal.query.tree import Node, Term, leaves
from portal.search.service import Search

MOST_READINGS = 5
#: Of the terms that may be read otherwise. A longer query is a passage, or a program's.
MOST_TERMS, MOST_CHARACTERS = 12, 80
#: With the terms that stay as typed, which each reading repeats.
_MOST_OF_ALL_TERMS = 24
#: Beside a reading that finds something, one that costs this much more is noise.
_FAR_FETCHED = 1.15


@dataclass(frozen=True, slots=True)
class Reading:
    q: str
    #: For this viewer, under the same filters.
    total: int
    reason: Reason


class Readings:
    """Of one search."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._tree = search.reading.query.tree if _may_be_reread(search) else None
        self._census = Census(search)
        self._cuts: dict[Term, list[Guess]] = {}
        self._guessed: dict[bool, list[tuple[Guess, Node]]] = {}

    def count_ahead(self) -> Self:
        """Before the search is run: what it would be offered with many hits is counted in its request."""
        # Latin letters take requests of their own to read, which mending would repeat.
        if self._tree and not any(map(is_foreign, self._search.reading.wanted)):
            self._census.expect(tree for _, tree in self._guesses(mending=False))
        return self

    def offered(self, total: int) -> list[Reading]:
        """The likeliest first. ``total`` is what the search itself finds."""
        self._census.learn(total)
        return list(islice(self._finding_more(self._guesses(mending=total <= FEW_HITS)), MOST_READINGS))

    def _guesses(self, *, mending: bool) -> list[tuple[Guess, Node]]:
        if self._tree and mending not in self._guessed:
            made = Rewriter(self._search, self._census, mending=mending, cuts=self._cuts).guesses(self._tree)
            others = (guess for guess in made if guess.tree != self._tree)
            self._guessed[mending] = [(guess, tree) for guess in others if (tree := _as_parsed(guess))]
        return self._guessed.get(mending, [])

    def _finding_more(self, asked: list[tuple[Guess, Node]]) -> Iterator[Reading]:
        seen: dict[Finding, Guess] = {}
        for at, finding in self._census.of_readings([tree for _, tree in asked]):
            guess = asked[at][0]
            if seen and guess.cost > next(iter(seen.values())).cost + _FAR_FETCHED:
                return
            if finding.new and finding not in seen:
                seen[finding] = guess
                reason = next((one for one in Reason if one in guess.reasons), Reason.WORDS)
                yield Reading(guess.text, finding.total, reason)


def broader_readings(search: Search, total: int) -> list[Reading]:
    """For a search that has been run, and found ``total``."""
    return Readings(search).offered(total)


def _may_be_reread(search: Search) -> bool:
    terms = list(filter(is_open, search.reading.wanted))
    is_short = 0 < len(terms) <= MOST_TERMS and sum(len(term.text) for term in terms) <= MOST_CHARACTERS
    return is_short and not search.state.exact and len(search.reading.meanings) <= _MOST_OF_ALL_TERMS


def _as_parsed(guess: Guess) -> Node | None:
    """What following the reading will search for, so that its count holds."""
    try:
        tree = parse(guess.text).tree
    except BadInput:
        return None
    return tree if any(wanted for _, wanted in leaves(tree)) else None
