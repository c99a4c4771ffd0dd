"""The files that a record names, with what we hold of each, and the one rule for who may open them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import sqlalchemy as sa

from indexer.access import Viewer
from indexer.archive_parts import HasCatalogue
from indexer.catalogue import Record
from indexer.crosswalk import FileFacts
from indexer.media.faults import Fault
from indexer.media.formats import UNKNOWN, Kind, kind_of, media_type_by_name, promises_known_format
from indexer.media.tables import State, attachments, originals
from indexer.media.transcripts import subtitles_among, with_subtitles
from indexer.profiles import FileName, file_names

_ATTACHED = with_subtitles(
    sa.select(attachments.c.record_id, attachments.c.name, attachments.c.fault.label("own_fault"), originals)
    .outerjoin_from(attachments, originals)
    .where(attachments.c.record_id.in_(sa.bindparam("ids", expanding=True)))
)


@dataclass(frozen=True, slots=True)
class HeldFile:
    name: str
    caption: str
    checksum: str
    size: int
    media_type: str
    kind: Kind
    state: State
    fault: Fault | None
    #: Pages that have images; a film has one, its poster.
    page_count: int
    #: In seconds.
    duration: float | None
    #: Of a recording, the checksum of the subtitles that came with it.
    subtitles: str | None = None
    #: For staff alone: what they should know of a file that is sound.
    notes: tuple[Fault, ...] = ()

    @property
    def has_pages(self) -> bool:
        return self.page_count > 0 and self.kind in (Kind.IMAGE, Kind.PDF)

    @property
    def is_playable(self) -> bool:
        return self.state is State.READY and self.kind in (Kind.VIDEO, Kind.AUDIO)

    @property
    def has_original(self) -> bool:
        return self.fault is not Fault.ALTERED


@dataclass(frozen=True, slots=True)
class AbsentFile:
    name: str
    caption: str
    fault: Fault


@dataclass(frozen=True, slots=True)
class Holdings:
    record: Record
    #: In the record's order, whoever may see them.
    files: tuple[HeldFile | AbsentFile, ...]

    def open_to(self, viewer: Viewer) -> list[HeldFile]:
        return self._held() if self.record.files_are_open_to(viewer) else []

    def facts(self) -> list[FileFacts]:
        """Format, size and duration are part of the description, so they are open with it."""
        real = (file for file in self._held() if file.fault is not Fault.PLACEHOLDER)
        return [FileFacts(file.name, file.media_type, file.size, file.duration) for file in real]

    def _held(self) -> list[HeldFile]:
        return [file for file in self.files if isinstance(file, HeldFile)]


def holdings_of(archive: HasCatalogue, records: Iterable[Record]) -> dict[int, Holdings]:
    """By record id, in one query at most. For up to a few thousand records at a time."""
    profiles = archive.profiles
    named = [(record, file_names(profiles[record.collection], record.values)) for record in records]
    rows: dict[int, dict[str, Any]] = defaultdict(dict)
    if ids := [record.id for record, names in named if names]:
        with archive.database.reading() as connection:
            for row in connection.execute(_ATTACHED, {"ids": ids}):
                rows[row.record_id][row.name] = row
    return {record.id: Holdings(record, _files(names, rows[record.id])) for record, names in named}


def holdings_of_one(archive: HasCatalogue, record: Record) -> Holdings:
    return holdings_of(archive, [record])[record.id]


def _files(names: list[FileName], rows: dict[str, Any]) -> tuple[HeldFile | AbsentFile, ...]:
    named = [name.name for name in names]
    files = (_file(name, rows.get(name.name)) for name in _once_each(names))
    return tuple(
        replace(file, subtitles=subtitles_among(rows, file.name, named))
        if isinstance(file, HeldFile) and file.duration is not None
        else file
        for file in files
    )


def _once_each(names: list[FileName]) -> Iterable[FileName]:
    first: dict[str, FileName] = {}
    for name in names:
        first.setdefault(name.name, name)
    return first.values()


def _file(named: FileName, row: Any) -> HeldFile | AbsentFile:
    if row is None or row.checksum is None:
        return AbsentFile(named.name, named.caption, Fault(row.own_fault) if row else Fault.MISSING)
    return HeldFile(
        named.name,
        named.caption,
        row.checksum,
        row.size,
        media_type_by_name(named.name) if row.media_type == UNKNOWN else row.media_type,
        kind_of(row.media_type),
        State(row.state),
        _fault(named.name, row),
        row.page_count,
        row.duration,
        notes=tuple(map(Fault, row.notes.split())),
    )


def _fault(name: str, row: Any) -> Fault | None:
    if row.own_fault:
        return Fault(row.own_fault)
    if not row.is_intact:
        return Fault.ALTERED
    if row.state == State.KEPT:
        return Fault.DAMAGED if promises_known_format(name) else None
    return Fault(row.fault) if row.fault and row.state != State.WAITING else None
