"""Lets staff correct or hide the text that was read from a page or heard in a passage."""

from dataclasses import dataclass

import sqlalchemy as sa
from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from indexer.catalogue import Record
from indexer.errors import BadInput, Conflict, NotAllowed, NotFound, Unavailable
from indexer.media.addresses import segment
from indexer.media.corrections import collections_holding, correct, hide, revisions_of
from indexer.media.holdings import HeldFile
from indexer.media.pages import page_as_read
from indexer.media.subtitles import tidied
from indexer.media.transcripts import has_passage, passages_as_read
from indexer.messages import Message
from portal.language import _
from portal.media.leaves import Leaf, leaves_of
from portal.media.opening import NO_SUCH_FILE, NO_SUCH_PAGE, open_file
from portal.media.players import Player, players_of
from portal.staff.cataloguing.finding import desk_for
from portal.staff.cataloguing.saving import Desk
from portal.staff.refusals import form_answer

blueprint = Blueprint("correcting", __name__, url_prefix="/staff")

_FILE = "<collection>/<identifier:identifier>/<name>"
_LONGEST_TEXT = 100_000
_SHARED = Message(
    "The same file also belongs to a collection that you do not catalogue. "
    "Ask an administrator to change its text."
)


@dataclass(frozen=True, slots=True)
class _Part:
    """A page, or a passage."""

    checksum: str
    number: int
    as_read: str
    #: Where to go after saving, and the part that follows.
    back: str
    following: int | None
    leaf: Leaf | None = None
    player: Player | None = None


@blueprint.app_template_global()
def correcting_url(record: Record, file: HeldFile, part: int | None = None) -> str:
    endpoint = "correcting.transcript" if part is None else "correcting.edit"
    return url_for(
        endpoint,
        collection=record.collection,
        identifier=record.identifier,
        name=segment(file.name),
        part=part,
    )


@blueprint.route(f"/transcript/{_FILE}", methods=["GET", "POST"])
def transcript(collection: str, identifier: str, name: str) -> ResponseReturnValue:
    desk, record, file = _open(collection, identifier, name)
    player = next(iter(players_of(record, [file])), None)
    if player is None:
        raise NotFound(NO_SUCH_FILE)
    if request.method == "GET":
        return render_template(
            "staff/files/transcript.html", profile=desk.profile, record=record, player=player
        )
    checksum, ticked = player.transcript.checksum, set(request.form.getlist("part", type=int))
    with desk.archive.catalogue.writing(desk.viewer.name) as writer:
        _require_all_collections(desk, writer.connection, checksum)
        hidden = [passage.begins for passage in player.transcript.passages if passage.begins in ticked]
        for number in hidden:
            hide(writer, desk.viewer.name, checksum, number)
    desk.archive.index.try_catch_up()
    flash(_("Passages hidden: %(count)s.", count=len(hidden)))
    return redirect(correcting_url(record, file), 303)


@blueprint.route(f"/text/{_FILE}", methods=["GET", "POST"])
def edit(collection: str, identifier: str, name: str) -> ResponseReturnValue:
    desk, record, file = _open(collection, identifier, name)
    with desk.archive.database.reading() as connection:
        part = _part(connection, record, file, request.args.get("part", -1, type=int))
    error = None
    if request.method == "POST":
        try:
            _save(desk, part)
        except (BadInput, Conflict, NotAllowed, Unavailable) as refusal:
            error = refusal
        else:
            flash(_("The text is saved."))
            goes_on = "next" in request.form and part.following is not None
            return redirect(correcting_url(record, file, part.following) if goes_on else part.back, 303)
    with desk.archive.database.reading() as connection:
        revisions = revisions_of(connection, part.checksum, part.number)
    return form_answer(
        "staff/files/text.html",
        error,
        profile=desk.profile,
        record=record,
        part=part,
        revisions=revisions,
    )


def _open(collection: str, identifier: str, name: str) -> tuple[Desk, Record, HeldFile]:
    desk = desk_for(collection)
    return desk, *open_file(collection, identifier, name)


def _part(connection: sa.Connection, record: Record, file: HeldFile, number: int) -> _Part:
    for leaf in leaves_of(record, [file]):
        if leaf.page == number:
            following = number + 1 if number < file.page_count else None
            as_read = page_as_read(connection, file.checksum, number)
            return _Part(file.checksum, number, as_read, leaf.url(), following, leaf=leaf)
    for player in players_of(record, [file]):
        checksum = file.subtitles or file.checksum
        read = {passage.begins: passage.text for passage in passages_as_read(connection, checksum)}
        if number in read:
            following = min((begins for begins in read if begins > number), default=None)
            back = f"{correcting_url(record, file)}#at-{number}"
            return _Part(checksum, number, read[number], back, following, player=player)
    raise NotFound(NO_SUCH_PAGE)


def _save(desk: Desk, part: _Part) -> None:
    text: str | None = tidied(request.form.get("text", ""))
    is_hidden = "hidden" in request.form
    if len(text or "") > _LONGEST_TEXT:
        raise BadInput(Message("The text is longer than %(limit)s characters.", limit=f"{_LONGEST_TEXT:,}"))
    with desk.archive.catalogue.writing(desk.viewer.name) as writer:
        _require_all_collections(desk, writer.connection, part.checksum)
        if (restored := request.form.get("restore", type=int)) is not None:
            # As with a record, an earlier revision never lifts a later hiding.
            earlier = revisions_of(writer.connection, part.checksum, part.number)
            text = next((revision.text for revision in earlier if revision.revision == restored), None)
        elif not text or (is_hidden and text == tidied(part.as_read)):
            text, is_hidden = None, True
        # A passage that nobody has corrected yet gives way to a new transcription.
        if part.player and not has_passage(writer.connection, part.checksum, part.number):
            raise Conflict(Message("The recording has been transcribed again. Open its transcript anew."))
        seen = request.form.get("revision", 0, type=int)
        correct(
            writer, desk.viewer.name, part.checksum, part.number, text=text, is_hidden=is_hidden, seen=seen
        )
    desk.archive.index.try_catch_up()


def _require_all_collections(desk: Desk, connection: sa.Connection, checksum: str) -> None:
    """Equal files are stored once, and so is their text."""
    if not all(map(desk.viewer.is_staff_of, collections_holding(connection, checksum))):
        raise NotAllowed(_SHARED)
