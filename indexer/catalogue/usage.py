"""How many records hold a facet value, from the catalogue's own count of its spellings."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakKeyDictionary

import sqlalchemy as sa

from indexer.catalogue.database import Database
from indexer.catalogue.spellings import BY_KEYS, commonest_among
from indexer.catalogue.tables import spellings

#: Bounds a process's memory. Most keys that are asked for turn out to be nobody's.
_MOST_REMEMBERED = 100_000


class Usage(NamedTuple):
    spelling: str
    public: int
    total: int


def heading_usage(database: Database, keys: Collection[str]) -> dict[tuple[str, str], Usage]:
    """By facet and key."""
    rows = BY_KEYS.rows(database, keys)
    found = {heading: Usage(text, 0, 0) for heading, text in commonest_among(rows).items()}
    for key, facet, _, public, total in rows:
        so_far = found[facet, key]
        found[facet, key] = Usage(so_far.spelling, so_far.public + public, so_far.total + total)
    return found


@dataclass(slots=True)
class _Memory:
    version: object
    by_key: dict[str, Mapping[str, Usage]] = field(default_factory=dict)
    by_length: dict[int, list[str]] = field(default_factory=dict)


_memories: "WeakKeyDictionary[Database, _Memory]" = WeakKeyDictionary()
_UNUSED: Mapping[str, Usage] = {}


class Headings:
    """The same counts, kept in memory for as long as ``version``, read just before, stays the same.

    They include closed records' values: ``portal.discovery.headings`` sifts them for a viewer.
    """

    def __init__(self, database: Database, version: object) -> None:
        self._database = database
        memory = _memories.get(database)
        if memory is None or memory.version != version or len(memory.by_key) > _MOST_REMEMBERED:
            memory = _memories[database] = _Memory(version)
        self._memory = memory

    def usage(self, keys: Iterable[str]) -> dict[str, Mapping[str, Usage]]:
        """By each key, and then by the facets that have it."""
        known, asked = self._memory.by_key, list(keys)
        if unknown := {key for key in asked if key not in known}:
            found: dict[str, dict[str, Usage]] = {}
            for (facet, key), use in sorted(heading_usage(self._database, unknown).items()):
                found.setdefault(key, {})[facet] = use
            known.update({key: found.get(key, _UNUSED) for key in unknown})
        return {key: known[key] for key in asked}

    def keys_of_length(self, length: int) -> list[str]:
        if length not in self._memory.by_length:
            chosen = sa.select(spellings.c.key).where(sa.func.length(spellings.c.key) == length)
            with self._database.reading() as connection:
                self._memory.by_length[length] = list(connection.scalars(chosen.distinct()))
        return self._memory.by_length[length]


def keys_beginning(database: Database, first: str, second: str, longest: int) -> list[str]:
    """The keys that begin with one of the ``first`` characters and one of the ``second``."""
    key = spellings.c.key
    chosen = sa.select(key).where(
        sa.func.length(key) <= longest,
        sa.func.substr(key, 1, 1).in_(list(first)),
        sa.func.substr(key, 2, 1).in_(list(second)),
    )
    with database.reading() as connection:
        return list(connection.scalars(chosen.distinct()))
