"""The pages of an import by upload: choose files, see the preview, match columns, confirm."""

import time
from dataclasses import replace

from flask import (
    Blueprint,
    abort,
    current_app,
    flash,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.blueprints import BlueprintSetupState
from werkzeug import Response

from indexer.errors import BadInput
from indexer.importing.columns import ColumnMatcher
from indexer.importing.history_columns import CREATED_AT_COLUMN, CREATED_BY_COLUMN
from indexer.readers import limits
from portal.context import current_archive, current_viewer, profile_or_404, require_staff
from portal.language import _
from portal.staff.imports import runner
from portal.staff.imports.job import Job
from portal.staff.imports.job_pages import as_ticked, discard_job, findings_page, progress_page
from portal.staff.imports.scans import keep_scans
from portal.staff.imports.store import JobFolder, recent_jobs, remove_old_jobs

blueprint = Blueprint("imports", __name__, url_prefix="/staff/imports")

#: The value of a column's list while nobody has chosen for it.
_UNDECIDED = "?"
_RECENT_JOBS = 10
_SWEEP_SECONDS = 3600


@blueprint.record_once
def _check_the_uploads_token_later(state: BlueprintSetupState) -> None:
    """Checking it reads the whole body, which must wait for the sender's rights and the limit on size."""
    state.app.extensions["csrf"].exempt(upload)


@blueprint.before_app_request
def _sweep_hourly() -> None:
    """On any request: an abandoned upload holds closed records, and nobody may come back to these pages."""
    if (now := time.monotonic()) >= current_app.extensions.get("next_sweep", 0):
        current_app.extensions["next_sweep"] = now + _SWEEP_SECONDS
        remove_old_jobs(current_archive().settings.home)


@blueprint.get("")
def index() -> str:
    viewer, archive = require_staff(), current_archive()
    profiles = viewer.own(archive.profiles)
    jobs = [job for job in recent_jobs(archive.settings.home) if job.collection in profiles]
    return render_template("staff/imports/index.html", profiles=profiles, jobs=jobs[:_RECENT_JOBS])


@blueprint.post("")
def upload() -> Response:
    require_staff()
    request.max_content_length = limits.FILE_BYTES
    key = profile_or_404(request.form.get("collection", "")).key
    viewer, archive = require_staff(key), current_archive()
    current_app.extensions["csrf"].protect()
    files = [file for file in request.files.getlist("files") if file.filename]
    if not files:
        flash(_("Choose at least one file to import."), "error")
        return redirect(url_for(".index", collection=key), 303)
    folder = JobFolder.create(archive.settings.home, key, viewer.name, files)
    try:
        keep_scans(folder.scans, request.files.getlist("scans"), request.files.getlist("folder"))
    except BadInput:
        folder.remove()
        raise
    job = folder.load()
    runner.start(archive, folder, replace(job.options, withheld="withheld" in request.form))
    return _back_to(job)


@blueprint.get("/<token>")
def show(token: str) -> Response:
    folder = _open(token)[0]
    is_running = folder.is_running()
    # Read after the lock was looked at: a job that has just ended must not seem interrupted.
    job = folder.load()
    profile = profile_or_404(job.collection)
    if is_running:
        return progress_page("staff/imports/progress.html", job=job, profile=profile)
    return findings_page(
        "staff/imports/show.html",
        folder,
        job,
        profile=profile,
        undecided=_UNDECIDED,
        origins=(CREATED_BY_COLUMN, CREATED_AT_COLUMN),
    )


@blueprint.post("/<token>/check")
def check(token: str) -> Response:
    folder, job = _open(token)
    matcher = ColumnMatcher(profile_or_404(job.collection))
    chosen = (
        (column.name, request.form.get(f"column-{at}", _UNDECIDED)) for at, column in enumerate(job.columns)
    )
    options = replace(
        job.options,
        dry_run=True,
        previewed=None,
        columns={name: ours for name, ours in chosen if ours not in (_UNDECIDED, matcher.recognise(name))},
        encoding=request.form.get("encoding") or None,
        sheet=request.form.get("sheet", "").strip() or None,
        restore_deleted="restore_deleted" in request.form,
        withheld="withheld" in request.form,
    )
    runner.start(current_archive(), folder, options)
    return _back_to(job)


@blueprint.post("/<token>/confirm")
def confirm(token: str) -> Response:
    folder, job = _open(token)
    if not folder.is_running():
        options = replace(
            as_ticked(job.options),
            author=current_viewer().name,
            dry_run=False,
            previewed=request.form.get("digest", ""),
        )
        runner.start(current_archive(), folder, options)
    return _back_to(job)


@blueprint.post("/<token>/discard")
def discard(token: str) -> Response:
    discard_job(_open(token)[0])
    return redirect(url_for(".index"), 303)


def _open(token: str) -> tuple[JobFolder, Job]:
    require_staff()
    folder = JobFolder(current_archive().settings.home, token)
    job = folder.load()
    require_staff(job.collection)
    if job.change:
        abort(404)
    return folder, job


def _back_to(job: Job) -> Response:
    return redirect(url_for(".show", token=job.token), 303)
