"""One data folder, opened: its profiles, catalogue, files, engine and index."""

import logging
import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Self

from indexer.catalogue import Catalogue, Database
from indexer.catalogue.reassessment import reassess
from indexer.crosswalk.restamping import restamp
from indexer.engine import Engine
from indexer.errors import BadInput
from indexer.index import SearchIndex
from indexer.media.store import FileStore
from indexer.messages import Message
from indexer.profiles import Profile, load_profiles
from indexer.settings import Settings
from indexer.text.synonyms import Synonyms

log = logging.getLogger(__name__)


class _Looks(threading.local):
    only_once = done = False


class Archive:
    """Opening it starts no engine: that waits until something needs one."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        try:
            # Closed records and their files live here.
            settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.database = Database(settings.home, settings.database_url)
        except OSError as error:
            raise BadInput(
                Message(
                    "The data folder %(path)s cannot be used: %(cause)s",
                    path=settings.home,
                    cause=error.strerror,
                )
            ) from error
        self._reloading = threading.Lock()
        self._looks = _Looks()
        self._local_files = self._look_at_local_profiles()
        self._profiles = self._load_profiles()
        self.catalogue = Catalogue(self.database, lambda: self.profiles)
        self.engine = Engine(settings)
        self.index = SearchIndex(settings, self.engine, self.database, lambda: self.profiles)
        self.synonyms = Synonyms(settings.home)
        self.files = FileStore(settings.home)

    @property
    def profiles(self) -> Mapping[str, Profile]:
        """By key, in display order. A profile dropped into the data folder counts with no restart."""
        if self._looks.done:
            return self._profiles
        # A thread inside a write transaction must not start the reassessment's own.
        if self._look_at_local_profiles() != self._local_files and not self.database.is_writing():
            with self._reloading:
                self._reload_profiles()
        self._looks.done = self._looks.only_once
        return self._profiles

    @contextmanager
    def looking_once(self) -> Iterator[None]:
        """For a short read, which may ask for the profiles a hundred times: only the first looks on disk."""
        self._looks.only_once = True
        try:
            yield
        finally:
            self._looks.only_once = self._looks.done = False

    def profile(self, key: str) -> Profile:
        profiles = self.profiles
        if key not in profiles:
            raise BadInput(
                Message(
                    "There is no collection %(key)s. Choose from: %(keys)s.",
                    key=key,
                    keys=", ".join(profiles),
                )
            )
        return profiles[key]

    def close(self) -> None:
        self.engine.close()
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _load_profiles(self) -> Mapping[str, Profile]:
        profiles = load_profiles(self.settings.home)
        reassess(self.database, profiles)
        restamp(self.database, profiles)
        return profiles

    def _reload_profiles(self) -> None:
        files = self._look_at_local_profiles()
        if files != self._local_files:
            try:
                self._profiles = self._load_profiles()
            except BadInput as error:
                log.error("The earlier profiles stay in use: %s", error)
            self._local_files = files

    def _look_at_local_profiles(self) -> set[tuple[str, int, int]]:
        try:
            with os.scandir(f"{self.settings.home}/profiles") as entries:
                return {(entry.name, entry.stat().st_mtime_ns, entry.stat().st_size) for entry in entries}
        except OSError:
            return set()
