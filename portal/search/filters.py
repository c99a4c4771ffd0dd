"""A search's filters as conditions for the engine: OR inside a facet, AND between facets."""

from collections.abc import Mapping

from indexer.catalogue.spellings import heading_key
from indexer.index.document import UNDATED
from portal.search.date_filter import read_range
from portal.search.scope import Json
from portal.search.state import SearchState

#: The name of the date filter among those of the facets.
YEARS = "years"


def facet_key(facet: str, value: str) -> str:
    return value if facet == "collection" else heading_key(value)


def selected_keys(state: SearchState) -> dict[str, dict[str, str]]:
    """By facet, each chosen value under its key in the index."""
    keys: dict[str, dict[str, str]] = {}
    for facet, value in state.filters:
        keys.setdefault(facet, {}).setdefault(facet_key(facet, value), value)
    return keys


def conditions(state: SearchState) -> dict[str, Json]:
    found: dict[str, Json] = {
        facet: {"terms": {f"facet_{facet}": list(keys)}} for facet, keys in selected_keys(state).items()
    }
    if state.has_dates:
        found[YEARS] = _dates(state)
    return found


def all_of(filters: Mapping[str, Json], *, but: str | None = None) -> Json:
    return {"bool": {"filter": [condition for name, condition in filters.items() if name != but]}}


def _dates(state: SearchState) -> Json:
    first, last = read_range(state.start, state.end)
    bounds = {name: day.number for name, day in (("gte", first), ("lte", last)) if day}
    ways: list[Json] = [{"range": {"days": bounds}}] if bounds else []
    if state.undated:
        ways.append({"term": {"years": UNDATED}})
    return {"bool": {"should": ways}}
