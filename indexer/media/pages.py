"""Reads what the catalogue holds of files' pages: their sizes and their text."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from indexer.catalogue import Record
from indexer.media.faults import MOST_CHARACTERS
from indexer.media.tables import attachments, file_pages
from indexer.profiles import Profile, file_names

_HAS_TEXT = sa.or_(file_pages.c.text != "", file_pages.c.ocr_text != "")


@dataclass(frozen=True, slots=True)
class PageText:
    checksum: str
    page: int
    text: str
    is_machine_read: bool


def page_sizes(
    connection: sa.Connection, checksums: Collection[str], page: int | None = None
) -> dict[tuple[str, int], tuple[int, int]]:
    """The width and height of the full size, by checksum and page."""
    chosen = sa.select(*file_pages.c["checksum", "number", "width", "height"]).where(_among(checksums, page))
    return {(row.checksum, row.number): (row.width, row.height) for row in connection.execute(chosen)}


def page_texts(
    connection: sa.Connection, checksums: Collection[str], page: int | None = None
) -> Iterator[PageText]:
    """A page may have two: a scan with a stamp in its text layer is also read by OCR."""
    chosen = sa.select(file_pages).where(_among(checksums, page), _HAS_TEXT)
    for row in connection.execute(chosen.order_by(file_pages.c.checksum, file_pages.c.number)):
        for text, is_machine_read in ((row.text, False), (row.ocr_text, True)):
            if text:
                yield PageText(row.checksum, row.number, text, is_machine_read)


def text_lengths(connection: sa.Connection, record_ids: Collection[int]) -> dict[str, int]:
    """In characters, by checksum, for the files attached to these records."""
    theirs = sa.select(attachments.c.checksum).where(attachments.c.record_id.in_(record_ids))
    length = sa.func.sum(sa.func.length(file_pages.c.text) + sa.func.length(file_pages.c.ocr_text))
    summed = sa.select(file_pages.c.checksum, length).where(file_pages.c.checksum.in_(theirs))
    return {row[0]: row[1] for row in connection.execute(summed.group_by(file_pages.c.checksum))}


def _among(checksums: Collection[str], page: int | None) -> sa.ColumnElement[bool]:
    return file_pages.c.checksum.in_(checksums) & (sa.true() if page is None else file_pages.c.number == page)


class FileTexts:
    """The searchable text of a batch of records, fetched record by record: each may have books of it."""

    def __init__(
        self, connection: sa.Connection, records: Sequence[Record], profiles: Mapping[str, Profile]
    ) -> None:
        self._connection = connection
        self._profiles = profiles
        self._attached: dict[int, dict[str, str]] = defaultdict(dict)
        if connection.scalar(sa.select(attachments.c.record_id).limit(1)) is not None:
            theirs = attachments.c.record_id.in_([record.id for record in records])
            for row in connection.execute(
                sa.select(attachments).where(theirs, attachments.c.checksum.is_not(None))
            ):
                self._attached[row.record_id][row.name] = row.checksum

    def of(self, record: Record) -> list[str]:
        """Only of the files that the record names now."""
        attached = self._attached.get(record.id)
        if not attached:
            return []
        names = file_names(self._profiles[record.collection], record.values)
        texts, room = [], MOST_CHARACTERS
        for checksum in dict.fromkeys(attached[file.name] for file in names if file.name in attached):
            for page in page_texts(self._connection, [checksum]):
                texts.append(page.text[:room])
                room -= len(texts[-1])
            if not room:
                break
        return texts
