"""The facets of a search: values with counts, each in its commonest spelling."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from indexer.catalogue.spellings import commonest_spellings, heading_key
from indexer.index.document import NESTING_JOINT
from portal.search.counting import Counts, Tally
from portal.search.filters import selected_keys
from portal.search.scope import Scope
from portal.search.state import SearchState

#: Enough for the longest closed code table, 議題.
FACET_SIZE = 30
_NESTINGS = 1000


@dataclass(frozen=True, slots=True)
class FacetValue:
    value: str
    count: int
    selected: bool
    #: For a 主題細分, the 主題類別 values that it is catalogued under.
    parents: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class FacetList:
    values: list[FacetValue]
    has_more: bool


def facet_tallies(
    state: SearchState, names: Iterable[str], size: int = FACET_SIZE, containing: str = ""
) -> dict[str, Tally]:
    selected = selected_keys(state)
    tallies = {}
    for name in names:
        tallies[name] = Tally(
            f"facet_{name}", size, name, containing_pattern(containing) if containing else None
        )
        if name in selected:
            # A chosen value shows even where it is not among the largest.
            tallies[f"{name}_chosen"] = Tally(
                f"facet_{name}", len(selected[name]), name, list(selected[name])
            )
        if name == "subcategory":
            tallies["nesting"] = Tally("facet_nesting", max(size, _NESTINGS), name)
    return tallies


def containing_pattern(text: str) -> str:
    """A regular expression, in the engine's dialect, for the keys that hold a text."""
    return ".*" + re.sub(r"[^0-9A-Za-z\x80-\U0010ffff]", r"\\\g<0>", heading_key(text)) + ".*"


def facet_lists(
    scope: Scope, state: SearchState, names: Iterable[str], counts: Mapping[str, Counts]
) -> dict[str, FacetList]:
    selected = selected_keys(state)
    found = {name: _with_chosen(name, counts, selected.get(name, {})) for name in names}
    nestings = [key.split(NESTING_JOINT) for key in counts["nesting"].by_key] if "nesting" in counts else []
    keys = {key for by_key in found.values() for key in by_key} | {parent for parent, _ in nestings}
    spellings = commonest_spellings(scope.archive.database, keys)
    parents: dict[tuple[str, str], tuple[str, ...]] = {}
    for parent, child in nestings:
        parents["subcategory", child] = (
            *parents.get(("subcategory", child), ()),
            spellings.get(("category", parent), parent),
        )

    def facet_value(name: str, key: str, count: int) -> FacetValue:
        chosen = selected.get(name, {})
        # At zero the reader's own spelling stands: the catalogue's might be a closed record's.
        value = spellings.get((name, key), key) if count else chosen[key]
        return FacetValue(value, count, key in chosen, parents.get((name, key), ()))

    return {
        name: FacetList(
            [facet_value(name, key, count) for key, count in by_key.items()], counts[name].has_more
        )
        for name, by_key in found.items()
    }


def _with_chosen(name: str, counts: Mapping[str, Counts], chosen: Iterable[str]) -> dict[str, int]:
    return dict(counts[name].by_key) | {key: counts[f"{name}_chosen"].by_key.get(key, 0) for key in chosen}
