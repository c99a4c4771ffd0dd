"""A reading list that needs no account: record numbers in a cookie, checked again at each look."""

import re
from datetime import timedelta

from flask import Blueprint, current_app, redirect, render_template, request, url_for
from werkzeug import Response

from indexer.catalogue import Record
from indexer.errors import BadInput
from indexer.messages import Message
from portal.accounts.returning import return_address
from portal.citing.downloads import download
from portal.context import current_archive, current_viewer
from portal.search.hits import hits_of

blueprint = Blueprint("reading_list", __name__)

#: This many numbers of ten digits stay within the 4 KB that a browser keeps.
MOST_RECORDS = 300
_COOKIE = "reading-list"


@blueprint.app_template_global()
def kept_ids() -> list[int]:
    numbers = re.findall(r"\b[0-9]{1,15}\b", request.cookies.get(_COOKIE, ""))
    return list(dict.fromkeys(map(int, numbers)))[:MOST_RECORDS]


@blueprint.get("/reading-list")
def show() -> str:
    return render_template("citing/reading_list.html", hits=hits_of(_kept(), current_archive().profiles))


@blueprint.get("/reading-list.<any(csv, ris, bib, json):extension>")
def file(extension: str) -> Response:
    records = _kept()
    return download(records, {record.collection for record in records}, "reading-list", extension)


@blueprint.post("/reading-list")
def change() -> Response:
    """The pressed button is `add` or `remove`, with a record as "collection/identifier", or `clear`."""
    ids, anchor = kept_ids(), ""
    if "clear" in request.form:
        ids = []
    else:
        collection, _, identifier = (request.form.get("add") or request.form["remove"]).partition("/")
        record = current_archive().catalogue.get(current_viewer(), collection, identifier)
        ids = _with(ids, record) if "add" in request.form else [kept for kept in ids if kept != record.id]
        anchor = f"#keep-{record.id}"
    response = redirect((return_address() or url_for(".show")) + anchor, 303)
    response.set_cookie(
        _COOKIE,
        ".".join(map(str, ids)),
        max_age=timedelta(days=365),
        path=request.script_root or "/",
        secure=current_app.config["SESSION_COOKIE_SECURE"],
        httponly=True,
        samesite="Lax",
    )
    return response


def _kept() -> list[Record]:
    return current_archive().catalogue.by_ids(current_viewer(), kept_ids())


def _with(ids: list[int], record: Record) -> list[int]:
    if record.id in ids:
        return ids
    if len(ids) >= MOST_RECORDS:
        # Records that have been closed since cannot be removed by hand, so they give way.
        ids = [kept.id for kept in _kept()]
    if len(ids) >= MOST_RECORDS:
        raise BadInput(
            Message(
                "A reading list holds up to %(most)s records. Download it and empty it.", most=MOST_RECORDS
            )
        )
    return [*ids, record.id]
