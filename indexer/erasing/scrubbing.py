"""Clears what an erasure leaves on disk. The catalogue notes what is due, so a stop only delays it."""

import secrets
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import filelock
import sqlalchemy as sa

from indexer.archive import Archive
from indexer.archive_parts import HasStorage
from indexer.catalogue import Database
from indexer.catalogue.memos import recall, remember
from indexer.catalogue.spellings import drop_counts
from indexer.catalogue.tables import spellings
from indexer.chunks import chunked
from indexer.errors import Unavailable
from indexer.index.purging import demand_purge
from indexer.media.faults import FileFault
from indexer.media.tables import originals
from indexer.messages import Message
from indexer.names.links import forget_unheld

_MEMO = "erasure"
_AT_ONCE = 500
#: An upload waits this long for its form to be saved.
_UNTAKEN_SECONDS = 2 * 24 * 3600
_AN_HOUR = 3600
_CHECKPOINT_TRIES = 20


def demand_scrub(connection: sa.Connection, home: Path) -> None:
    """Call it in the transaction that erases. The browser's imports of that moment may quote the record."""
    jobs = [path.name for path in home.glob("imports/*")]
    remember(connection, _MEMO, {"token": secrets.token_hex(8), "jobs": jobs})
    demand_purge(connection)


def is_unfinished(archive: Archive) -> bool:
    return _demand(archive.database) is not None or archive.index.is_purge_due()


def scrub(archive: HasStorage) -> None:
    """Does what erasures have left to do, but for the engine's part: that is ``archive.index.catch_up``."""
    database = archive.database
    with database.lock("scrub"):
        while demand := _demand(database):
            if "is_rewritten" in demand:
                _empty_the_log(database)
            else:
                _clear(archive, demand["jobs"])
            with database.writing() as connection:
                # Another erasure meanwhile starts it all again.
                if recall(connection, _MEMO) == demand:
                    has_log = database.is_sqlite and "is_rewritten" not in demand
                    remember(connection, _MEMO, demand | {"is_rewritten": True} if has_log else None)


def finish_erasing(archive: Archive) -> None:
    """On disk and in the engine."""
    # A running portal must not find an erased file's words while the disk is cleared.
    archive.index.try_catch_up()
    scrub(archive)
    archive.index.catch_up()


def tidy(archive: HasStorage) -> None:
    """Finishes an erasure that was stopped, and clears away the uploads that no record took."""
    if _demand(archive.database):
        scrub(archive)
    untaken = archive.files.untaken(older_than=_UNTAKEN_SECONDS)
    for known in _discard_unknown(archive, untaken):
        with suppress(FileFault):
            archive.files.take(known)


def _clear(archive: HasStorage, jobs: list[str]) -> None:
    _remove_jobs(archive.settings.home, jobs)
    _drop_unused_names(archive.database)
    _discard_unknown(archive, archive.files.checksums())
    archive.files.sweep(older_than=0)
    if archive.database.is_sqlite:
        _rewrite_sqlite(archive.database)


def _demand(database: Database) -> dict[str, Any] | None:
    with database.reading() as connection:
        demand: dict[str, Any] | None = recall(connection, _MEMO)
    return demand


def _drop_unused_names(database: Database) -> None:
    with database.writing() as connection:
        drop_counts(connection, spellings.c.total <= 0)
        forget_unheld(connection)


def _discard_unknown(archive: HasStorage, checksums: Iterable[str]) -> set[str]:
    """Returns the others."""
    known = set[str]()
    for some in chunked(checksums, _AT_ONCE):
        # As a writer, so that none of them is being attached.
        with archive.database.writing() as connection:
            known.update(
                connection.scalars(sa.select(originals.c.checksum).where(originals.c.checksum.in_(some)))
            )
            for checksum in set(some) - known:
                archive.files.discard(checksum)
    return known


def _remove_jobs(home: Path, jobs: list[str]) -> None:
    for folder in (home / "imports" / job for job in jobs):
        if folder.is_dir():
            with suppress(FileNotFoundError), filelock.FileLock(folder / "running.lock"):
                shutil.rmtree(folder)
    # What a harvest or a download left when it was killed.
    for path in home.glob("tmp*.jsonl"):
        with suppress(FileNotFoundError):
            if path.stat().st_mtime < time.time() - _AN_HOUR:
                path.unlink()


def _rewrite_sqlite(database: Database) -> None:
    """Deleted rows linger in free pages, in the slack of live ones, and in the planner's samples."""
    with database.reading() as connection:
        if connection.exec_driver_sql("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_stat4'").first():
            connection.exec_driver_sql("DELETE FROM sqlite_stat4")
        connection.exec_driver_sql("VACUUM")


def _empty_the_log(database: Database) -> None:
    """It must outwait every reader, but holds up writers while it waits: so it waits briefly and often."""
    with database.reading() as connection:
        connection.detach()
        connection.exec_driver_sql("PRAGMA busy_timeout = 500")
        for _ in range(_CHECKPOINT_TRIES):
            if not connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").scalar():
                return
            time.sleep(0.5)
    raise Unavailable(Message("A long export, import or backup is still reading the catalogue."))
