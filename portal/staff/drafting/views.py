"""The pages. The upload waits as an import's would, and becomes one when the collection is created."""

import hashlib
from dataclasses import replace
from pathlib import Path

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from indexer.drafting.preview import preview_of
from indexer.drafting.roles import PARTS, UNPUBLISHED
from indexer.drafting.saving import check_key, drafted_profile, save_profile
from indexer.drafting.sketch import Sketch, sketch_of
from indexer.drafting.survey import Survey, survey_of
from indexer.drafting.writing import profile_text
from indexer.errors import BadInput, Conflict, NotFound
from indexer.messages import Message
from indexer.profiles import access_of, dates_of, load_profiles, terms, title_of
from indexer.readers import limits
from portal.context import current_archive, require_admin
from portal.language import _, say
from portal.problems import status_of
from portal.staff.drafting.choices import corrected, separators_text
from portal.staff.imports import runner
from portal.staff.imports.store import JobFolder
from portal.staff.refusals import form_answer
from portal.staff.tokens import check_tokens_in_views, require_valid_token

blueprint = Blueprint("drafting", __name__, url_prefix="/staff/new-collection")
check_tokens_in_views(blueprint)

#: The collection of an upload that has none yet. No key can be this, so no list of imports shows it.
_NONE_YET = "*"


@blueprint.route("", methods=["GET", "POST"])
def upload() -> ResponseReturnValue:
    viewer = require_admin()
    if request.method != "POST":
        return render_template("staff/drafting/upload.html")
    request.max_content_length = limits.FILE_BYTES
    folder = None
    try:
        require_valid_token()
        if not (file := request.files.get("file")) or not file.filename:
            raise BadInput(Message("Choose a file."))
        folder = JobFolder.create(current_archive().settings.home, _NONE_YET, viewer.name, [file])
        job = folder.load()
        encoding, sheet = (request.form.get(name, "").strip() or None for name in ("encoding", "sheet"))
        survey = survey_of(folder.uploads(job)[0], encoding, sheet)
    except BadInput as error:
        if folder:
            folder.remove()
        return form_answer("staff/drafting/upload.html", error)
    folder.save(replace(job, options=replace(job.options, encoding=encoding, sheet=sheet)))
    _survey_path(folder).write_bytes(survey.as_json())
    for warning in survey.warnings:
        flash(say(warning), "warning")
    return redirect(url_for(".correct", token=job.token), 303)


@blueprint.route("/<token>", methods=["GET", "POST"])
def correct(token: str) -> ResponseReturnValue:
    require_admin()
    folder = JobFolder(current_archive().settings.home, token)
    if (job := folder.load()).collection != _NONE_YET:
        return redirect(url_for("imports.show", token=token), 303)
    sketch = corrected(sketch_of(_survey(folder)), request.form)
    key = request.form.get("key", "").strip()
    if "create" not in request.form and "discard" not in request.form:
        return _page(sketch, key)
    archive = current_archive()
    try:
        require_valid_token()
        if "discard" in request.form:
            folder.remove()
            return redirect(url_for(".upload"), 303)
        drafted_profile(key, sketch)
        check_key(archive.settings.home, archive.database, key)
        if request.form.get("previewed") != _digest(sketch):
            raise Conflict(
                Message("The preview now shows your corrections. Check it, and create the collection.")
            )
        _create(key, sketch)
    except (BadInput, Conflict) as error:
        return _page(sketch, key, error), status_of(error)
    folder.save(replace(job, collection=key))
    runner.start(archive, folder, job.options)
    flash(_("The collection is created. Check the import below, and confirm it to load the records."))
    return redirect(url_for("imports.show", token=token), 303)


def _create(key: str, sketch: Sketch) -> None:
    archive = current_archive()
    # With a faulty profile in the data folder the portal keeps the earlier ones, and would not take this.
    load_profiles(archive.settings.home)
    save_profile(archive.settings.home, key, profile_text(sketch))


def _page(sketch: Sketch, key: str, error: BadInput | Conflict | None = None) -> str:
    try:
        preview = preview_of(sketch, drafted_profile("draft", sketch))
    except BadInput as fault:
        preview, error = None, fault
    return render_template(
        "staff/drafting/correct.html",
        sketch=sketch,
        key=key,
        error=error,
        preview=preview,
        text=preview and profile_text(sketch),
        digest=preview and _digest(sketch),
        parts=PARTS,
        unpublished=UNPUBLISHED,
        separators_text=separators_text,
        access_of=access_of,
        dates_of=dates_of,
        terms=terms,
        title_of=title_of,
    )


def _digest(sketch: Sketch) -> str:
    """Of all that the preview shows, which the name is not."""
    return hashlib.sha256(profile_text(replace(sketch, name="")).encode()).hexdigest()


def _survey_path(folder: JobFolder) -> Path:
    """Among the uploads, since it holds their values and must go when they do."""
    return folder.uploads(folder.load())[0].parents[1] / "survey.json"


def _survey(folder: JobFolder) -> Survey:
    try:
        return Survey.from_json(_survey_path(folder).read_bytes())
    except FileNotFoundError:
        raise NotFound(Message("There is no such upload. Uploads are kept for a week.")) from None
