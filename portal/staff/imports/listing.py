"""Groups a preview's findings under headings: the first few of each kind, or one kind page by page."""

from dataclasses import dataclass

from indexer.importing import Finding, Kind
from indexer.messages import Message
from portal.staff.imports.store import JobFolder

HEADINGS = {
    Kind.FAULT: Message("Problems with the file"),
    Kind.INVALID: Message("Invalid rows"),
    Kind.OPENED: Message("Opened more widely"),
    Kind.DELETED: Message("Deleted, and left so"),
    Kind.WARNING: Message("Warnings"),
    Kind.RESTORED: Message("Restored records"),
    Kind.CHANGED: Message("Changed records"),
    Kind.ADDED: Message("New records"),
    Kind.UNCHANGED: Message("Unchanged records"),
}
_FIRST_FEW = 20
_PAGE_SIZE = 200
_LAST_PAGE = 1_000_000


@dataclass(frozen=True, slots=True)
class Listing:
    kind: Kind
    heading: Message
    findings: list[Finding]
    #: The page that goes on from here, if there is more.
    next_page: int | None
    previous_page: int | None


def listings(folder: JobFolder, only: str | None, page: int) -> list[Listing]:
    if only in HEADINGS:
        page = min(max(page, 1), _LAST_PAGE)
        return [_listing(folder, Kind(only), page, _PAGE_SIZE, following=page + 1)]
    found = (_listing(folder, kind, 1, _FIRST_FEW, following=1) for kind in HEADINGS)
    return [listing for listing in found if listing.findings]


def _listing(folder: JobFolder, kind: Kind, page: int, size: int, following: int) -> Listing:
    findings = folder.findings(kind, (page - 1) * size, size + 1)
    next_page = following if len(findings) > size else None
    return Listing(kind, HEADINGS[kind], findings[:size], next_page, page - 1 or None)
