"""The page of the staff's search, which says in which field each record matched."""

from collections.abc import Iterator

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from indexer.catalogue import Record
from indexer.errors import BadInput, Conflict
from indexer.index.staff_fields import cataloguing_texts
from indexer.profiles import SEARCH_FIELDS, Profile
from portal.context import current_archive, require_staff
from portal.language import _, say
from portal.search import controls
from portal.search.cutting import around_matches
from portal.search.marking import Marked, Marker
from portal.search.state import SearchState
from portal.staff.refusals import form_answer
from portal.staff.searching.service import CHOICES, StaffQuery, cataloguers, read_staff_query, staff_search

blueprint = Blueprint("staff_search", __name__, url_prefix="/staff/search")

_MOST_MATCHES = 3


@blueprint.get("")
def results() -> ResponseReturnValue:
    viewer, archive = require_staff(), current_archive()
    profiles = viewer.own(archive.profiles)
    form = {"profiles": profiles, "CHOICES": CHOICES}
    query = StaffQuery(SearchState(q=request.args.get("q", "").replace("\0", " ")))
    try:
        query = read_staff_query(archive, request.args)
        search = staff_search(archive, viewer, query)
        found = search.results((), with_timeline=False)
        names = cataloguers(search.scope)
    except (BadInput, Conflict) as error:
        return form_answer("staff/search.html", error, query=query, **form)
    marker = Marker(found.reading)
    return render_template(
        "staff/search.html",
        query=query,
        results=found,
        rows=[
            (record, list(_matches(marker, profiles[record.collection], record))[:_MOST_MATCHES])
            for record in found.records
        ],
        cataloguers=names,
        chips=controls.chips(found.state.without_facet("collection"), archive.profiles),
        pager=controls.pager(found),
        search_fields=SEARCH_FIELDS,
        **form,
    )


def _matches(marker: Marker, profile: Profile, record: Record) -> Iterator[tuple[str, Marked]]:
    """Each field's first match, but for the title, which shows anyway."""
    by_field = marker.matches(profile, record.values)
    texts = [
        (say(field.full_label), by_field.get(field, []), record.values.get(field.column, []))
        for field in profile.fields
        if field is not profile.title_field and field is not profile.identifier_field
    ]
    for label, known, entries in [*texts, (_("Cataloguing record"), [], cataloguing_texts(record))]:
        marked = known or [one for one in map(marker.mark_free_text, entries) if one.spans]
        if marked:
            yield label, around_matches(marked[0])
