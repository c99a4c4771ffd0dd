"""Request counts in a small SQLite file, so that all the workers of a machine enforce one limit."""

import sqlite3
import threading
import time
from pathlib import Path
from typing import Any

import filelock
from limits.storage import Storage

SCHEME = "diancang"

_TABLES = """
    PRAGMA journal_mode = WAL;
    CREATE TABLE IF NOT EXISTS counts (key TEXT PRIMARY KEY, count INTEGER, until REAL) WITHOUT ROWID;
    CREATE INDEX IF NOT EXISTS counts_by_end ON counts (until);
"""


class Counters(Storage):
    """A storage for the ``limits`` package. It is apart from the catalogue, whose writers hold long locks."""

    STORAGE_SCHEME = [SCHEME]  # noqa: RUF012 (the base class declares it so)

    def __init__(self, uri: str, *, path: str) -> None:
        super().__init__(uri)
        self._path = Path(path)
        self._turn = threading.Lock()
        self._connection: sqlite3.Connection | None = None

    @property
    def base_exceptions(self) -> tuple[type[Exception], ...]:
        return (sqlite3.Error, OSError)

    def incr(self, key: str, expiry: int, amount: int = 1) -> int:
        now = time.time()
        self._run("DELETE FROM counts WHERE until <= ?", now)
        add = "INSERT INTO counts VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count"
        return int(self._run(f"{add} RETURNING count", key, amount, now + expiry))

    def get(self, key: str) -> int:
        return int(self._run("SELECT count FROM counts WHERE key = ? AND until > ?", key, time.time()) or 0)

    def get_expiry(self, key: str) -> float:
        return float(self._run("SELECT until FROM counts WHERE key = ?", key) or time.time())

    def check(self) -> bool:
        return bool(self._run("SELECT 1"))

    def reset(self) -> None:
        self._run("DELETE FROM counts")

    def clear(self, key: str) -> None:
        self._run("DELETE FROM counts WHERE key = ?", key)

    def _run(self, statement: str, *values: object) -> Any:
        with self._turn:
            self._connection = self._connection or self._connect()
            rows = self._connection.execute(statement, values).fetchall()
        return rows[0][0] if rows else None

    def _connect(self) -> sqlite3.Connection:
        """On first use, and so after any fork."""
        self._path.parent.mkdir(exist_ok=True)
        connection = sqlite3.connect(self._path, timeout=2, isolation_level=None, check_same_thread=False)
        # SQLite does not wait for others when it changes the journal mode.
        with filelock.FileLock(self._path.with_suffix(".lock")):
            connection.executescript(_TABLES)
        connection.execute("PRAGMA synchronous = NORMAL")
        return connection
