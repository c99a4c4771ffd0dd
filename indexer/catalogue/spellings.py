"""Counts the spellings of each facet value, so that a facet can show the commonest."""

from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from operator import itemgetter
from typing import Any

import sqlalchemy as sa

from indexer.access import Audience
from indexer.catalogue.database import Database
from indexer.catalogue.inserting import insert_many
from indexer.catalogue.lookups import Lookup, among_given
from indexer.catalogue.memos import renew
from indexer.catalogue.tables import spellings
from indexer.profiles import Heading, Profile, Values, headings
from indexer.text import fold_key

#: Key and spelling together must fit a PostgreSQL index entry, at four bytes a character.
LONGEST_HEADING = 250
#: The memo that whoever changes the table must renew.
SPELLINGS_VERSION = "spellings"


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
        add_counts(connection, self.take_rows())

    def take_rows(self) -> list[dict[str, Any]]:
        """Empties the tally. The rows are in the table's order, so that few of its pages are written."""
        rows: dict[tuple[str, str], dict[str, Any]] = {}
        for heading in self._public.keys() | self._closed.keys():
            public, closed = self._public[heading], self._closed[heading]
            if public or closed:
                # Two long headings may be cut to one, and a statement can change a row but once.
                spelling = heading.value[:LONGEST_HEADING]
                cells = {"key": heading_key(spelling), "facet": heading.facet, "spelling": spelling}
                row = rows.setdefault((heading.facet, spelling), cells | {"public": 0, "total": 0})
                row["public"] += public
                row["total"] += public + closed
        self._public.clear()
        self._closed.clear()
        return sorted(rows.values(), key=itemgetter("key"))


def add_counts(connection: sa.Connection, rows: list[dict[str, Any]]) -> None:
    if rows:
        insert_many(connection, spellings, {}, rows, or_add=("public", "total"))
        renew(connection, SPELLINGS_VERSION)


def drop_counts(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> None:
    connection.execute(spellings.delete().where(*conditions))
    renew(connection, SPELLINGS_VERSION)


BY_KEYS = Lookup(sa.select(spellings).where(among_given(spellings.c.key)))


def commonest_spellings(database: Database, keys: Collection[str]) -> dict[tuple[str, str], str]:
    """By facet and key."""
    return commonest_among(BY_KEYS.rows(database, keys))


def commonest_among(rows: Iterable[Any]) -> dict[tuple[str, str], str]:
    """Public records outvote all others, so no closed record's spelling labels them."""
    ranked = sorted(
        (public, 0 if public else total, text, facet, key) for key, facet, text, public, total in rows
    )
    return {(facet, key): text for _, _, text, facet, key in ranked}
