"""The IIIF routes, behind the same rule as the files themselves."""

import hashlib
from functools import partial

import orjson
from flask import Blueprint, Response, redirect, request
from werkzeug.wrappers import Response as BaseResponse

from indexer.errors import NotFound
from indexer.media.holdings import HeldFile
from indexer.media.pages import page_sizes
from indexer.messages import Message
from portal.context import current_archive
from portal.iiif import documents
from portal.iiif.cutting import cut
from portal.iiif.image_request import FORMATS, Unsupported, read_request
from portal.media.downloads import file_store
from portal.media.opening import NO_SUCH_PAGE, open_page
from portal.media.viewer import open_leaves
from portal.problems import problem

blueprint = Blueprint("iiif", __name__)

_SERVICE = "/iiif-image/<collection>/<identifier:identifier>/<name>/<int:page>"
_NOT_OFFERED = Message("This image service does not enlarge images.")


@blueprint.get("/iiif/<collection>/<identifier:identifier>/manifest.json")
def manifest(collection: str, identifier: str) -> BaseResponse:
    archive = current_archive()
    _, leaves = open_leaves(collection, identifier)
    with archive.database.reading() as connection:
        sizes = page_sizes(connection, {leaf.file.checksum for leaf in leaves})
    document = documents.manifest(archive.profiles[collection], leaves, sizes)
    return _linked_data(document, documents.PRESENTATION_CONTEXT)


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
        response.data = cut(wanted, full, partial(file_store().image, file.checksum, page))
    except FileNotFoundError:
        raise NotFound(NO_SUCH_PAGE) from None
    return response


@blueprint.errorhandler(Unsupported)
def _not_offered(_: Unsupported) -> Response:
    return problem(501, _NOT_OFFERED)


@blueprint.after_request
def _open_to_other_sites(response: Response) -> Response:
    # With *, a browser lets another site read only what it fetched without cookies: what is public.
    response.headers["Access-Control-Allow-Origin"] = "*"
    if request.method == "OPTIONS":
        response.headers["Access-Control-Allow-Headers"] = "Accept"
    return response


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
