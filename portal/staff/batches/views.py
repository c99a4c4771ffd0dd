"""The pages for changing many records at once: the form, the preview, and the log with its undoing."""

from dataclasses import replace

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response

from indexer.catalogue.batch import BatchKind
from indexer.catalogue.batch_log import logged_batch, logged_batches
from indexer.catalogue.tables import batch_log
from indexer.editing import FIELD_EDITS, STATE_EDITS, Edit, editable_fields
from indexer.errors import BadInput, NotFound
from indexer.harvest.intake import AUTHOR as HARVESTER
from indexer.messages import Message
from portal.context import current_archive, current_viewer, require_staff
from portal.staff.batches import jobs
from portal.staff.batches.selections import Selection, select
from portal.staff.imports.job import Job
from portal.staff.imports.job_pages import as_ticked, discard_job, findings_page, progress_page
from portal.staff.imports.store import JobFolder, recent_jobs

blueprint = Blueprint("batches", __name__, url_prefix="/staff/batches")

PAGE_SIZE = 50
_KINDS = {
    BatchKind.SET: Message("Set a field"),
    BatchKind.ADD: Message("Add a value"),
    BatchKind.REMOVE: Message("Remove a value"),
    BatchKind.REPLACE: Message("Replace a value"),
    BatchKind.WITHHOLD: Message("Withhold the records"),
    BatchKind.RELEASE: Message("Release the records"),
    BatchKind.DELETE: Message("Delete the records"),
    BatchKind.IMPORT: Message("Import of a file"),
    BatchKind.UNDO: Message("Undoing"),
}


@blueprint.context_processor
def _names() -> dict[str, object]:
    return {"KINDS": _KINDS, "profiles": current_archive().profiles}


@blueprint.get("")
def index() -> str:
    viewer, archive = require_staff(), current_archive()
    # A harvest is a batch for each page, and the provider would only send the records again.
    conditions = [batch_log.c.author != HARVESTER]
    if 0 < (before := request.args.get("before", 0, type=int)) < 2**62:
        conditions.append(batch_log.c.id < before)
    with archive.database.reading() as connection:
        found = logged_batches(connection, viewer, *conditions, most=PAGE_SIZE + 1)
    return render_template(
        "staff/batches/index.html",
        batches=found[:PAGE_SIZE],
        has_more=len(found) > PAGE_SIZE,
        unfinished=[job for job in recent_jobs(archive.settings.home) if _is_own(job) and not job.is_saved],
    )


@blueprint.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    viewer, archive = require_staff(), current_archive()
    selection = select(archive, viewer, request.args.get("source", ""), request.args.get("query", ""))
    if request.method == "GET":
        return _form(selection)
    try:
        return _to(jobs.preview_edit(archive, viewer, selection, _typed_edit()))
    except BadInput as error:
        return _form(selection, error), 422


@blueprint.post("/undo/<int:number>")
def undo(number: int) -> Response:
    viewer, archive = require_staff(), current_archive()
    with archive.database.reading() as connection:
        batch = logged_batch(connection, viewer, number)
    return _to(jobs.preview_undoing(archive, viewer, batch))


@blueprint.get("/<token>")
def show(token: str) -> Response:
    folder = _open(token)
    is_running, job = folder.is_running(), folder.load()
    if is_running:
        return progress_page("staff/batches/progress.html", job=job)
    return findings_page("staff/batches/show.html", folder, job, edit=jobs.edit_of(job))


@blueprint.post("/<token>/confirm")
def confirm(token: str) -> Response:
    """With no digest, it previews again."""
    folder, digest = _open(token), request.form.get("digest")
    job = folder.load()
    if not folder.is_running():
        options = replace(as_ticked(job.options), dry_run=digest is None, previewed=digest)
        jobs.run(current_archive(), current_viewer(), folder, options)
    return _to(job)


@blueprint.post("/<token>/discard")
def discard(token: str) -> Response:
    discard_job(_open(token))
    return redirect(url_for(".index"), 303)


def _form(selection: Selection, error: BadInput | None = None) -> str:
    profiles = current_archive().profiles
    return render_template(
        "staff/batches/new.html",
        counts=selection.counts,
        fields={key: editable_fields(profiles[key]) for key in selection.counts},
        FIELD_EDITS=FIELD_EDITS,
        STATE_EDITS=STATE_EDITS,
        error=error,
    )


def _typed_edit() -> Edit:
    form = request.form
    if form.get("kind") not in (*FIELD_EDITS, *STATE_EDITS):
        raise BadInput(Message("Choose what is to be done."))
    if (kind := BatchKind(form["kind"])) in STATE_EDITS:
        return Edit(kind)
    collection, _, column = form.get("field", "").partition(":")
    old, new, qualifier = (form.get(name, "").replace("\r\n", "\n") for name in ("old", "new", "qualifier"))
    return Edit(kind, collection, column, "", old, new, qualifier, "inside" in form)


def _is_own(job: Job) -> bool:
    """Its findings quote records, so it is closed to its author too once they lose a collection."""
    viewer = current_viewer()
    return (
        bool(job.change) and job.options.author == viewer.name and all(map(viewer.is_staff_of, job.selected))
    )


def _open(token: str) -> JobFolder:
    require_staff()
    try:
        if _is_own((folder := JobFolder(current_archive().settings.home, token)).load()):
            return folder
    except NotFound:
        pass
    raise NotFound(Message("There is no such preview of yours. Previews are kept for a week."))


def _to(job: Job) -> Response:
    return redirect(url_for(".show", token=job.token), 303)
