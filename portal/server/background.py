"""Repeats a piece of work for as long as the portal serves, and reports each trouble once."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass

from indexer.archive import Archive
from indexer.errors import DiancangError
from indexer.settings import Settings

_log = logging.getLogger(__name__)

_PAUSE_SECONDS = 1


@dataclass
class Chore:
    name: str
    work: Callable[[Archive], object]
    trouble: str | None = None

    def attempt(self, archive: Archive) -> None:
        try:
            self.work(archive)
        except Exception as error:
            if str(error) != self.trouble:
                unforeseen = not isinstance(error, DiancangError)
                _log.warning("%s is held up: %s", self.name, error, exc_info=unforeseen)
            self.trouble = str(error)
        else:
            if self.trouble is not None:
                _log.info("%s works again.", self.name)
            self.trouble = None

    def repeat(self, settings: Settings) -> None:
        with Archive(settings) as archive:
            while True:
                self.attempt(archive)
                time.sleep(_PAUSE_SECONDS)
