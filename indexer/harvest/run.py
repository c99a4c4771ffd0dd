"""Runs a harvest, and remembers how far it came so that the next asks only for what has changed."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from indexer.archive_parts import DataFolder
from indexer.catalogue.memos import recall, remember
from indexer.errors import Conflict, Unavailable
from indexer.harvest.intake import Intake, Tally
from indexer.harvest.provider import pages
from indexer.harvest.transport import Transport
from indexer.importing import Finding
from indexer.messages import Message
from indexer.profiles import Profile

#: A provider may stamp a record a moment before it can be read. Taking one twice changes nothing.
_OVERLAP = timedelta(seconds=5)


@dataclass(frozen=True, slots=True)
class HarvestOptions:
    set_spec: str | None = None
    #: Asks for every record, whatever was harvested before.
    full: bool = False
    allow_opening: bool = False


def harvest(
    archive: DataFolder,
    profile: Profile,
    transport: Transport,
    options: HarvestOptions,
    *,
    progress: Callable[[int], None] = lambda count: None,
    on_finding: Callable[[Finding], None] = lambda finding: None,
) -> Tally:
    """Saves page by page. If cut short it keeps what it saved, and the next covers the same period."""
    intake = Intake(archive, profile, transport.address, on_finding, allow_opening=options.allow_opening)
    memo = f"harvest {profile.key} {transport.address} {options.set_spec or ''}"
    # Two at once could write an older state over a newer one.
    with archive.database.lock(f"harvest-{profile.key}", wait=False) as is_alone:
        if not is_alone:
            raise Conflict(Message("Another harvest into %(key)s is running.", key=profile.key))
        with archive.database.reading() as connection:
            last = None if options.full else recall(connection, memo)
        # A provider that calls its local time UTC would have the next harvest begin hours too late.
        started_at, received, promised, is_whole = datetime.now(UTC), 0, 0, True
        for page in pages(transport, last and datetime.fromisoformat(last) - _OVERLAP, options.set_spec):
            started_at = min(started_at, page.answered_at or started_at)
            intake.take(page.records)
            for identifier in page.damaged:
                intake.skip(identifier)
            received += len(page.records) + len(page.damaged)
            promised = page.list_size or promised
            is_whole &= not page.may_follow_a_gap
            progress(len(page.records))
        if received < promised:
            intake.warn(
                Message(
                    "The provider announced %(promised)s records and sent %(received)s. "
                    "To ask for all of them again, use --full.",
                    promised=promised,
                    received=received,
                )
            )
        if not is_whole:
            raise Unavailable(
                Message("An answer was lost, and this provider cannot send a page twice. Harvest again.")
            )
        with archive.database.writing() as connection:
            remember(connection, memo, started_at)
    return intake.tally
