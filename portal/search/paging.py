"""Puts a search's hits in order, and fetches them a page at a time."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from indexer.index.fingerprints import document_format
from portal.query.meaning import Interpretation
from portal.query.tree import Term
from portal.search.clauses import Clauses
from portal.search.cursor import Cursor
from portal.search.filters import all_of
from portal.search.rarity import FULL_WEIGHT, weigh
from portal.search.scope import Json, Scope
from portal.search.state import PAGED_RESULTS, SearchState

#: The last document format that changed the order of results.
_LAST_REORDERING = 2
_BY_DAY = {"missing": "_last"}
_ORDERS: dict[str, Json] = {
    "relevance": {"_score": "desc"},
    "date": {"first_day": _BY_DAY | {"order": "asc"}},
    "-date": {"first_day": _BY_DAY | {"order": "desc"}},
    "-added": {"id": "desc"},
}


class Paging:
    def __init__(
        self,
        scope: Scope,
        state: SearchState,
        reading: Interpretation,
        clauses: Clauses,
        filters: Mapping[str, Json],
        narrowing: Sequence[Json] = (),
    ) -> None:
        """Terms are weighed within the ``narrowing``: hidden fields outside it are not the viewer's."""
        self._narrowing = narrowing
        self._scope = scope
        self._state = state
        self._terms = reading.wanted
        self._clauses = clauses
        self._filters = filters
        self._is_ranked = state.sort == "relevance" and bool(state.q)
        self._format = min(document_format(scope.index.fingerprints), _LAST_REORDERING)
        self.counted: Mapping[Term, int] = {}

    def is_reordered(self, cursor: Cursor | None) -> bool:
        """Whether the cursor's values mean nothing in this index, so that only its position is left."""
        if cursor is None:
            return False
        # Every format keeps the keys of those before it, but none keeps their scores.
        return cursor.edition != self._format if self._is_ranked else cursor.edition > self._format

    def page(self, state: SearchState, **body: object) -> tuple[Json, SearchState | None]:
        """The engine's answer, and the search that goes on after it."""
        cursor, edition = state.cursor, self._format
        if cursor and not self.is_reordered(cursor):
            body["search_after"], edition = cursor.after, cursor.edition or 1
        else:
            body |= self._start(state.offset)
        filters = list(self._filters.values())
        if filters and "aggs" in body:
            # Kept for outside callers: their counts leave the filters out, which only sift the hits.
            body["post_filter"], filters = all_of(self._filters), []
        # One hit more than the page tells whether there is a next.
        answer = self._scope.run(
            self._query, *filters, size=state.per_page + 1, sort=self._order(edition), **body
        )
        hits = answer["hits"]["hits"]
        if len(hits) <= state.per_page:
            return answer, None
        hits.pop()
        after = tuple(hits[-1]["sort"])
        return answer, state.after(
            Cursor(state.sort, after, state.offset + len(hits), edition, self._weights)
        )

    def _start(self, offset: int) -> Json:
        """Past the results that the engine numbers, this steps from one window to the next."""
        if offset < PAGED_RESULTS:
            return {"from": offset}
        start: Json = {}
        while offset:
            size = min(PAGED_RESULTS, offset)
            body = {"size": size, "sort": self._order(self._format), "track_total_hits": False} | start
            hits = self._scope.run(self._query, *self._filters.values(), **body)["hits"]["hits"]
            start = {"search_after": hits[-1]["sort"]} if hits else start
            offset = offset - size if len(hits) == size else 0
        return start

    def _order(self, edition: int) -> list[Json | str]:
        return [_ORDERS[self._state.sort], "order" if edition == 1 else "natural_order", "id"]

    @cached_property
    def _weights(self) -> tuple[int, ...]:
        if not self._is_ranked:
            return ()
        if (cursor := self._state.cursor) and len(cursor.weights) == len(self._terms):
            return cursor.weights
        weights, self.counted = weigh(self._scope, self._clauses, self._terms, self._narrowing)
        return weights

    @cached_property
    def _query(self) -> Json:
        if not self._is_ranked:
            return self._clauses.matching()
        weights = (weight / FULL_WEIGHT for weight in self._weights)
        return self._clauses.query(dict(zip(self._terms, weights, strict=False)))
