"""What a record's page shows of its files: pages, players, downloads, and why anything is not there."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import PurePosixPath

from flask import request
from markupsafe import Markup, escape

from indexer.access import Audience
from indexer.catalogue import Record
from indexer.media.addresses import file_path
from indexer.media.faults import Fault
from indexer.media.formats import Kind
from indexer.media.holdings import AbsentFile, HeldFile, Holdings, holdings_of_one
from indexer.media.tables import State
from indexer.messages import Message
from indexer.profiles import Field
from portal.context import current_archive, current_viewer
from portal.media.leaves import leaves_of
from portal.media.opening import why_closed
from portal.media.players import Player, players_of
from portal.media.times import times_in

_WAITING = Message("Still being prepared for viewing. Please come back in a little while.")
_ABSENT = Message("The digital file is not available yet.")
_TOO_LARGE = Message("The file is too large to be shown here.")
_DAMAGED = Message("The file is damaged and cannot be shown.")
#: Staff are given the cause itself, which may name settings. A fault that is not here needs no notice.
_FOR_READERS = {
    **dict.fromkeys((Fault.MISSING, Fault.OUTSIDE, Fault.AMBIGUOUS, Fault.UNREADABLE), _ABSENT),
    Fault.ERASED: Message("The file has been removed."),
    **dict.fromkeys((Fault.OVERSIZED, Fault.TOO_MANY_PIXELS, Fault.TOO_MANY_PAGES), _TOO_LARGE),
    **dict.fromkeys((Fault.EMPTY, Fault.DAMAGED, Fault.CRASHED, Fault.HUNG), _DAMAGED),
    Fault.ALTERED: Message("The original file is damaged and cannot be downloaded."),
    Fault.INCOMPLETE: Fault.INCOMPLETE.cause,
    Fault.PLACEHOLDER: Fault.PLACEHOLDER.cause,
    Fault.LOCKED: Fault.LOCKED.cause,
}


class FilePanel:
    def __init__(self, record: Record, holdings: Holdings | None = None) -> None:
        viewer = current_viewer()
        holdings = holdings or holdings_of_one(current_archive(), record)
        self.record = record
        self.names_files = bool(holdings.files)
        self.closed = None if record.files_are_open_to(viewer) else why_closed(record)
        self.opens_on_signing_in = record.files_audience is Audience.MEMBERS
        self.files = holdings.open_to(viewer)
        self.leaves = leaves_of(record, self.files)
        self.players = players_of(record, self.files)
        self._named = () if self.closed else holdings.files
        self._for_staff = viewer.is_staff_of(record.collection)

    @property
    def notices(self) -> dict[Message, list[str]]:
        """Each trouble, with the names of the files that have it."""
        names = defaultdict(list)
        for file in self._named:
            if notice := self._notice(file):
                names[notice].append(file.name)
        return names

    def with_time_links(self, field: Field, text: str) -> Markup:
        is_description = field.multiline or field.search == "description"
        return Markup().join(self._linked(text)) if self.players and is_description else escape(text)

    def _notice(self, file: HeldFile | AbsentFile) -> Message | None:
        if file.fault:
            return file.fault.cause if self._for_staff else _FOR_READERS.get(file.fault)
        return _WAITING if isinstance(file, HeldFile) and file.state is State.WAITING else None

    def _linked(self, text: str) -> Iterator[str]:
        at = 0
        for time in times_in(text):
            yield text[at : time.start]
            yield self._player_for(text[: time.start]).link(time.seconds, text[time.start : time.end])
            at = time.end
        yield text[at:]

    def _player_for(self, before: str) -> Player:
        """The recording that the text has named last; else the first."""
        return max(self.players, key=lambda player: before.rfind(PurePosixPath(player.file.name).stem))


def original_url(record: Record, file: HeldFile, *, download: bool = True) -> str:
    query = "?download=1" if download and file.kind is Kind.PDF else ""
    return f"{request.script_root}{file_path('files', record, file)}{query}"
