"""Completes what is being typed, from the titles, people, subjects and places that the viewer may see."""

from collections import Counter
from dataclasses import dataclass

from indexer.access import Viewer
from indexer.archive import Archive
from indexer.profiles import title_of
from indexer.text import Phrase, fold_key, tokens
from indexer.text.characters import stands_alone
from portal.discovery.headings import KINDS, FoundHeading, found_headings, heading_counts
from portal.query.printing import as_query
from portal.search.clauses import holds, short_titles_first
from portal.search.facets import containing_pattern
from portal.search.scope import Json, Scope, open_scope
from portal.search.state import SearchState

MOST_SUGGESTIONS = 10
LONGEST_TYPED = 200
# So that there is room for each kind, and for titles.
_MOST_HEADINGS = 6
_MOST_OF_A_KIND = 4
#: The engine takes a prefix of 1,000 bytes.
_LONGEST_PREFIX = 200


@dataclass(frozen=True, slots=True)
class Suggestion:
    text: str
    #: person, subject, place or title.
    kind: str

    @property
    def search(self) -> SearchState:
        """Every mention, and not only the records that are catalogued under it."""
        return SearchState(q=as_query(self.text[:LONGEST_TYPED]))


def suggestions(archive: Archive, viewer: Viewer, typed: str) -> list[Suggestion]:
    """Headings and then titles; of each, those that begin with the text before those that hold it."""
    words = tuple(tokens(typed))
    if not words:
        return []
    scope = open_scope(archive, viewer)
    answer = scope.run(
        _query(scope, typed, Phrase(words, prefix=not stands_alone(words[-1][0]))),
        size=MOST_SUGGESTIONS,
        sort=["_score", "order"],
        collapse={"field": "title_folded"},
        aggs=heading_counts(containing_pattern(typed)),
        track_total_hits=False,
    )
    key = fold_key(typed)
    titles = [
        title_of(archive.profiles[record.collection], record.values) for record in scope.records(answer)
    ]
    found = _headings(found_headings(scope, answer), key) + [
        Suggestion(title, "title") for title in titles if key in fold_key(title)
    ]
    distinct: dict[str, Suggestion] = {}
    for suggestion in found:
        distinct.setdefault(fold_key(suggestion.text), suggestion)
    return list(distinct.values())[:MOST_SUGGESTIONS]


def _query(scope: Scope, typed: str, phrase: Phrase) -> Json:
    """Finds the records that hold the text anywhere, and ranks them by their titles."""
    slots = [slot for slot in scope.index.slots if slot.simple]
    if not slots:
        return {"match_none": {}}
    in_title = [{"prefix": {"title_folded": fold_key(typed)[:_LONGEST_PREFIX]}}] + [
        holds([phrase], [slot]) for slot in slots if slot.search == "title"
    ]
    scored = [{"constant_score": {"filter": condition}} for condition in in_title]
    return {
        "bool": {"filter": holds([phrase], slots), "should": short_titles_first({"bool": {"should": scored}})}
    }


def _headings(found: list[FoundHeading], key: str) -> list[Suggestion]:
    chosen: dict[str, Suggestion] = {}
    taken: Counter[str] = Counter()
    for heading in sorted(found, key=lambda one: (not one.key.startswith(key), -one.count, one.key)):
        kind = KINDS[heading.facet]
        if heading.key not in chosen and taken[kind] < _MOST_OF_A_KIND:
            chosen[heading.key] = Suggestion(heading.text, kind)
            taken[kind] += 1
    return list(chosen.values())[:_MOST_HEADINGS]
