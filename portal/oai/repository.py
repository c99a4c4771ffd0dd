"""The catalogue as harvesters see it: public records, and tombstones of those that once were."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from urllib.parse import unquote

import sqlalchemy as sa

from indexer.access import VISITOR
from indexer.archive_parts import DataFolder
from indexer.catalogue import Record
from indexer.catalogue.record import ALL_RECORDS, read_records
from indexer.catalogue.stamps import changed_within
from indexer.catalogue.tables import records
from indexer.catalogue.writer import stored_records
from indexer.union_catalog.entry import Entry, entries_of
from portal.oai.arguments import ProtocolError, read_period
from portal.oai.formats import Format
from portal.oai.identifiers import domain_of, oai_identifier, read_identifier
from portal.oai.tokens import Position

PAGE_SIZE = 200
#: How many records one request passes over in search of some that a selective format offers.
LONGEST_SEARCH = 20_000


@dataclass(frozen=True, slots=True)
class Item:
    record: Record
    #: None makes a deleted header.
    entry: Entry | None


class Repository:
    def __init__(self, archive: DataFolder, base_url: str) -> None:
        self.archive = archive
        self.base_url = base_url
        # Before any record is read: loading a changed profile gives records new datestamps.
        self.profiles = archive.profiles
        self.domain = domain_of(archive.settings)

    def identifier(self, record: Record) -> str:
        return oai_identifier(self.domain, record)

    def record(self, identifier: str) -> Record:
        """A record that was never public answers like one that does not exist."""
        if "\0" not in unquote(identifier) and (named := read_identifier(self.archive, identifier)):
            collection, local = named
            with self.archive.database.reading() as connection:
                record = stored_records(connection, collection, [local]).get(local)
            if record and record.was_public:
                return record
        raise ProtocolError("idDoesNotExist", "There is no item with this identifier.")

    def find(self, identifier: str) -> Entry:
        record = self.record(identifier)
        if not (record.collection in self.profiles and record.is_visible_to(VISITOR)):
            raise ProtocolError("noMetadataFormats", "This item has been withdrawn.")
        return entries_of(self.archive, [record], self.base_url)[0]

    def items(self, listed: Sequence[Record], offered: Format) -> list[Item | None]:
        """One for each record. Those of a collection whose profile is gone are deleted."""
        described = [record for record in listed if record.collection in self.profiles]
        entries = entries_of(self.archive, described, self.base_url, oai_dc=not offered.is_selective)
        found = {entry.record.id: item_of(entry, offered) for entry in entries}
        return [found.get(record.id, Item(record, None)) for record in listed]

    def page(self, position: Position, offered: Format) -> tuple[list[Item], bool]:
        """The next items, and whether more follow."""
        items: list[Item] = []
        for number, (record, item) in enumerate(self._listed(position, offered), 1):
            if item is None and number % LONGEST_SEARCH == 0:
                # A page must end in time and cannot be empty. This record is indeed not to be had.
                items.append(Item(record, None))
            elif item:
                items.append(item)
            if len(items) > PAGE_SIZE or (len(items) > 1 and number > LONGEST_SEARCH):
                return items[:-1], True
        return items, False

    def count(self, position: Position) -> int:
        with self.archive.database.reading() as connection:
            counted = sa.select(sa.func.count()).select_from(records)
            return connection.scalar(counted.where(self._selection(connection, position))) or 0

    def _listed(self, position: Position, offered: Format) -> Iterator[tuple[Record, Item | None]]:
        after = position.after
        with self.archive.database.reading() as connection:
            selected = ALL_RECORDS.where(self._selection(connection, position))
        selected = selected.order_by(records.c.id).limit(PAGE_SIZE + 1)
        while True:
            with self.archive.database.reading() as connection:
                batch = read_records(connection.execute(selected.where(records.c.id > after)))
            yield from zip(batch, self.items(batch, offered), strict=True)
            if len(batch) <= PAGE_SIZE:
                return
            after = batch[-1].id

    def _selection(self, connection: sa.Connection, position: Position) -> sa.ColumnElement[bool]:
        in_set = records.c.collection == position.filters["set"] if "set" in position.filters else sa.true()
        # CASE keeps the planner from sorting a whole collection for each page.
        published = sa.case((sa.and_(records.c.was_public, in_set), 1), else_=0) == 1
        return sa.and_(published, changed_within(connection, *read_period(position.filters)))


def item_of(entry: Entry, offered: Format) -> Item | None:
    """None if the format has never offered the record."""
    record = entry.record
    if not record.is_visible_to(VISITOR):
        return Item(record, None)
    if offered.offers(entry):
        return Item(record, entry)
    # An earlier revision may have been offered, and whoever took it must hear that it is gone.
    return Item(record, None) if record.revision > 1 else None
