"""A record's citations and reference files, and a search's results as a file."""

import re
from dataclasses import replace

from flask import Blueprint, Response, request

from indexer.messages import Message
from portal.citing.downloads import cited, download
from portal.citing.references import FORMATS, meta_tags
from portal.citing.source import Source
from portal.citing.styles import Citation, apa, chicago, taiwanese
from portal.context import current_archive, current_viewer
from portal.search.parameters import read_state
from portal.search.service import Search

blueprint = Blueprint("citing", __name__)
blueprint.add_app_template_global(cited)
blueprint.add_app_template_global(meta_tags, "citation_meta_tags")
blueprint.record_once(lambda setup: setup.app.jinja_env.globals.update(REFERENCE_FORMATS=FORMATS))

_STYLES = (
    (Message("Taiwanese academic style"), "zh-Hant-TW", taiwanese),
    (Message("Chicago"), "en", chicago),
    (Message("APA"), "en", apa),
)


@blueprint.app_template_global()
def citations(source: Source) -> list[tuple[Message, str, Citation]]:
    """Each style's name and language, and the source in it."""
    return [(name, language, write(source)) for name, language, write in _STYLES]


@blueprint.get("/cite/<any(ris, bib, json):extension>/<collection>/<identifier:identifier>")
def record_file(extension: str, collection: str, identifier: str) -> Response:
    record = current_archive().catalogue.get(current_viewer(), collection, identifier)
    name = re.sub(r"[^A-Za-z0-9-]+", "_", f"{collection}-{identifier}")[:100]
    return download([record], [collection], name, extension)


@blueprint.get("/search/results.<any(csv, ris):extension>")
def results_file(extension: str) -> Response:
    archive, viewer = current_archive(), current_viewer()
    state = read_state(request.args, archive.profiles)
    # Asked before anything is sent, so that a search that fails is an error page and not an empty file.
    counted = Search(archive, viewer, state).facets("collection", size=len(archive.profiles))["collection"]
    chosen = state.selected("collection") or [value.value for value in counted.values]
    # A record added during the download may not bring a collection whose columns the header lacks.
    filters = (*state.without_facet("collection").filters, *(("collection", key) for key in chosen))
    records = Search(archive, viewer, replace(state, filters=filters)).all_records() if chosen else ()
    return download(records, chosen, "results", extension)
