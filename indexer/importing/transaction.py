"""Runs an import: plans it in one snapshot with no lock held, then commits the plan as a batch."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from indexer.archive_parts import DataFolder, HasCatalogue
from indexer.catalogue.batch import Batch, BatchKind
from indexer.catalogue.committing import commit_batch
from indexer.catalogue.record import last_change
from indexer.errors import Conflict
from indexer.importing.meanwhile import Meanwhile, Refused
from indexer.importing.options import ImportOptions
from indexer.importing.plan import Plan
from indexer.importing.planner import Planner
from indexer.importing.report import Finding, Progress, Report, Stage
from indexer.importing.sources import Sources
from indexer.importing.vanished import warn_of_vanished_parts
from indexer.messages import Message
from indexer.profiles import Profile, Values, identifier_of

_NAMES_LOGGED = 3


class StalePreview(Conflict):
    def __init__(self) -> None:
        super().__init__(Message("These records changed after the preview was made. Nothing was imported."))


def import_files(
    archive: DataFolder,
    profile: Profile,
    paths: Sequence[Path],
    options: ImportOptions | None = None,
    *,
    progress: Progress = lambda stage, count: None,
    on_finding: Callable[[Finding], None] = lambda finding: None,
    on_accepted: Callable[[Iterable[Values]], None] | None = None,
    began: datetime | None = None,
) -> Report:
    """Writes the catalogue alone: ``archive.index.catch_up()`` makes the records searchable.

    Unless it writes and is refused, ``on_accepted`` is then given every record taken, the unchanged too.
    What others have saved since ``began``, by default the time of this call, is not overwritten.
    """
    options, began = options or ImportOptions(), began or datetime.now(UTC)
    profiles = list(archive.profiles.values())
    with ExitStack() as cleaning:
        with archive.database.snapshot() as connection:
            plan = Plan(archive.settings.home, last_change(connection), on_accepted is not None, began)
            cleaning.callback(plan.close)
            drafts = Sources(profile, profiles, options, plan).drafts(paths)
            Planner(connection, profile, options, plan).run(drafts, progress)
            warn_of_vanished_parts(connection, profile, plan)
        batch = _batch(plan, profile, options, paths)
        report = commit_plan(archive, plan, batch, options, progress, on_finding)
        if on_accepted and plan.accepted and (options.dry_run or not report.refused):
            on_accepted(_as_saved(plan, profile))
        return report


def commit_plan(
    archive: HasCatalogue,
    plan: Plan,
    batch: Batch,
    options: ImportOptions,
    progress: Progress,
    on_finding: Callable[[Finding], None],
) -> Report:
    """Writes nothing for a preview, or for a plan that is refused."""
    if options.previewed is not None and options.previewed != plan.digest():
        raise StalePreview
    number = None
    if plan.writes and not options.dry_run and not plan.refusal(options):
        with suppress(Refused):
            number = commit_batch(archive.catalogue, batch, partial(progress, Stage.SAVING))
    return plan.report(options, on_finding, number)


def _batch(plan: Plan, profile: Profile, options: ImportOptions, paths: Sequence[Path]) -> Batch:
    names = [path.name.encode(errors="replace").decode() for path in paths[:_NAMES_LOGGED]]
    subject = ", ".join(names) + (", …" if len(paths) > _NAMES_LOGGED else "")
    referee = Meanwhile(profile, options, plan)
    return Batch(
        BatchKind.IMPORT, subject, options.author, plan.as_of, plan.writes, len(plan.writes), referee
    )


def _as_saved(plan: Plan, profile: Profile) -> Iterator[Values]:
    for values in plan.accepted or ():
        identifier = identifier_of(profile, values)
        while identifier in plan.renumbered:
            identifier = plan.renumbered[identifier]
        yield values | {profile.identifier_field.column: [identifier]}
