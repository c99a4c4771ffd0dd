"""Opens zip files, which XLSX and ODS are too, within the limits on their unpacked size."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from indexer.errors import BadInput
from indexer.messages import Message
from indexer.readers import limits

_CHUNK = 1 << 18
_ALWAYS_ALLOWED = 50 * limits.MEGABYTE
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, KeyError)


def damaged() -> BadInput:
    return BadInput(
        Message(
            "The file is damaged, cut short or protected by a password. "
            "Open it in the program that made it and save it again."
        )
    )


def open_package(path: Path) -> zipfile.ZipFile:
    try:
        package = zipfile.ZipFile(path)
    except (*_ZIP_FAULTS, ValueError, OSError):
        raise damaged() from None
    # zipfile stops at the size that a member declares, so the sum cannot be understated.
    unpacked = sum(member.file_size for member in package.infolist())
    limit = min(limits.UNPACKED_BYTES, max(_ALWAYS_ALLOWED, limits.UNPACKED_RATIO * path.stat().st_size))
    if unpacked > limit:
        package.close()
        raise BadInput(
            Message(
                "Unpacked, the file is larger than its limit of %(limit)s MB. Split it, or save it as CSV.",
                limit=limit // limits.MEGABYTE,
            )
        )
    return package


def member_chunks(package: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    try:
        with package.open(name) as stream:
            yield from iter(partial(stream.read, _CHUNK), b"")
    except (*_ZIP_FAULTS, OSError):
        raise damaged() from None


@contextmanager
def as_damage() -> Iterator[None]:
    """For calls into a workbook library, which raises whatever its parser happens to trip over."""
    try:
        yield
    except BadInput:
        raise
    except Exception as error:
        raise damaged() from error
