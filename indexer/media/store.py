"""Where files lie in the data folder. Paths are made of checksums, never of anything that a person typed."""

import fcntl
import hashlib
import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO

from indexer.media.faults import Fault, FileFault
from indexer.media.formats import UNKNOWN, identify
from indexer.media.sizes import Size

_CHUNK = 1 << 20
_CHECKSUM = re.compile("[0-9a-f]{64}")
_A_DAY = 24 * 3600


@dataclass(frozen=True, slots=True)
class Original:
    #: SHA-256, in hexadecimal.
    checksum: str
    size: int
    media_type: str
    #: The store that has it waiting to be attached.
    store: "FileStore | None" = field(default=None, compare=False, repr=False)


class FileStore:
    def __init__(self, home: Path) -> None:
        self._root = home.absolute() / "files"

    def original(self, checksum: str) -> Path:
        return self._root / "originals" / checksum[:2] / checksum

    def image(self, checksum: str, page: int, size: Size) -> Path:
        return self._copies(checksum) / f"{page}-{size}.jpg"

    def stream(self, checksum: str) -> Path:
        return self._copies(checksum) / "stream.mp4"

    def keep(self, source: IO[bytes], limit: int) -> Original:
        """Stores what it reads, and so mends a stored original of the same checksum that has decayed."""
        with self._scratch() as scratch:
            digest = hashlib.sha256()
            with scratch.open("wb") as output:
                while chunk := source.read(_CHUNK):
                    if output.tell() + len(chunk) > limit:
                        raise FileFault(Fault.OVERSIZED)
                    digest.update(chunk)
                    output.write(chunk)
            original = _describe(scratch, digest.hexdigest())
            if not self.original(original.checksum).exists() or self._mark(original.checksum).exists():
                self._mark(original.checksum).parent.mkdir(exist_ok=True)
                self._mark(original.checksum).touch()
            if not self.is_intact(original.checksum):
                scratch.chmod(0o400)
                _publish(scratch, self.original(original.checksum))
        return replace(original, store=self)

    def take(self, checksum: str) -> None:
        """Call it in the transaction that attaches the original, as one that waits may be cleared away."""
        self._mark(checksum).unlink(missing_ok=True)
        if not self.original(checksum).exists():
            raise FileFault(Fault.MISSING)

    def untaken(self, older_than: float) -> list[str]:
        """Known by a mark and not by the lack of a row, or a wrong catalogue would lose them all."""
        return [path.name for path in _older(self._root.glob("untaken/*"), older_than)]

    def checksums(self) -> set[str]:
        """Of all that has an original or copies here."""
        found = (path.name for folder in ("originals", "copies") for path in self._root.glob(f"{folder}/*/*"))
        return set(filter(_CHECKSUM.fullmatch, found))

    def discard(self, checksum: str) -> None:
        self.original(checksum).unlink(missing_ok=True)
        # A film's copy may be hours in the making.
        for unfinished in self._root.glob(f"incoming/{checksum}*"):
            unfinished.unlink(missing_ok=True)
        self.discard_copies(checksum)
        self._mark(checksum).unlink(missing_ok=True)

    def is_intact(self, checksum: str) -> bool:
        try:
            return checksum_of(self.original(checksum)) == checksum
        except OSError:
            return False

    @contextmanager
    def writing(self, target: Path) -> Iterator[Path]:
        """A path to write to. The target appears only when it is whole."""
        checksum = target.parent.name
        with self._scratch(checksum) as scratch:
            yield scratch
            try:
                _publish(scratch, target)
            except FileNotFoundError:
                if self.original(checksum).exists():
                    raise
        if not self.original(checksum).exists():
            # It was erased while this was being made.
            target.unlink(missing_ok=True)
            with suppress(OSError):
                target.parent.rmdir()
            raise FileFault(Fault.ALTERED)

    def discard_copies(self, checksum: str) -> None:
        with suppress(FileNotFoundError):
            shutil.rmtree(self._copies(checksum))

    def sweep(self, older_than: float = _A_DAY) -> None:
        """Removes what killed processes left half written. A live one holds a lock on its file."""
        for path in _older(self._root.glob("incoming/*"), older_than):
            with suppress(FileNotFoundError, BlockingIOError), path.open("rb") as file:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
                # An empty one may be just about to be locked.
                if older_than or file.read(1):
                    path.unlink()

    def _mark(self, checksum: str) -> Path:
        return self._root / "untaken" / checksum

    def _copies(self, checksum: str) -> Path:
        return self._root / "copies" / checksum[:2] / checksum

    @contextmanager
    def _scratch(self, prefix: str | None = None) -> Iterator[Path]:
        folder = self._root / "incoming"
        folder.mkdir(parents=True, exist_ok=True)
        descriptor, name = tempfile.mkstemp(dir=folder, prefix=prefix)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield Path(name)
        finally:
            Path(name).unlink(missing_ok=True)
            os.close(descriptor)


def checksum_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _older(paths: Iterable[Path], seconds: float) -> Iterator[Path]:
    for path in paths:
        with suppress(FileNotFoundError):
            if path.stat().st_mtime <= time.time() - seconds:
                yield path


def _describe(path: Path, checksum: str) -> Original:
    if not (size := path.stat().st_size):
        raise FileFault(Fault.EMPTY)
    found = identify(path)
    return Original(checksum, size, found.media_type if found else UNKNOWN)


def _publish(scratch: Path, target: Path) -> None:
    # On disk before the catalogue says so, or a power cut would leave a row with an empty file.
    with scratch.open("rb") as file:
        os.fsync(file.fileno())
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch.replace(target)
