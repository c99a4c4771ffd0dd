"""`diancang erase`: removes records, or one file, for good."""

import click

from indexer.access import OPERATOR
from indexer.archive import Archive
from indexer.archive_parts import HasCatalogue
from indexer.erasing import erase_file, erase_records, finish_erasing
from indexer.erasing.erasing import record_to_erase
from indexer.erasing.holders import names_erased_with, strays_go, strays_of
from indexer.errors import DiancangError, Unavailable
from indexer.messages import Message
from indexer.profiles import title_of
from indexer.settings import Settings
from portal.staff.mentions import mentions_of


@click.command()
@click.argument("identifiers", metavar="IDENTIFIER...", nargs=-1, required=True)
@click.option("--collection", metavar="KEY", required=True, help="The collection that holds the records.")
@click.option("--file", "name", metavar="NAME", help="Erase only this file of the record.")
@click.option("--yes", is_flag=True, help="Do not ask first.")
def erase(identifiers: tuple[str, ...], collection: str, name: str | None, yes: bool) -> None:
    """Erase records with all their revisions, files and text. This cannot be undone."""
    identifiers = tuple(dict.fromkeys(identifiers))
    if name is not None and len(identifiers) > 1:
        raise click.UsageError("--file takes one identifier.")
    with Archive(Settings.from_environment()) as archive:
        _describe(archive, collection, identifiers, name)
        if not yes:
            click.confirm("Erase for good? This cannot be undone.", abort=True)
        if name is None:
            erased = erase_records(archive, OPERATOR, collection, identifiers)
        else:
            erased = erase_file(archive, OPERATOR, collection, identifiers[0], name)
        for key, identifier in erased.sharers:
            click.echo(
                f"Warning: an original stays, with its text, because {key}/{identifier} has it too.", err=True
            )
        _finish(archive)
        click.echo("Erased. Backups made before now still hold it: see docs/erasing.md.")


def _describe(archive: HasCatalogue, collection: str, identifiers: tuple[str, ...], name: str | None) -> None:
    profile = archive.profile(collection)
    with archive.database.reading() as connection:
        strays = set()
        for identifier in identifiers:
            record = record_to_erase(connection, collection, identifier)
            names = None if name is None else names_erased_with(connection, record, name)
            strays |= strays_of(connection, record, names)
            click.echo(f"{identifier}: {', '.join(names) if names else title_of(profile, record.values)}")
            if not names and record.parent not in identifiers:
                for mention in mentions_of(connection, profile, record):
                    click.echo(f"Warning: {mention}", err=True)
    click.echo("Everyone's uploads that are not saved yet, and the reports of imports, are cleared too.")
    if strays:
        click.echo(f"Warning: {strays_go(strays)}", err=True)


def _finish(archive: Archive) -> None:
    try:
        finish_erasing(archive)
        if archive.index.is_purge_due():
            raise Unavailable(Message("The engine has not deleted the old index."))
    except DiancangError as error:
        raise Unavailable(
            Message(
                "It is gone from the catalogue, but traces are still on disk. %(cause)s "
                "`diancang serve` or `diancang convert` will finish the erasure.",
                cause=error.message,
            )
        ) from error
