"""Takes a record, or one of its files, out of every table, in one transaction."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import orjson
import sqlalchemy as sa

from indexer.access import Role, Viewer
from indexer.archive_parts import DataFolder
from indexer.backup.rows import stored_tables
from indexer.catalogue import Record, Writer
from indexer.catalogue.batch import BatchKind
from indexer.catalogue.committing import without_batches
from indexer.catalogue.forwarding import moved_to
from indexer.catalogue.parts import parts_under
from indexer.catalogue.record import records_by_ids, stored_records
from indexer.catalogue.rows import Write
from indexer.catalogue.standing import has_withheld_ancestor
from indexer.catalogue.tables import batch_log, batch_members, revisions
from indexer.erasing.holders import drop_unheld, its, names_erased_with, originals_of, sharers_of, strays_of
from indexer.erasing.log import log_erasure
from indexer.erasing.scrubbing import demand_scrub
from indexer.errors import BadInput, NotAllowed, NotFound
from indexer.media.faults import Fault
from indexer.media.tables import attachments, file_changes
from indexer.messages import Message
from indexer.profiles import Profile, Values, file_names, parent_of
from indexer.profiles.listing import with_files


@dataclass(frozen=True, slots=True)
class Erased:
    #: The records that hold one of the same originals, which therefore stays: collection and identifier.
    sharers: list[tuple[str, str]]


def erase_records(archive: DataFolder, viewer: Viewer, collection: str, identifiers: Sequence[str]) -> Erased:
    """All or none. Each leaves a deleted record that holds only its identifier. ``scrub`` must follow."""
    profile = archive.profile(collection)
    with _erasing(archive, viewer) as writer:
        connection, held = writer.connection, set()
        keyed = [table for table in stored_tables(connection) if "record_id" in table.c]
        for identifier in dict.fromkeys(identifiers):
            record = record_to_erase(writer.connection, collection, identifier)
            held |= originals_of(connection, record) | strays_of(connection, record)
            _unname_imports(connection, record)
            _untitle_parts(writer, profile, record)
            # Its parts must not be published by the loss of a withheld volume, or of the link to one.
            hides = record.withheld or has_withheld_ancestor(connection, collection, record.parent)
            bare = {profile.identifier_field.column: [identifier]}
            writer.put(
                profile, [(record, Write.keeping(record)._replace(values=bare, withheld=hides, deleted=True))]
            )
            # By their columns, so that a table added later is not forgotten.
            for table in reversed(keyed):
                connection.execute(table.delete().where(its(table, record)))
            log_erasure(connection, record, viewer.name, is_whole=True)
        drop_unheld(connection, held)
        return Erased(sharers_of(connection, held))


def erase_file(archive: DataFolder, viewer: Viewer, collection: str, identifier: str, name: str) -> Erased:
    """With its subtitles, its caption and all that it has replaced. ``scrub`` must follow."""
    profile = archive.profile(collection)
    with _erasing(archive, viewer) as writer:
        connection, record = writer.connection, record_to_erase(writer.connection, collection, identifier)
        names = names_erased_with(connection, record, name)
        held = originals_of(connection, record, names) | strays_of(connection, record, names)
        left = [file for file in file_names(profile, record.values) if file.name not in names]
        values = with_files(profile, record.values, left)
        writer.put(profile, [(record, Write.keeping(record)._replace(values=values))])
        _drop_captions(connection, profile, record, names)
        # It may also have stood under another name for a while, by mistake.
        present = sa.select(attachments.c.checksum).where(its(attachments, record, names))
        gone = file_changes.c.name.in_(names) | file_changes.c.checksum.in_(present)
        connection.execute(file_changes.delete().where(its(file_changes, record), gone))
        # The mark keeps the next import of the same folder from bringing it back.
        marked = attachments.update().where(its(attachments, record, names))
        connection.execute(marked.values(checksum=None, fault=Fault.ERASED))
        log_erasure(connection, record, viewer.name, is_whole=False)
        drop_unheld(connection, held)
        return Erased(sharers_of(connection, held))


@contextmanager
def _erasing(archive: DataFolder, viewer: Viewer) -> Iterator[Writer]:
    if viewer.role is not Role.ADMIN:
        raise NotAllowed(Message("Only an administrator may erase."))
    # A large batch keeps copies of its records' values while it is being written.
    with without_batches(archive.catalogue), archive.catalogue.writing(viewer.name) as writer:
        yield writer
        demand_scrub(writer.connection, archive.settings.home)


def record_to_erase(connection: sa.Connection, collection: str, identifier: str) -> Record:
    """It may be deleted already."""
    if (record := stored_records(connection, collection, [identifier]).get(identifier)) is None:
        raise NotFound(
            Message("There is no record %(identifier)s. Nothing was erased.", identifier=identifier)
        )
    if target := moved_to(record):
        present = records_by_ids(connection, [target])[0].identifier
        raise BadInput(
            Message("%(old)s has become %(new)s. Nothing was erased.", old=identifier, new=present)
        )
    return record


def _unname_imports(connection: sa.Connection, record: Record) -> None:
    """The log gives the names of the imported sheets, and a family's sheet may well be named after it."""
    touching = sa.select(batch_members.c.batch).where(its(batch_members, record))
    sheets = sa.select(batch_log.c.subject).where(
        batch_log.c.id.in_(touching), batch_log.c.kind == BatchKind.IMPORT
    )
    # By name, as the undoing of an import repeats it.
    connection.execute(batch_log.update().where(batch_log.c.subject.in_(sheets)).values(subject=""))


def _untitle_parts(writer: Writer, profile: Profile, record: Record) -> None:
    """The portal copied its title into them, so it takes that out again."""
    if not (field := profile.parent and profile.parent.title):
        return

    def untitled(values: Values) -> Values:
        repeats_it = field.column in values and parent_of(profile, values) == record.identifier
        return values | {field.column: [record.identifier]} if repeats_it else values

    for part in parts_under(writer.connection, profile.key, record.identifier):
        writer.update(part, untitled(part.values))
        _rewrite_revisions(writer.connection, part, untitled)


def _drop_captions(connection: sa.Connection, profile: Profile, record: Record, names: list[str]) -> None:
    """The names stay in earlier revisions, or an old export that has them would seem to add them."""

    def plain(values: Values) -> Values:
        files = [
            replace(file, caption="") if file.name in names else file for file in file_names(profile, values)
        ]
        return with_files(profile, values, files)

    _rewrite_revisions(connection, record, plain)


def _rewrite_revisions(connection: sa.Connection, record: Record, change: Callable[[Values], Values]) -> None:
    stored = sa.select(*revisions.c["revision", "content"]).where(its(revisions, record))
    for number, content in connection.execute(stored).all():
        if (changed := change(values := orjson.loads(content))) != values:
            this = revisions.update().where(its(revisions, record), revisions.c.revision == number)
            connection.execute(this.values(content=orjson.dumps(changed).decode()))
