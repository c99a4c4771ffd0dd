"""The pages that gather records from all collections: one for each issue, and one for each person."""

from dataclasses import replace

from flask import Blueprint, render_template

from indexer.catalogue.spellings import LONGEST_HEADING
from indexer.errors import NotFound
from indexer.messages import Message
from indexer.profiles import preferred_heading
from portal.browse.entries import gathered, grouped, search_for
from portal.browse.material import first_interview
from portal.browse.menu import asked_menu, menu_beside
from portal.browse.people import NAMING_FACETS, by_role, particulars, people_in, speaking_first
from portal.context import current_archive
from portal.query.printing import quoted
from portal.search.controls import bar_choices, year_label
from portal.search.facets import FacetList
from portal.search.hits import hits_of
from portal.search.state import SearchState
from portal.writings.panel import writing_panel
from portal.writings.topic import Kind, Topic

blueprint = Blueprint("headings", __name__)
blueprint.add_app_template_global(people_in)


@blueprint.get("/issues/<identifier:name>")
def issue(name: str) -> str:
    profiles = current_archive().profiles
    state = _state_for("issue", name)
    found = search_for(state.sorted_by("date")).results(("person", "keyword"))
    name = _spelling(found.facets["issue"])
    writing = writing_panel(Topic(Kind.ISSUE, name=name))
    if not (found.total or writing.html or _is_listed_issue(name)):
        raise NotFound(Message("There is no such issue."))
    return render_template(
        "browse/issue.html",
        name=name,
        state=state,
        results=found,
        hits=hits_of(found.records, profiles),
        bars=bar_choices(state, found.timeline.bars if found.timeline else []),
        writing=writing,
    )


@blueprint.get("/people/<identifier:name>")
def person(name: str) -> str:
    """Someone named only in closed records has no page, just as someone never named.

    Cataloguers often enter the people whom a record is about as keywords, so those records count too.
    """
    if menu := asked_menu():
        menu.hand_on()
    found, keyed = (gathered(_state_for(facet, name)) for facet in NAMING_FACETS)
    facet, spelt = ("keyword", keyed) if keyed.entries and not found.entries else ("person", found)
    search = search_for(spelt.state)
    name = _spelling(search.facets(facet, size=1)[facet])
    others = search.other_names.others(name)
    own = {entry.record.id for entry in found.entries}
    about = [entry for entry in keyed.entries if entry.record.id not in own]
    entries = sorted([*found.entries, *about], key=lambda entry: (entry.year is None, entry.year))
    # A biography may have been written before the names were declared to be one.
    writings = [writing_panel(Topic(Kind.PERSON, name=one)) for one in (name, *others)]
    writing = next((one for one in writings if one.html), writings[0])
    if not (entries or writing.html):
        raise NotFound(Message("No record names this person or group."))
    return render_template(
        "browse/person.html",
        name=name,
        other_names=others,
        found=found,
        roles=by_role(name, found.entries, others),
        keyed=replace(keyed, entries=about),
        particulars=particulars(name, found.entries, others),
        interview=first_interview([*speaking_first(name, found.entries, others), *about]),
        series_menu=menu_beside(entry.record for entry in entries),
        years=grouped(entries, lambda entry: [] if entry.year is None else [year_label(entry.year)]),
        mentions=SearchState(q=quoted(name)),
        writing=writing,
    )


def _state_for(facet: str, name: str) -> SearchState:
    name = name.replace("\0", " ")[:LONGEST_HEADING]
    return SearchState(
        filters=((facet, preferred_heading(current_archive().profiles.values(), facet, name)),)
    )


def _spelling(facet: FacetList) -> str:
    return next(value.value for value in facet.values if value.selected)


def _is_listed_issue(name: str) -> bool:
    """An issue of a code table has its page before it has a record."""
    vocabularies = (
        vocabulary
        for profile in current_archive().profiles.values()
        for field in profile.faceted_fields
        for vocabulary in field.vocabularies
    )
    return any(each.facet == "issue" and each.codes and each.codes.find(name) for each in vocabularies)
