"""The endpoints that search: results, a facet's values and suggestions."""

from flask import request, url_for

from indexer.errors import NotFound
from indexer.messages import Message
from indexer.profiles import facets_of
from portal.api import answers
from portal.api.arguments import SEARCH_NAMES, Parameters, count, text
from portal.api.briefs import briefs
from portal.api.endpoints import Answer, Endpoints
from portal.context import current_archive, current_viewer
from portal.discovery.closest import closest_marker, closest_soon
from portal.discovery.corrections import did_you_mean
from portal.discovery.readings import Readings
from portal.discovery.suggestions import LONGEST_TYPED, suggestions
from portal.language import say
from portal.links import absolute
from portal.search.facets import FacetList
from portal.search.marking import Marker
from portal.search.service import Search
from portal.search.state import SearchState
from portal.search.timeline import Timeline

endpoints = Endpoints()

_NARROWING = tuple(name for name in SEARCH_NAMES if name not in ("sort", "per_page", "page", "cursor"))


@endpoints.get("/search", "Search the records", answers.SearchAnswer, Parameters(SEARCH_NAMES))
def search(state: SearchState) -> Answer:
    """Takes the query language and the filters of the search page. Follow `next` to reach every result."""
    asked = Search(current_archive(), current_viewer(), state)
    readings = Readings(asked).count_ahead()
    found = asked.results(with_kinds=False)
    closest = None if found.total else closest_soon(asked)
    broader = readings.offered(found.total)
    return {
        "total": found.total,
        "next": found.next and _url_of(found.next),
        "results": briefs(found.records, Marker(found.reading), found.state),
        "closest": briefs(closest(), closest_marker(found.reading)) if closest else [],
        "broader": broader,
        "did_you_mean": [] if found.total else did_you_mean(asked),
        "facets": {name: _values(facet) for name, facet in found.facets.items()},
        "facets_with_more": [name for name, facet in found.facets.items() if facet.has_more],
        "timeline": found.timeline and _timeline(found.timeline),
        "notices": [say(notice) for notice in found.notices],
        "equivalents": found.reading.added,
        "left_out": {field: [profile.key for profile in missed] for field, missed in found.left_out.items()},
    }


@endpoints.get(
    "/facets/<facet>",
    "List a facet's values",
    answers.FacetAnswer,
    Parameters(
        _NARROWING,
        {
            "containing": text("Only values that hold this text, in any spelling.", 50),
            "size": count("The most values to give, largest first.", 100, 10_000),
        },
    ),
)
def facet_values(facet: str, state: SearchState, containing: str, size: int) -> Answer:
    """Counted under the query and every filter but the facet's own. A selected value is always listed."""
    if facet not in facets_of(current_archive().profiles.values()):
        raise NotFound(Message("There is no such facet."))
    search = Search(current_archive(), current_viewer(), state)
    found = search.facets(facet, size=size, containing=containing.strip())[facet]
    return {"facet": facet, "values": _values(found), "has_more": found.has_more}


@endpoints.get(
    "/suggest",
    "Complete what is being typed",
    answers.SuggestAnswer,
    Parameters(own={"q": text("Any part of a title, a name or a subject, in any spelling.", LONGEST_TYPED)}),
)
def suggest(q: str) -> Answer:
    """Drawn only from the records that the caller may see."""
    page = absolute(url_for("search.results"))
    return {
        "suggestions": [
            {"text": one.text, "kind": one.kind, "q": one.search.q, "url": one.search.url(page)}
            for one in suggestions(current_archive(), current_viewer(), q)
        ]
    }


def _url_of(state: SearchState) -> str:
    url = state.url(absolute(request.script_root + request.path))
    return f"{url}&lang={request.args['lang']}" if "lang" in request.args else url


def _values(facet: FacetList) -> list[Answer]:
    return [
        {"value": value.value, "count": value.count, "selected": value.selected}
        | ({"parents": value.parents} if value.parents else {})
        for value in facet.values
    ]


def _timeline(timeline: Timeline) -> Answer:
    bars = [{"from": bar.first_year, "to": bar.last_year, "count": bar.count} for bar in timeline.bars]
    return {"bars": bars, "undated": timeline.undated}
