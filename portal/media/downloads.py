"""Serves originals, page images, converted recordings and their captions."""

import io
import re
from pathlib import PurePosixPath

from flask import Blueprint, Response, request, send_file

from indexer.errors import NotFound
from indexer.media.formats import UNKNOWN, Kind
from indexer.media.holdings import HeldFile
from indexer.media.sizes import Size
from indexer.media.store import FileStore
from indexer.media.subtitles import as_webvtt
from indexer.media.transcripts import Transcript, corrected_subtitles
from portal.context import current_archive, current_viewer
from portal.language import _
from portal.media.opening import NO_SUCH_FILE, open_file, open_page
from portal.media.players import players_of
from portal.media.sending import send

blueprint = Blueprint("files", __name__)

_RUNS_NOTHING = "default-src 'none'; sandbox"
#: Browsers' PDF readers do not start in a sandbox. They keep a PDF's own scripts away from our origin.
_SHOWS_A_PDF = "default-src 'none'; object-src 'self'; frame-ancestors 'self'"
#: A player asks for all the rest and then stops reading, which would tie up a thread for an hour.
_LONGEST_PIECE = 4 << 20


def file_store() -> FileStore:
    return current_archive().files


@blueprint.get("/files/<collection>/<identifier:identifier>/<name>")
def original(collection: str, identifier: str, name: str) -> Response:
    """Only what is a PDF by its content is shown in the browser; all else is a download."""
    record, file = open_file(collection, identifier, name)
    if not file.has_original:
        raise NotFound(NO_SUCH_FILE)
    if file.kind is Kind.OTHER and not current_viewer().is_staff_of(collection):
        with current_archive().database.reading() as connection:
            corrected = corrected_subtitles(connection, file.checksum)
        if corrected:
            return _as_subtitles(corrected, file)
    is_shown = file.kind is Kind.PDF and "download" not in request.args
    response = send(
        file_store().original(file.checksum),
        UNKNOWN if file.kind is Kind.OTHER else file.media_type,
        record.stamped_at,
        as_attachment=not is_shown,
        download_name=_download_name(file),
        etag=file.checksum,
    )
    response.headers["Content-Security-Policy"] = _SHOWS_A_PDF if is_shown else _RUNS_NOTHING
    return response


def _as_subtitles(transcript: Transcript, file: HeldFile) -> Response:
    """Unlike a scan, their original is the very text that staff have hidden or rewritten."""
    content = io.BytesIO(as_webvtt(transcript.passages).encode())
    name = f"{PurePosixPath(_download_name(file)).stem}.vtt"
    response = send_file(content, "text/vtt", as_attachment=True, download_name=name)
    response.headers["Content-Security-Policy"] = _RUNS_NOTHING
    return response


def _download_name(file: HeldFile) -> str:
    return re.sub(r"[\0-\x1f\x7f\\]", "_", PurePosixPath(file.name).name)


@blueprint.get(
    f"/images/<collection>/<identifier:identifier>/<name>/<int:page>/<any({','.join(Size)}):size>.jpg"
)
def image(collection: str, identifier: str, name: str, page: int, size: str) -> Response:
    record, file = open_page(collection, identifier, name, page)
    return send(file_store().image(file.checksum, page, Size(size)), "image/jpeg", record.stamped_at)


@blueprint.get("/streams/<collection>/<identifier:identifier>/<name>")
def stream(collection: str, identifier: str, name: str) -> Response:
    record, file = open_file(collection, identifier, name)
    if not file.is_playable:
        raise NotFound(NO_SUCH_FILE)
    name = re.sub(r"[^\w.-]", "_", PurePosixPath(file.name).stem)
    path, media_type = file_store().stream(file.checksum), f"{file.kind}/mp4"
    return send(
        path, media_type, record.stamped_at, longest_piece=_LONGEST_PIECE, download_name=f"{name}.mp4"
    )


@blueprint.get("/captions/<collection>/<identifier:identifier>/<name>")
def captions(collection: str, identifier: str, name: str) -> Response:
    record, file = open_file(collection, identifier, name)
    for player in players_of(record, [file]):
        if (transcript := player.transcript).passages:
            note = _("Transcribed by machine") if transcript.is_machine_made else ""
            return Response(as_webvtt(transcript.passages, note), mimetype="text/vtt")
    raise NotFound(NO_SUCH_FILE)
