"""Who is named in a record, and in which role."""

from collections.abc import Iterator

from indexer.catalogue import Record
from indexer.catalogue.spellings import heading_key
from indexer.profiles import Profile, terms
from portal.browse.entries import Entry, grouped
from portal.language import say


def people_in(profile: Profile, record: Record) -> list[str]:
    return list({heading_key(name): name for name, _ in _named(profile, record)}.values())


def by_role(person: str, entries: list[Entry]) -> dict[str, list[Entry]]:
    key = heading_key(person)
    return grouped(
        entries,
        lambda entry: [
            role for name, role in _named(entry.profile, entry.record) if heading_key(name) == key
        ],
    )


def _named(profile: Profile, record: Record) -> Iterator[tuple[str, str]]:
    """The role is the one that the cataloguer gave, or else the field's own name."""
    for field in (field for field in profile.faceted_fields if field.full):
        shows_roles = field.qualifier_column and profile.field(field.qualifier_column).full
        for term in terms(field, record.values):
            if term.heading and term.heading.facet == "person":
                yield term.heading.value, (shows_roles and term.qualifier) or say(field.full_label)
