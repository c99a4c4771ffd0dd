"""Restores a backup into an empty data folder and an empty database, wholly or not at all."""

import os
import shutil
import zlib
from contextlib import closing
from pathlib import Path, PurePosixPath
from zipfile import BadZipFile, ZipFile, ZipInfo

import orjson
import sqlalchemy as sa

from indexer.backup.layout import FILES, FORMAT, MANIFEST, Contents, is_carried, table_entry
from indexer.backup.rows import load_rows, stored_tables
from indexer.catalogue import Database, migrations
from indexer.errors import BadInput
from indexer.index.ledger import disown_indexes
from indexer.messages import Message
from indexer.settings import Settings

#: What reading a cut, altered or foreign file can raise. RuntimeError: an encrypted zip.
_DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError)


def restore_backup(settings: Settings, source: Path) -> Contents:
    if _entries(settings.home):
        raise BadInput(
            Message(
                "The data folder %(path)s is not empty. Set DIANCANG_HOME to a new or empty folder.",
                path=settings.home,
            )
        )
    settings.home.mkdir(0o700, parents=True, exist_ok=True)
    try:
        with ZipFile(source) as backup:
            return _restore(settings, backup)
    except BaseException as error:
        _empty_again(settings.home)
        if isinstance(error, (*_DAMAGE, sa.exc.StatementError)):
            cause = str(getattr(error, "orig", error)).partition("\n")[0]
            raise BadInput(
                Message(
                    "%(path)s is not a whole diancang backup (%(cause)s). Nothing was restored.",
                    path=source,
                    cause=cause,
                )
            ) from error
        raise


def _entries(home: Path) -> list[Path]:
    return [entry for entry in home.iterdir() if entry.name != "lost+found"] if home.exists() else []


def _empty_again(home: Path) -> None:
    for entry in _entries(home):
        if entry.is_dir():
            shutil.rmtree(entry)
        else:
            entry.unlink()


def _restore(settings: Settings, backup: ZipFile) -> Contents:
    contents = _read_manifest(backup)
    files = [entry for entry in backup.infolist() if entry.filename.startswith(FILES) and not entry.is_dir()]
    _expect(contents.files, len(files), FILES)
    if sum(entry.file_size for entry in backup.infolist()) > shutil.disk_usage(settings.home).free:
        raise BadInput(Message("The disk of %(path)s has no room for this backup.", path=settings.home))
    database = Database(settings.home, settings.database_url, migrate=False)
    with closing(database), database.writing() as connection:
        if sa.inspect(connection).get_table_names():
            raise BadInput(Message("The database is not empty. Set DIANCANG_DATABASE_URL to a new one."))
        for entry in files:
            _unpack(backup, entry, settings.home)
        _load_tables(connection, backup, contents)
    return contents


def _read_manifest(backup: ZipFile) -> Contents:
    manifest = orjson.loads(backup.read(MANIFEST))
    if manifest["format"] > FORMAT:
        raise BadInput(Message("This backup was made by a newer diancang. Upgrade diancang to restore it."))
    contents = Contents(str(manifest["revision"]), dict(manifest["rows"]), manifest["files"])
    migrations.require_known(contents.revision or "-")
    return contents


def _unpack(backup: ZipFile, entry: ZipInfo, home: Path) -> None:
    """Makes plain files and folders only, so no link in a backup can lead outside."""
    name = PurePosixPath(entry.filename.removeprefix(FILES))
    if name.is_absolute() or not name.parts or ".." in name.parts or not is_carried(name.parts[0]):
        raise ValueError(f"it names the file {entry.filename!r}")
    target = home / name
    target.parent.mkdir(0o700, parents=True, exist_ok=True)
    descriptor = os.open(target, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    with os.fdopen(descriptor, "wb") as output, backup.open(entry) as content:
        shutil.copyfileobj(content, output)


def _load_tables(connection: sa.Connection, backup: ZipFile, contents: Contents) -> None:
    # The rows go into the schema that they came from, and are upgraded with it.
    migrations.upgrade(connection, contents.revision)
    for table in stored_tables(connection):
        with backup.open(table_entry(table.name)) as lines:
            _expect(contents.rows[table.name], load_rows(connection, table, lines), table.name)
    migrations.upgrade(connection)
    disown_indexes(connection)


def _expect(listed: int, found: int, what: str) -> None:
    if listed != found:
        raise ValueError(f"{what} holds {found} entries in place of {listed}")
