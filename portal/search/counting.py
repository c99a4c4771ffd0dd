"""Counts the terms of index fields, each under every filter but its own."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from indexer.index.fingerprints import document_format
from indexer.index.small_facets import FIRST_FORMAT_WITH_SMALL_FACETS, MARKS, SMALL_FACETS, by_field
from indexer.profiles import FACETS
from portal.search.filters import all_of
from portal.search.scope import Json, Scope

_PAGE = 10_000
#: Among the aggregations that are named for facets.
_POOL = "small facets"
_MOST_POOLED = 5000
#: As a ``shard_size``, makes each shard offer all its terms. The engine reserves room for no more.
EVERY_TERM = 2**31 - 1


@dataclass(frozen=True, slots=True)
class Tally:
    field: str
    size: int
    #: The filter to leave out.
    own_filter: str
    #: Only these terms, or those that fit this regular expression.
    include: Sequence[str] | str | None = None
    #: Only among the records that meet this.
    among: Json | None = None
    shard_size: int | None = None

    @property
    def is_plain(self) -> bool:
        return self.include is None and self.among is None and self.shard_size is None

    @property
    def terms(self) -> Json:
        optional = {"include": self.include, "shard_size": self.shard_size}
        return {"field": self.field, "size": self.size} | {
            name: value for name, value in optional.items() if value is not None
        }


@dataclass(frozen=True, slots=True)
class Counts:
    #: Largest first.
    by_key: Mapping[str, int]
    has_more: bool


_NONE = Counts({}, has_more=False)


class Counting:
    def __init__(self, scope: Scope, query: Json, filters: Mapping[str, Json]) -> None:
        self._scope = scope
        self._query = query
        self._filters = filters
        indexed = (profile for key, profile in scope.profiles.items() if key in scope.index.fingerprints)
        self._unused = set(FACETS).difference(*(profile.facets for profile in indexed))

    def aggregations(self, tallies: Mapping[str, Tally], *, pooled: bool = False) -> Json:
        """For a request whose query leaves the filters out. Tallies under the same filters share them.

        ``pooled`` counts the small facets as one, which pays unless most records match.
        The request must then ask for the exact total.
        """
        request: Json = {}
        pooled = pooled and document_format(self._scope.index.fingerprints) >= FIRST_FORMAT_WITH_SMALL_FACETS
        for name, tally in self._asked(tallies).items():
            inside = request
            if group := self._group(tally):
                if group not in request:
                    filters = {**self._filters, "among": tally.among} if tally.among else self._filters
                    request[group] = {"filter": all_of(filters, but=tally.own_filter), "aggs": {}}
                inside = request[group]["aggs"]
            # One that leaves a filter out is alone in its group.
            if pooled and tally.field in MARKS and tally.is_plain and tally.own_filter not in self._filters:
                inside[_POOL] = {"terms": {"field": SMALL_FACETS, "size": _MOST_POOLED}}
            else:
                inside[name] = {"terms": tally.terms}
        return request

    def read(self, tallies: Mapping[str, Tally], answer: Json) -> dict[str, Counts]:
        counts = dict.fromkeys(tallies, _NONE)
        pooled, around = {}, {}
        for name, tally in self._asked(tallies).items():
            found = answer["aggregations"]
            found = found[group] if (group := self._group(tally)) else found
            if name in found:
                counts[name] = self._exact(tally, found[name])
            else:
                pooled[name], around = tally, found
        if pooled:
            records = around["doc_count"] if self._filters else answer["hits"]["total"]["value"]
            counts |= self._from_pool(pooled, around[_POOL], records)
        return counts

    def count(self, tallies: Mapping[str, Tally]) -> dict[str, Counts]:
        return self.read(tallies, self.ask_soon(tallies)())

    def ask_soon(self, tallies: Mapping[str, Tally], *, pooled: bool = False) -> Callable[[], Json]:
        """The answer's total is the query's, under no filter."""
        aggregations = self.aggregations(tallies, pooled=pooled)
        return self._scope.soon(self._query, size=0, track_total_hits=True, aggs=aggregations)

    def holding_any(self, tally: Tally, sets: Mapping[str, list[str]]) -> dict[str, int]:
        """For each set of terms, the records that hold any of them."""
        if not sets:
            return {}
        each = {name: {"terms": {tally.field: terms}} for name, terms in sets.items()}
        holding = {"terms": {tally.field: [term for terms in sets.values() for term in terms]}}
        filters = all_of(self._filters, but=tally.own_filter)
        answer = self._scope.run(
            self._query, filters, holding, size=0, aggs={"each": {"filters": {"filters": each}}}
        )
        return {name: found["doc_count"] for name, found in answer["aggregations"]["each"]["buckets"].items()}

    def every_term(self, tally: Tally) -> dict[str, int]:
        """For a field with more terms than one answer holds."""
        filters = all_of(self._filters, but=tally.own_filter)
        composite: Json = {"size": _PAGE, "sources": [{"key": {"terms": {"field": tally.field}}}]}
        counts: dict[str, int] = {}
        while True:
            answer = self._scope.run(self._query, filters, size=0, aggs={"all": {"composite": composite}})
            page = answer["aggregations"]["all"]
            counts.update((bucket["key"]["key"], bucket["doc_count"]) for bucket in page["buckets"])
            if len(page["buckets"]) < _PAGE:
                return counts
            composite["after"] = page["after_key"]

    def _asked(self, tallies: Mapping[str, Tally]) -> dict[str, Tally]:
        """The engine spends time even on a facet that none of its collections has."""
        return {name: tally for name, tally in tallies.items() if tally.own_filter not in self._unused}

    def _group(self, tally: Tally) -> str | None:
        if tally.among:
            return f"among_{tally.own_filter}"
        if not self._filters.keys() - {tally.own_filter}:
            return None
        return f"but_{tally.own_filter}" if tally.own_filter in self._filters else "filtered"

    def _from_pool(self, tallies: Mapping[str, Tally], terms: Json, records: int) -> dict[str, Counts]:
        found = by_field(terms["buckets"])
        # Each record has one collection. One that an earlier release has indexed is missing from the pool.
        if terms["sum_other_doc_count"] or sum(count for _, count in found["facet_collection"]) != records:
            return self.count(tallies)
        return {
            name: Counts(dict(found[tally.field][: tally.size]), len(found[tally.field]) > tally.size)
            for name, tally in tallies.items()
        }

    def _exact(self, tally: Tally, terms: Json) -> Counts:
        if terms["doc_count_error_upper_bound"] and not tally.shard_size:
            # With several shards, a term that missed one shard's top list is undercounted or missing.
            return self.count({"again": replace(tally, shard_size=EVERY_TERM)})["again"]
        counts = {bucket["key"]: bucket["doc_count"] for bucket in terms["buckets"]}
        return Counts(counts, has_more=bool(terms["sum_other_doc_count"]))
