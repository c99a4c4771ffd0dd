"""Commits a batch of any size, and never holds the write lock for more than a moment."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice

import sqlalchemy as sa

from indexer.catalogue.batch import Batch, LogEntry, changed_after, refuse_circles
from indexer.catalogue.catalogue import Catalogue
from indexer.catalogue.database import Database
from indexer.catalogue.overlay import is_settling
from indexer.catalogue.settling import drop_next, settle_next, stage_counts
from indexer.catalogue.staging import Overtaken, Staging
from indexer.catalogue.tables import BatchState, batch_log, records, staged_records
from indexer.chunks import chunked
from indexer.errors import Unavailable

log = logging.getLogger(__name__)

#: Up to this many records are one ordinary transaction, and wait for no larger batch.
SMALL_BATCH = 1000
HEADROOM = 10_000
_LOCK = "batch"
_TURN_SECONDS = 0.06
#: The fewest and the most records in one transaction.
_TURN_SIZES = (100, 1500)
_COUNTS_AT_ONCE = 2000
#: A reader that found nothing published an instant ago gets this long to begin its statement.
_GRACE_SECONDS = 0.25


def commit_batch(catalogue: Catalogue, batch: Batch, progress: Callable[[int], None]) -> int:
    """Returns its number in the log. ``progress`` is told of each further number of records taken up."""
    told = 0

    def tell(done: int) -> None:
        nonlocal told
        if done > told:
            progress(done - told)
            told = done

    if batch.size <= SMALL_BATCH:
        tell(batch.size)
        with suppress(Overtaken):
            return _commit_at_once(catalogue, batch)
    with without_batches(catalogue):
        try:
            headroom = HEADROOM
            while True:
                with suppress(Overtaken):
                    return _stage(catalogue, batch, headroom, tell)
                _clear(catalogue)
                headroom *= 4
        finally:
            try:
                _clear(catalogue)
            except Unavailable as error:
                log.warning("A batch will be tidied up later: %s", error)


@contextmanager
def without_batches(catalogue: Catalogue) -> Iterator[None]:
    """Waits for any large batch, and keeps the next one out. Inside, nothing is staged."""
    with catalogue.database.lock(_LOCK):
        _clear(catalogue)
        yield


def tidy_up(catalogue: Catalogue) -> None:
    """After a process that was killed: drops a batch that it had not published, or settles one it had."""
    with catalogue.database.reading() as connection:
        is_untidy = _is_untidy(connection)
    if is_untidy:
        with catalogue.database.lock(_LOCK, wait=False) as held:
            if held:
                _clear(catalogue)


class _Turns:
    """Short transactions, each sized by how long the last one took."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self.size = _TURN_SIZES[0]

    @contextmanager
    def take(self) -> Iterator[sa.Connection]:
        with self._database.writing(after_others=True) as connection:
            began = time.monotonic()
            yield connection
            fitting = self.size * _TURN_SECONDS / max(time.monotonic() - began, 0.001)
        self.size = int(max(_TURN_SIZES[0], min(fitting, self.size * 2, _TURN_SIZES[1])))


def _commit_at_once(catalogue: Catalogue, batch: Batch) -> int:
    """Gives up if others have changed too much since it was planned, or if it reaches too many parts."""
    profiles, writes = catalogue.profiles(), list(batch.writes)
    with catalogue.writing(batch.author) as writer:
        connection = writer.connection
        changed = changed_after(connection, batch.as_of, SMALL_BATCH + 1)
        if len(changed) > SMALL_BATCH:
            raise Overtaken
        entry = LogEntry(connection, batch)
        for key, changes in batch.changes(connection, writes).items():
            entry.add(connection, writer.put(profiles[key], changes, parts_wait=True))
        if not writer.pass_down(SMALL_BATCH + len(writes)):
            raise Overtaken
        batch.referee.inspect(connection, changed)
        refuse_circles(connection, [(r.collection, r.identifier) for r in changed if r.parent])
        entry.close(connection, BatchState.DONE)
    return entry.id


def _stage(catalogue: Catalogue, batch: Batch, headroom: int, tell: Callable[[int], None]) -> int:
    profiles, turns = catalogue.profiles(), _Turns(catalogue.database)
    with turns.take() as connection:
        staging = Staging(connection, profiles, batch, headroom)
    remaining, done = iter(batch.writes), 0
    while writes := list(islice(remaining, turns.size)):
        with _caught_up(turns, staging) as connection:
            staging.stage(connection, writes)
        if (done + len(writes)).bit_length() > done.bit_length():
            catalogue.database.analyse(staged_records)
        _stage_counts(turns, staging, are_last=False)
        tell(done := done + len(writes))
    _stage_counts(turns, staging, are_last=True)
    with _caught_up(turns, staging) as connection:
        staging.publish(connection)
    time.sleep(_GRACE_SECONDS)
    return staging.entry.id


def _stage_counts(turns: _Turns, staging: Staging, *, are_last: bool) -> None:
    for rows in chunked(staging.take_counts(are_last=are_last), _COUNTS_AT_ONCE):
        with _caught_up(turns, staging) as connection:
            stage_counts(connection, rows)


@contextmanager
def _caught_up(turns: _Turns, staging: Staging) -> Iterator[sa.Connection]:
    while True:
        with turns.take() as connection:
            if staging.catch_up(connection, turns.size):
                yield connection
                return


def _clear(catalogue: Catalogue) -> None:
    with catalogue.database.reading() as connection:
        is_left = _is_untidy(connection)
        was_published = is_settling(connection)
    turns = _Turns(catalogue.database)
    while is_left:
        with turns.take() as connection:
            is_left = (settle_next if was_published else drop_next)(connection, turns.size)
    if was_published:
        catalogue.database.analyse(records)


def _is_untidy(connection: sa.Connection) -> bool:
    states = [state for state in BatchState if state is not BatchState.DONE]
    return connection.scalar(sa.select(batch_log.c.id).where(batch_log.c.state.in_(states))) is not None
