"""Gives the results page and the record page what they show of discovery."""

from dataclasses import dataclass

from flask import Blueprint

from indexer.catalogue import Record
from indexer.errors import Unavailable
from portal.context import current_archive, current_viewer
from portal.discovery.closest import closest, closest_marker
from portal.discovery.corrections import did_you_mean
from portal.discovery.related import related
from portal.discovery.suggestions import LONGEST_TYPED
from portal.search.hits import Hit, hits_of
from portal.search.service import Search

blueprint = Blueprint("discovery", __name__)
blueprint.record_once(lambda setup: setup.app.jinja_env.globals.update(LONGEST_TYPED=LONGEST_TYPED))


@dataclass(frozen=True, slots=True)
class Leads:
    corrections: list[str]
    closest: list[Hit]


@blueprint.app_template_global()
def leads_from(search: Search) -> Leads:
    """For a search that found nothing."""
    close = hits_of(closest(search), current_archive().profiles, closest_marker(search.reading))
    return Leads(did_you_mean(search), close)


@blueprint.app_template_global()
def related_hits(record: Record) -> list[Hit]:
    archive = current_archive()
    try:
        return hits_of(related(archive, current_viewer(), record), archive.profiles)
    except Unavailable:
        # A record's page opens without the engine.
        return []
