"""A record's full display."""

from dataclasses import replace
from functools import lru_cache

from flask import Blueprint, render_template, url_for

from indexer.crosswalk.conversions import with_file_facts
from indexer.dates import other_calendar, read_date
from indexer.media.holdings import holdings_of
from indexer.profiles import Heading, title_of
from portal.context import current_archive, current_viewer
from portal.records.display import full_display
from portal.search.state import SearchState

blueprint = Blueprint("records", __name__)


@blueprint.get("/records/<collection>/<identifier:identifier>")
def show(collection: str, identifier: str) -> str:
    archive, viewer = current_archive(), current_viewer()
    record = archive.catalogue.get(viewer, collection, identifier)
    profile = archive.profiles[collection]
    facts = holdings_of(archive, [record])[record.id].facts()
    shown = replace(record, values=with_file_facts(profile, record.values, facts))
    return render_template(
        "records/show.html",
        record=record,
        profile=profile,
        title=title_of(profile, record.values),
        rows=full_display(profile, shown, viewer),
    )


@blueprint.app_template_global()
def heading_url(heading: Heading) -> str:
    return SearchState(filters=((heading.facet, heading.value),)).url(url_for("search.results"))


@blueprint.app_template_filter()
@lru_cache(maxsize=4096)
def in_other_calendar(text: str) -> str | None:
    return other_calendar(read_date(text))
