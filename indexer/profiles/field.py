"""The fields of a profile, and the groups that hold them."""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from indexer.profiles.codes import CodeTable
from indexer.profiles.labels import Label
from indexer.text import fold_key

#: A record's entries by column, as catalogued. An empty column has no key. In a repeated group, entry k
#: belongs to repeat k, and a gap is "".
Values = dict[str, list[str]]
EMPTY_MARKS = frozenset({"", "---", "—", "∅"})


@dataclass(frozen=True)
class Vocabulary:
    """Where a field's terms come from, and which facet they go to."""

    codes: CodeTable | None = None
    facet: str | None = None


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    label: Label
    help: Label
    repeatable: bool
    #: Asks for a value in at least one field other than the qualifier.
    required: bool
    fields: Sequence["Field"] = dataclasses.field(repr=False)

    @cached_property
    def qualifier(self) -> "Field | None":
        return next((field for field in self.fields if field.is_qualifier), None)

    def repeats_in(self, values: Values) -> int:
        return max((len(values.get(field.column, ())) for field in self.fields), default=0)


@dataclass(frozen=True, eq=False)
class Field:
    column: str
    label: Label
    help: Label
    group: Group | None
    #: Other headers that an import reads as this column.
    aliases: tuple[str, ...]
    simple: bool
    advanced: bool
    brief: bool
    full: bool
    public: bool
    boost: float
    search: str | None
    #: Labels its repeat (a role, a kind of date), and is never search text.
    is_qualifier: bool
    is_date: bool
    is_title: bool
    multiline: bool
    repeatable: bool
    required: bool
    default: str
    separator: re.Pattern[str] | None
    #: What to put between terms so that they split again; "" if the field does not split.
    joint: str
    codes: CodeTable | None
    facet: str | None
    #: Replaces ``codes`` and ``facet`` in the repeats that have one of these qualifiers.
    by_qualifier: Mapping[str, Vocabulary]
    #: For a level of a hierarchy, the columns from the top down to this one.
    path: tuple[str, ...]
    #: By the folded value. It is no part of a vocabulary, as it never reaches the index.
    english: Mapping[str, str] = dataclasses.field(default_factory=dict)
    #: What stands for no value.
    empty_marks: frozenset[str] = EMPTY_MARKS
    #: Parts the levels of a hierarchy that one entry holds whole.
    levels: re.Pattern[str] | None = None
    #: The era of a year that is written as a bare number below 1000.
    era: str = ""
    #: The Dublin Core element that its terms go to, with no line in the crosswalk.
    element: str | None = None
    #: Gives its facet a box beside the results, if it has none.
    lists_facet: bool = False
    #: Words after a term that are shown, but are no part of its facet value: 著, 譯.
    endings: tuple[str, ...] = ()

    @cached_property
    def full_label(self) -> Label:
        """A name that is clear away from the group."""
        if self.group is None:
            return self.label
        if sum(not field.is_qualifier for field in self.group.fields) == 1 and not self.is_qualifier:
            return self.group.label
        return Label(f"{self.group.label.zh}-{self.label.zh}", f"{self.group.label.en}: {self.label.en}")

    @cached_property
    def in_repeated_group(self) -> bool:
        return self.group is not None and self.group.repeatable

    @cached_property
    def takes_several(self) -> bool:
        return self.in_repeated_group or self.repeatable or self.separator is not None

    @cached_property
    def is_plain(self) -> bool:
        """Whether each entry is one term that leads to no facet."""
        return not (self.separator or self.facet or self.by_qualifier)

    @cached_property
    def by_line(self) -> bool:
        """Whether each line of a cell is an entry. If not, a cell is one entry and keeps its line breaks."""
        return self.takes_several and not (self.multiline or self.is_title)

    @cached_property
    def qualifier_column(self) -> str | None:
        qualifier = self.group and self.group.qualifier
        return qualifier.column if qualifier and qualifier is not self else None

    @cached_property
    def vocabularies(self) -> tuple[Vocabulary, ...]:
        """Its own, then those of its qualifiers."""
        return (self._own_vocabulary, *self.by_qualifier.values())

    def vocabulary(self, qualifier: str = "") -> Vocabulary:
        if qualifier and self.by_qualifier:
            return self._by_folded_qualifier.get(fold_key(qualifier), self._own_vocabulary)
        return self._own_vocabulary

    @cached_property
    def _own_vocabulary(self) -> Vocabulary:
        return Vocabulary(self.codes, self.facet)

    @cached_property
    def _by_folded_qualifier(self) -> dict[str, Vocabulary]:
        return {fold_key(qualifier): vocabulary for qualifier, vocabulary in self.by_qualifier.items()}
