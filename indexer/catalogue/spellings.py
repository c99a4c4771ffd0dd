"""Counts the spellings of each facet value, so that a facet can show the commonest."""

from collections import Counter
from collections.abc import Collection
from functools import lru_cache

import sqlalchemy as sa

from indexer.access import Audience
from indexer.catalogue.database import upsert
from indexer.catalogue.tables import spellings
from indexer.profiles import Profile, Values, headings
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
        self._total: Counter[tuple[str, str]] = Counter()
        self._public: Counter[tuple[str, str]] = Counter()

    def __len__(self) -> int:
        return len(self._total)

    def count(self, profile: Profile, values: Values, audience: Audience, step: int) -> None:
        if audience is Audience.NOBODY:
            return
        for used in {
            (heading.facet, heading.value[:LONGEST_HEADING]) for heading in headings(profile, values)
        }:
            self._total[used] += step
            if audience is Audience.PUBLIC:
                self._public[used] += step

    def flush(self, connection: sa.Connection) -> None:
        rows = [
            {"facet": facet, "key": heading_key(text), "spelling": text, "public": public, "total": total}
            for (facet, text), total in self._total.items()
            if (public := self._public[facet, text]) or total
        ]
        self._total.clear()
        self._public.clear()
        if rows:
            statement = upsert(connection, spellings)
            added = {name: spellings.c[name] + statement.excluded[name] for name in ("public", "total")}
            connection.execute(
                statement.on_conflict_do_update(index_elements=["key", "facet", "spelling"], set_=added), rows
            )


_BY_KEYS = sa.select(spellings).where(spellings.c.key.in_(sa.bindparam("keys", expanding=True)))


def commonest_spellings(connection: sa.Connection, keys: Collection[str]) -> dict[tuple[str, str], str]:
    """By facet and key. Public records outvote all others, so no closed record's spelling labels them."""
    rows = connection.execute(_BY_KEYS, {"keys": list(keys)}).all() if keys else []
    ranked = sorted(
        (public, 0 if public else total, text, facet, key) for key, facet, text, public, total in rows
    )
    return {(facet, key): text for _, _, text, facet, key in ranked}
