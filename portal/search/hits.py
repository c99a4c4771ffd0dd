"""A record as a result: its brief display, and where else the search matched it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from indexer.catalogue import Record
from indexer.profiles import Field, Label, Profile, title_of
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
    marker: Marker | None
    #: The fields that hold a match, each with its matching values.
    matches: Mapping[Field, list[Marked]]

    @property
    def title(self) -> Marked:
        return self.mark(self.profile.title_field, title_of(self.profile, self.record.values))

    @property
    def rows(self) -> list[Row]:
        return brief_display(self.profile, self.record)

    @property
    def snippets(self) -> list[Snippet]:
        """The first match of each field that the brief display lacks, and of any further title."""
        found = []
        for field, matches in self.matches.items():
            if field is self.profile.title_field:
                title = title_of(self.profile, self.record.values)
                matches = [match for match in matches if match.text != title]
            elif field.brief:
                continue
            found += [Snippet(field.full_label, match.excerpt(_SNIPPET_LENGTH)) for match in matches[:1]]
        return found

    def mark(self, field: Field, text: str) -> Marked:
        for match in self.matches.get(field, ()):
            if match.text == text:
                return match
        return Marked(text)


def hits_of(
    records: Iterable[Record], profiles: Mapping[str, Profile], marker: Marker | None = None
) -> list[Hit]:
    profiled = ((record, profiles[record.collection]) for record in records)
    return [
        Hit(record, profile, marker, marker.matches(profile, record.values) if marker else {})
        for record, profile in profiled
    ]
