"""Has the content of an import's documents made by a second process, while the first writes the catalogue.

It is a head start and no more. A content is used only for the very profile and values that it was made from,
and the feed itself makes any that is lacking.
"""

import hashlib
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO

import orjson

from indexer.catalogue import Record
from indexer.catalogue.rows import Write
from indexer.profiles import Profile

#: The names of its fields, and its JSON.
Content = tuple[list[str], bytes]

#: Batches of rows are short-lived and hold no cycles: collecting at the usual rate is wasted time.
ALLOCATIONS_PER_COLLECTION = 100_000
_WORKER = (sys.executable, "-P", "-m", "indexer.index.ahead_worker")
#: Records come back in the order of their writes, but for the order within one transaction.
_WINDOW = 2000


def content_key(state: Record | Write) -> bytes:
    return hashlib.sha256(orjson.dumps((state.identifier, state.values))).digest()


class Ahead(ExitStack):
    """Both ways lead through files, so that neither process waits for the other, and memory stays flat."""

    def __init__(self, folder: Path, profile: Profile) -> None:
        super().__init__()
        self._folder = folder
        self._profile = profile
        self._worker: subprocess.Popen[bytes] | None = None
        self._has_failed = False
        self._batches: Iterator[dict[bytes, Content]] = iter(())
        self._window: dict[bytes, Content] = {}

    def expect(self, writes: Sequence[Write]) -> None:
        if self._has_failed:
            return
        try:
            worker = self._worker or self._start()
            pickle.dump(writes, self._given)
            if worker.stdin:
                worker.stdin.write(b".")
        except OSError:
            # The worker has died, or the disk is full and the import needs the room.
            self._has_failed, self._batches = True, iter(())
            self.close()

    def take(self, profile: Profile, record: Record) -> Content | None:
        """The first call stops the worker: from then on the engine needs its core."""
        if profile is not self._profile:
            return None
        while len(self._window) < _WINDOW and (batch := next(self._batches, None)):
            self._window |= batch
        return self._window.pop(content_key(record), None) if self._window else None

    def _start(self) -> subprocess.Popen[bytes]:
        (self._given, to_read), (to_write, made) = self._scratch(), self._scratch()
        pickle.dump(self._profile, self._given)
        self._worker = worker = self.enter_context(
            subprocess.Popen(
                [*_WORKER, str(to_read.fileno()), str(os.getpid())],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=to_write,
                stderr=subprocess.DEVNULL,
                pass_fds=[to_read.fileno()],
            )
        )
        self.callback(worker.kill)
        self._batches = _made(worker, made)
        return worker

    def _scratch(self) -> tuple[IO[bytes], IO[bytes]]:
        """One file, to write and to read. It has no name, so a killed import leaves nothing behind."""
        with tempfile.NamedTemporaryFile(dir=self._folder) as file:
            path = Path(file.name)
            return self.enter_context(path.open("wb", buffering=0)), self.enter_context(path.open("rb"))


def _made(worker: subprocess.Popen[bytes], file: IO[bytes]) -> Iterator[dict[bytes, Content]]:
    worker.kill()
    # The last batch may have been cut short.
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            yield pickle.load(file)
