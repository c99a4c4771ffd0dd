"""A record as the Union Catalog gets it, and whether it will take it."""

from collections.abc import Sequence
from dataclasses import dataclass

from indexer.access import VISITOR
from indexer.archive_parts import HasCatalogue
from indexer.catalogue import Record
from indexer.crosswalk import dublin_core
from indexer.crosswalk.xml_text import xml_text
from indexer.media.addresses import icon_paths, record_path
from indexer.media.holdings import holdings_of
from indexer.messages import Message
from indexer.profiles import Profile

MANDATORY = ("identifier", "title", "subject", "publisher", "format", "rights")
#: The Union Catalog's own names for the elements, in the order of its record page.
ELEMENT_NAMES = {
    "title": "題名",
    "identifier": "資料識別",
    "type": "資料類型",
    "creator": "著作者",
    "subject": "主題與關鍵字",
    "description": "描述",
    "publisher": "出版者",
    "format": "格式",
    "source": "來源",
    "relation": "關聯",
    "contributor": "貢獻者",
    "date": "日期",
    "language": "語言",
    "coverage": "範圍",
    "rights": "管理權",
}


@dataclass(frozen=True, slots=True)
class Entry:
    profile: Profile
    record: Record
    elements: dict[str, list[str]]
    link: str
    #: Thumbnails of public files only.
    icons: tuple[str, ...]

    @property
    def refusal(self) -> Message | None:
        """Why the record is not exported."""
        if not self.record.is_visible_to(VISITOR):
            return Message("The record is not public.")
        return missing_elements(self.elements)


def missing_elements(elements: dict[str, list[str]]) -> Message | None:
    lacking = [name for name in MANDATORY if not xml_text("".join(elements.get(name, ()))).strip()]
    names = ", ".join(f"{ELEMENT_NAMES[name]} ({name})" for name in lacking)
    return Message("It lacks what the Union Catalog requires: %(names)s.", names=names) if lacking else None


def entries_of(
    archive: HasCatalogue, records: Sequence[Record], base_url: str, *, oai_dc: bool = False
) -> list[Entry]:
    """For up to a few thousand records at a time."""
    profiles, holdings = archive.profiles, holdings_of(archive, records)
    return [
        Entry(
            profiles[record.collection],
            record,
            dublin_core(
                profiles[record.collection], record.values, holdings[record.id].facts(), oai_dc=oai_dc
            ),
            base_url + record_path("records", record),
            tuple(base_url + path for path in icon_paths(holdings[record.id])),
        )
        for record in records
    ]
