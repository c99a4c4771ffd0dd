"""What the catalogue knows of its indexes: how far each has come, and what it was built with."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace
from functools import lru_cache

import orjson
import sqlalchemy as sa

from indexer.access import Audience
from indexer.catalogue.database import Database, upsert
from indexer.catalogue.lookups import Lookup, among_given
from indexer.catalogue.record import LAST_CHANGE
from indexer.catalogue.tables import MAY_HAVE_NARROWED, memos, records, search_indexes
from indexer.index.feed import Batch
from indexer.index.slots import Slot

#: The memo whose value marks this catalogue's indexes on a cluster.
CATALOGUE_ID = "catalogue-id"


@dataclass(frozen=True)
class IndexState:
    name: str
    #: Every change up to this one is searchable.
    through: int
    fingerprints: Mapping[str, str]
    #: The slots that hold text. Queries ask these, so they fit the index even after a profile has changed.
    slots: frozenset[Slot] = frozenset()

    def after(self, batch: Batch) -> "IndexState":
        # The first fingerprint stays: the oldest documents decide whether a reindex is due.
        fingerprints = {**batch.fingerprints, **self.fingerprints}
        return replace(self, through=batch.through, fingerprints=fingerprints, slots=self.slots | batch.slots)


@dataclass(frozen=True, slots=True)
class Narrowed:
    """A record whose index document may be more open than the record now is."""

    id: int
    collection: str
    audience: Audience
    files_audience: Audience


#: What ``read_state`` takes, and the catalogue's last change.
SERVING = sa.select(*search_indexes.c["name", "through", "fingerprints", "slots"], LAST_CHANGE).where(
    among_given(search_indexes.c.alias), search_indexes.c.serving
)
_SERVING = Lookup(SERVING)
_NARROWED = (
    sa.select(records.c.id, records.c.collection, records.c.audience, records.c.files_audience)
    .where(MAY_HAVE_NARROWED, records.c.change > sa.bindparam("through"))
    .limit(sa.bindparam("most"))
)


def serving_state(database: Database, alias: str) -> tuple[IndexState | None, bool]:
    """The state of the index that serves, and whether the catalogue has changes that it lacks."""
    for name, through, fingerprints, slots, last_change in _SERVING.rows(database, [alias]):
        return read_state(name, through, fingerprints, slots), (last_change or 0) > through
    return None, False


def state_of(connection: sa.Connection, name: str) -> IndexState | None:
    row = connection.execute(sa.select(search_indexes).where(search_indexes.c.name == name)).first()
    return read_state(row.name, row.through, row.fingerprints, row.slots) if row else None


def narrowed_after(connection: sa.Connection, through: int, most: int) -> list[Narrowed]:
    rows = connection.execute(_NARROWED, {"through": through, "most": most})
    return [Narrowed(id, key, Audience(audience), Audience(files)) for id, key, audience, files in rows]


def record_state(connection: sa.Connection, alias: str, state: IndexState, *, serving: bool) -> None:
    """A serving index replaces all others of its alias."""
    columns = {
        "alias": alias,
        "through": state.through,
        "serving": serving,
        "fingerprints": orjson.dumps(dict(state.fingerprints)).decode(),
        "slots": orjson.dumps(sorted(map(astuple, state.slots))).decode(),
    }
    if serving:
        forget(connection, alias)
    statement = upsert(connection, search_indexes).values(name=state.name, **columns)
    connection.execute(statement.on_conflict_do_update(index_elements=["name"], set_=columns))


def forget(connection: sa.Connection, alias: str) -> None:
    connection.execute(search_indexes.delete().where(search_indexes.c.alias == alias))


def disown_indexes(connection: sa.Connection) -> None:
    """For a restored copy, which must never feed or remove the index of the catalogue that it came from."""
    connection.execute(search_indexes.delete())
    connection.execute(memos.delete().where(memos.c.name == CATALOGUE_ID))


@lru_cache(maxsize=8)
def read_state(name: str, through: int, fingerprints: str, slots: str) -> IndexState:
    return IndexState(
        name, through, orjson.loads(fingerprints), frozenset(Slot(*slot) for slot in orjson.loads(slots))
    )
