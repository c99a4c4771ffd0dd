"""The catalogue as harvesters see it: public records, and tombstones of those that once were."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import quote, unquote, urlsplit

import sqlalchemy as sa

from indexer.access import VISITOR
from indexer.archive import Archive
from indexer.catalogue import Record
from indexer.catalogue.record import ALL_RECORDS, read_records
from indexer.catalogue.stamps import changed_within
from indexer.catalogue.tables import records
from indexer.catalogue.writer import stored_records
from indexer.union_catalog.entry import Entry, entries_of
from portal.oai.arguments import ProtocolError, read_period
from portal.oai.formats import Format
from portal.oai.tokens import Position

PAGE_SIZE = 200
#: How many records one request passes over in search of some that a selective format offers.
LONGEST_SEARCH = 20_000
_DOMAIN = re.compile(r"[a-z][a-z0-9-]*(\.[a-z][a-z0-9-]*)+")


@dataclass(frozen=True, slots=True)
class Item:
    record: Record
    #: None makes a deleted header.
    entry: Entry | None


class Repository:
    def __init__(self, archive: Archive, base_url: str) -> None:
        self.archive = archive
        self.base_url = base_url
        # Never the request's host: an identifier must not depend on how the portal was reached.
        host = urlsplit(archive.settings.base_url or "").hostname or ""
        self.domain = host if _DOMAIN.fullmatch(host) else "diancang.localhost"

    def identifier(self, record: Record) -> str:
        return f"oai:{self.domain}:{record.collection}:{quote(record.identifier, safe=':/')}"

    def find(self, identifier: str) -> Entry:
        """A record that was never public answers like one that does not exist."""
        prefix = f"oai:{self.domain}:"
        collection, _, local = identifier.removeprefix(prefix).partition(":")
        local = unquote(local)
        if identifier.startswith(prefix) and collection in self.archive.profiles and "\0" not in local:
            with self.archive.database.reading() as connection:
                record = stored_records(connection, collection, [local]).get(local)
            if record and record.was_public:
                return entries_of(self.archive, [record], self.base_url)[0]
        raise ProtocolError("idDoesNotExist", "There is no item with this identifier.")

    def page(self, position: Position, offered: Format) -> tuple[list[Item], bool]:
        """The next items, and whether more follow."""
        items: list[Item] = []
        for number, entry in enumerate(self._entries(position), 1):
            item = item_of(entry, offered)
            if item is None and number % LONGEST_SEARCH == 0:
                # A page must end in time and cannot be empty. This record is indeed not to be had.
                items.append(Item(entry.record, None))
            elif item:
                items.append(item)
            if len(items) > PAGE_SIZE or (len(items) > 1 and number > LONGEST_SEARCH):
                return items[:-1], True
        return items, False

    def count(self, position: Position) -> int:
        with self.archive.database.reading() as connection:
            counted = sa.select(sa.func.count()).select_from(records)
            return connection.scalar(counted.where(self._selection(connection, position))) or 0

    def _entries(self, position: Position) -> Iterator[Entry]:
        after = position.after
        with self.archive.database.reading() as connection:
            selected = ALL_RECORDS.where(self._selection(connection, position))
        selected = selected.order_by(records.c.id).limit(PAGE_SIZE + 1)
        while True:
            with self.archive.database.reading() as connection:
                batch = read_records(connection.execute(selected.where(records.c.id > after)))
            yield from entries_of(self.archive, batch, self.base_url)
            if len(batch) <= PAGE_SIZE:
                return
            after = batch[-1].id

    def _selection(self, connection: sa.Connection, position: Position) -> sa.ColumnElement[bool]:
        keys = [key for key in self.archive.profiles if position.filters.get("set", key) == key]
        # CASE keeps the planner from sorting a whole collection for each page.
        published = sa.case((sa.and_(records.c.was_public, records.c.collection.in_(keys)), 1), else_=0) == 1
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
