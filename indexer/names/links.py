"""The names that staff have declared to be those of one person, group, place or subject.

Records and the index keep each name as catalogued; searches put them together, so no reindex is needed.
"""

from collections.abc import Mapping
from weakref import WeakKeyDictionary

import sqlalchemy as sa

from indexer.catalogue.database import Database, upsert
from indexer.catalogue.lookups import Lookup, among_given
from indexer.catalogue.memos import renew
from indexer.catalogue.spellings import heading_key
from indexer.catalogue.tables import memos, spellings
from indexer.errors import BadInput
from indexer.messages import Message
from indexer.names.tables import distinct_names, name_links

#: The facets whose values are names. A link holds in them all.
NAME_FACETS = ("person", "place", "keyword")
#: Each name becomes clauses of a query.
MOST_NAMES = 12

#: By each key of a set, all of its keys, the main one first.
Links = Mapping[str, tuple[str, ...]]

_HELD = sa.select(spellings.c.key).where(spellings.c.total > 0, spellings.c.facet.in_(NAME_FACETS))
#: The memo that each change renews.
LINKS_VERSION = "name-links"
_VERSIONS = Lookup(sa.select(memos.c.content).where(among_given(memos.c.name)))
_loaded: "WeakKeyDictionary[Database, tuple[str, Links]]" = WeakKeyDictionary()


def linked_names(database: Database) -> Links:
    versions = _VERSIONS.rows(database, [LINKS_VERSION])
    return links_at(database, versions[0][0] if versions else None)


def links_at(database: Database, version: str | None) -> Links:
    """Every search asks, so the table is read only when its version, read just before, has changed."""
    if version is None:
        return {}
    known = _loaded.get(database)
    if known is None or known[0] != version:
        with database.reading() as connection:
            known = _loaded[database] = (version, _read(connection))
    return known[1]


def link(connection: sa.Connection, name: str, main: str) -> None:
    """Makes ``main`` the main name of both, and of all other names that either has."""
    keys = [heading_key(text) for text in (main, name)]
    if keys[0] == keys[1]:
        raise BadInput(Message("These are spellings of one name, and already count as one."))
    held = set(connection.scalars(_HELD.where(spellings.c.key.in_(keys))))
    for text, key in zip((main, name), keys, strict=True):
        if key not in held:
            raise BadInput(
                Message("No record has the name “%(name)s”. For such a name, add a synonym.", name=text)
            )
    links = _read(connection)
    together = list(dict.fromkeys(one for key in keys for one in (key, *links.get(key, ()))))
    if len(together) > MOST_NAMES:
        raise BadInput(Message("One person or place may have up to %(most)s names.", most=MOST_NAMES))
    _write(connection, together, together)


def unlink(connection: sa.Connection, name: str) -> None:
    """The set's other names stay together."""
    key = heading_key(name)
    together = _read(connection).get(key, ())
    _write(connection, list(together), [one for one in together if one != key])


def keep_apart(connection: sa.Connection, one: str, other: str) -> None:
    first, second = sorted(map(heading_key, (one, other)))
    statement = upsert(connection, distinct_names).values(one=first, other=second)
    connection.execute(statement.on_conflict_do_nothing())


def kept_apart(connection: sa.Connection) -> set[frozenset[str]]:
    return {frozenset(row) for row in connection.execute(sa.select(distinct_names))}


def forget_unheld(connection: sa.Connection) -> None:
    """Drops the names that no record holds any more, as after an erasure."""
    stored = sa.select(name_links.c.key).union(sa.select(name_links.c.main))
    held = set(connection.scalars(_HELD.where(spellings.c.key.in_(stored))))
    for together in set(_read(connection).values()):
        if not held.issuperset(together):
            _write(connection, list(together), [key for key in together if key in held])
    lost = distinct_names.c.one.not_in(_HELD) | distinct_names.c.other.not_in(_HELD)
    connection.execute(distinct_names.delete().where(lost))


def _read(connection: sa.Connection) -> Links:
    sets: dict[str, list[str]] = {}
    for key, main in connection.execute(sa.select(*name_links.c["key", "main"]).order_by(name_links.c.key)):
        sets.setdefault(main, [main]).append(key)
    return {key: tuple(together) for together in sets.values() for key in together}


def _write(connection: sa.Connection, former: list[str], together: list[str]) -> None:
    connection.execute(name_links.delete().where(name_links.c.key.in_(former)))
    if rows := [{"key": key, "main": together[0]} for key in together[1:]]:
        connection.execute(name_links.insert(), rows)
    renew(connection, LINKS_VERSION)
