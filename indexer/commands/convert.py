"""`diancang convert`: converts, reads and transcribes the files that wait, without a running portal."""

import click

from indexer.archive import Archive
from indexer.archive_parts import DataFolder, HasCatalogue
from indexer.commands.progress import showing_progress
from indexer.erasing import tidy
from indexer.media.attention import failed_conversions, verify_originals
from indexer.media.queue import convert_waiting, count_waiting, requeue
from indexer.media.speech.transcribing import count_unheard, transcribe_waiting
from indexer.settings import Settings


@click.command()
@click.option("--retry", is_flag=True, help="Also try again the files that failed.")
@click.option("--all", "everything", is_flag=True, help="Convert and read every file afresh.")
def convert(retry: bool, everything: bool) -> None:
    """Convert the attached files that are waiting, and make their text searchable."""
    with Archive(Settings.from_environment()) as archive:
        tidy(archive)
        if retry or everything:
            for problem in verify_originals(archive).problems:
                click.echo(f"Warning: {problem}", err=True)
            requeue(archive, everything=everything)
        convert_with_progress(archive, renewing=True)
        archive.index.catch_up()
        _transcribe(archive)
        click.echo("No file is waiting.")


def convert_with_progress(archive: DataFolder, *, renewing: bool = False) -> None:
    """A file that cannot be converted is a warning: its record stays usable."""
    if not count_waiting(archive, renewing=renewing):
        return
    with showing_progress("Files converted and pages read") as advance:
        failed = convert_waiting(archive, lambda: advance(1), renewing=renewing)
    _warn_of(archive, failed)
    if not renewing and (unheard := count_unheard(archive)):
        click.echo(f"Recordings for `diancang convert` or `serve` to transcribe: {unheard:,}.")


def _transcribe(archive: Archive) -> None:
    if not count_unheard(archive):
        return
    failed: set[str] = set()
    with showing_progress("Seconds of recordings transcribed") as advance:

        def between_steps(seconds: int) -> None:
            """Scans that have come meanwhile do not wait for the end of a tape."""
            advance(seconds)
            failed.update(convert_waiting(archive))
            archive.index.try_catch_up()

        unheard = transcribe_waiting(archive, between_steps)
    archive.index.catch_up()
    _warn_of(archive, failed | unheard)


def _warn_of(archive: HasCatalogue, failed: set[str]) -> None:
    for problem in failed_conversions(archive, sorted(failed)):
        click.echo(f"Warning: {problem}", err=True)
