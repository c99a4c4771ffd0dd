"""Connections, transactions and locks, the same on SQLite and PostgreSQL."""

import os
import sqlite3
import threading
import weakref
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from operator import itemgetter
from pathlib import Path
from typing import Any

import filelock
import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite

from indexer.catalogue import migrations
from indexer.errors import BadInput, Unavailable
from indexer.messages import Message

#: A writer waits this long for another, such as a large import, before it gives up. A proxy waits 60.
WRITE_WAIT_SECONDS = 45
SQLITE_FILE = "catalogue.sqlite"

_open: "weakref.WeakSet[sa.Engine]" = weakref.WeakSet()


def _forget_inherited_connections() -> None:
    for engine in _open:
        engine.dispose(close=False)


os.register_at_fork(after_in_child=_forget_inherited_connections)


class Database:
    def __init__(self, home: Path, url: str | None = None, *, migrate: bool = True) -> None:
        self._locks = home / "locks"
        self._thread = threading.local()
        self.engine = _engine(home, url)
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        _open.add(self.engine)
        if migrate:
            self._migrate()

    def _migrate(self) -> None:
        with self.reading() as connection:
            current = migrations.is_current(connection)
        if not current:
            with self.writing() as connection:
                migrations.upgrade(connection)

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """Each statement sees the latest committed state."""
        try:
            with self.engine.connect() as connection:
                yield connection
        except (sa.exc.IntegrityError, sa.exc.ProgrammingError, sa.exc.DataError):
            raise
        except (sa.exc.DatabaseError, sa.exc.InterfaceError) as error:
            raise unusable(error.orig) from error

    @contextmanager
    def snapshot(self) -> Iterator[sa.Connection]:
        """Every statement sees the same state."""
        with self.reading() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """One transaction. Writers take turns, so change numbers rise in the order of commits."""
        with self.reading() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{WRITE_WAIT_SECONDS}s'")
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_lock_number("write"))))
            self._thread.is_writing = True
            try:
                yield connection
            finally:
                self._thread.is_writing = False
            connection.commit()

    def is_writing(self) -> bool:
        """Whether this thread is inside ``writing``."""
        return bool(getattr(self._thread, "is_writing", False))

    @contextmanager
    def lock(self, name: str, *, wait: bool = True) -> Iterator[bool]:
        """Holds a lock among all users of this catalogue, and says whether it got it.

        The system drops the lock with its process, so a killed holder blocks nobody.
        """
        with (self._file_lock if self.is_sqlite else self._advisory_lock)(name, wait) as held:
            yield held

    @contextmanager
    def _file_lock(self, name: str, wait: bool) -> Iterator[bool]:
        self._locks.mkdir(exist_ok=True)
        lock = filelock.FileLock(self._locks / f"{name}.lock", blocking=wait)
        with suppress(filelock.Timeout):
            lock.acquire()
        try:
            yield lock.is_locked
        finally:
            lock.release()

    @contextmanager
    def _advisory_lock(self, name: str, wait: bool) -> Iterator[bool]:
        number = _lock_number(name)
        take = sa.func.pg_advisory_lock if wait else sa.func.pg_try_advisory_lock
        with self.reading() as connection:
            connection.execution_options(isolation_level="AUTOCOMMIT")
            held = connection.scalar(sa.select(take(number))) is not False
            try:
                yield held
            finally:
                if held:
                    connection.execute(sa.select(sa.func.pg_advisory_unlock(number)))


def unusable(error: BaseException | None) -> Unavailable:
    cause = str(error).partition("\n")[0]
    return Unavailable(Message("The catalogue cannot be used now: %(cause)s", cause=cause))


def upsert(connection: sa.Connection, table: sa.Table) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that can take ``on_conflict_do_update``."""
    return sqlite.insert(table) if connection.dialect.name == "sqlite" else postgresql.insert(table)


def insert_many(
    connection: sa.Connection, table: sa.Table, shared: Mapping[str, object], rows: Sequence[dict[str, Any]]
) -> None:
    """The rows' own cells must be plain text and numbers: they go to the driver unconverted, for speed."""
    dialect = connection.dialect
    converters = {name: table.c[name].type.dialect_impl(dialect).bind_processor(dialect) for name in shared}
    cells = {name: convert(shared[name]) if convert else shared[name] for name, convert in converters.items()}
    statement = table.insert().compile(dialect=dialect)
    whole = [cells | row for row in rows]
    in_order = statement.positiontup and list(map(itemgetter(*statement.positiontup), whole))
    connection.exec_driver_sql(str(statement), in_order or whole)


def _lock_number(name: str) -> int:
    return zlib.crc32(f"diancang:{name}".encode())


def _sqlite(path: Path) -> sa.Engine:
    # The file holds closed records and password hashes; SQLite gives its journals the same mode.
    if not path.exists():
        path.touch(mode=0o600)
    engine = sa.create_engine(
        sa.URL.create("sqlite", database=str(path)),
        connect_args={"timeout": WRITE_WAIT_SECONDS, "isolation_level": None},
        max_overflow=-1,
    )

    @sa.event.listens_for(engine, "first_connect")
    def use_wal(connection: sqlite3.Connection, _: object) -> None:
        # SQLite does not wait for others when it changes the journal mode.
        with filelock.FileLock(path.with_suffix(".lock")):
            connection.execute("PRAGMA journal_mode = WAL")

    @sa.event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA journal_size_limit = 67108864")

    return engine


def _engine(home: Path, url: str | None) -> sa.Engine:
    try:
        parsed = sa.make_url(url or "sqlite://")
    except (sa.exc.ArgumentError, ValueError):
        raise BadInput(
            Message("DIANCANG_DATABASE_URL must look like postgresql://user:password@host/database.")
        ) from None
    if parsed.get_backend_name() == "sqlite":
        return _sqlite(Path(parsed.database) if parsed.database else home / SQLITE_FILE)
    return sa.create_engine(
        parsed.set(drivername="postgresql+psycopg"),
        connect_args={"connect_timeout": 10, "client_encoding": "utf8"},
        pool_pre_ping=True,
    )
