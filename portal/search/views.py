"""The results page, a facet's own page, and the search help."""

from flask import Blueprint, render_template, request
from markupsafe import Markup

from indexer.errors import DiancangError, NotFound
from indexer.messages import Message
from indexer.profiles import SEARCH_FIELDS, facets_of
from portal.context import asked_page, current_archive, current_viewer
from portal.discovery.panels import broadened
from portal.onward import hand_on, onward
from portal.problems import public_detail, status_of
from portal.query import parser
from portal.records import wording
from portal.records.layout import field_rows
from portal.search import controls
from portal.search.coverage import covered
from portal.search.cutting import around_matches
from portal.search.hits import Hit, hits_of
from portal.search.marking import Marker
from portal.search.parameters import read_state
from portal.search.service import Search
from portal.search.state import FILE_KINDS, SearchState

blueprint = Blueprint("search", __name__)
blueprint.add_app_template_global(SearchState, "SearchState")
blueprint.record_once(lambda setup: setup.app.jinja_env.globals.update(FILE_KINDS=FILE_KINDS))
blueprint.add_app_template_filter(around_matches)
# For long lists of links: Jinja calls a filter directly, and inspects a method first.
blueprint.add_app_template_filter(SearchState.url, "url_at")
blueprint.add_app_template_global(onward)
blueprint.add_app_template_global(wording.beside)
blueprint.add_app_template_global(wording.english_for)
blueprint.add_app_template_global(wording.worded)
blueprint.add_app_template_global(wording.worded_plainly)
blueprint.add_app_template_global(controls.filter_label)
blueprint.add_app_template_global(controls.kind_label)

_VALUES_PER_PAGE = 100
_VALUE_PAGES = 100
_LONGEST_NEEDLE = 50


@blueprint.app_template_filter()
def brief_rows(hit: Hit) -> Markup:
    return field_rows(hit.short_rows, lambda field, term: hit.briefly(field, term.text))


@blueprint.get("/search")
def results() -> str:
    archive = current_archive()
    profiles = archive.profiles
    shown = broadened(Search(archive, current_viewer(), read_state(request.args, profiles)))
    search, found = shown.search, shown.results
    hand_on(shown.typed.trail_parameters())
    return render_template(
        "search/results.html",
        broadened=shown,
        search=search,
        state=found.state,
        results=found,
        hits=hits_of(found.records, profiles, Marker(found.reading)),
        panels=controls.facet_panels(found, profiles),
        chips=controls.chips(found.state, profiles),
        bars=controls.bar_choices(found.state, found.timeline.bars if found.timeline else []),
        pager=controls.pager(found),
        search_fields=SEARCH_FIELDS,
    )


@blueprint.get("/search/facets/<name>")
def facet(name: str) -> str:
    archive = current_archive()
    known = facets_of(archive.profiles.values())
    if name not in known:
        raise NotFound(Message("There is no such facet."))
    state = read_state(request.args, archive.profiles).restarted()
    needle = request.args.get("containing", "").strip()[:_LONGEST_NEEDLE]
    page = asked_page(_VALUE_PAGES, "values_page")
    end = page * _VALUES_PER_PAGE
    found = Search(archive, current_viewer(), state).facets(name, size=end, containing=needle)[name]
    values = found.values[end - _VALUES_PER_PAGE : end]
    return render_template(
        "search/facet.html",
        state=state,
        facet=known[name],
        needle=needle,
        choices=[controls.choice(state, name, value, archive.profiles) for value in values],
        page=page,
        has_more=found.has_more,
        is_last_page=page == _VALUE_PAGES,
    )


@blueprint.get("/help")
def help_page() -> str:
    profiles = current_archive().profiles.values()
    fields = [(field, covered(name, profiles)) for name, field in SEARCH_FIELDS.items()]
    return render_template("search/help.html", fields=fields, limits=parser)


@blueprint.errorhandler(DiancangError)
def _keep_the_query(error: DiancangError) -> tuple[str, int]:
    state = SearchState(q=request.args.get("q", "").replace("\0", " "))
    return render_template("search/refused.html", state=state, detail=public_detail(error)), status_of(error)
