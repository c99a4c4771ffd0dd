"""The backup format: a manifest, each table as JSON Lines, and the files of the data folder."""

from dataclasses import dataclass
from pathlib import PurePosixPath

from indexer.catalogue.database import SQLITE_FILE

#: Raise this when a release can no longer read a backup as the last one did.
FORMAT = 1
MANIFEST = "manifest.json"
FILES = "home/"

_CATALOGUE = PurePosixPath(SQLITE_FILE)
#: Entries of the data folder that are derived, belong to running processes, or travel as tables.
_LEFT_OUT = frozenset(
    {"engine", "locks", "lost+found", f"{_CATALOGUE.stem}.lock"}
    | {f"{_CATALOGUE}{ending}" for ending in ("", "-wal", "-shm", "-journal")}
)


@dataclass(frozen=True, slots=True)
class Contents:
    #: The Alembic revision that the tables are in.
    revision: str
    rows: dict[str, int]
    files: int


def table_entry(name: str) -> str:
    return f"tables/{name}.jsonl"


def is_carried(top_level_name: str) -> bool:
    """Whatever is not known to be dispensable, so that nothing new is ever forgotten."""
    return top_level_name not in _LEFT_OUT
