"""The facets that have few values, and the years, once more in a single index field.

For a search with few hits the engine spends longer on setting a count up than on counting, so one count of
this field takes the place of ten.
"""

from collections.abc import Iterable, Mapping
from typing import Any

#: Named as facets are, so that an index of an earlier format maps it as a keyword too.
SMALL_FACETS = "facet__small"
FIRST_FORMAT_WITH_SMALL_FACETS = 3
_FACETS = ("collection", "issue", "category", "subcategory", "nesting", "unit", "type", "period", "language")
#: By index field, the character that its terms begin with here.
MARKS = {"years": "y"} | {f"facet_{name}": str(number) for number, name in enumerate(_FACETS)}
_FIELDS = {mark: field for field, mark in MARKS.items()}


def small_facet_terms(document: Mapping[str, Any]) -> list[str]:
    terms = []
    for field, mark in MARKS.items():
        if isinstance(held := document.get(field), str):
            terms.append(mark + held)
        elif held:
            terms += map(mark.__add__, held)
    return terms


def by_field(buckets: Iterable[Mapping[str, Any]]) -> dict[str, list[tuple[str, int]]]:
    """Each field's own terms and their counts, in the order given."""
    found: dict[str, list[tuple[str, int]]] = {mark: [] for mark in _FIELDS}
    for bucket in buckets:
        term = bucket["key"]
        found[term[0]].append((term[1:], bucket["doc_count"]))
    return {_FIELDS[mark]: counts for mark, counts in found.items()}
