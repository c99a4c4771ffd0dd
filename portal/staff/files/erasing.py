"""Lets an administrator erase a record or a file for good, and shows the log of erasures."""

import logging
import threading

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from indexer.archive import Archive
from indexer.catalogue import StaleRevision
from indexer.erasing import erase_file, erase_records, finish_erasing, is_unfinished
from indexer.erasing.holders import names_erased_with, originals_of, sharers_of, strays_go, strays_of
from indexer.erasing.log import logged_erasures
from indexer.errors import BadInput, Conflict, DiancangError
from indexer.messages import Message
from portal.context import current_archive, require_admin
from portal.language import _, say
from portal.staff.cataloguing.finding import desk_for, record_at
from portal.staff.mentions import mentions_of
from portal.staff.refusals import form_answer

blueprint = Blueprint("erasing", __name__, url_prefix="/staff")
_log = logging.getLogger(__name__)

_PER_PAGE = 100
#: A small archive is clean by then.
_WAIT_SECONDS = 20


@blueprint.route("/erase/<collection>/<identifier:identifier>", methods=["GET", "POST"])
def erase(collection: str, identifier: str) -> ResponseReturnValue:
    viewer, desk, name = require_admin(), desk_for(collection), request.args.get("file")
    archive, record, error = desk.archive, record_at(desk, identifier), None
    with archive.database.reading() as connection:
        names = None if name is None else names_erased_with(connection, record, name)
        held = originals_of(connection, record, names)
        sharers = [other for other in sharers_of(connection, held) if other != (collection, identifier)]
        mentions = [] if names else list(mentions_of(connection, desk.profile, record))
        strays = strays_of(connection, record, names)
    if request.method == "POST":
        try:
            if request.form.get("identifier", "").strip() != identifier:
                raise BadInput(Message("Type the identifier as it is shown. Nothing was erased."))
            if request.form.get("revision", type=int) != record.revision:
                raise StaleRevision(record)
            if name is None:
                erase_records(archive, viewer, collection, [identifier])
            else:
                erase_file(archive, viewer, collection, identifier, name)
        except (BadInput, Conflict) as refusal:
            error = refusal
        else:
            finishing = threading.Thread(target=_finish, args=(archive,), daemon=True)
            finishing.start()
            finishing.join(_WAIT_SECONDS)
            flash(_("It is erased."))
            for mention in mentions:
                flash(say(mention), "warning")
            return redirect(url_for(".log"), 303)
    return form_answer(
        "staff/files/erase.html",
        error,
        profile=desk.profile,
        record=record,
        names=names,
        originals=len(held),
        sharers=sharers,
        mentions=[*mentions, strays_go(strays)] if strays else mentions,
    )


@blueprint.get("/erasures")
def log() -> str:
    require_admin()
    archive, start = current_archive(), min(max(request.args.get("start", 0, type=int), 0), 10**9)
    with archive.database.reading() as connection:
        found = logged_erasures(connection, start, _PER_PAGE + 1)
    return render_template(
        "staff/files/erasures.html",
        erasures=found[:_PER_PAGE],
        rest=start + _PER_PAGE if found[_PER_PAGE:] else None,
        is_unfinished=is_unfinished(archive),
        is_sqlite=archive.database.is_sqlite,
    )


def _finish(archive: Archive) -> None:
    try:
        finish_erasing(archive)
    except DiancangError as error:
        _log.warning("An erasure will be finished later: %s", error)
