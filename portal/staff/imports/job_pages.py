"""What the pages of an upload and those of a change to many records have in common."""

from dataclasses import replace

from flask import make_response, render_template, request
from werkzeug.wrappers import Response

from indexer.errors import Conflict
from indexer.importing import ImportOptions, Kind
from indexer.messages import Message
from portal.staff.imports.job import Job
from portal.staff.imports.listing import listings, totals
from portal.staff.imports.store import JobFolder

_REFRESH_SECONDS = 2


def progress_page(template: str, **context: object) -> Response:
    response = make_response(render_template(template, **context))
    response.headers["Refresh"] = str(_REFRESH_SECONDS)
    return response


def findings_page(template: str, folder: JobFolder, job: Job, **context: object) -> Response:
    page = render_template(
        template,
        job=job,
        listings=listings(folder, job, request.args.get("kind"), request.args.get("page", 1, type=int)),
        totals=totals(job),
        invalid=job.counts[Kind.INVALID],
        opened=job.counts[Kind.OPENED],
        **context,
    )
    return make_response(page)


def as_ticked(options: ImportOptions) -> ImportOptions:
    """With what staff have agreed to under the preview."""
    form = request.form
    return replace(options, skip_invalid="skip_invalid" in form, allow_opening="allow_opening" in form)


def discard_job(folder: JobFolder) -> None:
    if folder.is_running():
        raise Conflict(Message("This upload is being worked on. Please wait until that has ended."))
    folder.remove()
