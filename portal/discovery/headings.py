"""Looks up people, subjects and places by the shape of their folded keys."""

from collections.abc import Iterable
from dataclasses import dataclass

from indexer.catalogue.spellings import commonest_spellings
from portal.search.scope import Json, Scope

#: By facet, what its values are to a reader.
KINDS = {
    "person": "person",
    "keyword": "subject",
    "issue": "subject",
    "category": "subject",
    "subcategory": "subject",
    "place": "place",
}
_PER_FACET = 20


@dataclass(frozen=True, slots=True)
class FoundHeading:
    facet: str
    key: str
    text: str
    #: Of the records that the viewer may see.
    count: int


def heading_counts(pattern: str, facets: Iterable[str] = KINDS) -> Json:
    """Aggregations for the commonest headings whose keys fit a regular expression."""
    return {
        facet: {"terms": {"field": f"facet_{facet}", "include": pattern, "size": _PER_FACET}}
        for facet in facets
    }


def with_heading(pattern: str, facets: Iterable[str]) -> Json:
    fitting = [{"regexp": {f"facet_{facet}": pattern}} for facet in facets]
    return {"bool": {"should": fitting}}


def found_headings(scope: Scope, answer: Json) -> list[FoundHeading]:
    buckets = [
        (facet, bucket) for facet, found in answer["aggregations"].items() for bucket in found["buckets"]
    ]
    spellings = commonest_spellings(scope.archive.database, {bucket["key"] for _, bucket in buckets})
    return [
        FoundHeading(facet, bucket["key"], spellings[facet, bucket["key"]], bucket["doc_count"])
        for facet, bucket in buckets
        if (facet, bucket["key"]) in spellings
    ]
