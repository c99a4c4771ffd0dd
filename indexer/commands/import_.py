"""`diancang import`: reads files into a collection, and makes their records searchable."""

import gc
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from indexer.archive import Archive
from indexer.archive_parts import DataFolder
from indexer.commands.convert import convert_with_progress
from indexer.commands.import_output import print_file_problems, print_finding, summary
from indexer.commands.progress import showing_progress
from indexer.commands.starting import command_start
from indexer.errors import BadInput, DiancangError, Unavailable
from indexer.importing import Finding, ImportOptions, Report, Stage, import_files
from indexer.media.attaching import attach_folder
from indexer.media.folder import SourceFolder
from indexer.messages import Message
from indexer.profiles import Profile, Values, identifier_of
from indexer.settings import Settings

_ALLOCATIONS_PER_COLLECTION = 100_000
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


def _read_choices(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    choices: dict[str, str] = {}
    for choice in given:
        theirs, _, ours = choice.rpartition("=")
        if not theirs.strip():
            raise click.BadParameter(f"write THEIRS=OURS, or THEIRS= to ignore a column, not {choice!r}.")
        if choices.setdefault(theirs, ours) != ours:
            raise click.BadParameter(f"{theirs} is matched twice.")
    return choices


@click.command("import")
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--collection", metavar="KEY", required=True, help="The collection that takes the records.")
@click.option(
    "--files", "folder", type=_FOLDER, help="Attach the files that the records name from this folder."
)
@click.option("--dry-run", is_flag=True, help="Show what would be added, changed and refused; write nothing.")
@click.option("--skip-invalid", is_flag=True, help="Report and skip invalid rows and repeated identifiers.")
@click.option(
    "--column",
    "columns",
    metavar="THEIRS=OURS",
    multiple=True,
    callback=_read_choices,
    help="Read a column as one of our fields. THEIRS= ignores it.",
)
@click.option("--only-columns", is_flag=True, help="Ignore the columns that --column does not name.")
@click.option("--allow-opening", is_flag=True, help="Let records or their files be opened more widely.")
@click.option("--restore-deleted", is_flag=True, help="Bring back deleted records that the files name.")
@click.option("--withheld", is_flag=True, help="Withhold every record that is added or changed, for review.")
@click.option("--encoding", metavar="NAME", help="The encoding of text files, where it cannot be detected.")
@click.option("--sheet", metavar="NAME", help="Read only this sheet of a workbook.")
def import_(paths: tuple[Path, ...], collection: str, folder: Path | None, **choices: Any) -> None:
    """Import spreadsheets, CSV, JSON, XML, MARC, EAD or MODS files: all of them, or nothing."""
    options = ImportOptions(**choices)
    with Archive(Settings.from_environment()) as archive:
        profile = archive.profile(collection)
        # Batches of rows are short-lived and hold no cycles: collecting at the usual rate is wasted time.
        gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
        report = _run(archive, profile, paths, options, SourceFolder(folder) if folder else None)
        if report.refusal and not options.dry_run:
            raise BadInput(Message("Nothing was imported. %(cause)s", cause=report.refusal))
        click.echo(summary(report, profile, options))
        if report.refusal:
            raise BadInput(Message("The import would be refused. %(cause)s", cause=report.refusal))
        if not options.dry_run:
            if folder:
                convert_with_progress(archive)
            make_searchable(archive)


def _run(
    archive: DataFolder,
    profile: Profile,
    paths: Sequence[Path],
    options: ImportOptions,
    folder: SourceFolder | None,
) -> Report:
    began = command_start()
    with _Stages() as stages:

        def show(finding: Finding) -> None:
            stages.close()
            print_finding(finding, options)

        def attach(accepted: Iterable[Values]) -> None:
            stages.close()
            if folder and options.dry_run:
                print_file_problems(
                    problem for values in accepted for problem in folder.problems(profile, values)
                )
            elif folder:
                identifiers = (identifier_of(profile, values) for values in accepted)
                done = attach_folder(archive, profile, identifiers, folder, since=began)
                print_file_problems(done.problems)
                click.echo(
                    f"Files: {done.attached} attached, {done.replaced} replaced, {done.unchanged} unchanged."
                )

        return import_files(
            archive,
            profile,
            paths,
            options,
            progress=stages.advance,
            on_finding=show,
            on_accepted=attach if folder else None,
            began=began,
        )


class _Stages(ExitStack):
    """Shows one stage's progress at a time."""

    _stage: Stage | None = None

    def advance(self, stage: Stage, count: int) -> None:
        if stage is not self._stage:
            self.close()
            self._stage, self._advance = stage, self.enter_context(showing_progress(stage.capitalize()))
        self._advance(count)


def make_searchable(archive: Archive) -> None:
    try:
        with showing_progress(Stage.INDEXING.capitalize(), archive.index.waiting()) as advance:
            archive.index.catch_up(advance)
    except DiancangError as error:
        raise Unavailable(
            Message(
                "The records are saved, but cannot be searched until the index catches up. %(cause)s",
                cause=error.message,
            )
        ) from error
