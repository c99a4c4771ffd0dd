"""The home page: one search box, the collections, and ways in by 議題 and 主題類別."""

from flask import Blueprint, render_template

from indexer.errors import Unavailable
from indexer.profiles import FACETS
from portal.context import current_archive, current_viewer
from portal.search.service import Search
from portal.search.state import SearchState

blueprint = Blueprint("home", __name__)

_WAYS_IN = ("issue", "category")


@blueprint.get("/")
def show() -> str:
    archive, viewer = current_archive(), current_viewer()
    profiles = archive.profiles
    try:
        facets = Search(archive, viewer, SearchState()).facets(
            "collection", *_WAYS_IN, size=max(len(profiles), 30)
        )
        counts = {value.value: value.count for value in facets["collection"].values}
        ways_in = [(FACETS[name], facets[name]) for name in _WAYS_IN if facets[name].values]
    except Unavailable:
        counts, ways_in = archive.catalogue.counts(viewer), []
    collections = [(profile, counts[key]) for key, profile in profiles.items() if counts.get(key)]
    return render_template("home.html", collections=collections, ways_in=ways_in, total=sum(counts.values()))
