"""Writes a backup, while the portal goes on serving."""

import os
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import orjson

from indexer.backup.layout import FILES, FORMAT, MANIFEST, Contents, is_carried, table_entry
from indexer.backup.rows import dump_rows, stored_tables
from indexer.catalogue import Database
from indexer.catalogue.database import SQLITE_FILE
from indexer.catalogue.migrations import stored_revision
from indexer.errors import BadInput
from indexer.messages import Message
from indexer.settings import Settings
from indexer.whole_files import written_whole


def save_backup(settings: Settings, target: Path) -> Contents:
    """The file appears under its name only when it is whole, and only its owner may read it."""
    _check(settings, target)
    with written_whole(target, private=True) as output:
        with ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as backup:
            contents = _write(settings, backup)
        output.flush()
        os.fsync(output.fileno())
    return contents


def _check(settings: Settings, target: Path) -> None:
    if not (settings.home if settings.database_url else settings.home / SQLITE_FILE).exists():
        raise _no_catalogue(settings)
    if target.exists():
        raise BadInput(Message("%(path)s already exists. Give the backup a new file name.", path=target))
    if not target.parent.is_dir():
        raise BadInput(Message("The folder %(path)s does not exist.", path=target.parent))
    if target.resolve().is_relative_to(settings.home.resolve()):
        raise BadInput(Message("A backup must be kept outside the data folder %(path)s.", path=settings.home))


def _no_catalogue(settings: Settings) -> BadInput:
    return BadInput(
        Message(
            "The data folder %(path)s has no catalogue to back up. "
            "Check DIANCANG_HOME and DIANCANG_DATABASE_URL.",
            path=settings.home,
        )
    )


def _write(settings: Settings, backup: ZipFile) -> Contents:
    # Tables first: a file is stored before the row that names it, so each row's file will be there.
    revision, rows = _write_tables(settings, backup)
    files = 0
    for path in _files_in(settings.home):
        with suppress(FileNotFoundError):  # Staff may remove a file while we work.
            # Scans and films are compressed already.
            backup.write(path, FILES + path.relative_to(settings.home).as_posix(), ZIP_STORED)
            files += 1
    contents = Contents(revision, rows, files)
    manifest = {"format": FORMAT, "made": datetime.now(UTC), **asdict(contents)}
    backup.writestr(MANIFEST, orjson.dumps(manifest, option=orjson.OPT_INDENT_2))
    return contents


def _write_tables(settings: Settings, backup: ZipFile) -> tuple[str, dict[str, int]]:
    database = Database(settings.home, settings.database_url, migrate=False)
    with closing(database), database.snapshot() as connection:
        revision = stored_revision(connection)
        if revision is None:
            raise _no_catalogue(settings)
        rows = {}
        for table in stored_tables(connection):
            with backup.open(table_entry(table.name), "w", force_zip64=True) as output:
                rows[str(table.name)] = dump_rows(connection, table, output)
    return revision, rows


def _files_in(home: Path) -> Iterator[Path]:
    # Links are followed, for the scans may well live on a larger disk.
    for entry in sorted(home.iterdir()):
        if is_carried(entry.name):
            yield from _walk(entry)


def _walk(path: Path) -> Iterator[Path]:
    if path.is_file():
        yield path
    elif path.is_dir():
        with suppress(FileNotFoundError):
            for entry in sorted(path.iterdir()):
                yield from _walk(entry)
    elif path.is_symlink():
        raise BadInput(Message("%(path)s is a link to something that is not there.", path=path))
