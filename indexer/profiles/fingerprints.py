"""Digests of what a profile decides. They are stored, so their form must not change."""

import hashlib
from dataclasses import is_dataclass
from typing import TYPE_CHECKING

from indexer.profiles.field import EMPTY_MARKS, Field
from indexer.profiles.splitting import NO_NAMES

if TYPE_CHECKING:
    from indexer.profiles.profile import Profile


def index_fingerprint(profile: "Profile") -> str:
    facts = (
        [_indexed_facts(field) for field in profile.fields],
        (profile.identifier.field, profile.identifier.child_digits, profile.parent and profile.parent.field),
        (profile.title_field, profile.date_field, profile.month_field, profile.access, profile.heading_rules),
        sorted(NO_NAMES),
        *_rarer_facts(profile),
    )
    return _digest(facts)


def export_fingerprint(profile: "Profile") -> str:
    lines = [line for element in profile.crosswalk.values() for line in element]
    matches = [match for line in lines for match in (*line.condition.when, *line.condition.unless)]
    read = [*(field for line in lines for field in line.fields), *(match.field for match in matches)]
    facts = (
        list(profile.crosswalk.items()),
        [
            (field.separator and field.separator.pattern, field.codes, field.in_repeated_group)
            for field in read
        ],
        (profile.date_field, profile.month_field, profile.files, _rarer_facts(profile)),
        (profile.institution, profile.project, profile.union_catalog_paths),
    )
    return _digest(facts)


def _rarer_facts(profile: "Profile") -> list[object]:
    """Only those that are set, so that a profile that sets none keeps its fingerprint."""
    facts: list[tuple[str, object]] = [("end", profile.end_field), ("access", profile.further_access)]
    facts += [("year", profile.year_field), ("day", profile.day_field)]
    for field in profile.fields:
        own = (field.levels and field.levels.pattern, field.era, sorted(field.empty_marks - EMPTY_MARKS))
        facts += [(field.column, any(own) and own), (field.column, field.endings)]
    return [fact for fact in facts if fact[1]]


def _indexed_facts(field: Field) -> object:
    return (
        (field.column, field.simple, field.advanced, field.public, field.boost, field.search),
        (field.qualifier_column, field.separator and field.separator.pattern, field.path),
        (field.vocabulary(), list(field.by_qualifier.items())),
    )


def _digest(facts: object) -> str:
    return hashlib.sha256(repr(_plain(facts)).encode()).hexdigest()[:16]


def _plain(fact: object) -> object:
    if isinstance(fact, Field):
        return fact.column
    if is_dataclass(fact):
        return [_plain(getattr(fact, name)) for name in fact.__dataclass_fields__]
    return [_plain(part) for part in fact] if isinstance(fact, list | tuple) else fact
