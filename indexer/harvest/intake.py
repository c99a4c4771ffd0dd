"""Writes one harvested page to the catalogue, through the same checks as an imported file."""

import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import orjson

from indexer.archive_parts import DataFolder
from indexer.catalogue import Record
from indexer.catalogue.writer import stored_records
from indexer.chunks import chunked
from indexer.crosswalk import ELEMENTS
from indexer.errors import BadInput
from indexer.importing import Finding, ImportOptions, Kind, import_files
from indexer.importing.report import Place
from indexer.importing.spool import BATCH_SIZE
from indexer.messages import Message
from indexer.profiles import Profile
from indexer.readers.oai_dc import DublinCoreRecord

#: No account can have this name, so a deletion under it is known to be the provider's and not staff's.
AUTHOR = "(OAI-PMH harvest)"


@dataclass
class Tally:
    counts: Counter[Kind] = field(default_factory=Counter)
    #: Deleted here because the provider has deleted them.
    deleted: int = 0


class Intake:
    def __init__(
        self,
        archive: DataFolder,
        profile: Profile,
        source: str,
        on_finding: Callable[[Finding], None],
        *,
        allow_opening: bool,
    ) -> None:
        self._archive = archive
        self._profile = profile
        self._place = Place(source)
        self._on_finding = on_finding
        self._options = ImportOptions(author=AUTHOR, skip_invalid=True, allow_opening=allow_opening)
        self._columns = _columns(profile)
        self._passed_over: set[str] = set()
        self.tally = Tally()

    def take(self, harvested: Sequence[DublinCoreRecord]) -> None:
        for some in chunked(harvested, BATCH_SIZE):
            self._take_batch(some)

    def skip(self, identifier: str) -> None:
        cause = Message("The provider's XML for this record is not well-formed.")
        self._tell(Finding(Kind.INVALID, self._place, cause, identifier))
        self.tally.counts[Kind.INVALID] += 1

    def warn(self, cause: Message) -> None:
        self._tell(Finding(Kind.WARNING, self._place, cause))
        self.tally.counts[Kind.WARNING] += 1

    def _take_batch(self, harvested: Sequence[DublinCoreRecord]) -> None:
        latest = {record.identifier: record for record in harvested}
        with self._archive.database.reading() as connection:
            stored = stored_records(connection, self._profile.key, list(latest))
        live = [record for record in latest.values() if not record.deleted]
        returned = {key for key, record in stored.items() if _was_deleted_by_provider(record)}
        self._import([record for record in live if record.identifier not in returned], restore=False)
        self._import([record for record in live if record.identifier in returned], restore=True)
        self._delete([key for key, record in stored.items() if latest[key].deleted and not record.deleted])

    def _import(self, records: list[DublinCoreRecord], *, restore: bool) -> None:
        if not records:
            return
        options = replace(self._options, restore_deleted=restore, encoding="utf-8")
        with tempfile.NamedTemporaryFile(suffix=".jsonl", dir=self._archive.settings.home) as file:
            file.writelines(orjson.dumps(self._row(record)) + b"\n" for record in records)
            file.flush()
            report = import_files(
                self._archive, self._profile, [Path(file.name)], options, on_finding=self._tell
            )
        if report.refusal:
            raise BadInput(Message("The harvest stopped. %(cause)s", cause=report.refusal))
        self.tally.counts += report.counts

    def _row(self, record: DublinCoreRecord) -> dict[str, list[str]]:
        """Names every element's column, so that one the provider has dropped goes here too."""
        for element in record.elements.keys() - self._columns.keys() - self._passed_over:
            self._passed_over.add(element)
            cause = Message("The collection has no field for %(name)s, so it is left out.", name=element)
            self._tell(Finding(Kind.WARNING, self._place, cause))
        row = {column: record.elements.get(element, []) for element, column in self._columns.items()}
        return {self._profile.identifier_field.column: [record.identifier]} | row

    def _delete(self, identifiers: list[str]) -> None:
        if identifiers:
            with self._archive.catalogue.writing(AUTHOR) as writer:
                for record in writer.stored(self._profile.key, identifiers).values():
                    writer.update(record, deleted=True)
            self.tally.deleted += len(identifiers)

    def _tell(self, finding: Finding) -> None:
        cause = finding.cause
        if finding.kind is Kind.DELETED:
            cause = Message("Staff deleted this record, so it stays deleted until they restore it.")
        self._on_finding(replace(finding, place=self._place, cause=cause))


def _was_deleted_by_provider(record: Record) -> bool:
    return record.deleted and record.changed_by == AUTHOR


def _columns(profile: Profile) -> dict[str, str]:
    """By element. The header names the record, so ``identifier`` stands for its other identifiers."""
    if profile.identifier.strict or profile.field_named("title") is not profile.title_field:
        raise BadInput(
            Message(
                "%(key)s is not a Dublin Core collection. Harvest into dc, or a profile that extends it.",
                key=profile.key,
            )
        )
    headers = {name: name for name in ELEMENTS} | {"identifier": "other identifiers"}
    return {name: found.column for name, header in headers.items() if (found := profile.field_named(header))}
