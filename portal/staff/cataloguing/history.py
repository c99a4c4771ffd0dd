"""A record's revisions, and the changes of its state: restoring, withholding, deleting and their undoing."""

from dataclasses import replace
from itertools import zip_longest

from flask import Blueprint, flash, redirect, render_template, request
from flask.typing import ResponseReturnValue

from indexer.catalogue import Record
from indexer.catalogue.forwarding import with_present_identifiers
from indexer.errors import Conflict, Unavailable
from portal.language import _
from portal.links import record_url
from portal.problems import problem
from portal.staff.cataloguing.comparison import differences, pairs
from portal.staff.cataloguing.finding import desk_for, record_at, revision_of, staff_url
from portal.staff.cataloguing.openings import Change, count_parts, opening_of
from portal.staff.cataloguing.saving import Consent, Desk, require_not_deleted
from portal.staff.refusals import form_answer, reason

blueprint = Blueprint("history", __name__, url_prefix="/staff")

_RECORD = "<collection>/<identifier:identifier>"


@blueprint.errorhandler(Unavailable)
def _say_it_was_not_done(error: Unavailable) -> ResponseReturnValue:
    """The usual "nothing is lost" would let staff believe that a record is withheld."""
    return problem(503, reason(error))


@blueprint.get(f"/history/{_RECORD}")
def index(collection: str, identifier: str) -> str:
    desk, record = _open(collection, identifier)
    revisions = desk.archive.catalogue.history(desk.viewer, record)
    steps = [
        (after, before, differences(desk.profile, before.values, after.values) if before else [])
        for after, before in zip_longest(revisions, revisions[1:])
    ]
    return render_template("staff/cataloguing/history.html", profile=desk.profile, record=record, steps=steps)


@blueprint.get(f"/revision/{_RECORD}")
def revision(collection: str, identifier: str) -> str:
    desk, record = _open(collection, identifier)
    shown = revision_of(desk, record, request.args.get("revision", record.revision, type=int))
    before = revision_of(desk, record, shown.number - 1).values if shown.number > 1 else {}
    return render_template(
        "staff/cataloguing/revision.html",
        profile=desk.profile,
        record=record,
        revision=shown,
        pairs=pairs(desk.profile, before, shown.values),
    )


@blueprint.route(f"/restore/{_RECORD}", methods=["GET", "POST"])
def restore(collection: str, identifier: str) -> ResponseReturnValue:
    """Brings back the fields alone: an old revision never lifts a later withholding."""
    desk, record = _open(collection, identifier)
    require_not_deleted(record)
    earlier = revision_of(desk, record, request.args.get("revision", type=int))
    title = _("Restore revision %(number)s", number=earlier.number)
    done = _("Revision %(number)s is restored.", number=earlier.number)
    with desk.archive.database.reading() as connection:
        values = with_present_identifiers(connection, desk.profile, record, earlier.values)
    return _ask_then_apply(desk, record, replace(_state(record), values=values), title, done)


@blueprint.post(f"/withhold/{_RECORD}")
def withhold(collection: str, identifier: str) -> ResponseReturnValue:
    desk, record = _open(collection, identifier)
    return _done(desk.withhold(record), _("The record is withheld: only staff can see it."))


@blueprint.route(f"/release/{_RECORD}", methods=["GET", "POST"])
def release(collection: str, identifier: str) -> ResponseReturnValue:
    desk, record = _open(collection, identifier)
    change = replace(_state(record), withheld=False)
    return _ask_then_apply(desk, record, change, _("Lift the withholding"), _("The withholding is lifted."))


@blueprint.route(f"/delete/{_RECORD}", methods=["GET", "POST"])
def delete(collection: str, identifier: str) -> ResponseReturnValue:
    desk, record = _open(collection, identifier)
    change = replace(_state(record), deleted=True)
    return _ask_then_apply(desk, record, change, _("Delete the record"), _("The record is deleted."))


@blueprint.route(f"/undelete/{_RECORD}", methods=["GET", "POST"])
def undelete(collection: str, identifier: str) -> ResponseReturnValue:
    desk, record = _open(collection, identifier)
    change = Change(record.values, record.withheld or "withheld" in request.form)
    return _ask_then_apply(desk, record, change, _("Undo the deletion"), _("The record is back."))


def _open(collection: str, identifier: str) -> tuple[Desk, Record]:
    desk = desk_for(collection)
    return desk, record_at(desk, identifier)


def _state(record: Record) -> Change:
    return Change(record.values, record.withheld, record.deleted)


def _ask_then_apply(desk: Desk, record: Record, change: Change, title: str, done: str) -> ResponseReturnValue:
    error = None
    if request.method == "POST":
        consent = Consent(request.form.get("revision", 0, type=int), request.form.get("confirmation", ""))
        try:
            return _done(desk.apply(record, change, consent), done)
        except (Conflict, Unavailable) as refusal:
            error = refusal
    with desk.archive.database.reading() as connection:
        opening, parts = opening_of(connection, desk.profile, record, change), count_parts(connection, record)
    return form_answer(
        "staff/cataloguing/confirm.html",
        error,
        title=title,
        profile=desk.profile,
        record=record,
        change=change,
        pairs=differences(desk.profile, record.values, change.values),
        opening=opening,
        parts=parts,
    )


def _done(record: Record, news: str) -> ResponseReturnValue:
    flash(news)
    return redirect(staff_url(".index", record) if record.deleted else record_url(record), 303)
