"""The queue's task of reading a file of subtitles into passages."""

from dataclasses import dataclass

import sqlalchemy as sa

from indexer.access import OPERATOR
from indexer.archive_parts import DataFolder
from indexer.catalogue.database import upsert
from indexer.media.corrections import touch_users
from indexer.media.decoder import Decoder
from indexer.media.faults import Fault
from indexer.media.subtitles import read_subtitles
from indexer.media.tables import State, hearings, originals, passages
from indexer.media.transcripts import add_passages

_IS_UNREAD = sa.exists().where(originals.c.checksum == hearings.c.checksum, originals.c.state == State.KEPT)
UNREAD_SUBTITLES = sa.select(hearings.c.checksum).where(~hearings.c.is_done, _IS_UNREAD)


def queue_subtitles(connection: sa.Connection, checksum: str) -> None:
    row = upsert(connection, hearings).values(checksum=checksum, reached=0, is_done=False)
    # One that gave nothing is tried again: its original may have been lost, and now be mended.
    gave_nothing = ~sa.exists().where(passages.c.checksum == checksum)
    connection.execute(
        row.on_conflict_do_update(index_elements=["checksum"], set_={"is_done": False}, where=gave_nothing)
    )


@dataclass(frozen=True, slots=True)
class Subtitling:
    checksum: str

    def still_due(self) -> sa.Executable:
        return UNREAD_SUBTITLES.where(hearings.c.checksum == self.checksum)

    def run(self, archive: DataFolder, decoder: Decoder) -> Fault | None:
        path = archive.files.original(self.checksum)
        read = read_subtitles(path) if path.exists() else []
        fault = None if read else Fault.NO_SUBTITLES
        with archive.catalogue.writing(OPERATOR.name) as writer:
            connection = writer.connection
            done = hearings.update().where(hearings.c.checksum == self.checksum).values(is_done=True)
            if connection.execute(done).rowcount:
                connection.execute(passages.delete().where(passages.c.checksum == self.checksum))
                add_passages(connection, self.checksum, read)
                connection.execute(
                    originals.update().where(originals.c.checksum == self.checksum).values(notes=fault or "")
                )
                touch_users(writer, self.checksum)
        return fault
