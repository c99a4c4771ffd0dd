"""`diancang export`: writes a collection for a spreadsheet, another catalogue or the Union Catalog."""

from contextlib import AbstractContextManager
from datetime import UTC, datetime
from pathlib import Path
from typing import IO

import click

from indexer.archive import Archive
from indexer.archive_parts import DataFolder
from indexer.errors import BadInput
from indexer.exporting import FORMATS, export_collection, write_template
from indexer.messages import Message
from indexer.profiles import Profile
from indexer.settings import Settings
from indexer.union_catalog.export import export_union_catalog
from indexer.whole_files import written_whole

_UNION_CATALOG, _TEMPLATE = "union-catalog", "template"


@click.command()
@click.option("--collection", metavar="KEY", required=True, help="The collection to export.")
@click.option(
    "--format", "file_format", type=click.Choice([_UNION_CATALOG, *FORMATS, _TEMPLATE]), required=True
)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    required=True,
    help="The file to write. For union-catalog, a folder or a name that ends in .zip.",
)
@click.option(
    "--encoding", type=click.Choice(["utf-8", "big5"], case_sensitive=False), help="For union-catalog."
)
@click.option("--since", type=click.DateTime(), help="For union-catalog: only what changed since, in UTC.")
def export(
    collection: str, file_format: str, out: Path, encoding: str | None, since: datetime | None
) -> None:
    """Export a collection. csv, xlsx and jsonl hold closed records too, and import again with no change."""
    if file_format != _UNION_CATALOG and (encoding or since):
        raise click.UsageError("--encoding and --since go with --format union-catalog only.")
    with Archive(Settings.from_environment()) as archive:
        profile = archive.profile(collection)
        if file_format == _UNION_CATALOG:
            _export_union_catalog(archive, profile, out, encoding or "utf-8", since)
        elif file_format == _TEMPLATE:
            with _replacing(out) as file:
                write_template(profile, file)
            click.echo(f"Wrote a blank XLSX template to {out}.")
        else:
            with _replacing(out) as file:
                count = export_collection(archive, profile, file_format, file)
            click.echo(f"Exported {count:,} records to {out}.")


def _export_union_catalog(
    archive: DataFolder, profile: Profile, out: Path, encoding: str, since: datetime | None
) -> None:
    report = export_union_catalog(
        archive, profile, out, encoding=encoding, since=since and since.replace(tzinfo=UTC)
    )
    for refusal in report.refusals:
        click.echo(f"not exportable: {refusal.identifier}: {refusal.cause}", err=True)
    for identifier in report.withdrawn:
        click.echo(f"withdrawn: {identifier}", err=True)
    click.echo(f"Exported {report.exported:,} records to {out}; {len(report.refusals):,} not exportable.")


def _replacing(out: Path) -> AbstractContextManager[IO[bytes]]:
    """A failed export leaves the last one as it was. Only its owner may read the new one."""
    if out.exists() and not out.is_file():
        raise BadInput(Message("%(path)s is not an ordinary file. Name the file to write.", path=out))
    target = out.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    return written_whole(target, private=True)
