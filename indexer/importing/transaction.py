"""Runs an import: plans with no lock held, then writes the plan in one transaction if it still holds."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path

import sqlalchemy as sa

from indexer.archive import Archive
from indexer.catalogue import Writer
from indexer.catalogue.record import last_change
from indexer.catalogue.tables import records
from indexer.errors import Conflict
from indexer.importing.options import ImportOptions
from indexer.importing.plan import Plan
from indexer.importing.planner import Planner
from indexer.importing.report import Finding, Kind, Progress, Report, Stage
from indexer.importing.sources import Sources
from indexer.messages import Message
from indexer.profiles import Profile, Values

_FINDINGS_KEPT = 100


class StalePreview(Conflict):
    def __init__(self) -> None:
        super().__init__(Message("These records changed after the preview was made. Nothing was imported."))


def import_files(
    archive: Archive,
    profile: Profile,
    paths: Sequence[Path],
    options: ImportOptions | None = None,
    *,
    progress: Progress = lambda stage, count: None,
    on_finding: Callable[[Finding], None] = lambda finding: None,
    on_accepted: Callable[[Iterable[Values]], None] | None = None,
) -> Report:
    """Writes the catalogue alone: ``archive.index.catch_up()`` makes the records searchable.

    Unless the import is refused, ``on_accepted`` is then given every record taken, the unchanged too.
    """
    options = options or ImportOptions()
    profiles = list(archive.profiles.values())
    with ExitStack() as plans:

        def planned(connection: sa.Connection) -> Plan:
            plan = Plan(archive.settings.home, last_change(connection), on_accepted is not None)
            plans.callback(plan.close)
            drafts = Sources(profile, profiles, options, plan).drafts(paths)
            Planner(connection, profile, options, plan).run(drafts, progress)
            if options.previewed is not None and options.previewed != plan.digest():
                raise StalePreview
            return plan

        with archive.database.reading() as connection:
            plan = planned(connection)
        if plan.writes and not options.dry_run and not plan.refusal(options):
            with archive.catalogue.writing(options.author) as writer:
                if _is_stale(plan, profile, writer.connection):
                    plan = planned(writer.connection)
                if not plan.refusal(options):
                    _write(plan, profile, writer, progress)
        report = _report(plan, options, on_finding)
        if on_accepted and plan.accepted and not report.refused:
            on_accepted(plan.accepted)
        return report


def _is_stale(plan: Plan, profile: Profile, connection: sa.Connection) -> bool:
    """Staff may go on editing other records while a long file is checked."""
    since = sa.select(records.c.collection, records.c.identifier).where(records.c.change > plan.as_of)
    with connection.execute(since) as changed:
        return any(
            collection == profile.key and (plan.depends_on_others or identifier in plan.claims)
            for collection, identifier in changed
        )


def _write(plan: Plan, profile: Profile, writer: Writer, progress: Progress) -> None:
    for batch in plan.writes.batches():
        for withheld in (True, False):
            new = [write.values for write in batch if not write.revision and write.withheld is withheld]
            writer.add_many(profile, new, withheld=withheld)
        if updates := [write for write in batch if write.revision]:
            stored = writer.stored(profile.key, [write.identifier for write in updates])
            for identifier, revision, values, withheld in updates:
                writer.update(stored[identifier], values, withheld=withheld, deleted=False, revision=revision)
        progress(Stage.SAVING, len(batch))


def _report(plan: Plan, options: ImportOptions, on_finding: Callable[[Finding], None]) -> Report:
    kept = []
    seen: Counter[Kind] = Counter()
    for finding in plan.gravest_last():
        on_finding(finding)
        seen[finding.kind] += 1
        if seen[finding.kind] <= _FINDINGS_KEPT:
            kept.append(finding)
    digest = plan.digest() if options.dry_run else ""
    return Report(plan.counts, plan.refusal(options), tuple(kept), tuple(plan.columns.values()), digest)
