"""The way in to browsing, each collection's landing page, and its series."""

from flask import Blueprint, render_template, request

from indexer.catalogue.spellings import heading_key
from indexer.errors import NotFound
from indexer.messages import Message
from indexer.profiles import FACETS, Profile
from portal.browse.entries import gathered, search_for
from portal.browse.family import Family, volumes
from portal.browse.material import spreads
from portal.browse.menu import SeriesMenu
from portal.browse.series import Shelf
from portal.browse.trees import category_tree, class_tree
from portal.context import asked_page, current_archive, profile_or_404
from portal.search.controls import bar_choices
from portal.search.hits import hits_of
from portal.search.state import SearchState
from portal.writings.panel import writing_panel
from portal.writings.topic import Kind, Topic

blueprint = Blueprint("browse", __name__)
blueprint.add_app_template_global(Family, "Family")
blueprint.record_once(lambda setup: setup.app.jinja_env.globals.update(FACETS=FACETS))

_FIRST_RECORDS = 5
_LAST_PAGE = 100_000
_NOT_IN_SERIES = Message("There is no such series, or nobody of that name in it.")


@blueprint.get("/browse")
def index() -> str:
    profiles = current_archive().profiles
    facets = search_for(SearchState()).facets("collection", "issue", "person", size=max(len(profiles), 60))
    counts = {value.value: value.count for value in facets["collection"].values}
    collections = [(profile, counts[key]) for key, profile in profiles.items() if key in counts]
    return render_template("browse/index.html", collections=collections, facets=facets)


@blueprint.get("/collections/<collection>")
def collection(collection: str) -> str:
    profile = profile_or_404(collection)
    state = SearchState(filters=(("collection", collection),))
    first = SearchState(filters=state.filters, sort="date", per_page=_FIRST_RECORDS)
    found = search_for(first).results(("issue", "type", "person", *profile.own_facets))
    page = asked_page(_LAST_PAGE)
    return render_template(
        "browse/collection.html",
        profile=profile,
        state=state,
        results=found,
        hits=hits_of(found.records, {collection: profile}),
        bars=bar_choices(state, found.timeline.bars if found.timeline else []),
        writing=writing_panel(Topic(Kind.COLLECTION, collection)),
        series_counts=_series_counts(profile, state),
        page=page,
        volumes=volumes(profile, page) if profile.parent else ([], False),
        classes=class_tree(state) if profile.hierarchy else ([], False),
        categories=category_tree(state),
    )


@blueprint.get("/collections/<collection>/series/<identifier:name>")
def series(collection: str, name: str) -> str:
    """With `person`, one contributor's part of it; with `event`, the records that a query finds in it."""
    profile = profile_or_404(collection)
    shelf = next((Shelf(profile, series) for series in profile.series if series.name == name), None)
    if shelf is None:
        raise NotFound(_NOT_IN_SERIES)
    SeriesMenu(profile, shelf.series).hand_on()
    person, event = (request.args.get(key, "").replace("\0", "").strip() for key in ("person", "event"))
    if person:
        return _contributor(shelf, person)
    writing = None if event else writing_panel(Topic(Kind.SERIES, collection, name))
    if shelf.series.people and not event:
        people, others = shelf.people()
        covers = shelf.covers()
        people_shown = [(name, count, covers.get(heading_key(name))) for name, count in people]
        return _series_page("series_people", shelf, writing=writing, people=people_shown, others=others)
    found = gathered(shelf.state.with_query(event))
    groups = shelf.groups(found.entries)
    return _series_page("series_groups", shelf, writing=writing, event=event, found=found, groups=groups)


def _contributor(shelf: Shelf, asked: str) -> str:
    person, found = shelf.works_of(asked)
    if not found.entries:
        raise NotFound(_NOT_IN_SERIES)
    writing = writing_panel(Topic(Kind.CONTRIBUTOR, shelf.profile.key, shelf.series.name, person))
    shown = spreads(found.entries)
    return _series_page("contributor", shelf, person=person, found=found, spreads=shown, writing=writing)


def _series_page(template: str, shelf: Shelf, **context: object) -> str:
    menu = SeriesMenu(shelf.profile, shelf.series)
    return render_template(f"browse/{template}.html", shelf=shelf, series_menu=menu, **context)


def _series_counts(profile: Profile, state: SearchState) -> dict[str, int]:
    if not profile.series:
        return {}
    values = search_for(state).facets("series", size=len(profile.series))["series"].values
    counts = {heading_key(value.value): value.count for value in values}
    return {series.name: counts.get(heading_key(series.name), 0) for series in profile.series}
