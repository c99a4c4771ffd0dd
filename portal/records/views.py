"""A record's full display."""

from dataclasses import replace

from flask import Blueprint, render_template, url_for

from indexer.crosswalk.conversions import with_file_facts
from indexer.media.holdings import holdings_of_one
from indexer.profiles import Heading, title_of
from portal.browse.menu import menu_beside
from portal.browse.series import Shelf
from portal.citing.downloads import cited
from portal.context import current_archive, current_viewer
from portal.media.panel import FilePanel
from portal.publishing.summary import summary_of
from portal.records.display import full_display
from portal.records.forwarding import forward_old_address
from portal.records.layout import field_rows
from portal.records.layout import in_other_calendar as in_other_calendar
from portal.records.trail import trail_to
from portal.search.hits import hits_of
from portal.search.state import SearchState

blueprint = Blueprint("records", __name__)
blueprint.after_app_request(forward_old_address)
blueprint.add_app_template_global(field_rows)


@blueprint.get("/records/<collection>/<identifier:identifier>")
def show(collection: str, identifier: str) -> str:
    archive, viewer = current_archive(), current_viewer()
    record = archive.catalogue.get(viewer, collection, identifier)
    profile = archive.profiles[collection]
    trail, menu = trail_to(record), menu_beside([record])
    holdings = holdings_of_one(archive, record)
    shown = replace(record, values=with_file_facts(profile, record.values, holdings.facts()))
    return render_template(
        "records/show.html",
        record=record,
        profile=profile,
        title=title_of(profile, record.values),
        hit=hits_of([shown], archive.profiles, trail.marker if trail else None)[0],
        files=FilePanel(record, holdings),
        source=cited(record),
        summary=None if record.audience else summary_of(record, holdings),
        trail=trail,
        series_menu=menu,
        shelf=Shelf(profile, menu.current) if menu and menu.current in profile.series else None,
        rows=full_display(profile, shown, viewer),
    )


@blueprint.get("/related/<collection>/<identifier:identifier>")
def related(collection: str, identifier: str) -> str:
    """Apart from the record's page, which would otherwise wait for the engine."""
    archive = current_archive()
    record = archive.catalogue.get(current_viewer(), collection, identifier)
    title = title_of(archive.profiles[collection], record.values)
    return render_template("records/related.html", record=record, title=title)


@blueprint.app_template_global()
def heading_url(heading: Heading) -> str:
    return SearchState(filters=((heading.facet, heading.value),)).url(url_for("search.results"))
