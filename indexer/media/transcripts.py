"""A recording's transcript as staff have left it: its subtitles if it has any, else what was heard."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import accumulate
from typing import Any

import orjson
import sqlalchemy as sa

from indexer.media.corrections import Correction, Origin, standing_corrections
from indexer.media.names import named_like, subtitles_name
from indexer.media.tables import attachments, hearings, passages

#: No match runs over a hidden passage, as none crosses a full stop.
_CUT = "。"


@dataclass(frozen=True, slots=True)
class Passage:
    #: In milliseconds.
    begins: int
    ends: int
    text: str
    #: For each word, its offset in the text and its time.
    words: Sequence[Sequence[int]] = ()
    origin: Origin = Origin.MACHINE
    #: A hidden passage has no text.
    is_hidden: bool = False

    def time_at(self, offset: int) -> int:
        return max((time for start, time in self.words if start <= offset), default=self.begins)


class Transcript:
    """It is searched as one text, since a phrase may well run from one passage into the next."""

    def __init__(self, checksum: str, parts: Sequence[Passage]) -> None:
        #: Of the file that the passages belong to: the recording, or its subtitles.
        self.checksum = checksum
        self.passages = parts
        pieces = [f"{_CUT if passage.is_hidden else passage.text}\n" for passage in parts]
        self.text = "".join(pieces)
        #: Where each passage begins in ``text``.
        self.offsets = list(accumulate(map(len, pieces), initial=0))[:-1]

    @property
    def is_machine_made(self) -> bool:
        """In any part."""
        return any(passage.origin is Origin.MACHINE for passage in self.passages)

    def index_at(self, offset: int) -> int:
        """Of the passage that holds this place in ``text``."""
        return bisect_right(self.offsets, offset) - 1


def transcript_of(connection: sa.Connection, recording: str, subtitles: str | None) -> Transcript:
    checksum = subtitles or recording
    corrected = standing_corrections(connection, [checksum])
    read = passages_as_read(connection, checksum, Origin.FILE if subtitles else Origin.MACHINE)
    return Transcript(checksum, [_corrected(one, corrected.get((checksum, one.begins))) for one in read])


def corrected_subtitles(connection: sa.Connection, checksum: str) -> Transcript | None:
    """None unless staff have hidden or rewritten a passage of this file."""
    transcript = transcript_of(connection, checksum, subtitles=checksum)
    return transcript if any(passage.origin is Origin.STAFF for passage in transcript.passages) else None


def passages_as_read(
    connection: sa.Connection, checksum: str, origin: Origin = Origin.MACHINE
) -> list[Passage]:
    """For staff alone: they may hold what was hidden."""
    chosen = sa.select(passages).where(passages.c.checksum == checksum).order_by(passages.c.begins)
    return [
        Passage(row.begins, row.ends, row.text, orjson.loads(row.words), origin)
        for row in connection.execute(chosen)
    ]


def has_passage(connection: sa.Connection, checksum: str, begins: int) -> bool:
    this = sa.select(passages.c.begins).where(passages.c.checksum == checksum, passages.c.begins == begins)
    return connection.scalar(this) is not None


def add_passages(connection: sa.Connection, checksum: str, new: Iterable[Passage]) -> None:
    rows = [
        {"begins": one.begins, "ends": one.ends, "text": one.text, "words": orjson.dumps(one.words).decode()}
        for one in new
    ]
    if rows:
        connection.execute(passages.insert().values(checksum=checksum), rows)


def hear_again(connection: sa.Connection, checksum: str) -> None:
    """For a recording that was converted afresh. Its passages serve until new ones replace them."""
    connection.execute(hearings.delete().where(hearings.c.checksum == checksum))


def _corrected(passage: Passage, correction: Correction | None) -> Passage:
    if correction is None:
        return passage
    if correction.is_hidden or not correction.text:
        return replace(passage, text="", words=(), origin=Origin.STAFF, is_hidden=True)
    # The words that staff left alone keep their times.
    same = SequenceMatcher(None, passage.text, correction.text, autojunk=False).get_opcodes()
    words = [
        (new + (offset - old if kind == "equal" else 0), time)
        for kind, old, old_end, new, _ in same
        for offset, time in passage.words
        if old <= offset < old_end and (kind == "equal" or (kind == "replace" and offset == old))
    ]
    return replace(passage, text=correction.text, words=words, origin=Origin.STAFF)


def with_subtitles(attached: sa.Select[Any]) -> sa.Select[Any]:
    """Adds to a query of attachments what ``subtitles_among`` needs."""
    has_passages = sa.exists().where(passages.c.checksum == attachments.c.checksum)
    return attached.add_columns(has_passages.label("has_passages"))


def subtitles_among(rows: Mapping[str, Any], recording: str, named: Collection[str]) -> str | None:
    """Their checksum. ``rows`` are a record's attachments by name; ``named``, the names that it gives."""
    readable = [name for name, row in rows.items() if row.has_passages and row.duration is None]
    candidates = [
        *named_like(recording, (name for name in readable if name in named)),
        subtitles_name(recording),
    ]
    return next((rows[name].checksum for name in candidates if name in readable), None)
