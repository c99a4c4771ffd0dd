"""Gives the results page and the record page what they show of discovery."""

from dataclasses import dataclass

from flask import Blueprint

from indexer.catalogue import Record
from indexer.names.links import NAME_FACETS
from portal.context import current_archive, current_viewer
from portal.discovery.closest import closest, closest_marker
from portal.discovery.corrections import did_you_mean
from portal.discovery.questions import is_question
from portal.discovery.readings import Reading, Readings
from portal.discovery.readings.guesses import Reason
from portal.discovery.related import related
from portal.discovery.suggestions import LONGEST_TYPED
from portal.query.parser import parse
from portal.query.tree import Term, leaves
from portal.search.hits import Hit, hits_of
from portal.search.service import Results, Search
from portal.search.state import SearchState

blueprint = Blueprint("discovery", __name__)
blueprint.record_once(
    lambda setup: setup.app.jinja_env.globals.update(LONGEST_TYPED=LONGEST_TYPED, NAME_FACETS=NAME_FACETS)
)


@dataclass(frozen=True, slots=True)
class Leads:
    corrections: list[str]
    closest: list[Hit]


@dataclass(frozen=True, slots=True)
class Broadened:
    """A search as the results page shows it."""

    typed: SearchState
    #: The typed search, or the reading that stands in for it.
    search: Search
    results: Results
    instead: Reading | None
    offered: list[Reading]
    #: Beneath a mended slip: the name may have been right, and no record may hold it.
    closest: list[Hit]


def broadened(search: Search) -> Broadened:
    """With no hits, the first reading's results. A whole question keeps its closest records."""
    ahead = Readings(search).count_ahead()
    state, results = search.state, search.results()
    readings = ahead.offered(results.total)
    if results.total or not readings or is_question(state.q):
        return Broadened(state, search, results, None, readings, [])
    first, *others = readings
    instead = Search(search.scope.archive, search.scope.viewer, state.with_query(first.q))
    close = _closest_hits(search) if first.reason is Reason.SLIP else []
    # A part of the first reading, such as one of its names alone, would show nothing more.
    beyond = [other for other in others if other.total > first.total or not _terms(other) <= _terms(first)]
    return Broadened(state, instead, instead.results(), first, beyond, close)


def _terms(reading: Reading) -> set[Term]:
    return {term for term, _ in leaves(parse(reading.q).tree)}


@blueprint.app_template_global()
def leads_from(search: Search) -> Leads:
    """For a search that found nothing."""
    return Leads(did_you_mean(search), _closest_hits(search))


def _closest_hits(search: Search) -> list[Hit]:
    return hits_of(closest(search), search.scope.profiles, closest_marker(search.reading))


@blueprint.app_template_global()
def related_hits(record: Record) -> list[Hit]:
    archive = current_archive()
    return hits_of(related(archive, current_viewer(), record), archive.profiles)
