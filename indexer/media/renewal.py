"""Makes the copies of a file again that an earlier release made. The old ones serve until that is done."""

from dataclasses import dataclass

import sqlalchemy as sa

from indexer.access import OPERATOR
from indexer.archive_parts import DataFolder
from indexer.catalogue import Database
from indexer.media.corrections import touch_users
from indexer.media.decoder import Decoder
from indexer.media.editions import EDITION, was_mended
from indexer.media.faults import Fault
from indexer.media.formats import UNKNOWN, identify, kind_of
from indexer.media.tables import State, file_pages, originals
from indexer.media.tasks import Conversion

#: The copies of a lost original are all that is left of it, so they wait until it is mended.
IS_OUTDATED = (originals.c.edition < EDITION) & (originals.c.state != State.WAITING) & originals.c.is_intact
OUTDATED = sa.select(originals.c.checksum).where(IS_OUTDATED)


@dataclass(frozen=True, slots=True)
class Renewal:
    checksum: str

    def still_due(self) -> sa.Executable:
        return OUTDATED.where(originals.c.checksum == self.checksum)

    def run(self, archive: DataFolder, decoder: Decoder) -> Fault | None:
        if not archive.files.is_intact(self.checksum):
            self._note(archive.database, is_intact=False)
            return Fault.ALTERED
        with archive.database.reading() as connection:
            was = connection.execute(sa.select(originals).where(originals.c.checksum == self.checksum)).one()
        found = identify(archive.files.original(self.checksum))
        if found is None:
            self._keep_only(archive, was_shown=was.state != State.KEPT)
            return None
        is_sound = was.state == State.READY and not was.fault
        is_same = was.media_type in (found.media_type, found.audio_type)
        if is_sound and is_same and not was_mended(kind_of(was.media_type), since=was.edition):
            self._note(archive.database, edition=EDITION)
            return None
        if was.state == State.KEPT:
            self._note(archive.database, media_type=found.media_type)
        return Conversion(self.checksum).run(archive, decoder)

    def _keep_only(self, archive: DataFolder, *, was_shown: bool) -> None:
        """It is of no format that we show, though it may have been taken for one."""
        if was_shown:
            with archive.catalogue.writing(OPERATOR.name) as writer:
                writer.connection.execute(file_pages.delete().where(file_pages.c.checksum == self.checksum))
                kept = {"state": State.KEPT, "media_type": UNKNOWN, "page_count": 0, "fault": None}
                writer.connection.execute(self._update().values(**kept, duration=None))
                touch_users(writer, self.checksum)
            archive.files.discard_copies(self.checksum)
        self._note(archive.database, edition=EDITION)

    def _note(self, database: Database, **cells: object) -> None:
        with database.writing() as connection:
            connection.execute(self._update().values(**cells))

    def _update(self) -> sa.Update:
        return originals.update().where(originals.c.checksum == self.checksum)
