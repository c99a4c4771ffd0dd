"""Everything that one profile file declares about a collection."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from indexer.profiles.field import Field, Group
from indexer.profiles.fingerprints import export_fingerprint, index_fingerprint
from indexer.profiles.labels import FACETS, OWN_FACET, Facet, Label
from indexer.profiles.lines import Line
from indexer.profiles.rules import (
    AccessRule,
    CitationRule,
    FileRule,
    HeadingRule,
    IdentifierRule,
    ParentRule,
    Series,
)
from indexer.text import fold_key


@dataclass(frozen=True, eq=False, repr=False)
class Profile:
    key: str
    name: Label
    description: Label
    institution: str
    project: str
    order: int
    layout: tuple[Field | Group, ...]
    fields: tuple[Field, ...]
    #: Headers that a file may hold, but whose values the system writes itself.
    system_columns: tuple[str, ...]
    identifier: IdentifierRule
    title_field: Field
    #: The date used for search and sorting, and the field that may narrow its year to a month.
    date_field: Field | None
    month_field: Field | None
    refuses_impossible_dates: bool
    parent: ParentRule | None
    access: AccessRule | None
    files: FileRule | None
    citation: CitationRule
    hierarchy: tuple[Field, ...]
    series: tuple[Series, ...]
    #: Facet values that follow from a condition, those of the series included.
    heading_rules: tuple[HeadingRule, ...]
    crosswalk: Mapping[str, tuple[Line, ...]]
    union_catalog_paths: tuple[str, ...]
    #: Ends the span that ``date_field`` starts.
    end_field: Field | None = None
    #: The institution, if the profile names one.
    holder: str = ""
    #: Gathers records of unrelated sources, so its name says nothing of any of them.
    is_miscellany: bool = False
    #: By facet, then by the folded value.
    english: Mapping[str, Mapping[str, str]] = dataclasses.field(default_factory=dict)
    #: The file's keys as read, with all that it inherits.
    source: dict[str, Any] = dataclasses.field(default_factory=dict)
    #: The rules after the first, where several columns can close a record.
    further_access: tuple[AccessRule, ...] = ()
    #: Narrow a reign to one of its years, and a month to one of its days.
    year_field: Field | None = None
    day_field: Field | None = None

    def __repr__(self) -> str:
        return f"Profile({self.key!r})"

    @property
    def identifier_field(self) -> Field:
        return self.identifier.field

    @cached_property
    def access_rules(self) -> tuple[AccessRule, ...]:
        return (self.access, *self.further_access) if self.access else ()

    @cached_property
    def access_columns(self) -> frozenset[str]:
        return frozenset(rule.field.column for rule in self.access_rules)

    def field(self, column: str) -> Field:
        return self._by_column[column]

    def field_named(self, header: str) -> Field | None:
        """The field with this column or alias, in any spelling, spacing or kind of dash."""
        return self._by_column.get(header) or self._by_header.get(fold_key(header))

    @cached_property
    def faceted_fields(self) -> tuple[Field, ...]:
        return tuple(field for field in self.fields if field.facet or field.by_qualifier or field.path)

    @cached_property
    def facets(self) -> frozenset[str]:
        """Those in which a record can have a value."""
        names = {"collection", *(rule.heading.facet for rule in self.heading_rules)}
        for field in self.faceted_fields:
            names |= {"class"} if field.path else {one.facet for one in field.vocabularies if one.facet}
        return frozenset(names)

    @cached_property
    def own_facets(self) -> dict[str, Facet]:
        named = ((field.facet or "", field.full_label) for field in self.faceted_fields)
        return {name: Facet(name, label) for name, label in named if name.startswith(OWN_FACET)}

    @cached_property
    def listed_facets(self) -> frozenset[str]:
        """Those for which it asks a box beside the results."""
        return frozenset(field.facet or "class" for field in self.faceted_fields if field.lists_facet)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with all that reaches the index or decides access, but not with labels or help."""
        return index_fingerprint(self)

    @cached_property
    def export_fingerprint(self) -> str:
        """Changes with all that decides how a record is exported."""
        return export_fingerprint(self)

    @cached_property
    def _by_column(self) -> dict[str, Field]:
        return {field.column: field for field in self.fields}

    @cached_property
    def _by_header(self) -> dict[str, Field]:
        return {fold_key(name): field for field in self.fields for name in (field.column, *field.aliases)}


def facets_of(profiles: Iterable[Profile]) -> dict[str, Facet]:
    """The shared facets, then the profiles' own. Columns of one name share a facet, labelled by the first."""
    facets = dict(FACETS)
    for profile in profiles:
        for name, facet in profile.own_facets.items():
            facets.setdefault(name, facet)
        for name in profile.listed_facets:
            facets[name] = dataclasses.replace(facets[name], listed=True)
    return facets
