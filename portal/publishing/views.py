"""The addresses that crawlers, feed readers and browsers look for."""

from flask import Blueprint, Response, abort, request, url_for
from lxml import etree

from portal.context import current_archive, current_viewer
from portal.links import absolute
from portal.publishing import sitemap
from portal.publishing.elements import Element
from portal.publishing.feed import ATOM_TYPE, OPENSEARCH_TYPE, atom_feed, opensearch_description
from portal.search.parameters import read_state
from portal.search.service import Search
from portal.search.state import SearchState

blueprint = Blueprint("publishing", __name__)

#: Each of these takes filters, whose combinations never end. The sitemap leads to every record instead.
_ENDLESS = (
    "/search",
    "/advanced",
    "/cite/",
    "/feed.atom",
    "/api/v1/search",
    "/api/v1/facets/",
    "/iiif-search/",
)


@blueprint.get("/robots.txt")
def robots() -> Response:
    closed = [f"Disallow: {request.script_root}{path}" for path in _ENDLESS]
    lines = ["User-agent: *", *closed, "", f"Sitemap: {absolute(url_for('.sitemap_index'))}", ""]
    return Response("\n".join(lines), mimetype="text/plain")


@blueprint.get("/sitemap.xml")
def sitemap_index() -> Response:
    # The schema allows no index without an entry.
    numbers = list(sitemap.part_numbers(current_archive())) or abort(404)
    return _xml(sitemap.index_of([absolute(url_for(".sitemap_part", number=number)) for number in numbers]))


# At the root, because a sitemap may list only addresses below its own folder.
@blueprint.get("/sitemap-<int(max=1000000000000):number>.xml")
def sitemap_part(number: int) -> Response:
    return _xml(sitemap.part_of(sitemap.part_records(current_archive(), number) or abort(404)))


@blueprint.get("/feed.atom")
def feed() -> Response:
    archive = current_archive()
    search = Search(archive, current_viewer(), read_state(request.args, archive.profiles))
    return _xml(atom_feed(search.results((), with_timeline=False)), ATOM_TYPE)


@blueprint.app_template_global()
def feed_url(state: SearchState) -> str:
    """Newest first, so that a subscriber sees each record that is added."""
    return state.sorted_by("-added").url(url_for("publishing.feed"))


@blueprint.get("/opensearch.xml")
def opensearch() -> Response:
    return _xml(opensearch_description(), OPENSEARCH_TYPE)


def _xml(root: Element, media_type: str = "application/xml") -> Response:
    response = Response(etree.tostring(root, xml_declaration=True, encoding="UTF-8"), mimetype=media_type)
    response.add_etag()
    response.make_conditional(request)
    return response
