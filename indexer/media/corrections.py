"""Staff's corrections of the text read from a page or heard in a passage, with their revisions."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from enum import StrEnum

import sqlalchemy as sa

from indexer.catalogue import Writer
from indexer.catalogue.tables import records
from indexer.errors import Conflict
from indexer.media.tables import attachments, corrections
from indexer.messages import Message


class Origin(StrEnum):
    #: A PDF's text layer, or subtitles.
    FILE = "file"
    MACHINE = "machine"
    STAFF = "staff"


@dataclass(frozen=True, slots=True)
class Correction:
    checksum: str
    #: A page's number, or the time at which a passage begins.
    part: int
    revision: int
    #: None leaves the text that was read from the file.
    text: str | None
    is_hidden: bool
    changed_by: str
    changed_at: datetime

    @property
    def stands(self) -> bool:
        """False once staff have gone back to the text that was read."""
        return self.is_hidden or self.text is not None


def standing_corrections(
    connection: sa.Connection, checksums: Collection[str]
) -> dict[tuple[str, int], Correction]:
    """The latest revisions, by checksum and part."""
    rows = connection.execute(
        sa.select(corrections).where(corrections.c.checksum.in_(checksums)).order_by(corrections.c.revision)
    )
    latest = {(row.checksum, row.part): Correction(*row) for row in rows}
    return {key: correction for key, correction in latest.items() if correction.stands}


def revisions_of(connection: sa.Connection, checksum: str, part: int) -> list[Correction]:
    """The latest first."""
    chosen = sa.select(corrections).where(corrections.c.checksum == checksum, corrections.c.part == part)
    return [Correction(*row) for row in connection.execute(chosen.order_by(corrections.c.revision.desc()))]


def correct(
    writer: Writer, author: str, checksum: str, part: int, *, text: str | None, is_hidden: bool, seen: int
) -> None:
    """``seen`` is the revision that the author started from: 0 for the text that was read."""
    latest = next(iter(revisions_of(writer.connection, checksum, part)), None)
    if (text, is_hidden) == ((latest.text, latest.is_hidden) if latest else (None, False)):
        return
    if latest and latest.revision != seen:
        raise Conflict(
            Message(
                "%(name)s changed this text after you opened it. Nothing was saved.", name=latest.changed_by
            )
        )
    revision = latest.revision + 1 if latest else 1
    made = Correction(checksum, part, revision, text, is_hidden, author, datetime.now(UTC))
    writer.connection.execute(corrections.insert(), asdict(made))
    touch_users(writer, checksum)


def hide(writer: Writer, author: str, checksum: str, part: int) -> None:
    """Goes through whoever has corrected it meanwhile: closing is never the risk."""
    latest = next(iter(revisions_of(writer.connection, checksum, part)), None)
    text, seen = (latest.text, latest.revision) if latest else (None, 0)
    correct(writer, author, checksum, part, text=text, is_hidden=True, seen=seen)


def hide_renumbered(writer: Writer, author: str, checksum: str, pages: int) -> None:
    """Corrections go by page number. Once the numbers shift, any page may be one that staff had hidden."""
    if standing_corrections(writer.connection, [checksum]):
        for page in range(1, pages + 1):
            hide(writer, author, checksum, page)


def collections_holding(connection: sa.Connection, checksum: str) -> set[str]:
    holders = sa.select(records.c.collection).join_from(attachments, records)
    return set(connection.scalars(holders.where(attachments.c.checksum == checksum).distinct()))


def touch_users(writer: Writer, checksum: str) -> None:
    """Has the records that hold this original indexed again."""
    users = sa.select(attachments.c.record_id).where(attachments.c.checksum == checksum).distinct()
    writer.touch(writer.connection.scalars(users).all())
