"""The scans that come with an uploaded sheet: which names they match, and their attaching."""

import os
import shutil
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from werkzeug.datastructures import FileStorage

from indexer.archive_parts import DataFolder
from indexer.catalogue.writer import stored_records
from indexer.importing import ImportOptions
from indexer.media.attaching import attach_folder
from indexer.media.bundles import place, unpack
from indexer.media.faults import Fault
from indexer.media.folder import SourceFolder
from indexer.media.linking import links_of
from indexer.media.names import readings
from indexer.media.store import checksum_of
from indexer.messages import Message
from indexer.profiles import Profile, Values, file_names, identifier_of

_MOST_LISTED = 500

#: The record's identifier, the name, and the file in the upload or what is wrong.
Line = tuple[str, str, str | Message]


@dataclass
class Matches:
    """By heading: ``new``, ``replacing``, ``same``, ``lacking`` and ``unused``."""

    counts: Counter[str] = field(default_factory=Counter)
    #: The first of each.
    lines: dict[str, list[Line]] = field(default_factory=lambda: defaultdict(list))

    def add(self, heading: str, line: Line) -> None:
        self.counts[heading] += 1
        if self.counts[heading] <= _MOST_LISTED:
            self.lines[heading].append(line)


def keep_scans(folder: Path, bundles: Sequence[FileStorage], loose: Sequence[FileStorage]) -> None:
    """ZIP files are unpacked later, outside the request. One inside a chosen folder stays a file."""
    numbers = count()
    for upload, may_be_bundle in [*((one, True) for one in bundles), *((one, False) for one in loose)]:
        if upload.filename and may_be_bundle and upload.filename.lower().endswith(".zip"):
            place(folder / "packed", f"{next(numbers)}.zip", upload.stream)
        elif upload.filename:
            place(folder / "unpacked", upload.filename, upload.stream)


class Scans:
    def __init__(self, archive: DataFolder, profile: Profile, folder: Path, options: ImportOptions) -> None:
        self.matches = Matches()
        self._archive = archive
        self._profile = profile
        self._options = options
        self._began = datetime.now(UTC)
        self._root = (folder / "unpacked").resolve()
        self._root.mkdir(exist_ok=True)
        for bundle in sorted(folder.glob("packed/*")):
            # Whole or not at all, so that a second try does not find each file twice.
            shutil.rmtree(target := self._root / bundle.name, ignore_errors=True)
            unpack(bundle, target)
            bundle.unlink()
        self._folder = SourceFolder(self._root)

    def take(self, accepted: Iterable[Values]) -> None:
        if self._options.dry_run:
            self._preview(accepted)
            return
        identifiers = (identifier_of(self._profile, values) for values in accepted)
        author = self._options.author
        done = attach_folder(
            self._archive, self._profile, identifiers, self._folder, author=author, since=self._began
        )
        self.matches.counts.update(new=done.attached, replacing=done.replaced, same=done.unchanged)
        for problem in done.problems:
            self.matches.add("lacking", (problem.identifier, problem.name, problem.cause))

    def _preview(self, accepted: Iterable[Values]) -> None:
        used: set[Path] = set()
        for values in accepted:
            paths = self._folder.paths_for(file_names(self._profile, values))
            used.update(path for path in paths.values() if isinstance(path, Path))
            for heading, line in self._lines(identifier_of(self._profile, values), paths) if paths else ():
                self.matches.add(heading, line)
        for path in sorted(self._root.rglob("*")):
            if path not in used and path.is_file():
                self.matches.add("unused", ("", self._shown(path), ""))

    def _lines(self, identifier: str, paths: dict[str, Path | Fault]) -> Iterator[tuple[str, Line]]:
        with self._archive.database.reading() as connection:
            record = stored_records(connection, self._profile.key, [identifier]).get(identifier)
            links = links_of(connection, record) if record else {}
        for name, path in paths.items():
            held = links.get(name)
            found = Fault.ERASED if held and held.fault == Fault.ERASED else self._checked(path)
            if isinstance(found, Path):
                heading = (
                    "new"
                    if not (held and held.checksum)
                    else "same"
                    if held.checksum == checksum_of(found)
                    else "replacing"
                )
                yield heading, (identifier, name, self._shown(found))
            elif not (found is Fault.MISSING and held and held.checksum):
                yield "lacking", (identifier, name, found.cause)

    def _checked(self, path: Path | Fault) -> Path | Fault:
        if (
            isinstance(path, Fault)
            or 0 < (size := path.stat().st_size) <= self._archive.settings.file_size_limit
        ):
            return path
        return Fault.OVERSIZED if size else Fault.EMPTY

    def _shown(self, path: Path) -> str:
        parts = path.relative_to(self._root).parts
        inside = (
            parts[1:]
            if parts[1:] and parts[0].removesuffix(".zip").isdigit() and parts[0].endswith(".zip")
            else parts
        )
        return "/".join(
            next(filter(str.isprintable, readings(part)), os.fsencode(part).decode(errors="replace"))
            for part in inside
        )
