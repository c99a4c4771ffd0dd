"""The one way from an address to a file. It asks the catalogue each time, so a closing holds at once."""

from indexer.access import Audience
from indexer.catalogue import Record
from indexer.errors import NotAllowed, NotFound
from indexer.media.addresses import segment
from indexer.media.holdings import HeldFile, holdings_of_one
from indexer.messages import Message
from portal.context import current_archive, current_viewer

NO_SUCH_FILE = Message("There is no such file.")
NO_SUCH_PAGE = Message("There is no such page.")


def why_closed(record: Record) -> Message:
    if record.files_audience is Audience.MEMBERS:
        return Message("The files of this record are open to members only. Sign in to see them.")
    return Message("The files of this record are not open to the public.")


def open_files(collection: str, identifier: str) -> tuple[Record, list[HeldFile]]:
    archive, viewer = current_archive(), current_viewer()
    record = archive.catalogue.get(viewer, collection, identifier)
    if not record.files_are_open_to(viewer):
        raise NotAllowed(why_closed(record))
    return record, holdings_of_one(archive, record).open_to(viewer)


def open_file(collection: str, identifier: str, name: str) -> tuple[Record, HeldFile]:
    record, files = open_files(collection, identifier)
    for file in files:
        if segment(file.name) == name:
            return record, file
    raise NotFound(NO_SUCH_FILE)


def open_page(collection: str, identifier: str, name: str, page: int) -> tuple[Record, HeldFile]:
    record, file = open_file(collection, identifier, name)
    if not 1 <= page <= file.page_count:
        raise NotFound(NO_SUCH_PAGE)
    return record, file
