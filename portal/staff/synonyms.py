"""The staff's editor for the synonyms file."""

import hashlib

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from indexer.errors import BadInput, Conflict, NotAllowed
from indexer.messages import Message
from portal.context import current_archive, require_staff
from portal.language import _
from portal.staff.refusals import form_answer
from portal.staff.tokens import check_tokens_in_views, require_valid_token

blueprint = Blueprint("synonyms", __name__, url_prefix="/staff/synonyms")
check_tokens_in_views(blueprint)


@blueprint.route("", methods=["GET", "POST"])
def edit() -> ResponseReturnValue:
    if require_staff().collections:
        raise NotAllowed(
            Message("Synonyms apply to every collection, so only staff of them all may edit them.")
        )
    archive = current_archive()
    if request.method != "POST":
        stored = archive.synonyms.read()
        return render_template("staff/synonyms.html", text=stored, version=_version(stored))
    text = request.form.get("text", "")
    with archive.database.lock("synonyms"):
        stored = archive.synonyms.read()
        if request.form.get("version") != _version(stored):
            conflict = Conflict(Message("Someone changed the list after you opened it. Nothing was saved."))
            return _refused(conflict, text, stored, theirs=stored)
        try:
            require_valid_token()
            archive.synonyms.save(text)
        except BadInput as error:
            return _refused(error, text, stored)
    flash(_("The synonyms are saved, and searches use them now."))
    return redirect(url_for(".edit"), 303)


def _refused(error: BadInput | Conflict, text: str, stored: str, **context: str) -> ResponseReturnValue:
    return form_answer("staff/synonyms.html", error, text=text, version=_version(stored), **context)


def _version(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
