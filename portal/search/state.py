"""The current search, as one immutable value that builds every link to another."""

from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import urlencode

from indexer.catalogue.spellings import heading_key
from portal.search.cursor import Cursor

SORTS = ("relevance", "date", "-date", "-added")
#: What ``has`` may ask for.
FILE_KINDS = ("scans", "recordings")
PER_PAGE = 20
MOST_PER_PAGE = 100
#: Page numbers reach this many results; a cursor reaches all.
PAGED_RESULTS = 10_000


@dataclass(frozen=True)
class SearchState:
    q: str = ""
    #: Facet names and values, in the order chosen.
    filters: tuple[tuple[str, str], ...] = ()
    #: ``from`` and ``to``, as typed.
    start: str = ""
    end: str = ""
    undated: bool = False
    exact: bool = False
    in_files: bool = False
    sort: str = "relevance"
    per_page: int = PER_PAGE
    page: int = 1
    cursor: Cursor | None = None
    #: Only records with files of any of these kinds that the viewer may open.
    has: tuple[str, ...] = ()
    #: How a page lays the results out.
    as_grid: bool = False

    @property
    def offset(self) -> int:
        """The number of results before this page."""
        return self.cursor.offset if self.cursor else (self.page - 1) * self.per_page

    @property
    def last_numbered_page(self) -> int:
        return PAGED_RESULTS // self.per_page

    @property
    def has_dates(self) -> bool:
        return bool(self.start or self.end or self.undated)

    def selected(self, facet: str) -> list[str]:
        return [value for name, value in self.filters if name == facet]

    def restarted(self) -> "SearchState":
        return self._changed()

    def with_query(self, q: str) -> "SearchState":
        return self._changed(q=q)

    def with_filter(self, facet: str, value: str) -> "SearchState":
        return self._changed(filters=(*self._filters_but(facet, value), (facet, value)))

    def without_filter(self, facet: str, value: str) -> "SearchState":
        return self._changed(filters=tuple(self._filters_but(facet, value)))

    def without_facet(self, facet: str) -> "SearchState":
        return self._changed(filters=tuple(chosen for chosen in self.filters if chosen[0] != facet))

    def with_dates(
        self, start: int | str = "", end: int | str = "", *, undated: bool = False
    ) -> "SearchState":
        return self._changed(start=str(start), end=str(end), undated=undated)

    def having(self, *kinds: str) -> "SearchState":
        return self._changed(has=tuple(kind for kind in FILE_KINDS if kind in kinds))

    def unfiltered(self) -> "SearchState":
        return self.with_dates()._changed(filters=(), has=())

    def sorted_by(self, sort: str) -> "SearchState":
        return self._changed(sort=sort)

    def laid_out(self, *, as_grid: bool) -> "SearchState":
        return self._changed(as_grid=as_grid, page=self.page, cursor=self.cursor)

    def on_page(self, page: int) -> "SearchState":
        return self._changed(page=page)

    def after(self, cursor: Cursor) -> "SearchState":
        return self._changed(cursor=cursor)

    def parameters(self) -> list[tuple[str, str]]:
        """All that differs from the defaults."""
        # Spelt out, which is three times as quick as a table. A page has a hundred links.
        found = [("q", self.q)] if self.q else []
        if self.filters:
            found += [chosen for chosen in self.filters if chosen[1]]
        if self.has:
            found += [("has", kind) for kind in self.has if kind]
        if self.start:
            found.append(("from", self.start))
        if self.end:
            found.append(("to", self.end))
        if self.undated:
            found.append(("undated", "1"))
        if self.exact:
            found.append(("exact", "1"))
        if self.in_files:
            found.append(("in_files", "1"))
        if self.sort and self.sort != "relevance":
            found.append(("sort", self.sort))
        if self.as_grid:
            found.append(("view", "grid"))
        if self.per_page != PER_PAGE:
            found.append(("per_page", str(self.per_page)))
        if self.page > 1:
            found.append(("page", str(self.page)))
        if self.cursor:
            found.append(("cursor", self.cursor.text()))
        return found

    def trail_parameters(self) -> list[tuple[str, str]]:
        """For a record's address, where the search for all records must be told from no search."""
        return self.parameters() or [("page", "1")]

    @property
    def query_string(self) -> str:
        return "&".join(map(_encoded, self.parameters()))

    def url(self, path: str) -> str:
        return f"{path}?{query}" if (query := self.query_string) else path

    def _filters_but(self, facet: str, value: str) -> list[tuple[str, str]]:
        return [
            (name, text)
            for name, text in self.filters
            if name != facet or heading_key(text) != heading_key(value)
        ]

    def _changed(self, **changes: object) -> "SearchState":
        """On its first page, unless that is a change. A page has a hundred links, and ``replace`` is slow."""
        changed = object.__new__(SearchState)
        vars(changed).update({**vars(self), "page": 1, "cursor": None, **changes})
        return changed


@lru_cache(maxsize=4096)
def _encoded(parameter: tuple[str, str]) -> str:
    return urlencode([parameter])
