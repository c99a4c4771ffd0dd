"""Serves originals, page images and converted recordings."""

import re
from pathlib import Path, PurePosixPath
from typing import Any

from flask import Blueprint, Response, request, send_file

from indexer.errors import NotFound
from indexer.media.formats import UNKNOWN, Kind
from indexer.media.sizes import Size
from indexer.media.store import FileStore
from portal.context import current_archive
from portal.media.opening import NO_SUCH_FILE, open_file, open_page

blueprint = Blueprint("files", __name__)

_RUNS_NOTHING = "default-src 'none'; sandbox"
#: Browsers' PDF readers do not start in a sandbox. They keep a PDF's own scripts away from our origin.
_SHOWS_A_PDF = "default-src 'none'; object-src 'self'; frame-ancestors 'self'"
_LONGEST_PIECE = 4 << 20


def file_store() -> FileStore:
    return FileStore(current_archive().settings.home)


@blueprint.get("/files/<collection>/<identifier:identifier>/<name>")
def original(collection: str, identifier: str, name: str) -> Response:
    """Only what is a PDF by its content is shown in the browser; all else is a download."""
    _, file = open_file(collection, identifier, name)
    if not file.has_original:
        raise NotFound(NO_SUCH_FILE)
    is_shown = file.kind is Kind.PDF and "download" not in request.args
    response = _send(
        file_store().original(file.checksum),
        UNKNOWN if file.kind is Kind.OTHER else file.media_type,
        as_attachment=not is_shown,
        download_name=re.sub(r"[\0-\x1f\x7f\\]", "_", PurePosixPath(file.name).name),
        etag=file.checksum,
    )
    response.headers["Content-Security-Policy"] = _SHOWS_A_PDF if is_shown else _RUNS_NOTHING
    return response


@blueprint.get(
    f"/images/<collection>/<identifier:identifier>/<name>/<int:page>/<any({','.join(Size)}):size>.jpg"
)
def image(collection: str, identifier: str, name: str, page: int, size: str) -> Response:
    _, file = open_page(collection, identifier, name, page)
    return _send(file_store().image(file.checksum, page, Size(size)), "image/jpeg")


@blueprint.get("/streams/<collection>/<identifier:identifier>/<name>")
def stream(collection: str, identifier: str, name: str) -> Response:
    _, file = open_file(collection, identifier, name)
    if not file.is_playable:
        raise NotFound(NO_SUCH_FILE)
    # A player asks for all the rest and then stops reading, which would tie up a thread for an hour.
    if rest := re.fullmatch(r"bytes=([0-9]{1,15})-", request.environ.get("HTTP_RANGE", "")):
        request.environ["HTTP_RANGE"] += str(int(rest[1]) + _LONGEST_PIECE - 1)
    name = re.sub(r"[^\w.-]", "_", PurePosixPath(file.name).stem)
    return _send(file_store().stream(file.checksum), f"{file.kind}/mp4", download_name=f"{name}.mp4")


def _send(path: Path, media_type: str, **options: Any) -> Response:
    # Werkzeug refuses several ranges at once; answering with the whole file is allowed.
    if "," in request.environ.get("HTTP_RANGE", ""):
        del request.environ["HTTP_RANGE"]
    try:
        response = send_file(path, media_type, **options)
    except FileNotFoundError:
        raise NotFound(NO_SUCH_FILE) from None
    response.headers["Accept-Ranges"] = "bytes"
    return response
