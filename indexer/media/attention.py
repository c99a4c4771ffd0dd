"""Finds the files that staff should look at: missing, damaged, oversized, or decayed in storage."""

from collections.abc import Iterator
from dataclasses import dataclass

import sqlalchemy as sa

from indexer.access import OPERATOR
from indexer.archive_parts import HasCatalogue, HasStorage
from indexer.catalogue import Database
from indexer.catalogue.record import batches, visible_to
from indexer.catalogue.tables import records
from indexer.media.faults import MOST_CHARACTERS, Fault, FileProblem
from indexer.media.holdings import AbsentFile, HeldFile, Holdings, holdings_of
from indexer.media.pages import text_lengths
from indexer.media.tables import attachments, originals

_BATCH_SIZE = 1000


@dataclass(frozen=True, slots=True)
class Verification:
    checked: int
    problems: list[FileProblem]


def failed_conversions(archive: HasCatalogue, checksums: list[str]) -> list[FileProblem]:
    """The problems of these originals, under each name that a record gives them."""
    problems = []
    for checksum in checksums:
        users = sa.select(attachments.c.record_id).where(attachments.c.checksum == checksum)
        with archive.database.reading() as connection:
            chosen = records.c.id.in_(connection.scalars(users).all())
        found = _problems(archive, chosen, visible_to(OPERATOR, archive.profiles))
        problems += [problem for problem, its in found if its == checksum]
    return problems


def verify_originals(archive: HasStorage) -> Verification:
    """Reads every original, and notes in the catalogue which no longer match their checksums."""
    checked, problems = 0, []
    for checksum, was_intact in _originals(archive.database):
        checked += 1
        is_intact = archive.files.is_intact(checksum)
        if is_intact != was_intact:
            with archive.database.writing() as connection:
                this = originals.c.checksum == checksum
                connection.execute(originals.update().where(this).values(is_intact=is_intact))
        if not is_intact:
            problems += _users_of_altered(archive.database, checksum)
    return Verification(checked, problems)


def _problems(
    archive: HasCatalogue, *conditions: sa.ColumnElement[bool]
) -> Iterator[tuple[FileProblem, str | None]]:
    with archive.database.reading() as connection:
        for batch in batches(connection, *conditions):
            lengths = text_lengths(connection, [record.id for record in batch])
            for holdings in holdings_of(archive, batch).values():
                record = holdings.record
                for file, fault in file_faults(holdings, lengths):
                    problem = FileProblem(record.collection, record.identifier, file.name, fault.cause)
                    yield problem, file.checksum if isinstance(file, HeldFile) else None


def file_faults(holdings: Holdings, lengths: dict[str, int]) -> Iterator[tuple[HeldFile | AbsentFile, Fault]]:
    """``lengths`` are those that ``text_lengths`` gives."""
    counted: set[str] = set()
    characters = 0
    for file in holdings.files:
        if file.fault:
            yield file, file.fault
        if isinstance(file, HeldFile):
            yield from ((file, note) for note in file.notes)
        if isinstance(file, HeldFile) and lengths.get(file.checksum) and file.checksum not in counted:
            counted.add(file.checksum)
            if (characters := characters + lengths[file.checksum]) > MOST_CHARACTERS:
                yield file, Fault.TOO_MUCH_TEXT


def _originals(database: Database) -> Iterator[tuple[str, bool]]:
    after = ""
    while True:
        batch = sa.select(originals.c.checksum, originals.c.is_intact).where(originals.c.checksum > after)
        with database.reading() as connection:
            rows = connection.execute(batch.order_by(originals.c.checksum).limit(_BATCH_SIZE)).all()
        if not rows:
            return
        yield from ((row.checksum, row.is_intact) for row in rows)
        after = rows[-1].checksum


def _users_of_altered(database: Database, checksum: str) -> list[FileProblem]:
    """Deleted records and dropped names count too: staff may yet restore them."""
    users = (
        sa.select(records.c.collection, records.c.identifier, attachments.c.name)
        .join_from(attachments, records)
        .where(attachments.c.checksum == checksum)
    )
    with database.reading() as connection:
        return [
            FileProblem(collection, identifier, name, Fault.ALTERED.cause)
            for collection, identifier, name in connection.execute(users)
        ]
