"""The IIIF routes, behind the same rule as the files themselves."""

import hashlib
from functools import partial
from urllib.parse import urlencode

import orjson
import sqlalchemy as sa
from flask import Blueprint, Response, redirect, request
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response as BaseResponse

from indexer.errors import NotFound
from indexer.media.holdings import HeldFile
from indexer.media.pages import page_sizes
from indexer.media.tables import file_pages
from indexer.messages import Message
from portal.context import current_archive, current_viewer, profile_or_404
from portal.iiif import documents
from portal.iiif.collection import collection_of
from portal.iiif.content_search import HitPage, hits_in, version_1, version_2
from portal.iiif.cutting import cut
from portal.iiif.image_request import FORMATS, Unsupported, read_request
from portal.media.leaves import leaves_of
from portal.media.opening import NO_SUCH_PAGE, open_files, open_page
from portal.media.players import players_of
from portal.problems import problem
from portal.query.meaning import interpret
from portal.query.parser import parse
from portal.search.marking import Marker
from portal.search.parameters import read_state

blueprint = Blueprint("iiif", __name__)

_SERVICE = "/iiif-image/<collection>/<identifier:identifier>/<name>/<int:page>"
_NOT_OFFERED = Message("This image service does not enlarge images.")


@blueprint.get("/iiif/<collection>/<identifier:identifier>/manifest.json")
def manifest(collection: str, identifier: str) -> BaseResponse:
    archive = current_archive()
    record, files = open_files(collection, identifier)
    leaves, players = leaves_of(record, files), players_of(record, files)
    if not (leaves or players):
        raise NotFound(NO_SUCH_PAGE)
    with archive.database.reading() as connection:
        sizes = page_sizes(connection, {file.checksum for file in files})
        is_vertical = _is_mostly_vertical(connection, {leaf.file.checksum for leaf in leaves})
    document = documents.manifest(
        archive.profiles[collection], leaves, sizes, players, is_vertical=is_vertical
    )
    return _linked_data(document, documents.PRESENTATION_CONTEXT)


@blueprint.get("/iiif/<collection>/collection.json")
def manifests(collection: str) -> BaseResponse:
    page = request.args.get("page", 0, type=int) if "page" in request.args else None
    document = collection_of(current_archive(), current_viewer(), profile_or_404(collection), page)
    return _linked_data(document, documents.PRESENTATION_CONTEXT)


@blueprint.get("/iiif-search/<any('1', '2'):version>/<collection>/<identifier:identifier>")
def search(version: str, collection: str, identifier: str) -> BaseResponse:
    archive = current_archive()
    record, files = open_files(collection, identifier)
    q = read_state(MultiDict({"q": request.args.get("q", "")}), archive.profiles).q
    marker = Marker(interpret(parse(q), archive.synonyms, exact=False))
    with archive.database.reading() as connection:
        hits = list(hits_in(connection, record, files, marker))

    def url(page: int | None) -> str:
        query = urlencode({"q": q} | ({"page": str(page)} if page else {}))
        return f"{documents.search_url(record, int(version))}?{query}"

    ignored = [name for name in ("motivation", "date", "user") if name in request.args]
    page = HitPage(hits, request.args.get("page", 1, type=int), url, ignored)
    write = version_2 if version == "2" else version_1
    return _linked_data(write(page), documents.SEARCH_CONTEXT.format(version))


@blueprint.get(_SERVICE)
def service(collection: str, identifier: str, name: str, page: int) -> BaseResponse:
    record, file = open_page(collection, identifier, name, page)
    return redirect(f"{documents.service_url(record, file, page)}/info.json", 303)


@blueprint.get(f"{_SERVICE}/info.json")
def information(collection: str, identifier: str, name: str, page: int) -> BaseResponse:
    record, file = open_page(collection, identifier, name, page)
    document = documents.image_information(documents.service_url(record, file, page), _full_size(file, page))
    return _linked_data(document, documents.IMAGE_CONTEXT)


@blueprint.get(f"{_SERVICE}/<region>/<size>/<rotation>/<quality>.<extension>")
def image(collection: str, identifier: str, name: str, page: int, **parameters: str) -> Response:
    _, file = open_page(collection, identifier, name, page)
    full = _full_size(file, page)
    wanted = read_request(full, **parameters)
    response = Response(mimetype=FORMATS[wanted.extension][1])
    tag = hashlib.sha256(f"{file.checksum} {page} {wanted}".encode()).hexdigest()
    response.set_etag(tag)
    if request.if_none_match.contains_weak(tag):
        response.status_code = 304
        return response
    try:
        response.data = cut(wanted, full, partial(current_archive().files.image, file.checksum, page))
    except FileNotFoundError:
        raise NotFound(NO_SUCH_PAGE) from None
    return response


@blueprint.errorhandler(Unsupported)
def _not_offered(_: Unsupported) -> Response:
    return problem(501, _NOT_OFFERED)


def _is_mostly_vertical(connection: sa.Connection, checksums: set[str]) -> bool:
    has_text = (file_pages.c.text != "") | (file_pages.c.ocr_text != "")
    chosen = sa.select(file_pages.c.is_vertical).where(file_pages.c.checksum.in_(checksums), has_text)
    pages = connection.scalars(chosen).all()
    return 2 * sum(pages) > len(pages)


def _full_size(file: HeldFile, page: int) -> tuple[int, int]:
    with current_archive().database.reading() as connection:
        sizes = page_sizes(connection, [file.checksum], page)
    if not sizes:
        raise NotFound(NO_SUCH_PAGE)
    return sizes[file.checksum, page]


def _linked_data(document: documents.Json, context: str) -> BaseResponse:
    is_plain = request.accept_mimetypes.best == "application/json"
    content_type = "application/json" if is_plain else f'application/ld+json;profile="{context}"'
    response = Response(orjson.dumps(document), content_type=content_type)
    response.vary.add("Accept")
    response.add_etag()
    return response.make_conditional(request)
