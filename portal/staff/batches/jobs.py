"""Runs a change to many records in the background, as an upload is run."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, replace

from indexer.access import Viewer
from indexer.archive import Archive
from indexer.archive_parts import HasCatalogue
from indexer.catalogue.batch import BatchKind
from indexer.catalogue.batch_log import LoggedBatch, logged_batch
from indexer.editing import Edit
from indexer.importing import Finding, ImportOptions, Report
from indexer.importing.report import Progress
from portal.staff.batches.planning import Task, carry_out
from portal.staff.batches.selections import Selection
from portal.staff.batches.tasks import editing, undoing
from portal.staff.imports import runner
from portal.staff.imports.job import Job
from portal.staff.imports.store import JobFolder


def preview_edit(archive: Archive, viewer: Viewer, selection: Selection, edit: Edit) -> Job:
    """The job's page is ``batches.show``. Nothing is written until it is confirmed there."""
    edit.require_sense(archive.profiles)
    return _preview(archive, viewer, asdict(edit), selection.counts, selection.ids)


def preview_undoing(archive: Archive, viewer: Viewer, batch: LoggedBatch) -> Job:
    return _preview(archive, viewer, {"kind": BatchKind.UNDO, "number": batch.number}, batch.counts, tuple)


def run(
    archive: Archive,
    viewer: Viewer,
    folder: JobFolder,
    options: ImportOptions,
    ids: Callable[[], Iterable[int]] | None = None,
) -> None:
    def work(options: ImportOptions, progress: Progress, on_finding: Callable[[Finding], None]) -> Report:
        if ids:
            # Kept, so that what is confirmed is what was previewed, whatever the search finds by then.
            folder.keep_selection(ids())
        return carry_out(archive, _task(archive, viewer, folder), options, progress, on_finding)

    runner.start(archive, folder, replace(options, author=viewer.name), work)


def edit_of(job: Job) -> Edit | None:
    """None if the job is an undoing."""
    kind = BatchKind(job.change["kind"])
    return None if kind is BatchKind.UNDO else replace(Edit(**job.change), kind=kind)


def _preview(
    archive: Archive,
    viewer: Viewer,
    change: dict[str, object],
    counts: dict[str, int],
    ids: Callable[[], Iterable[int]],
) -> Job:
    options = ImportOptions(author=viewer.name, dry_run=True)
    folder = JobFolder.begin(
        archive.settings.home, Job("", "", [], options, change=change, selected=dict(counts))
    )
    run(archive, viewer, folder, options, ids)
    return folder.load()


def _task(archive: HasCatalogue, viewer: Viewer, folder: JobFolder) -> Task:
    job = folder.load()
    if edit := edit_of(job):
        edit.require_sense(archive.profiles)
        return editing(viewer, folder.selection(), edit)
    with archive.database.reading() as connection:
        return undoing(viewer, logged_batch(connection, viewer, job.change["number"]))
