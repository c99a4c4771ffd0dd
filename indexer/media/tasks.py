"""The queue's two kinds of work, converting a file and reading a page, and how each is recorded."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from itertools import count

import sqlalchemy as sa

from indexer.access import OPERATOR
from indexer.archive_parts import DataFolder, HasCatalogue
from indexer.catalogue import Writer
from indexer.media.corrections import hide_renumbered, touch_users
from indexer.media.decoder import Decoder
from indexer.media.decoding.job import Converted, Page, Read
from indexer.media.editions import EDITION
from indexer.media.faults import Fault
from indexer.media.layout.repeats import without_repeats
from indexer.media.sizes import Size
from indexer.media.store import FileStore
from indexer.media.tables import State, file_pages, originals
from indexer.media.transcripts import hear_again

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

    def run(self, archive: DataFolder, decoder: Decoder) -> Fault | None:
        """Gives what staff should be told of the file."""
        outcome = decoder.convert(self.checksum)
        if isinstance(outcome, Fault) and not archive.files.is_intact(self.checksum):
            outcome = Fault.ALTERED
        with archive.catalogue.writing(OPERATOR.name) as writer:
            had = writer.connection.scalar(
                sa.select(sa.func.count()).where(file_pages.c.checksum == self.checksum)
            )
            self._record(writer.connection, outcome)
            if had and not isinstance(outcome, Fault) and had != len(outcome.pages):
                hide_renumbered(writer, OPERATOR.name, self.checksum, len(outcome.pages))
            touch_users(writer, self.checksum)
        if isinstance(outcome, Fault):
            return outcome
        self._discard_pages_after(archive.files, len(outcome.pages))
        return outcome.fault or next(iter(outcome.notes), None)

    def _record(self, connection: sa.Connection, outcome: Converted | Fault) -> None:
        this = originals.update().where(originals.c.checksum == self.checksum).values(edition=EDITION)
        if isinstance(outcome, Fault):
            # Copies that an earlier release made go on serving.
            state = sa.case((originals.c.state == State.READY, State.READY.value), else_=State.FAILED.value)
            connection.execute(this.values(state=state, fault=outcome))
            return
        facts = {"media_type": outcome.media_type, "duration": outcome.duration, "fault": outcome.fault}
        notes = " ".join(outcome.notes)
        ready = this.values(state=State.READY, page_count=len(outcome.pages), notes=notes, **facts)
        # It may have been erased meanwhile.
        if connection.execute(ready).rowcount:
            self._replace_pages(connection, outcome.pages)
            hear_again(connection, self.checksum)

    def _replace_pages(self, connection: sa.Connection, pages: list[Page]) -> None:
        """What OCR read of a page stays searchable until the page has been read again."""
        its = file_pages.c.checksum == self.checksum
        read = sa.select(file_pages.c.number, file_pages.c.ocr_text).where(its)
        earlier = {row.number: row.ocr_text for row in connection.execute(read)}
        connection.execute(file_pages.delete().where(its))
        rows = [
            asdict(page) | {"ocr_text": earlier.get(page.number, "") if page.awaits_ocr else ""}
            for page in pages
        ]
        if rows:
            connection.execute(file_pages.insert().values(checksum=self.checksum), rows)

    def _discard_pages_after(self, store: FileStore, last: int) -> None:
        for number in count(last + 1):
            if not store.image(self.checksum, number, Size.FULL).exists():
                return
            for size in Size:
                store.image(self.checksum, number, size).unlink(missing_ok=True)


@dataclass(frozen=True, slots=True)
class Reading:
    checksum: str
    page: int

    def still_due(self) -> sa.Executable:
        return UNREAD.where(self._this())

    def run(self, archive: DataFolder, models: Sequence[str] = ()) -> Fault | None:
        """With a decoder of its own. ``models`` is not needed: the engine reads in every direction."""
        with closing(Decoder(archive.settings.home)) as decoder:
            return self.run_with(archive, decoder)

    def run_with(self, archive: HasCatalogue, decoder: Decoder) -> Fault | None:
        outcome = decoder.read(self.checksum, self.page)
        with archive.catalogue.writing(OPERATOR.name) as writer:
            self._record(writer, outcome)
        return Fault.UNREAD if isinstance(outcome, Fault) else None

    def _record(self, writer: Writer, outcome: Read | Fault) -> None:
        connection = writer.connection
        page = file_pages.update().where(self._this()).values(awaits_ocr=False)
        if isinstance(outcome, Fault):
            faultless = (originals.c.checksum == self.checksum) & originals.c.fault.is_(None)
            connection.execute(originals.update().where(faultless).values(fault=Fault.UNREAD))
        elif own := connection.execute(
            sa.select(*file_pages.c["text", "places"]).where(self._this())
        ).first():
            outcome = without_repeats(outcome, *own)
            page = page.values(ocr_text=outcome.text, ocr_places=outcome.places, turn=outcome.turn)
            page = page.values(is_vertical=outcome.is_vertical) if outcome.text else page
        connection.execute(page)
        # Once for each file, not for each page of a book.
        if not connection.execute(UNREAD.where(file_pages.c.checksum == self.checksum).limit(1)).first():
            touch_users(writer, self.checksum)

    def _this(self) -> sa.ColumnElement[bool]:
        return sa.and_(file_pages.c.checksum == self.checksum, file_pages.c.number == self.page)
