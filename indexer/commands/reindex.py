"""`diancang reindex`: builds a new index while the old one serves."""

import time

import click

from indexer.access import OPERATOR
from indexer.archive import Archive
from indexer.commands.progress import showing_progress
from indexer.settings import Settings


@click.command()
def reindex() -> None:
    """Build a new search index, check it, and switch to it with no downtime."""
    with Archive(Settings.from_environment()) as archive:
        archive.engine.require_healthy()
        started = time.monotonic()
        with showing_progress("Indexing", sum(archive.catalogue.counts(OPERATOR).values())) as advance:
            built = archive.index.rebuild(advance)
        counts = archive.catalogue.counts(OPERATOR)
        for key, count in counts.items():
            click.echo(f"{count:>11,}  {key}")
        click.echo(
            f"Indexed {sum(counts.values()):,} records in {time.monotonic() - started:.1f} s. "
            f"Searches now use {built.name}."
        )
