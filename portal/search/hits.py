"""A record as a result: its brief display, and where else the search matched it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from indexer.catalogue import Record
from indexer.profiles import Field, Label, Profile, title_of
from portal.records.display import Part, Row, brief_display, earliest_date
from portal.records.wording import worded_plainly
from portal.search.cutting import around_matches, first_and_matching
from portal.search.marking import Marked, Marker

#: In Chinese characters.
_SNIPPET_WIDTH = 40
_LIST_WIDTH = 24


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
    def date(self) -> str:
        return earliest_date(self.profile, self.record)[0]

    @property
    def rows(self) -> list[Row]:
        return brief_display(self.profile, self.record)

    @property
    def short_rows(self) -> list[Row]:
        """The rows with their long lists cut, and descriptions last."""
        rows = self.rows
        for row in rows:
            for line in row.lines:
                line.parts = list(map(self._cut, line.parts))
        return sorted(rows, key=lambda row: row.is_prose)

    @property
    def gist(self) -> Marked | None:
        """For a tile with no picture: the first match outside the title, or else the description."""
        parts = [part for row in self.rows if row.is_prose for line in row.lines for part in line.parts]
        texts = [
            *(found[0] for field, found in self.matches.items() if field is not self.profile.title_field),
            *(Marked(part.terms[0].text) for part in parts),
        ]
        return around_matches(max(texts, key=lambda one: len(one.text) > _LIST_WIDTH)) if texts else None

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
            found += [Snippet(field.full_label, around_matches(one, _SNIPPET_WIDTH)) for one in matches[:1]]
        return found

    def mark(self, field: Field, text: str) -> Marked:
        for match in self.matches.get(field, ()):
            if match.text == text:
                return match
        return Marked(text)

    def briefly(self, field: Field, text: str) -> Marked:
        return around_matches(self.mark(field, text))

    def _cut(self, part: Part) -> Part:
        if len(part.terms) == 1:
            return part
        texts = [worded_plainly(part.field, term.text) for term in part.terms]
        matches = [bool(self.mark(part.field, term.text).spans) for term in part.terms]
        kept = first_and_matching(texts, matches, _LIST_WIDTH)
        return Part(part.field, [part.terms[at] for at in kept], part.labelled, is_cut=len(kept) < len(texts))


def hits_of(
    records: Iterable[Record], profiles: Mapping[str, Profile], marker: Marker | None = None
) -> list[Hit]:
    profiled = ((record, profiles[record.collection]) for record in records)
    return [
        Hit(record, profile, marker, marker.matches(profile, record.values) if marker else {})
        for record, profile in profiled
    ]
