"""Keeps the index in step with the catalogue, and rebuilds it while the old one serves."""

import logging
import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import sqlalchemy as sa

from indexer.catalogue import Database
from indexer.catalogue.memos import remembered
from indexer.catalogue.record import last_change
from indexer.catalogue.tables import records
from indexer.engine import Engine
from indexer.errors import BadInput, DiancangError, Unavailable
from indexer.index import ledger, purging
from indexer.index.feed import BATCH_SIZE, changes_after
from indexer.index.filling import Progress, Tally, fill, refresh
from indexer.index.fingerprints import reasons_to_reindex, shared_fingerprints
from indexer.index.ledger import IndexState
from indexer.index.lineage import Lineage
from indexer.index.physical import PhysicalIndexes
from indexer.messages import Message
from indexer.profiles import Profile
from indexer.settings import Settings

log = logging.getLogger(__name__)

#: Progress is recorded after this many batches, so that a stopped import loses little work.
_BATCHES_PER_STEP = 200
#: After this many changes at once, if they are a third of all, the index is compacted.
LARGE_LOAD = 20_000


@dataclass(frozen=True)
class IndexStatus:
    #: None before the first build.
    name: str | None
    #: Rows in the catalogue and documents in the index; both count deleted records' tombstones.
    in_catalogue: int
    in_index: int
    waiting: int


class SearchIndex:
    def __init__(
        self,
        settings: Settings,
        engine: Engine,
        database: Database,
        profiles: Callable[[], Mapping[str, Profile]],
    ) -> None:
        self.alias = settings.index
        self._settings = settings
        self._engine = engine
        self._database = database
        self._profiles = profiles
        self.lineage = Lineage(engine, database, self.alias)

    def search(self, state: IndexState, body: dict[str, Any]) -> dict[str, Any]:
        """The engine's answer, unless the catalogue or the engine has been put back since ``state``."""
        self.lineage.require(state.name, state.through)
        return self._engine.search(self.alias, body)

    def search_at_once(
        self, state: IndexState, bodies: Sequence[dict[str, Any]]
    ) -> list[dict[str, Any] | None]:
        self.lineage.require(state.name, state.through)
        return self._engine.search_at_once(self.alias, bodies)

    def catch_up(self, progress: Progress | None = None) -> None:
        """Returns when every change so far is searchable. A missing or lost index is built anew."""
        fed = Tally(progress)
        with self._database.lock("catch-up"):
            followed = self._follow(fed)
        if followed and not self.is_purge_due():
            if fed.records >= LARGE_LOAD and 3 * fed.records >= (everything := self._count()):
                self._physical.compact(self.alias, everything, wait=False)
            return
        with self._database.lock("rebuild"):
            with self._database.lock("catch-up"):
                # Whoever held the lock may have built it meanwhile.
                followed, serving = self._follow(progress), self.state()
            purge = purging.pending_purge(self._database)
            if not (followed and serving) or purge not in (None, purging.REBUILT):
                self._rebuild(progress)
            elif purge:
                self._clear_away(serving.name)

    def try_catch_up(self) -> None:
        """After a save in a web request: does a little if it can, and leaves the rest to ``catch_up``."""
        try:
            if self.waiting() <= BATCH_SIZE:
                with self._database.lock("catch-up", wait=False) as held:
                    if held:
                        with self._engine.within(self._settings.elasticsearch_timeout):
                            self._follow(None, briefly=True)
        except DiancangError as error:
            log.warning("The index will catch up later: %s", error)

    def is_purge_due(self) -> bool:
        """Whether the engine's files may still hold something that has been erased."""
        return purging.pending_purge(self._database) is not None

    def rebuild(self, progress: Progress | None = None) -> IndexStatus:
        """Waits for any other rebuild. Also takes the alias over from another catalogue."""
        with self._database.lock("rebuild"):
            self._rebuild(progress)
        return self.status()

    def state(self) -> IndexState | None:
        return ledger.serving_state(self._database, self.alias)[0]

    def waiting(self) -> int:
        """The number of changed records that are not searchable yet. Asks the catalogue alone."""
        state = self.state()
        return self._count(after=state.through if state else 0)

    def reasons_to_reindex(self) -> list[Message]:
        state = self.state()
        return reasons_to_reindex(state.fingerprints, self._profiles()) if state else []

    def status(self) -> IndexStatus:
        name = self._physical.current()
        in_index = self._physical.contents(self.alias)[0] if name else 0
        return IndexStatus(name, self._count(), in_index, self.waiting())

    @cached_property
    def _physical(self) -> PhysicalIndexes:
        catalogue_id = remembered(self._database, ledger.CATALOGUE_ID, lambda: secrets.token_hex(4))
        return PhysicalIndexes(self._engine, self._settings, catalogue_id)

    def _follow(self, progress: Progress | None, *, briefly: bool = False) -> bool:
        """Feeds the serving index; False if there is none that can be trusted.

        ``briefly`` it feeds one batch, as a large import may be published at any moment.
        """
        with self._database.reading() as connection:
            wanted = last_change(connection)
        state = self._trusted_state(wanted)
        if state is None:
            return False
        if state != self.state():
            self._record(state, serving=True)
        more = state.through < wanted
        while more:
            self.lineage.doubt()
            with self._database.reading() as connection:
                changes = changes_after(connection, state.through, self._profiles)
                some = islice(changes, 1 if briefly else _BATCHES_PER_STEP)
                further = fill(self._engine, self.alias, state, some, progress)
            if more := further != state:
                self._record(state := further, serving=True)
            more &= not briefly
        return True

    def _trusted_state(self, wanted: int) -> IndexState | None:
        name = self._physical.current()
        if name and self._physical.is_ours(name):
            with self._database.reading() as connection:
                state = ledger.state_of(connection, name)
            if state and state.through < wanted:
                # What a killed process sent is not searchable yet, and would pass unseen beneath our changes.
                refresh(self._engine, self.alias)
            if state and self.lineage.holds(state.through):
                return state
        if self.state():
            log.warning("The index is gone, or does not fit the catalogue, and is no longer searched.")
            with self._database.writing() as connection:
                ledger.forget(connection, self.alias)
        if name and not self._physical.is_ours(name):
            raise BadInput(
                Message(
                    "The index %(alias)s belongs to another catalogue. Set DIANCANG_INDEX to another name, "
                    "or take it over with: diancang reindex",
                    alias=self.alias,
                )
            )
        return None

    def _rebuild(self, progress: Progress | None) -> None:
        purge = purging.pending_purge(self._database)
        self._physical.remove_unused()
        state = IndexState(self._physical.create(), 0, shared_fingerprints())
        with self._database.reading() as connection:
            state = fill(
                self._engine, state.name, state, changes_after(connection, 0, self._profiles), progress
            )
        if (everything := self._count()) >= LARGE_LOAD:
            # With no index serving, readers are waiting.
            self._physical.compact(state.name, everything, wait=self.state() is not None)
        # With the old index held still, the new one ends at least as far on, and so is never more open.
        with self._database.lock("catch-up"):
            with self._database.snapshot() as connection:
                state = fill(
                    self._engine, state.name, state, changes_after(connection, state.through, self._profiles)
                )
                expected = _count(connection)
            self._check_count(state.name, expected)
            self._record(state, serving=False)
            self.lineage.doubt()
            self._physical.swap(state.name)
            self._record(state, serving=True)
            self._follow(None)
        if purge:
            purging.advance_purge(self._database, purge, purging.REBUILT)
        self._clear_away(state.name)

    def _clear_away(self, serving: str) -> None:
        is_purge = purging.pending_purge(self._database) == purging.REBUILT
        if self._physical.remove_unused(serving, of_any_alias=is_purge) and is_purge:
            purging.advance_purge(self._database, purging.REBUILT, None)

    def _check_count(self, name: str, expected: int) -> None:
        found, _ = self._physical.contents(name)
        if found != expected:
            raise Unavailable(
                Message(
                    "The new index holds %(found)s records in place of %(expected)s, "
                    "so the old one keeps serving.",
                    found=found,
                    expected=expected,
                )
            )

    def _count(self, after: int = 0) -> int:
        with self._database.reading() as connection:
            return _count(connection, after)

    def _record(self, state: IndexState, *, serving: bool) -> None:
        with self._database.writing() as connection:
            ledger.record_state(connection, self.alias, state, serving=serving)


def _count(connection: sa.Connection, after: int = 0) -> int:
    return connection.scalar(sa.select(sa.func.count()).where(records.c.change > after)) or 0
