"""`diancang backup` and `diancang restore`."""

from pathlib import Path

import click

from indexer.archive import Archive
from indexer.backup import Contents, restore_backup, save_backup
from indexer.commands.progress import showing_progress
from indexer.errors import DiancangError
from indexer.settings import Settings


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
def backup(file: Path) -> None:
    """Save the catalogue, files, accounts and local profiles in FILE, a new zip file."""
    contents = save_backup(Settings.from_environment(), file)
    click.echo(f"Saved {_describe(contents)} in {file}. It holds closed records: keep it safe.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path) -> None:
    """Restore the backup FILE into an empty data folder, and index it."""
    settings = Settings.from_environment()
    contents = restore_backup(settings, file)
    click.echo(f"Restored {_describe(contents)} into {settings.home}.")
    try:
        with Archive(settings) as archive, showing_progress("Indexing", contents.rows["records"]) as advance:
            archive.index.catch_up(advance)
    except DiancangError as error:
        click.echo(f"Warning: the records are not searchable yet. {error}", err=True)


def _describe(contents: Contents) -> str:
    return f"{contents.rows['records']:,} records and {contents.files:,} files"
