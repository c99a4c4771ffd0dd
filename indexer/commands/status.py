"""`diancang status`: says whether index and files agree with the catalogue."""

import click

from indexer.access import OPERATOR
from indexer.archive import Archive
from indexer.archive_parts import HasStorage
from indexer.audit import IndexAudit, audit_index
from indexer.errors import Unavailable
from indexer.media.attention import verify_originals
from indexer.media.queue import count_waiting
from indexer.settings import Settings


@click.command()
@click.option("--verify-files", is_flag=True, help="Also read every original and check its checksum.")
def status(verify_files: bool) -> None:
    """Compare the catalogue with the index. Exits with 1 if anything needs attention."""
    with Archive(Settings.from_environment()) as archive:
        click.echo(f"Data folder: {archive.settings.home}")
        sound = _report_index(archive)
        if waiting := count_waiting(archive):
            click.echo(f"Files that wait to be converted: {waiting:,}.")
        if verify_files:
            sound &= _report_files(archive)
    if not sound:
        raise SystemExit(1)


def _report_index(archive: Archive) -> bool:
    try:
        audit = audit_index(archive)
    except Unavailable as error:
        _print_counts(archive.catalogue.counts(OPERATOR), None)
        click.echo(error)
        return False
    _print_counts(archive.catalogue.counts(OPERATOR), audit)
    for finding in audit.findings:
        click.echo(finding)
    click.echo("Run: diancang reindex" if audit.findings else "The index is up to date.")
    return not audit.findings


def _report_files(archive: HasStorage) -> bool:
    verification = verify_originals(archive)
    for problem in verification.problems:
        click.echo(f"{problem.collection} {problem.identifier}, {problem.name}: {problem.cause}")
    click.echo(f"Originals checked: {verification.checked:,}. Problems: {len(verification.problems):,}.")
    return not verification.problems


def _print_counts(catalogued: dict[str, int], audit: IndexAudit | None) -> None:
    click.echo(f"{'catalogue':>11} {'index':>11}  collection")
    for key, count in catalogued.items():
        indexed = f"{audit.indexed.get(key, 0):,}" if audit else "?"
        click.echo(f"{count:>11,} {indexed:>11}  {key}")
