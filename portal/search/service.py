"""Runs a search for a viewer."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from indexer.access import Viewer
from indexer.archive import Archive
from indexer.catalogue import Record
from indexer.index.document import FILE_KINDS
from indexer.index.fingerprints import reasons_to_reindex
from indexer.messages import Message
from indexer.profiles import FACETS, Profile, facets_of
from portal.query.meaning import Interpretation, interpret
from portal.query.parser import Query, parse
from portal.query.tree import Term
from portal.search.clauses import Clauses
from portal.search.counting import Counting, Counts, Tally
from portal.search.coverage import left_out
from portal.search.date_filter import read_range
from portal.search.facets import FACET_SIZE, FacetList, facet_lists, facet_tallies
from portal.search.filters import HAS, YEARS, conditions
from portal.search.other_names import OtherNames
from portal.search.paging import Paging
from portal.search.phrases import each_of
from portal.search.scope import Json, open_scope
from portal.search.state import SearchState
from portal.search.timeline import YEARS_TALLY, Timeline, timeline

LISTED_FACETS = tuple(name for name, facet in FACETS.items() if facet.listed)

_STALE = Message("The search index is due to be rebuilt, so these results may be incomplete.")
_BEHIND = Message("The latest changes to the catalogue are not searchable yet.")
_REORDERED = Message(
    "The order of results has changed since this link was made. Start from the first page to see them all."
)


@dataclass(frozen=True)
class Results:
    state: SearchState
    reading: Interpretation
    total: int
    records: list[Record]
    #: The search that continues after this page, if anything does.
    next: SearchState | None
    facets: Mapping[str, FacetList]
    timeline: Timeline | None
    notices: list[Message]
    #: By query field, the collections that it does not search.
    left_out: Mapping[str, list[Profile]]
    #: By each value of ``has``, the records with such files. Counted with the timeline.
    kinds: Mapping[str, int] = field(default_factory=dict)


class Search:
    """One search state, made ready for one viewer."""

    def __init__(
        self,
        archive: Archive,
        viewer: Viewer,
        state: SearchState,
        *,
        every_field: bool = False,
        narrowing: Sequence[Json] = (),
    ) -> None:
        """The staff's search reaches ``every_field``, and has ``narrowing`` conditions of its own."""
        query = parse(state.q)
        self.scope = open_scope(archive, viewer)
        self.other_names = OtherNames(self.scope)
        self.state = state = self.other_names.with_main_names(state)
        self.reading = self.interpreted(query)
        clauses = Clauses(self.scope, self.reading, in_files=state.in_files, every_field=every_field)
        self.matching = clauses.matching()
        self._unfiltered: dict[Term, int] = {}
        # The staff's search matches more than the term does for anyone else.
        self._lone_term = query.tree if isinstance(query.tree, Term) and not every_field else None
        self._filters = conditions(state, self.scope, self.other_names.widened) | (
            {"narrowing": each_of([*narrowing])} if narrowing else {}
        )
        self._paging = Paging(self.scope, state, self.reading, clauses, self._filters, narrowing)
        self._counting = Counting(self.scope, self.matching, self._filters)

    @property
    def filters(self) -> list[Json]:
        return list(self._filters.values())

    @property
    def counted(self) -> Mapping[Term, int]:
        """The terms that have been counted so far, with their records under no reader's filter."""
        return {**self._paging.counted, **self._unfiltered}

    def interpreted(self, query: Query) -> Interpretation:
        """Any query, with the equivalents that it has in this search."""
        return interpret(
            query,
            self.scope.archive.synonyms,
            exact=self.state.exact,
            profiles=self.scope.profiles,
            other_names=self.other_names.others,
        )

    def results(
        self, facets: Iterable[str] | None = None, *, with_timeline: bool = True, with_kinds: bool = True
    ) -> Results:
        """One page, by default with every listed facet. One that is filtered on is always among them."""
        if facets is None:
            facets = (name for name, facet in facets_of(self.scope.profiles.values()).items() if facet.listed)
        names = list(dict.fromkeys([*facets, *(name for name, _ in self.state.filters)]))
        tallies = facet_tallies(self.state, names)
        if with_timeline:
            tallies[YEARS] = YEARS_TALLY
            if with_kinds:
                tallies[HAS] = Tally(FILE_KINDS, 2, HAS, among=self.scope.files_open)
        answer, following, counts = self._page_and_counts(tallies)
        return Results(
            self.state,
            self.reading,
            total=answer["hits"]["total"]["value"],
            records=self.scope.records(answer),
            next=following,
            facets=self._facet_lists(names, tallies, counts),
            timeline=self._timeline(counts[YEARS]) if with_timeline else None,
            notices=self._notices(),
            left_out=left_out(
                self.reading.query.tree, self.scope.profiles, self.state.selected("collection")
            ),
            kinds=counts[HAS].by_key if HAS in counts else {},
        )

    def facets(self, *names: str, size: int = FACET_SIZE, containing: str = "") -> dict[str, FacetList]:
        """The facets alone: their largest values, or those that hold a text."""
        tallies = facet_tallies(self.state, names, size, containing)
        return self._facet_lists(names, tallies, self._counting.count(tallies))

    def finds_any(self) -> bool:
        answer = self.scope.run(self.matching, *self._filters.values(), size=0, track_total_hits=1)
        return bool(answer["hits"]["total"]["value"])

    def all_records(self) -> Iterator[Record]:
        """Every hit in order, whatever the state's page, in flat memory."""
        state: SearchState | None = replace(self.state.restarted(), per_page=500)
        while state:
            answer, state = self._paging.page(state, track_total_hits=False)
            yield from self.scope.records(answer)

    def _page_and_counts(
        self, tallies: Mapping[str, Tally]
    ) -> tuple[Json, SearchState | None, dict[str, Counts]]:
        if not tallies:
            return *self._paging.page(self.state, track_total_hits=True), {}
        # Apart from the hits, the counts run on another core, and the engine keeps them for the next page.
        counted = self._counting.ask_soon(tallies, pooled=bool(self.state.q))
        answer, following = self._paging.page(self.state, track_total_hits=True)
        # Under filters, few hits need not mean a slip. This saves the readings a request to find out.
        if term := self._filters and self._lone_term:
            self._unfiltered[term] = counted()["hits"]["total"]["value"]
        return answer, following, self._counting.read(tallies, counted())

    def _facet_lists(
        self, names: Iterable[str], tallies: Mapping[str, Tally], counts: dict[str, Counts]
    ) -> dict[str, FacetList]:
        merged = self.other_names.merged(self._counting, tallies, counts)
        return facet_lists(self.scope, self.state, names, merged)

    def _timeline(self, counts: Counts) -> Timeline:
        first, last = read_range(self.state.start, self.state.end)
        by_key = self._counting.every_term(YEARS_TALLY) if counts.has_more else counts.by_key
        return timeline(by_key, first.year if first else None, last.year if last else None)

    def _notices(self) -> list[Message]:
        notices = list(self.reading.query.notices)
        if reasons_to_reindex(self.scope.index.fingerprints, self.scope.profiles):
            notices.append(_STALE)
        if self._paging.is_reordered(self.state.cursor):
            notices.append(_REORDERED)
        if self.scope.is_behind:
            notices.append(_BEHIND)
        return notices
