"""A record as a result: its brief display, and where else the search matched it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from indexer.catalogue import Record
from indexer.profiles import Field, Label, Profile, terms, title_of
from portal.records.display import Row, brief_display
from portal.search.marking import Marked, Marker

_SNIPPET_LENGTH = 100


@dataclass(frozen=True, slots=True)
class Snippet:
    label: Label
    text: Marked


@dataclass(frozen=True, slots=True)
class Hit:
    record: Record
    profile: Profile
    #: None in a list that no query made.
    marker: Marker | None = None

    @property
    def title(self) -> Marked:
        return self.mark(self.profile.title_field, title_of(self.profile, self.record.values))

    @property
    def rows(self) -> list[Row]:
        return brief_display(self.profile, self.record)

    @property
    def snippets(self) -> list[Snippet]:
        """The first match of each field that the brief display lacks, and of any further title."""
        title = title_of(self.profile, self.record.values)
        unseen = (
            field for field in self.profile.fields if not field.brief or field is self.profile.title_field
        )
        return [
            Snippet(field.full_label, match.excerpt(_SNIPPET_LENGTH))
            for field, matches in self.matches(unseen)
            for match in [
                match for match in matches if field is not self.profile.title_field or match.text != title
            ][:1]
        ]

    def mark(self, field: Field, text: str) -> Marked:
        return self.marker.mark(field, text) if self.marker else Marked(text)

    def matches(self, fields: Iterable[Field]) -> Iterator[tuple[Field, list[Marked]]]:
        """Those of the fields that hold a match, each with its matching values."""
        for field in fields:
            if self.marker and field.column in self.record.values and self.marker.searches(field):
                marked = (self.marker.mark(field, term.text) for term in terms(field, self.record.values))
                if found := [value for value in marked if value.spans]:
                    yield field, found


def hits_of(
    records: Iterable[Record], profiles: Mapping[str, Profile], marker: Marker | None = None
) -> list[Hit]:
    return [Hit(record, profiles[record.collection], marker) for record in records]
