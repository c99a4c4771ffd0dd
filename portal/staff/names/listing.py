"""The names in the records that someone is staff of, each counted under its own wording."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

from indexer.catalogue.spellings import heading_key
from indexer.catalogue.usage import Usage, heading_usage
from indexer.chunks import chunked
from indexer.messages import Message
from indexer.names.links import kept_apart, linked_names
from portal.search.counting import Tally
from portal.search.facets import containing_pattern
from portal.search.other_names import OtherNames
from portal.search.scope import Scope
from portal.staff.names.doubles import likely_doubles
from portal.staff.searching.service import in_own_collections

PER_PAGE = 100
MOST_PAGES = 100
#: Doubles are looked for among this many names, the commonest.
MOST_COMPARED = 50_000
_LOOKED_UP_AT_ONCE = 5000


@dataclass(frozen=True, slots=True)
class Name:
    text: str
    count: int
    #: Those declared to be the same, the main name first, with this one among them. Empty if there are none.
    together: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Pair:
    one: Name
    other: Name
    why: Message


def listed_names(scope: Scope, facet: str, containing: str, page: int) -> tuple[list[Name], bool]:
    """A page of them, the commonest first, and whether more follow."""
    pattern = containing_pattern(containing) if containing else None
    counts, has_more = _counted(scope, facet, page * PER_PAGE, pattern)
    return _names(scope, facet, dict(islice(counts.items(), (page - 1) * PER_PAGE, None))), has_more


def name_in(scope: Scope, facet: str, text: str) -> Name | None:
    counts, _ = _counted(scope, facet, 1, [heading_key(text)])
    return next(iter(_names(scope, facet, counts)), None)


def doubles_in(scope: Scope, facet: str) -> list[Pair]:
    """But for the pairs that staff have declared to be one, or to be two."""
    counts, _ = _counted(scope, facet, MOST_COMPARED, None)
    spellings = _spellings(scope, facet, counts)
    names = {key: Name(text, counts[key]) for key, text in spellings.items()}
    links = linked_names(scope.archive.database)
    with scope.archive.database.reading() as connection:
        apart = kept_apart(connection)
    return [
        Pair(names[double.one], names[double.other], double.why)
        for double in likely_doubles(spellings, counts)
        if double.other not in links.get(double.one, ()) and {double.one, double.other} not in apart
    ]


def _counted(
    scope: Scope, facet: str, size: int, include: list[str] | str | None
) -> tuple[Mapping[str, int], bool]:
    counts = in_own_collections(scope).count({facet: Tally(f"facet_{facet}", size, facet, include)})[facet]
    return counts.by_key, counts.has_more


def _names(scope: Scope, facet: str, counts: Mapping[str, int]) -> list[Name]:
    other_names = OtherNames(scope)
    return [
        Name(text, counts[key], tuple(found.names) if (found := other_names.set_of(text)) else ())
        for key, text in _spellings(scope, facet, counts).items()
    ]


def _spellings(scope: Scope, facet: str, counts: Mapping[str, int]) -> dict[str, str]:
    """In the order of the counts. A name that was corrected a moment ago may still be in the index."""
    found: dict[tuple[str, str], Usage] = {}
    for keys in chunked(counts, _LOOKED_UP_AT_ONCE):
        found |= heading_usage(scope.archive.database, keys)
    return {key: use.spelling for key in counts if (use := found.get((facet, key))) and use.total}
