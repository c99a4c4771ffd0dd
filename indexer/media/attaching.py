"""Takes files in, from a folder or an upload, and ties them to the records that name them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO

from indexer.access import OPERATOR
from indexer.archive_parts import DataFolder, HasStorage
from indexer.catalogue import Database, Record, Writer
from indexer.catalogue.rows import Write
from indexer.catalogue.writer import stored_records
from indexer.chunks import chunked
from indexer.errors import BadInput, Conflict
from indexer.media.faults import Fault, FileFault, FileProblem
from indexer.media.folder import SourceFolder
from indexer.media.formats import UNKNOWN, promises_known_format
from indexer.media.linking import Outcome, link, links_of, outcome_of, put_link
from indexer.media.store import Original
from indexer.messages import Message
from indexer.profiles import Profile, file_names

_BATCH_SIZE = 1000
GONE = Message("A file that was sent earlier is no longer known. Choose it again.")


@dataclass(frozen=True, slots=True)
class FolderReport:
    attached: int
    #: Names that had another file before. The earlier original stays in the data folder.
    replaced: int
    unchanged: int
    problems: list[FileProblem]


def store_upload(archive: HasStorage, source: IO[bytes], filename: str) -> Original:
    """Call this outside a transaction, since it can take long, and then ``attach``."""
    try:
        return archive.files.keep(source, archive.settings.file_size_limit)
    except FileFault as error:
        raise BadInput(
            Message("%(name)s was not attached. %(cause)s", name=filename, cause=error.fault.cause)
        ) from None


def attach(writer: Writer, record: Record, name: str, original: Original) -> None:
    """``name`` is one of the record's file names. The file joins the conversion queue."""
    attach_all(writer, record, {name: original})


def attach_all(
    writer: Writer, record: Record, files: dict[str, Original], revise_by: Profile | None = None
) -> None:
    """Given the record's profile, a change makes a revision; else it counts as part of the record's last."""
    links = links_of(writer.connection, record)
    is_changed = any(
        outcome_of(links.get(name), file.checksum) is not Outcome.UNCHANGED for name, file in files.items()
    )
    if is_changed and revise_by:
        writer.put(revise_by, [(record, Write.keeping(record))])
        record = writer.stored(record.collection, [record.identifier])[record.identifier]
    elif is_changed:
        writer.touch([record.id])
    try:
        link(writer, record, files)
    except FileFault:
        raise Conflict(GONE) from None


def attach_placeholder(writer: Writer, record: Record, name: str, original: Original) -> None:
    """It is shown like the file itself, but nothing is exported about it."""
    attach(writer, record, name, original)
    put_link(writer.connection, record, name, checksum=original.checksum, fault=Fault.PLACEHOLDER)


def attach_folder(
    archive: DataFolder,
    profile: Profile,
    identifiers: Iterable[str],
    folder: SourceFolder,
    *,
    author: str = OPERATOR.name,
    since: datetime | None = None,
) -> FolderReport:
    """A file that is attached already stays so when the folder lacks it.

    ``since`` is when the import began: a record that it has revised gets no second revision for its files.
    """
    outcomes: Counter[Outcome] = Counter()
    problems = []
    for record in _records(archive.database, profile, identifiers):
        if paths := folder.paths_for(file_names(profile, record.values)):
            attempt = partial(_attach_paths, archive, profile, record, paths, author, since)
            try:
                done, faults = attempt()
            except Conflict:
                # An erasure elsewhere has cleared away all that was stored but not yet attached.
                done, faults = attempt()
            outcomes.update(done)
            problems += [FileProblem(profile.key, record.identifier, name, f.cause) for name, f in faults]
    attached, replaced, unchanged = (outcomes[outcome] for outcome in Outcome)
    return FolderReport(attached, replaced, unchanged, problems)


def _records(database: Database, profile: Profile, identifiers: Iterable[str]) -> Iterator[Record]:
    for batch in chunked(identifiers, _BATCH_SIZE):
        with database.reading() as connection:
            found = stored_records(connection, profile.key, batch)
        yield from (found[key] for key in batch if key in found and not found[key].deleted)


def _attach_paths(
    archive: DataFolder,
    profile: Profile,
    record: Record,
    paths: dict[str, Path | Fault],
    author: str,
    since: datetime | None,
) -> tuple[list[Outcome], list[tuple[str, Fault]]]:
    with archive.database.reading() as connection:
        erased = {name for name, row in links_of(connection, record).items() if row.fault == Fault.ERASED}
    found = {name: Fault.ERASED if name in erased else _take(archive, path) for name, path in paths.items()}
    with archive.catalogue.writing(author) as writer:
        current = writer.stored(profile.key, [record.identifier]).get(record.identifier)
        if current is None or current.deleted:
            return [], []
        return _attach_found(writer, profile, current, found, since)


def _take(archive: HasStorage, path: Path | Fault) -> Original | Fault:
    limit = archive.settings.file_size_limit
    if isinstance(path, Fault):
        return path
    if path.stat().st_size > limit:
        return Fault.OVERSIZED
    try:
        with path.open("rb") as source:
            return archive.files.keep(source, limit)
    except FileFault as error:
        return error.fault


def _attach_found(
    writer: Writer,
    profile: Profile,
    record: Record,
    found: dict[str, Original | Fault],
    since: datetime | None,
) -> tuple[list[Outcome], list[tuple[str, Fault]]]:
    links = links_of(writer.connection, record)
    files, faults = {}, []
    for name, file in found.items():
        before = links.get(name)
        if before and before.fault == Fault.ERASED:
            faults.append((name, Fault.ERASED))
        elif isinstance(file, Original):
            files[name] = file
            if file.media_type == UNKNOWN and promises_known_format(name):
                faults.append((name, Fault.DAMAGED))
        elif not (before and before.checksum):
            put_link(writer.connection, record, name, checksum=None, fault=file)
            faults.append((name, file))
        elif file is not Fault.MISSING:
            faults.append((name, file))
    outcomes = [outcome_of(links.get(name), file.checksum) for name, file in files.items()]
    is_news = record.changed_at < since if since else Outcome.REPLACED in outcomes
    attach_all(writer, record, files, profile if is_news else None)
    return outcomes, faults
