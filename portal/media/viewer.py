"""The page-by-page viewer, and the overview of all pages."""

from itertools import islice

import sqlalchemy as sa
from flask import Blueprint, render_template, request

from indexer.catalogue import Record
from indexer.chunks import chunked
from indexer.crosswalk.conversions import clock
from indexer.errors import NotFound
from indexer.media.pages import page_texts
from indexer.media.places import boxes_of
from indexer.media.tables import file_pages
from indexer.profiles import title_of
from portal.context import current_archive
from portal.media.leaves import Leaf, leaves_of, page_matches, viewer_url
from portal.media.opening import NO_SUCH_PAGE, open_files
from portal.media.panel import original_url
from portal.media.summaries import file_summaries, search_parameters
from portal.query.meaning import interpret
from portal.query.parser import parse
from portal.search.marking import Marker

blueprint = Blueprint("viewer", __name__)
for template_global in (file_summaries, original_url, viewer_url, clock):
    blueprint.add_app_template_global(template_global)

_NEIGHBOURS = 7
_PAGES_PER_SHEET = 60
_MOST_MATCHES = 200


@blueprint.get("/view/<collection>/<identifier:identifier>")
def show(collection: str, identifier: str) -> str:
    archive = current_archive()
    record, leaves = open_leaves(collection, identifier)
    leaf = _chosen(leaves)
    q, exact = request.args.get("q", "").replace("\0", " ").strip(), request.args.get("exact") == "1"
    marker = Marker(interpret(parse(q), archive.synonyms, exact=exact))
    with archive.database.reading() as connection:
        texts = list(page_texts(connection, [leaf.file.checksum], leaf.page))
        this = (file_pages.c.checksum == leaf.file.checksum) & (file_pages.c.number == leaf.page)
        shape = connection.execute(sa.select(*file_pages.c["width", "height", "turn"]).where(this)).first()
    if shape is None:
        raise NotFound(NO_SUCH_PAGE)
    marked = [(marker.mark_free_text(text.text), text) for text in texts]
    first = max(0, min(leaf.number - 1 - _NEIGHBOURS // 2, len(leaves) - _NEIGHBOURS))
    matches = list(islice(page_matches(leaves, marker), _MOST_MATCHES + 1)) if q else []
    return render_template(
        "media/viewer.html",
        record=record,
        title=_title(record),
        leaves=leaves,
        leaf=leaf,
        shape=shape,
        neighbours=leaves[first : first + _NEIGHBOURS],
        sheet=(leaf.number - 1) // _PAGES_PER_SHEET + 1,
        texts=[(shown, text.origin) for shown, text in marked],
        hits=[box for shown, text in marked for box in boxes_of(text.places, shown.spans)],
        search=search_parameters(q, exact=exact),
        matches=matches[:_MOST_MATCHES],
        has_more_matches=len(matches) > _MOST_MATCHES,
    )


@blueprint.get("/overview/<collection>/<identifier:identifier>")
def overview(collection: str, identifier: str) -> str:
    record, leaves = open_leaves(collection, identifier)
    sheets = list(chunked(leaves, _PAGES_PER_SHEET))
    number = _number("sheet", len(sheets))
    return render_template(
        "media/overview.html", record=record, title=_title(record), sheets=sheets, number=number
    )


def open_leaves(collection: str, identifier: str) -> tuple[Record, list[Leaf]]:
    record, files = open_files(collection, identifier)
    if leaves := leaves_of(record, files):
        return record, leaves
    raise NotFound(NO_SUCH_PAGE)


def _chosen(leaves: list[Leaf]) -> Leaf:
    """``page`` counts within ``file`` if that is given, and else through the whole record."""
    name = request.args.get("file")
    among = [leaf for leaf in leaves if name in (None, leaf.file.name)]
    return among[_number("page", len(among)) - 1]


def _number(parameter: str, highest: int) -> int:
    number = request.args.get(parameter, type=int) if request.args.get(parameter) else 1
    if number is None or not 1 <= number <= highest:
        raise NotFound(NO_SUCH_PAGE)
    return number


def _title(record: Record) -> str:
    return title_of(current_archive().profiles[record.collection], record.values)
