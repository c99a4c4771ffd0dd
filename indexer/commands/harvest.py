"""`diancang harvest`: pulls another provider's records into a collection, and makes them searchable."""

from contextlib import closing
from functools import partial
from typing import Any

import click

from indexer.archive import Archive
from indexer.commands.import_ import make_searchable
from indexer.commands.import_output import print_finding, totals
from indexer.commands.progress import showing_progress
from indexer.harvest.run import HarvestOptions, harvest
from indexer.harvest.transport import Transport
from indexer.importing import ImportOptions
from indexer.settings import Settings


@click.command("harvest")
@click.argument("url")
@click.option("--collection", metavar="KEY", required=True, help="dc, or a collection that extends it.")
@click.option("--set", "set_spec", metavar="SET", help="Take only this set of the provider's.")
@click.option(
    "--full", is_flag=True, help="Ask for every record, not only for changes since the last harvest."
)
@click.option("--allow-opening", is_flag=True, help="Let records or their files be opened more widely.")
def harvest_command(url: str, collection: str, **choices: Any) -> None:
    """Harvest oai_dc records from the OAI-PMH provider at URL, and follow its deletions."""
    report = partial(print_finding, options=ImportOptions(skip_invalid=True))
    with closing(Transport(url)) as transport, Archive(Settings.from_environment()) as archive:
        profile = archive.profile(collection)
        with showing_progress("Harvesting") as advance:
            tally = harvest(
                archive, profile, transport, HarvestOptions(**choices), progress=advance, on_finding=report
            )
        click.echo(f"{profile.key}: {totals(tally.counts)}, {tally.deleted:,} deleted.")
        make_searchable(archive)
