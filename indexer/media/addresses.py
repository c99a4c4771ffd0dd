"""The portal's paths for a record's files. Exports link to them too, with no portal running."""

from urllib.parse import quote

from indexer.access import VISITOR
from indexer.catalogue import Record
from indexer.media.faults import Fault
from indexer.media.holdings import HeldFile, Holdings
from indexer.media.sizes import Size


def segment(name: str) -> str:
    """A file's name as one part of a path. Servers decode %2F before routing, so it cannot hold a slash."""
    return name.replace("/", ":")


def record_path(prefix: str, record: Record) -> str:
    return f"/{prefix}/{record.collection}/{quote(record.identifier, safe=':')}"


def file_path(prefix: str, record: Record, file: HeldFile) -> str:
    return f"{record_path(prefix, record)}/{quote(segment(file.name), safe=':')}"


def image_path(record: Record, file: HeldFile, page: int, size: Size) -> str:
    return f"{file_path('images', record, file)}/{page}/{size}.jpg"


def icon_paths(holdings: Holdings, limit: int = 5) -> list[str]:
    """A thumbnail for each of the first files that anyone may see."""
    shown = [
        file for file in holdings.open_to(VISITOR) if file.page_count and file.fault is not Fault.PLACEHOLDER
    ]
    return [image_path(holdings.record, file, 1, Size.THUMBNAIL) for file in shown[:limit]]
