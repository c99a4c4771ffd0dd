"""Works through the recordings half a minute at a time. Each step is saved, so a stop loses little."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Protocol

import platformdirs
import sqlalchemy as sa

from indexer.access import OPERATOR
from indexer.archive_parts import DataFolder, HasStorage
from indexer.catalogue import Database, Writer
from indexer.catalogue.database import upsert
from indexer.catalogue.tables import records
from indexer.errors import Unavailable
from indexer.media.corrections import touch_users
from indexer.media.editions import EDITION
from indexer.media.faults import Fault, FileFault
from indexer.media.names import subtitles_name
from indexer.media.speech.phrasing import Word, passages_of
from indexer.media.tables import State, attachments, corrections, hearings, originals, passages
from indexer.media.transcripts import add_passages
from indexer.messages import Message
from indexer.settings import Settings

#: A long recording is indexed after each such stretch, and not only at its end.
_INDEXED_EVERY = 300_000
_RETRY_SECONDS = 300

_subtitles = attachments.alias("subtitles")
_HAS_SUBTITLES = (
    sa.exists()
    .where(_subtitles.c.record_id == attachments.c.record_id)
    .where(_subtitles.c.name == attachments.c.name + subtitles_name(""))
    .where(passages.c.checksum == _subtitles.c.checksum)
)
_IS_WANTED = sa.exists().where(
    attachments.c.checksum == originals.c.checksum,
    records.c.id == attachments.c.record_id,
    ~records.c.deleted,
    ~_HAS_SUBTITLES,
)
_REACHED = sa.func.coalesce(hearings.c.reached, 0)
#: The nearest to its end first, so that a day of tapes does not keep a short one waiting.
_UNHEARD = (
    sa.select(originals.c.checksum, _REACHED)
    .outerjoin_from(originals, hearings)
    .where(originals.c.duration > 0, originals.c.state == State.READY, originals.c.edition >= EDITION)
    .where(hearings.c.is_done.is_not(True), _IS_WANTED)
    .order_by(originals.c.duration * 1000 - _REACHED)
)


class Hearing(Protocol):
    def hear(self, stream: Path, begins: int) -> tuple[list[Word], int | None]: ...


def count_unheard(archive: HasStorage) -> int:
    if not archive.settings.speech:
        return 0
    with archive.database.reading() as connection:
        return connection.scalar(sa.select(sa.func.count()).select_from(_UNHEARD.subquery())) or 0


def transcribe_waiting(
    archive: DataFolder, progress: Callable[[int], None] = lambda _: None, listener: Hearing | None = None
) -> set[str]:
    """Returns the checksums that failed. ``progress`` is told the seconds that each step has covered."""
    failed = set()
    while archive.settings.speech and _next(archive.database):
        # Taken for each step, so that `convert` beside a running portal neither waits nor does a step twice.
        with archive.database.lock("transcribe"):
            if not (due := _next(archive.database)):
                break
            checksum, begins = due
            listener = listener or open_listener(archive.settings)
            try:
                words, reached = listener.hear(archive.files.stream(checksum), begins)
            except FileFault:
                failed.add(checksum)
                words, reached = [], None
            with archive.catalogue.writing(OPERATOR.name) as writer:
                _record(writer, due, words, reached, has_failed=checksum in failed)
        progress(((reached or max([begins, *(word.ends for word in words)])) - begins) // 1000)
    return failed


def open_listener(settings: Settings) -> Hearing:
    try:
        from indexer.media.speech.listener import Listener
    except ImportError:
        raise Unavailable(
            Message(
                'DIANCANG_SPEECH is on, but recordings cannot be transcribed without: pip install ".[speech]"'
            )
        ) from None
    try:
        return Listener(
            settings.speech_model, (settings.cache or platformdirs.user_cache_path("diancang")) / "speech"
        )
    except Exception as error:  # The hub, the disk and the model's own files each fail in their own ways.
        raise Unavailable(
            Message(
                "The speech model %(model)s (DIANCANG_SPEECH_MODEL) cannot be fetched or loaded, "
                "and the recordings stay in the queue: %(cause)s",
                model=settings.speech_model,
                cause=f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0]}",
            )
        ) from error


class BackgroundTranscription:
    """For a process of its own, which gives way to all others, and is slow to ask again for a model."""

    def __init__(self) -> None:
        self._has_failed = False

    def __call__(self, archive: DataFolder) -> None:
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, 0, 15)
        time.sleep(_RETRY_SECONDS * self._has_failed)
        self._has_failed = True
        transcribe_waiting(archive)
        self._has_failed = False


def _next(database: Database) -> tuple[str, int] | None:
    with database.reading() as connection:
        row = connection.execute(_UNHEARD.limit(1)).first()
    return row and (row[0], row[1])


def _record(
    writer: Writer, due: tuple[str, int], words: list[Word], reached: int | None, has_failed: bool
) -> None:
    connection, (checksum, begins) = writer.connection, due
    this = originals.c.checksum == checksum
    # Meanwhile it may have been erased, or put back to be converted again.
    if connection.execute(_UNHEARD.where(this, _REACHED.in_([begins]))).first() is None:
        return
    if has_failed:
        connection.execute(
            originals.update().where(this, originals.c.fault.is_(None)).values(fault=Fault.UNHEARD)
        )
    else:
        _replace_passages(connection, checksum, begins, reached, words)
    state = {"reached": reached or begins, "is_done": reached is None}
    row = upsert(connection, hearings).values(checksum=checksum, **state)
    connection.execute(row.on_conflict_do_update(index_elements=["checksum"], set_=state))
    if reached is None or reached // _INDEXED_EVERY > begins // _INDEXED_EVERY:
        touch_users(writer, checksum)


def _replace_passages(
    connection: sa.Connection, checksum: str, begins: int, reached: int | None, words: list[Word]
) -> None:
    """An earlier run's give way, but for those that staff have corrected or hidden."""
    its = passages.c.checksum == checksum
    is_kept = passages.c.begins.in_(sa.select(corrections.c.part).where(corrections.c.checksum == checksum))
    within = (passages.c.begins >= begins) & (sa.true() if reached is None else passages.c.begins < reached)
    connection.execute(passages.delete().where(its, within, ~is_kept))
    kept = connection.execute(sa.select(passages.c.begins, passages.c.ends).where(its, is_kept))
    add_passages(connection, checksum, passages_of(words, [(row.begins, row.ends) for row in kept]))
