"""All that an import is going to write and to say, held on disk until it is known to be sound."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import orjson

from indexer.importing.options import ImportOptions
from indexer.importing.report import FileColumn, Finding, Kind
from indexer.importing.spool import IdentifierClaims, Spool
from indexer.messages import Message
from indexer.profiles import Values


class Write(NamedTuple):
    identifier: str
    #: The stored revision that this replaces; 0 for a new record.
    revision: int
    values: Values
    withheld: bool


class Plan:
    def __init__(self, folder: Path, as_of: int, keeps_accepted: bool) -> None:
        self.folder = folder
        #: The catalogue's last change when planning began.
        self.as_of = as_of
        #: Whether records that the files do not name had a say: in numbering, or as ancestors.
        self.depends_on_others = False
        self.counts: Counter[Kind] = Counter()
        self.columns: dict[str, FileColumn] = {}
        self.writes: Spool[Write] = Spool(folder)
        self._findings: defaultdict[Kind, Spool[Finding]] = defaultdict(lambda: Spool(folder))
        #: Of every row that is taken, changed or not; kept only when someone wants them.
        self.accepted: Spool[Values] | None = Spool(folder) if keeps_accepted else None
        self.claims = IdentifierClaims()

    def note(self, *findings: Finding) -> None:
        """Several findings at once are one row's, and count as one."""
        self.counts[findings[0].kind] += 1
        for finding in findings:
            self._findings[finding.kind].append(finding)

    def accept(self, values: Values) -> None:
        if self.accepted is not None:
            self.accepted.append(values)

    def gravest_last(self) -> Iterator[Finding]:
        """So that on a terminal no warning scrolls an error out of sight."""
        for kind in reversed(Kind):
            yield from self._findings.get(kind, ())

    def refusal(self, options: ImportOptions) -> Message | None:
        if self.counts[Kind.FAULT]:
            return Message("A file cannot be imported as it is.")
        if self.counts[Kind.INVALID] and not options.skip_invalid:
            return Message(
                "Invalid rows: %(count)s. Correct them, or skip them (--skip-invalid).",
                count=self.counts[Kind.INVALID],
            )
        if self.counts[Kind.OPENED] and not options.allow_opening:
            return Message(
                "Records that would be opened more widely: %(count)s. "
                "If that is meant, allow it (--allow-opening).",
                count=self.counts[Kind.OPENED],
            )
        return None

    def digest(self) -> str:
        digest = hashlib.sha256(str(self.counts[Kind.OPENED]).encode())
        for write in self.writes:
            digest.update(orjson.dumps(tuple(write), option=orjson.OPT_SORT_KEYS))
        return digest.hexdigest()

    def close(self) -> None:
        for spool in (self.writes, self.accepted, *self._findings.values()):
            if spool is not None:
                spool.close()
        self.claims.close()
