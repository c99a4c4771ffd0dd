"""A cataloguing form between two requests: all that was typed, and nothing saved."""

from dataclasses import dataclass, field, replace
from typing import Self

from indexer.catalogue import Record
from indexer.profiles import Profile, Values, identifier_of
from portal.staff.cataloguing.cells import Cells, default_cells, values_from
from portal.staff.cataloguing.comparison import merge
from portal.staff.cataloguing.completion import part_values, proposed_identifier, with_parent
from portal.staff.cataloguing.openings import Change
from portal.staff.cataloguing.saving import Desk
from portal.staff.cataloguing.uploads import Upload

#: What a new record starts from.
NOTHING = Change({}, withheld=False)


@dataclass(frozen=True, slots=True)
class Draft:
    cells: Cells
    withheld: bool = False
    #: The revision that it started from, and that revision's state.
    revision: int = 0
    opened: Change = NOTHING
    uploads: list[Upload] = field(default_factory=list)

    @classmethod
    def of(cls, record: Record) -> Self:
        return cls(record.values, record.withheld, record.revision, Change(record.values, record.withheld))

    @classmethod
    def blank(cls, desk: Desk, parent: Record | None) -> Self:
        inherited = part_values(desk.profile, parent) if parent else {}
        return cls(default_cells(desk.profile) | inherited).completed(desk)

    def change(self, profile: Profile) -> Change:
        return Change(values_from(profile, self.cells, self.opened.values), self.withheld)

    def completed(self, desk: Desk) -> Self:
        """With the next free identifier, if the profile can tell it yet, and the parent's title."""
        profile = desk.profile
        typed = self.change(profile).values
        with desk.archive.database.reading() as connection:
            proposal = proposed_identifier(connection, profile, typed) or identifier_of(profile, typed)
            values = with_parent(
                connection, profile, typed | {profile.identifier_field.column: [proposal]}, {}
            )
        return replace(self, cells=self.cells | _changed(typed, values))

    def on_top_of(self, profile: Profile, current: Record) -> tuple[Self, set[str]]:
        """The same edits made to a newer revision, and the columns in which they would undo its own."""
        cells, contested = merge(profile, self.opened.values, current.values, self.change(profile).values)
        withheld = current.withheld if self.withheld == self.opened.withheld else self.withheld
        return replace(self.of(current), cells=cells, withheld=withheld, uploads=self.uploads), contested


def _changed(before: Values, after: Values) -> Values:
    return {column: entries for column, entries in after.items() if entries != before.get(column)}
