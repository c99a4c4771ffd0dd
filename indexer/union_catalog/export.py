"""Exports a collection's public records, one XML file each, to a folder or a zip file."""

import hashlib
import logging
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import IO

from indexer.access import VISITOR
from indexer.archive_parts import DataFolder, HasCatalogue
from indexer.catalogue import Record
from indexer.catalogue.record import batches
from indexer.catalogue.stamps import changed_within
from indexer.catalogue.tables import records
from indexer.messages import Message
from indexer.profiles import Profile
from indexer.union_catalog.document import dacatalog, serialise
from indexer.union_catalog.entry import Entry, entries_of
from indexer.whole_files import written_whole

log = logging.getLogger(__name__)

_LOCAL_ADDRESS = "http://127.0.0.1:8000"
_PLAIN = re.compile(r"[A-Za-z0-9_-]{1,100}")


@dataclass(frozen=True, slots=True)
class ExportChoices:
    base_url: str
    encoding: str = "utf-8"
    since: datetime | None = None


@dataclass(frozen=True, slots=True)
class Refusal:
    identifier: str
    cause: Message


@dataclass
class ExportReport:
    exported: int = 0
    refusals: list[Refusal] = field(default_factory=list)
    #: Records that were public and no longer are. The format has no way to say so: tell the Union Catalog.
    withdrawn: list[str] = field(default_factory=list)


def export_union_catalog(
    archive: DataFolder,
    profile: Profile,
    out: Path,
    *,
    encoding: str = "utf-8",
    since: datetime | None = None,
) -> ExportReport:
    """``out`` is a zip file if its name says so, and otherwise a folder."""
    if not archive.settings.base_url:
        log.warning("DIANCANG_BASE_URL is not set, so the links in this export lead to %s.", _LOCAL_ADDRESS)
    choices = ExportChoices(archive.settings.base_url or _LOCAL_ADDRESS, encoding, since)
    if out.suffix.lower() != ".zip":
        return _write_folder(archive, profile, choices, out)
    out.parent.mkdir(parents=True, exist_ok=True)
    with written_whole(out) as file:
        return write_zip(archive, profile, choices, file)


def write_zip(
    archive: HasCatalogue, profile: Profile, choices: ExportChoices, out: IO[bytes]
) -> ExportReport:
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as package:
        return _export(archive, profile, choices, package.writestr, lambda name: None)


def _write_folder(
    archive: HasCatalogue, profile: Profile, choices: ExportChoices, folder: Path
) -> ExportReport:
    """Removes an earlier export's file once its record is closed, or the folder would still give it out."""
    folder.mkdir(parents=True, exist_ok=True)
    return _export(
        archive,
        profile,
        choices,
        lambda name, content: (folder / name).write_bytes(content),
        lambda name: (folder / name).unlink(missing_ok=True),
    )


def _export(
    archive: HasCatalogue,
    profile: Profile,
    choices: ExportChoices,
    write: Callable[[str, bytes], object],
    remove: Callable[[str], None],
) -> ExportReport:
    report, now = ExportReport(), datetime.now(UTC)
    for entry in _entries(archive, profile, choices):
        record, refusal = entry.record, entry.refusal
        if refusal is None:
            write(file_name(record), serialise(dacatalog(entry, now), choices.encoding))
            report.exported += 1
            continue
        remove(file_name(record))
        if record.is_visible_to(VISITOR):
            report.refusals.append(Refusal(record.identifier, refusal))
        else:
            report.withdrawn.append(record.identifier)
    return report


def _entries(archive: HasCatalogue, profile: Profile, choices: ExportChoices) -> Iterator[Entry]:
    with archive.database.reading() as connection:
        changed = changed_within(connection, choices.since, None)
        for batch in batches(connection, records.c.collection == profile.key, records.c.was_public, changed):
            yield from entries_of(archive, batch, choices.base_url)


def file_name(record: Record) -> str:
    """The same at every export, and unlike any other even where letter case is ignored."""
    identifier = record.identifier
    if _PLAIN.fullmatch(identifier) and identifier == identifier.upper():
        return f"{record.collection}.{identifier}.xml"
    readable = "_".join(_PLAIN.findall(identifier))[:80] or "_"
    return f"{record.collection}.{readable}.{hashlib.sha256(identifier.encode()).hexdigest()[:12]}.xml"
