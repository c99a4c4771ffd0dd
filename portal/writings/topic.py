"""What a writing is about, and so on which page it stands and who may edit it."""

from dataclasses import asdict, dataclass
from enum import StrEnum

from flask import url_for

from indexer.access import Viewer


class Kind(StrEnum):
    """The values are stored in the catalogue."""

    COLLECTION = "collection"
    SERIES = "series"
    #: One person's part in a series.
    CONTRIBUTOR = "contributor"
    ISSUE = "issue"
    PERSON = "person"


@dataclass(frozen=True, slots=True)
class Topic:
    kind: Kind
    collection: str = ""
    series: str = ""
    #: Of an issue or a person.
    name: str = ""

    def is_editable_by(self, viewer: Viewer) -> bool:
        return viewer.is_staff_of(self.collection) if self.collection else viewer.is_staff

    def url(self) -> str:
        if self.kind is Kind.COLLECTION:
            return url_for("browse.collection", collection=self.collection)
        if self.kind is Kind.ISSUE:
            return url_for("headings.issue", name=self.name)
        if self.kind is Kind.PERSON:
            return url_for("headings.person", name=self.name)
        return url_for(
            "browse.series", collection=self.collection, name=self.series, person=self.name or None
        )

    def editor_url(self, language: str) -> str:
        parts = {name: text for name, text in asdict(self).items() if text}
        return url_for("writings.edit", **parts, language=language)
