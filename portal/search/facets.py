"""The facets of a search: values with counts, each in its commonest spelling."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import chain

from indexer.catalogue.spellings import heading_key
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
    usage = scope.headings.usage(chain(*found.values(), (parent for parent, _ in nestings)))

    def spelt(name: str, key: str) -> str:
        use = usage[key].get(name)
        return use.spelling if use else key

    parents: dict[str, tuple[str, ...]] = {}
    for parent, child in nestings:
        parents[child] = (*parents.get(child, ()), spelt("category", parent))

    def values(name: str) -> list[FacetValue]:
        chosen, above = selected.get(name, {}), parents if name == "subcategory" else {}
        # At zero the reader's own spelling stands: the catalogue's might be a closed record's.
        return [
            FacetValue(spelt(name, key) if count else chosen[key], count, key in chosen, above.get(key, ()))
            for key, count in found[name].items()
        ]

    return {name: FacetList(values(name), counts[name].has_more) for name in found}


def _with_chosen(name: str, counts: Mapping[str, Counts], chosen: Collection[str]) -> Mapping[str, int]:
    if not chosen:
        return counts[name].by_key
    return dict(counts[name].by_key) | {key: counts[f"{name}_chosen"].by_key.get(key, 0) for key in chosen}
