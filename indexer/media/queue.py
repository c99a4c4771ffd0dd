"""Works through the files that wait. The queue is the catalogue's own rows, so a stop loses nothing."""

import os
import threading
import zlib
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import closing

import sqlalchemy as sa

from indexer.archive_parts import DataFolder, HasStorage
from indexer.media.decoder import Decoder
from indexer.media.renewal import IS_OUTDATED, OUTDATED, Renewal
from indexer.media.subtitling import UNREAD_SUBTITLES, Subtitling
from indexer.media.tables import State, file_pages, originals
from indexer.media.tasks import UNCONVERTED, UNREAD, Conversion, Reading

#: Tasks share this many locks, so that lock files do not pile up.
_LOCKS = 64
_MOST_THREADS = 4
_PAUSE_SECONDS = 0.2

#: A page that is about to be made again is read after that, or the old image's text could be the last word.
_READABLE = UNREAD.where(
    ~OUTDATED.where(originals.c.checksum == file_pages.c.checksum).correlate(file_pages).exists()
)

_Task = Subtitling | Conversion | Reading | Renewal


def count_waiting(archive: HasStorage, *, renewing: bool = True) -> int:
    """Files that are still to be converted, or to be read by OCR where that is on."""
    unread = _READABLE.with_only_columns(file_pages.c.checksum).order_by(None)
    due = (originals.c.state == State.WAITING) | originals.c.checksum.in_(UNREAD_SUBTITLES)
    if archive.settings.ocr:
        due |= originals.c.checksum.in_(unread)
    if renewing:
        due |= IS_OUTDATED
    with archive.database.reading() as connection:
        return connection.scalar(sa.select(sa.func.count()).select_from(originals).where(due)) or 0


def convert_waiting(
    archive: DataFolder, progress: Callable[[], None] = lambda: None, *, renewing: bool = True
) -> set[str]:
    """Returns the checksums that need attention, once nothing waits or is in another process's hands.

    Without ``renewing``, it leaves the copies that an earlier release made, which may take days to renew.
    """
    run = _Run(archive, progress, renewing)
    if not run.due(1):
        return set()
    archive.files.sweep()
    decoders = [Decoder(archive.settings.home) for _ in range(min(os.cpu_count() or 1, _MOST_THREADS))]
    with ThreadPoolExecutor(len(decoders)) as pool:
        try:
            working = [pool.submit(run.work, decoder) for decoder in decoders]
            for finished in wait(working, return_when=FIRST_EXCEPTION).done:
                finished.result()
        finally:
            # After a fault or Ctrl-C, nobody wants to wait for the end of a film.
            run.stopping.set()
            for decoder in decoders:
                decoder.interrupt()
    return run.failed


def requeue(archive: HasStorage, *, everything: bool = False) -> None:
    """Puts back the files that failed, or all of them, to be converted afresh. Verify the originals first."""
    chosen = originals.c.state != State.KEPT if everything else originals.c.fault.is_not(None)
    # The copies of a lost original are all that is left of it.
    chosen &= originals.c.is_intact
    theirs = sa.select(originals.c.checksum).where(chosen)
    with archive.database.writing() as connection:
        checksums = connection.scalars(theirs).all()
        connection.execute(file_pages.delete().where(file_pages.c.checksum.in_(theirs)))
        connection.execute(originals.update().where(chosen).values(state=State.WAITING, page_count=0))
        # Before the commit, while no other process can take them up.
        for checksum in checksums:
            archive.files.discard_copies(checksum)


class _Run:
    def __init__(self, archive: DataFolder, progress: Callable[[], None], renewing: bool) -> None:
        self.failed: set[str] = set()
        self.stopping = threading.Event()
        self._archive = archive
        self._progress = progress
        self._renewing = renewing

    def due(self, limit: int) -> list[_Task]:
        """A reader can see a page long before it has been read, and old copies serve meanwhile."""
        tasks: list[_Task] = []
        with self._archive.database.reading() as connection:
            tasks += map(Subtitling, connection.scalars(UNREAD_SUBTITLES.limit(limit)))
            tasks += map(Conversion, connection.scalars(UNCONVERTED.limit(limit - len(tasks))))
            if self._archive.settings.ocr:
                tasks += (Reading(*page) for page in connection.execute(_READABLE.limit(limit - len(tasks))))
            if self._renewing:
                tasks += map(Renewal, connection.scalars(OUTDATED.limit(limit - len(tasks))))
        return tasks

    def work(self, decoder: Decoder) -> None:
        with closing(decoder):
            while not self.stopping.is_set() and (tasks := self.due(_LOCKS)):
                if not any(self._attempt(task, decoder) for task in tasks):
                    self.stopping.wait(_PAUSE_SECONDS)

    def _attempt(self, task: _Task, decoder: Decoder) -> bool:
        """The system frees a lock when its holder dies, so no task stays claimed by a dead process."""
        database = self._archive.database
        with database.lock(f"convert-{zlib.crc32(repr(task).encode()) % _LOCKS}", wait=False) as held:
            if not held:
                return False
            with database.reading() as connection:
                is_due = connection.execute(task.still_due()).first() is not None
            if is_due:
                self._run(task, decoder)
        return True

    def _run(self, task: _Task, decoder: Decoder) -> None:
        run = task.run_with if isinstance(task, Reading) else task.run
        if run(self._archive, decoder):
            self.failed.add(task.checksum)
        self._progress()
