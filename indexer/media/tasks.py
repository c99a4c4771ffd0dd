"""The queue's two kinds of work, converting a file and reading a page, and how each is recorded."""

import subprocess
from dataclasses import asdict, dataclass

import sqlalchemy as sa
from PIL import UnidentifiedImageError

from indexer.access import OPERATOR
from indexer.archive import Archive
from indexer.catalogue import Writer
from indexer.media.decoder import Decoder, held_up, was_stopped
from indexer.media.decoding.job import Converted
from indexer.media.faults import Fault
from indexer.media.ocr import read_page
from indexer.media.sizes import Size
from indexer.media.store import FileStore
from indexer.media.tables import State, attachments, file_pages, originals

#: Small files first, so that a long film does not keep a box of letters waiting.
UNCONVERTED = (
    sa.select(originals.c.checksum).where(originals.c.state == State.WAITING).order_by(originals.c.size)
)
UNREAD = (
    sa.select(file_pages.c.checksum, file_pages.c.number)
    .where(file_pages.c.awaits_ocr == sa.true())
    .order_by(file_pages.c.checksum, file_pages.c.number)
)


@dataclass(frozen=True, slots=True)
class Conversion:
    checksum: str

    def still_due(self) -> sa.Executable:
        return UNCONVERTED.where(originals.c.checksum == self.checksum)

    def run(self, archive: Archive, decoder: Decoder) -> Fault | None:
        outcome = decoder.convert(self.checksum)
        if isinstance(outcome, Fault) and not FileStore(archive.settings.home).is_intact(self.checksum):
            outcome = Fault.ALTERED
        with archive.catalogue.writing(OPERATOR.name) as writer:
            self._record(writer.connection, outcome)
            _touch_records(writer, self.checksum)
        return outcome if isinstance(outcome, Fault) else outcome.fault

    def _record(self, connection: sa.Connection, outcome: Converted | Fault) -> None:
        connection.execute(file_pages.delete().where(file_pages.c.checksum == self.checksum))
        this = originals.update().where(originals.c.checksum == self.checksum)
        if isinstance(outcome, Fault):
            connection.execute(this.values(state=State.FAILED, fault=outcome, page_count=0))
            return
        facts = {"media_type": outcome.media_type, "duration": outcome.duration, "fault": outcome.fault}
        connection.execute(this.values(state=State.READY, page_count=len(outcome.pages), **facts))
        if outcome.pages:
            rows = [asdict(page) for page in outcome.pages]
            connection.execute(file_pages.insert().values(checksum=self.checksum, ocr_text=""), rows)


@dataclass(frozen=True, slots=True)
class Reading:
    checksum: str
    page: int

    def still_due(self) -> sa.Executable:
        return UNREAD.where(self._this())

    def run(self, archive: Archive, models: list[str]) -> Fault | None:
        image = FileStore(archive.settings.home).image(self.checksum, self.page, Size.FULL)
        try:
            text, fault = read_page(image, models), None
        except (FileNotFoundError, UnidentifiedImageError, subprocess.SubprocessError) as error:
            if was_stopped(getattr(error, "returncode", 0)):
                raise held_up("Tesseract was stopped") from error
            text, fault = "", Fault.UNREAD
        with archive.catalogue.writing(OPERATOR.name) as writer:
            self._record(writer, text, fault)
        return fault

    def _record(self, writer: Writer, text: str, fault: Fault | None) -> None:
        connection = writer.connection
        connection.execute(file_pages.update().where(self._this()).values(awaits_ocr=False, ocr_text=text))
        if fault:
            faultless = originals.update().where(
                originals.c.checksum == self.checksum, originals.c.fault.is_(None)
            )
            connection.execute(faultless.values(fault=fault))
        # Once for each file, not for each page of a book.
        if not connection.execute(UNREAD.where(file_pages.c.checksum == self.checksum).limit(1)).first():
            _touch_records(writer, self.checksum)

    def _this(self) -> sa.ColumnElement[bool]:
        return sa.and_(file_pages.c.checksum == self.checksum, file_pages.c.number == self.page)


def _touch_records(writer: Writer, checksum: str) -> None:
    users = sa.select(attachments.c.record_id).where(attachments.c.checksum == checksum).distinct()
    writer.touch(writer.connection.scalars(users).all())
