"""All that an import is going to write and to say, held on disk until it is known to be sound."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from pathlib import Path

import orjson

from indexer.catalogue.rows import Write as Write
from indexer.importing.options import ImportOptions
from indexer.importing.report import FileColumn, Finding, Kind, Place, Report
from indexer.importing.spool import IdentifierClaims, Spool
from indexer.messages import Message
from indexer.profiles import Values

_FINDINGS_KEPT = 100


class Plan:
    def __init__(self, folder: Path, as_of: int, keeps_accepted: bool, began: datetime | None = None) -> None:
        self.folder = folder
        #: The catalogue's last change that the plan has taken in.
        self.as_of = as_of
        self.began = began or datetime.now(UTC)
        #: By identifier, the latest revision of the records that were saved between then and the planning.
        self.revised_since: dict[str, int] = {}
        self.counts: Counter[Kind] = Counter()
        self.columns: dict[str, FileColumn] = {}
        self.writes: Spool[Write] = Spool(folder)
        self._findings: defaultdict[Kind, Spool[Finding]] = defaultdict(lambda: Spool(folder))
        #: Of every row that is taken, changed or not; kept only when someone wants them.
        self.accepted: Spool[Values] | None = Spool(folder) if keeps_accepted else None
        self.claims = IdentifierClaims()
        #: The identifiers that the import itself gave to rows with none.
        self.numbered = IdentifierClaims()
        self.last_number = ""
        #: Those of them that someone else took meanwhile, each with the one given in its place.
        self.renumbered: dict[str, str] = {}
        #: What the rows say of the access to stored records, by identifier.
        self.access_given: Spool[tuple[str, Values]] = Spool(folder)

    def number(self, identifier: str, place: Place) -> None:
        self.last_number = identifier
        for claims in (self.claims, self.numbered):
            claims.claim([(identifier, place)])

    def renumber(self, taken: str, free: str) -> None:
        self.number(free, self.claims.place_of(taken))
        self.renumbered[taken] = free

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

    def report(
        self, options: ImportOptions, on_finding: Callable[[Finding], None], batch: int | None
    ) -> Report:
        kept = []
        seen: Counter[Kind] = Counter()
        for finding in self.gravest_last():
            on_finding(finding)
            seen[finding.kind] += 1
            if seen[finding.kind] <= _FINDINGS_KEPT:
                kept.append(finding)
        digest = self.digest() if options.dry_run else ""
        return Report(
            +self.counts, self.refusal(options), tuple(kept), tuple(self.columns.values()), digest, batch
        )

    def digest(self) -> str:
        digest = hashlib.sha256(str(self.counts[Kind.OPENED]).encode())
        for write in self.writes:
            latest = self.revised_since.get(write.identifier, write.revision)
            digest.update(orjson.dumps((*write, latest), option=orjson.OPT_SORT_KEYS))
        return digest.hexdigest()

    def close(self) -> None:
        for spool in (self.writes, self.accepted, self.access_given, *self._findings.values()):
            if spool is not None:
                spool.close()
        self.claims.close()
        self.numbered.close()
