"""Puts together, for one viewer, the names that staff have declared to be one.

A name that only closed records hold is no part of its set for others: it is not shown, and it leads nowhere.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from indexer.catalogue.spellings import heading_key
from indexer.names.links import NAME_FACETS
from portal.discovery.headings import FoundHeading, held_headings
from portal.search.counting import Counting, Counts, Tally
from portal.search.scope import Scope
from portal.search.state import SearchState


@dataclass(frozen=True, slots=True)
class NameSet:
    #: As this viewer's records hold them, the main name first.
    headings: tuple[FoundHeading, ...]

    @property
    def keys(self) -> list[str]:
        return list(dict.fromkeys(heading.key for heading in self.headings))

    @property
    def names(self) -> list[str]:
        return [next(one.text for one in self.headings if one.key == key) for key in self.keys]

    def shown_in(self, facet: str) -> FoundHeading | None:
        return next((heading for heading in self.headings if heading.facet == facet), None)


class OtherNames:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._links = scope.links
        self._sets: dict[str, NameSet | None] = {}

    def set_of(self, name: str) -> NameSet | None:
        key = heading_key(name)
        return self._sets_of([key]).get(key) if key in self._links else None

    def others(self, name: str) -> list[str]:
        found = self.set_of(name)
        return [text for text in found.names if heading_key(text) != heading_key(name)] if found else []

    def with_main_names(self, state: SearchState) -> SearchState:
        """Each filter on a name, under the name that its facet shows."""

        def shown(facet: str, value: str) -> str:
            found = self.set_of(value) if facet in NAME_FACETS else None
            heading = found and found.shown_in(facet)
            return heading.text if heading else value

        if not self._links:
            return state
        return replace(
            state, filters=tuple(dict.fromkeys((name, shown(name, one)) for name, one in state.filters))
        )

    def widened(self, facet: str, keys: Collection[str]) -> list[str]:
        """For a filter: the keys, and those of their other names."""
        sets = self._sets_of(keys).values() if facet in NAME_FACETS else ()
        return list(dict.fromkeys([*keys, *(key for found in sets for key in found.keys)]))

    def merged(
        self, counting: Counting, tallies: Mapping[str, Tally], counts: dict[str, Counts]
    ) -> dict[str, Counts]:
        """The counts with each set as one value, in which a record with two of its names counts once."""
        named = {name: tally for name, tally in tallies.items() if tally.own_filter in NAME_FACETS}
        if not (self._links and named):
            return counts
        # A name below the end of a list may still add to one on it.
        linked = counting.count(
            {
                name: replace(tally, size=len(self._links), include=list(self._links))
                for name, tally in named.items()
            }
        )
        return counts | {
            name: self._merged(counting, tally, counts[name], linked[name].by_key)
            for name, tally in named.items()
        }

    def _merged(self, counting: Counting, tally: Tally, counts: Counts, linked: Mapping[str, int]) -> Counts:
        sets = self._sets_of(linked)
        if counts.has_more and sets.keys() & counts.by_key.keys():
            # The list is about to lose names, and must stay as long.
            counts = counting.count({"longer": replace(tally, size=tally.size + len(sets))})["longer"]
        merged = {key: count for key, count in counts.by_key.items() if key not in sets}
        least = min(counts.by_key.values()) if counts.has_more else 0
        overlapping: dict[str, list[str]] = {}
        for found in dict.fromkeys(sets.values()):
            shown, present = found.shown_in(tally.own_filter), [key for key in found.keys if key in linked]
            most = sum(linked[key] for key in present)
            if shown and most >= least and any(_is_asked_for(tally, key) for key in found.keys):
                merged[shown.key] = most
                if len(present) > 1:
                    overlapping[shown.key] = present
        merged |= counting.holding_any(tally, overlapping)
        largest = sorted(merged.items(), key=lambda item: (-item[1], item[0]))
        return Counts(dict(largest[: tally.size]), counts.has_more or len(largest) > tally.size)

    def _sets_of(self, keys: Iterable[str]) -> dict[str, NameSet]:
        asked = [key for key in keys if key in self._links]
        unknown = {self._links[key] for key in asked if key not in self._sets}
        held: dict[str, list[FoundHeading]] = {}
        for heading in held_headings(self._scope, {key for together in unknown for key in together}):
            if heading.facet in NAME_FACETS:
                held.setdefault(heading.key, []).append(heading)
        for together in unknown:
            found = NameSet(tuple(heading for key in together for heading in held.get(key, ())))
            self._sets |= {key: found if key in held and len(found.keys) > 1 else None for key in together}
        return {key: found_set for key in asked if (found_set := self._sets[key])}


def _is_asked_for(tally: Tally, key: str) -> bool:
    if isinstance(tally.include, str):
        return bool(re.fullmatch(tally.include, key))
    return tally.include is None or key in tally.include
