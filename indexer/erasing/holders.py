"""Which names and records hold an original, and so what goes with a record or a file and what stays."""

from collections.abc import Collection

import sqlalchemy as sa

from indexer.backup.rows import stored_tables
from indexer.catalogue import Record
from indexer.catalogue.tables import records
from indexer.chunks import chunked
from indexer.errors import NotFound
from indexer.media.names import named_like, subtitles_name
from indexer.media.tables import attachments, file_changes, originals
from indexer.messages import Message

_HOLDERS = (attachments, file_changes)
_AT_ONCE = 500
_UNHELD = sa.select(originals.c.checksum).where(
    *(~sa.exists().where(table.c.checksum == originals.c.checksum) for table in _HOLDERS)
)


def its(table: sa.Table, record: Record, names: Collection[str] | None = None) -> sa.ColumnElement[bool]:
    return (table.c.record_id == record.id) & (sa.true() if names is None else table.c.name.in_(names))


def names_erased_with(connection: sa.Connection, record: Record, name: str) -> list[str]:
    """The name, the record's other names for the same file, and their subtitles', listed or not."""
    stored = sa.select(attachments.c.name, *originals.c["checksum", "media_type"]).join_from(
        attachments, originals
    )
    rows = {row.name: row for row in connection.execute(stored.where(its(attachments, record)))}
    if name not in rows:
        raise NotFound(
            Message("%(identifier)s holds no file %(name)s.", identifier=record.identifier, name=name)
        )
    names = [name, *sorted(other for other, row in rows.items() if row.checksum == rows[name].checksum)]
    for one in list(names):
        names += rows.keys() & {subtitles_name(one)}
        if rows[name].media_type.startswith(("audio/", "video/")):
            names += named_like(one, rows)
    return list(dict.fromkeys(names))


def originals_of(connection: sa.Connection, record: Record, names: Collection[str] | None = None) -> set[str]:
    """Their checksums, those of replaced files included."""
    chosen = (sa.select(table.c.checksum).where(its(table, record, names)) for table in _HOLDERS)
    return set(filter(None, connection.scalars(sa.union(*chosen))))


def strays_of(connection: sa.Connection, record: Record, names: Collection[str] | None = None) -> set[str]:
    """The first release kept no note of whose an original was once it had replaced it.

    So any of those may be this record's, unless the log shows how each of its names first got a file.
    """
    is_logged = sa.exists().where(
        its(file_changes, record),
        file_changes.c.name == attachments.c.name,
        file_changes.c.checksum.is_(None),
    )
    older = sa.exists().where(
        its(attachments, record, names), attachments.c.checksum.is_not(None), ~is_logged
    )
    return set(connection.scalars(_UNHELD)) if connection.scalar(sa.select(older)) else set()


def strays_go(strays: Collection[str]) -> Message:
    return Message(
        "Originals that the first release replaced in any record (%(count)s) go too: "
        "nothing tells whether they were this one's.",
        count=len(strays),
    )


def sharers_of(connection: sa.Connection, checksums: Collection[str]) -> list[tuple[str, str]]:
    """The records that hold or once held any of these originals."""
    found = set()
    for checksum in checksums:
        holders = sa.union(
            *(sa.select(table.c.record_id).where(table.c.checksum == checksum) for table in _HOLDERS)
        )
        chosen = sa.select(records.c.collection, records.c.identifier).where(records.c.id.in_(holders))
        found |= {(row.collection, row.identifier) for row in connection.execute(chosen)}
    return sorted(found)


def drop_unheld(connection: sa.Connection, checksums: Collection[str]) -> None:
    """Forgets those that no record holds, with their text. ``scrub`` then takes them off the disk."""
    # By their columns, so that a table added later is not forgotten.
    tables = [table for table in reversed(stored_tables(connection)) if "checksum" in table.c]
    for some in chunked(checksums, _AT_ONCE):
        unheld = connection.scalars(_UNHELD.where(originals.c.checksum.in_(some))).all()
        for table in tables:
            connection.execute(table.delete().where(table.c.checksum.in_(unheld)))
