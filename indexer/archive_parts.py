"""The parts of an ``Archive``, so that a signature says which it uses. An ``Archive`` is each of these.

Ask for the narrowest. Only what needs the engine or the index asks for the whole.
"""

from collections.abc import Mapping
from typing import Protocol

from indexer.catalogue import Catalogue, Database
from indexer.media.store import FileStore
from indexer.profiles import Profile
from indexer.settings import Settings


class HasDatabase(Protocol):
    database: Database


class HasProfiles(Protocol):
    @property
    def profiles(self) -> Mapping[str, Profile]: ...

    def profile(self, key: str) -> Profile: ...


class HasCatalogue(HasDatabase, HasProfiles, Protocol):
    """The records."""

    catalogue: Catalogue


class HasStorage(HasDatabase, Protocol):
    """The tables and the files in the data folder, with no profile to give them meaning."""

    settings: Settings
    files: FileStore


class DataFolder(HasCatalogue, HasStorage, Protocol):
    """All but the engine and the index."""
