"""Looks up people, subjects and places by the shape of their folded keys."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from indexer.access import Role
from portal.search.counting import EVERY_TERM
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
_MOST = 20
#: Each shard offers all its terms: one that is commonest overall may be so on no shard.
_COMMONEST = {"size": _MOST, "shard_size": EVERY_TERM}
#: In UTF-16 units, of which a character beyond U+FFFF takes two.
_LONGEST_PATTERN = 1000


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
        facet: {"terms": {"field": f"facet_{facet}", "include": pattern, **_COMMONEST}} for facet in facets
    }


def with_heading(pattern: str, facets: Iterable[str]) -> Json:
    """Kept for other programs, as is ``any_of_patterns``: ``commonest_headings`` is far quicker."""
    fitting = [{"regexp": {f"facet_{facet}": pattern}} for facet in facets]
    return {"bool": {"should": fitting}}


def any_of_patterns(shapes: Iterable[str]) -> list[str]:
    """As few regular expressions as the engine's limit on their length allows."""
    patterns: list[str] = []
    for shape in shapes:
        if (
            patterns
            and len((longer := f"{patterns[-1]}|{shape}").encode("utf-16-le")) // 2 <= _LONGEST_PATTERN
        ):
            patterns[-1] = longer
        else:
            patterns.append(shape)
    return patterns


def found_headings(scope: Scope, answer: Json) -> list[FoundHeading]:
    counts = [
        (facet, bucket["key"], bucket["doc_count"])
        for facet, found in answer["aggregations"].items()
        for bucket in found["buckets"]
    ]
    usage = scope.headings.usage(key for _, key, _ in counts)
    # An index that is behind may still hold a name in a public record that only closed ones now have.
    is_trusted = not scope.is_behind or _sees_everything(scope)
    return [
        FoundHeading(facet, key, use.spelling, count)
        for facet, key, count in counts
        if (use := usage[key].get(facet)) and (use.public or (is_trusted and use.total))
    ]


def counted_headings(
    scope: Scope, keys: Mapping[str, list[str]], most: int | None = None
) -> list[FoundHeading]:
    """Of these keys, by facet, those that the engine finds for the viewer: the commonest ``most`` of each."""
    if not keys:
        return []
    holding = [{"terms": {f"facet_{facet}": some}} for facet, some in keys.items()]
    counted = {
        facet: {
            "terms": {
                "field": f"facet_{facet}",
                "include": some,
                "size": most or len(some),
                "shard_size": len(some),
            }
        }
        for facet, some in keys.items()
    }
    return found_headings(scope, scope.run({"bool": {"should": holding}}, size=0, aggs=counted))


def commonest_headings(scope: Scope, keys: Iterable[str], facets: Iterable[str]) -> list[FoundHeading]:
    """As ``heading_counts`` gives them, for keys in place of a pattern."""
    usage = scope.headings.usage(keys)
    by_facet = {facet: [key for key, uses in usage.items() if facet in uses] for facet in facets}
    return counted_headings(scope, {facet: some for facet, some in by_facet.items() if some}, _MOST)


def held_headings(scope: Scope, keys: Collection[str]) -> list[FoundHeading]:
    """Those with these keys that some record holds which the viewer may see.

    For a visitor the catalogue alone answers, so it costs no request and is never behind.
    """
    usage = [
        (facet, key, use)
        for key, uses in sorted(item for item in scope.headings.usage(keys).items() if item[1])
        for facet, use in uses.items()
        if facet in KINDS
    ]
    if not usage:
        return []
    sees_everything = _sees_everything(scope)
    found = [
        FoundHeading(facet, key, use.spelling, count)
        for facet, key, use in usage
        if (count := use.total if sees_everything else use.public)
    ]
    closed: dict[str, list[str]] = {}
    if not (sees_everything or scope.viewer.role is Role.VISITOR):
        for facet, key, use in usage:
            if use.total and not use.public:
                closed.setdefault(facet, []).append(key)
    return found + counted_headings(scope, closed)


def _sees_everything(scope: Scope) -> bool:
    return all(map(scope.viewer.is_staff_of, scope.profiles))
