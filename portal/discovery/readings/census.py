"""Counts what terms and whole readings find for one viewer, many to a request, within a budget."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from indexer.errors import BadInput
from portal.query.parser import Query
from portal.query.printing import as_text
from portal.query.tree import Node, Term, leaves
from portal.search.clauses import Clauses
from portal.search.scope import Json
from portal.search.service import Search

#: For one query, in all.
_MOST_TERMS = 72
#: Well inside the engine's limit on clauses.
_TERMS_AT_ONCE = 24

_Buckets = Callable[[], list[Json]]
_Tree = TypeVar("_Tree", bound=Node)


@dataclass(frozen=True, slots=True)
class Finding:
    total: int
    #: Of those, the records that the typed query does not find.
    new: int
    #: With the total, it tells that two readings find the same records.
    sum_of_ids: float


class Census:
    def __init__(self, search: Search, total: int | None = None) -> None:
        """``total`` is what the search finds, where that is known."""
        self._search = search
        self._counts: dict[Term, int] = {}
        #: For each reading that has been asked about, its request's buckets and its place among them.
        self._asked: dict[Node, tuple[_Buckets, int]] = {}
        self.learn(total)

    def learn(self, total: int | None) -> None:
        """Takes over what the search itself has counted by now."""
        search = self._search
        self._counts |= search.counted
        if isinstance(tree := search.reading.query.tree, Term) and total is not None and not search.filters:
            self._counts[tree] = total

    def of_terms(self, terms: Iterable[Term]) -> dict[Term, int]:
        """Under no filter. Terms beyond the budget count as found nowhere."""
        asked = list(dict.fromkeys(terms))
        room = max(_MOST_TERMS - len(self._counts), 0)
        unknown = [term for term in asked if term not in self._counts][:room]
        self._counts |= dict.fromkeys(unknown, 0)
        for batch, buckets in [(batch, self._ask(batch, [], {})) for batch in _batches(unknown)]:
            self._counts |= {term: one["doc_count"] for term, one in zip(batch, buckets(), strict=False)}
        return {term: self._counts.get(term, 0) for term in asked}

    def expect(self, trees: Iterable[Node]) -> None:
        """Has the first few new readings counted with the next request that is sent."""
        if batch := next(_batches(tree for tree in dict.fromkeys(trees) if tree not in self._asked), None):
            inside = {
                "new": {"filter": {"bool": {"must_not": self._search.matching}}},
                "ids": {"sum": {"field": "id"}},
            }
            buckets = self._ask(batch, self._search.filters, inside)
            self._asked |= {tree: (buckets, place) for place, tree in enumerate(batch)}

    def of_readings(self, trees: Sequence[Node]) -> Iterator[tuple[int, Finding]]:
        """By position, under the search's filters. The engine is asked only as far as this is read."""
        for at, tree in enumerate(trees):
            if tree not in self._asked:
                self.expect(trees[at:])
            buckets, place = self._asked[tree]
            for bucket in buckets()[place : place + 1]:
                yield at, Finding(bucket["doc_count"], bucket["new"]["doc_count"], bucket["ids"]["value"])

    def _ask(self, trees: Sequence[Node], filters: list[Json], inside: Json) -> _Buckets:
        queries = [self._matching(Query(as_text(tree), tree)) for tree in trees]
        each = {"each": {"filters": {"filters": queries}, "aggs": inside}}
        answer = self._search.scope.soon(
            {"bool": {"should": queries}}, *filters, size=0, aggs=each, track_total_hits=False
        )

        @cache
        def buckets() -> list[Json]:
            # A reading may be too complex for the engine where the typed query was not.
            with suppress(BadInput):
                return list(answer()["aggregations"]["each"]["buckets"])
            return []

        return buckets

    def _matching(self, query: Query) -> Json:
        search = self._search
        return Clauses(search.scope, search.interpreted(query), in_files=search.state.in_files).matching()


def _batches(trees: Iterable[_Tree]) -> Iterator[list[_Tree]]:
    batch: list[_Tree] = []
    terms = 0
    for tree in trees:
        own = sum(1 for _ in leaves(tree))
        if batch and terms + own > _TERMS_AT_ONCE:
            yield batch
            batch, terms = [], 0
        batch.append(tree)
        terms += own
    if batch:
        yield batch
