"""A record's files for staff: their order and captions, and the replacing of one under its name."""

from dataclasses import replace

from flask import Blueprint, current_app, flash, redirect, request, url_for
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue

from indexer.catalogue import Record, StaleRevision
from indexer.errors import BadInput, Conflict, NotFound
from indexer.media.attaching import store_upload
from indexer.media.faults import Fault
from indexer.media.formats import promises_recording
from indexer.media.holdings import holdings_of_one
from indexer.media.linking import links_of
from indexer.media.names import named_like, subtitles_name
from indexer.media.store import Original
from indexer.media.subtitles import read_subtitles
from indexer.media.versions import changed_names, replaced_under
from indexer.messages import Message
from indexer.profiles import FileName, file_names
from indexer.profiles.listing import with_files
from portal.context import current_archive
from portal.language import _
from portal.media.leaves import Leaf
from portal.media.opening import NO_SUCH_FILE
from portal.staff.cataloguing.finding import desk_for, record_at
from portal.staff.cataloguing.openings import Change
from portal.staff.cataloguing.saving import Consent, Desk, require_not_deleted
from portal.staff.refusals import form_answer

blueprint = Blueprint("arranging", __name__, url_prefix="/staff")

_RECORD = "<collection>/<identifier:identifier>"
_PER_PAGE = 200


@blueprint.record_once
def _check_the_uploads_token_later(state: BlueprintSetupState) -> None:
    """Checking it reads the whole body, which must wait for the sender's rights and the limit on size."""
    state.app.extensions["csrf"].exempt(file)


@blueprint.app_template_global()
def file_url(endpoint: str, record: Record, name: str) -> str:
    return url_for(endpoint, collection=record.collection, identifier=record.identifier, file=name)


@blueprint.app_template_global()
def changed_files(record: Record) -> dict[int, list[str]]:
    with current_archive().database.reading() as connection:
        return changed_names(connection, record)


@blueprint.route(f"/files/{_RECORD}", methods=["GET", "POST"])
def index(collection: str, identifier: str) -> ResponseReturnValue:
    desk = desk_for(collection)
    record, error = record_at(desk, identifier), None
    named = file_names(desk.profile, record.values)
    start = max(request.args.get("from", 1, type=int), 1) - 1
    if request.method == "POST":
        try:
            _arrange(desk, record, named)
        except (BadInput, Conflict) as refusal:
            error = refusal
        else:
            flash(_("%(identifier)s is saved.", identifier=identifier))
            return redirect(request.url, 303)
    with desk.archive.database.reading() as connection:
        stored = {name for name, row in links_of(connection, record).items() if row.checksum}
    return form_answer(
        "staff/files/index.html",
        error,
        profile=desk.profile,
        record=record,
        listed=list(enumerate(named, 1))[start : start + _PER_PAGE],
        starts=range(1, len(named) + 1, _PER_PAGE),
        start=start + 1,
        held={file.name: file for file in holdings_of_one(desk.archive, record).files},
        unlisted=sorted(stored - {name for file in named for name in (file.name, subtitles_name(file.name))}),
        typed=request.form if isinstance(error, BadInput) else {},
        Leaf=Leaf,
    )


@blueprint.route(f"/file/{_RECORD}", methods=["GET", "POST"])
def file(collection: str, identifier: str) -> ResponseReturnValue:
    desk, name = desk_for(collection), request.args.get("file", "")
    record, error = record_at(desk, identifier), None
    if name not in (file.name for file in file_names(desk.profile, record.values)):
        raise NotFound(NO_SUCH_FILE)
    if request.method == "POST":
        request.max_content_length = desk.archive.settings.file_size_limit + 1_000_000
        current_app.extensions["csrf"].protect()
        try:
            desk.attach(record, *_chosen(desk, record, name), _consent())
        except (BadInput, Conflict) as refusal:
            error = refusal
        else:
            flash(_("%(identifier)s is saved.", identifier=name))
            return redirect(request.url, 303)
    with desk.archive.database.reading() as connection:
        links, replaced = links_of(connection, record), replaced_under(connection, record, name)
    return form_answer(
        "staff/files/file.html",
        error,
        profile=desk.profile,
        record=record,
        file=next(file for file in holdings_of_one(desk.archive, record).files if file.name == name),
        subtitles=subtitles_name(name) if promises_recording(name) else None,
        stored={name for name, row in links.items() if row.checksum},
        replaced=replaced,
        Leaf=Leaf,
    )


def _consent() -> Consent:
    return Consent(request.form.get("revision", 0, type=int))


def _arrange(desk: Desk, record: Record, named: list[FileName]) -> None:
    consent = _consent()
    if consent.revision != record.revision:
        raise StaleRevision(record)
    stay, moved = [], []
    for place, file in enumerate(named, 1):
        wanted = request.form.get(f"place-{place}", str(place)).strip()
        if not (wanted.isdecimal() and len(wanted) < 7):
            raise BadInput(Message("The place of %(name)s must be a whole number.", name=file.name))
        caption = request.form.get(f"caption-{place}", file.caption)
        if caption != file.caption:
            file = replace(file, caption=" ".join(caption.replace("\0", " ").split()))
        if int(wanted) == place:
            stay.append(file)
        else:
            moved.append((int(wanted), file))
    # A file lands at the place that was typed for it, and the others close up around it.
    last = -1
    for place, file in sorted(moved, key=lambda pair: pair[0]):
        stay.insert(last := max(place - 1, last + 1), file)
    require_not_deleted(record)
    desk.apply(record, Change(with_files(desk.profile, record.values, stay), record.withheld), consent)


def _chosen(desk: Desk, record: Record, name: str) -> tuple[str, Original]:
    """The name to attach under, and the upload or the earlier original."""
    if (number := request.form.get("restore", type=int)) is not None:
        with desk.archive.database.reading() as connection:
            for earlier in replaced_under(connection, record, name):
                if earlier.number == number:
                    return name, replace(earlier.original, store=desk.archive.files)
        raise NotFound(NO_SUCH_FILE)
    upload = request.files.get("file") or request.files.get("subtitles")
    if not upload:
        raise BadInput(Message("Choose a file first."))
    original = store_upload(desk.archive, upload.stream, upload.filename or "")
    if upload.name == "file":
        return name, original
    if not read_subtitles(desk.archive.files.original(original.checksum)):
        raise BadInput(Fault.NO_SUBTITLES.cause)
    listed = named_like(name, (file.name for file in file_names(desk.profile, record.values)))
    return listed[0] if listed else subtitles_name(name), original
