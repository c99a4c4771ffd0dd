"""Turns the catalogue's changes, in order, into bulk requests."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import orjson
import sqlalchemy as sa

from indexer.catalogue import Record
from indexer.catalogue.record import ALL_RECORDS, last_change, read_records
from indexer.catalogue.tables import records
from indexer.index.document import DocumentMaker, tombstone
from indexer.index.fingerprints import ABSENT
from indexer.index.lineage import COMMITTED, commit_stamps
from indexer.index.slots import Slot
from indexer.media.pages import FileTexts
from indexer.profiles import Profile

BATCH_SIZE = 1000
#: A batch ends early at this size: with the text of its files, one record can be a whole book.
_BATCH_BYTES = 16_000_000


@dataclass(frozen=True)
class Batch:
    #: An action line and a document line for each record.
    entries: list[bytes]
    #: The last change among them.
    through: int
    slots: frozenset[Slot]
    fingerprints: Mapping[str, str]
    #: Each entry's collection and identifier, for messages.
    names: Sequence[str] = ()


def changes_after(
    connection: sa.Connection, after: int, profiles: Callable[[], Mapping[str, Profile]]
) -> Iterator[Batch]:
    while changed := _next_changed(connection, after):
        # Profiles are read after the records, so a collection that was added a moment ago is known.
        batch = _batch(connection, changed, profiles())
        yield batch
        after = batch.through


def _next_changed(connection: sa.Connection, after: int) -> list[Record]:
    # The bound is read first. A statement can miss a batch that is published just as it begins, and
    # must then not see the save that follows, or the index would pass over the batch for good.
    within = records.c.change > after, records.c.change <= last_change(connection)
    next_ones = ALL_RECORDS.where(*within).order_by(records.c.change).limit(BATCH_SIZE)
    return read_records(connection.execute(next_ones).all())


def _batch(connection: sa.Connection, changed: list[Record], profiles: Mapping[str, Profile]) -> Batch:
    collections = {record.collection for record in changed}
    makers = {key: DocumentMaker(profiles[key]) for key in collections & profiles.keys()}
    file_texts = FileTexts(connection, changed, profiles)
    entries: list[bytes] = []
    size = 0
    stamps = commit_stamps(connection, [record.change for record in changed])
    for record, stamp in zip(changed, stamps, strict=True):
        maker = None if record.deleted else makers.get(record.collection)
        document = tombstone(record)
        if maker:
            files = file_texts.of(record), file_texts.kinds_of(record), file_texts.names_of(record)
            document = maker.document(record, *files)
        document[COMMITTED] = stamp
        action = b'{"index":{"_id":"%d","version":%d,"version_type":"external_gte"}}' % (
            record.id,
            record.change,
        )
        entries.append(b"%s\n%s\n" % (action, orjson.dumps(document)))
        if (size := size + len(entries[-1])) > _BATCH_BYTES:
            break
    return Batch(
        entries,
        through=changed[len(entries) - 1].change,
        slots=frozenset(slot for maker in makers.values() for slot in maker.filled),
        fingerprints={key: profiles[key].fingerprint if key in makers else ABSENT for key in collections},
        names=[f"{record.collection} {record.identifier}" for record in changed[: len(entries)]],
    )
