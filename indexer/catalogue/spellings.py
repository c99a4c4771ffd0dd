"""Counts the spellings of each facet value, so that a facet can show the commonest."""

from collections import Counter
from collections.abc import Collection
from functools import lru_cache

import sqlalchemy as sa

from indexer.access import Audience
from indexer.catalogue.database import Database, upsert
from indexer.catalogue.lookups import Lookup, among_given
from indexer.catalogue.tables import spellings
from indexer.profiles import Heading, Profile, Values, headings
from indexer.text import fold_key

#: Key and spelling together must fit a PostgreSQL index entry, at four bytes a character.
LONGEST_HEADING = 250


@lru_cache(maxsize=50_000)
def heading_key(spelling: str) -> str:
    """What all spellings of one facet value share, in the index and here."""
    return fold_key(spelling[:LONGEST_HEADING])[:LONGEST_HEADING]


class SpellingTally:
    """Changes to the counts, gathered so that a batch of records costs one statement."""

    def __init__(self) -> None:
        self._public: Counter[Heading] = Counter()
        self._closed: Counter[Heading] = Counter()

    def __len__(self) -> int:
        return len(self._public) + len(self._closed)

    def count(self, profile: Profile, values: Values, audience: Audience, step: int) -> None:
        if audience is Audience.NOBODY:
            return
        used = headings(profile, values)
        tally = self._public if audience is Audience.PUBLIC else self._closed
        (tally.update if step > 0 else tally.subtract)(used)

    def flush(self, connection: sa.Connection) -> None:
        rows = [
            {
                "facet": heading.facet,
                "key": heading_key(heading.value),
                "spelling": heading.value[:LONGEST_HEADING],
                "public": self._public[heading],
                "total": self._public[heading] + self._closed[heading],
            }
            for heading in self._public.keys() | self._closed.keys()
            if self._public[heading] or self._closed[heading]
        ]
        self._public.clear()
        self._closed.clear()
        if rows:
            statement = upsert(connection, spellings)
            added = {name: spellings.c[name] + statement.excluded[name] for name in ("public", "total")}
            connection.execute(
                statement.on_conflict_do_update(index_elements=["key", "facet", "spelling"], set_=added), rows
            )


_BY_KEYS = Lookup(sa.select(spellings).where(among_given(spellings.c.key)))


def commonest_spellings(database: Database, keys: Collection[str]) -> dict[tuple[str, str], str]:
    """By facet and key. Public records outvote all others, so no closed record's spelling labels them."""
    rows = _BY_KEYS.rows(database, keys)
    ranked = sorted(
        (public, 0 if public else total, text, facet, key) for key, facet, text, public, total in rows
    )
    return {(facet, key): text for _, _, text, facet, key in ranked}
