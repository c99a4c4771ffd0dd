"""Saves a cataloguer's work in one transaction, or says why not."""

from dataclasses import dataclass, replace

from indexer.access import Viewer
from indexer.archive import Archive
from indexer.catalogue import Record, StaleRevision, Writer
from indexer.catalogue.forwarding import correct_identifier
from indexer.catalogue.parts import retitled_parts
from indexer.errors import BadInput, Conflict
from indexer.media.attaching import attach_all
from indexer.media.store import Original
from indexer.messages import Message
from indexer.profiles import Profile, Values, identifier_of
from indexer.validation import Problem, check
from indexer.validation.record import missing
from portal.staff.cataloguing.completion import with_identifier, with_parent
from portal.staff.cataloguing.openings import Change, Unconfirmed, opening_of
from portal.staff.cataloguing.uploads import Upload, attached_names, name_uploads


class Invalid(BadInput):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(Message("Nothing is saved yet. Please correct these fields:"))
        self.problems = problems


@dataclass(frozen=True, slots=True)
class Consent:
    """The revision that the author had before them, and the opening that they agreed to."""

    revision: int
    confirmation: str = ""


@dataclass(frozen=True, slots=True)
class Desk:
    """One person's changes to one collection. The caller has checked that they are its staff."""

    archive: Archive
    viewer: Viewer
    profile: Profile

    def create(self, change: Change, uploads: list[Upload]) -> Record:
        with self.archive.catalogue.writing(self.viewer.name) as writer:
            # Writers take turns, so two people who leave it blank get two numbers.
            values = with_identifier(writer.connection, self.profile, change.values)
            values = with_parent(writer.connection, self.profile, values, {})
            values, files = name_uploads(self.profile, values, uploads, set())
            record = writer.create(self.profile, self._checked(values), withheld=change.withheld)
            attach_all(writer, record, files)
        return self._indexed(record)

    def edit(self, record: Record, change: Change, uploads: list[Upload], consent: Consent) -> Record:
        with self.archive.catalogue.writing(self.viewer.name) as writer:
            record = _current(writer, record)
            require_not_deleted(record)
            _require_seen(record, consent)
            attached = attached_names(writer.connection, record)
            values, files = name_uploads(self.profile, change.values, uploads, attached)
            # A record that breaks a newer rule of its profile can still be withheld.
            if values != record.values:
                values = with_parent(writer.connection, self.profile, values, record.values)
                values = self._checked(values, record.values)
            saved = self._update(writer, record, Change(values, change.withheld), consent)
            # A change of files alone makes a revision too.
            attach_all(writer, saved, files, self.profile if saved.revision == record.revision else None)
            record = _current(writer, saved)
        return self._indexed(record)

    def apply(self, record: Record, change: Change, consent: Consent) -> Record:
        """For values that the record has, or has had."""
        with self.archive.catalogue.writing(self.viewer.name) as writer:
            record = _current(writer, record)
            _require_seen(record, consent)
            record = self._update(writer, record, change, consent)
        return self._indexed(record)

    def attach(self, record: Record, name: str, original: Original, consent: Consent) -> None:
        """In place of any file that has this name."""
        with self.archive.catalogue.writing(self.viewer.name) as writer:
            record = _current(writer, record)
            require_not_deleted(record)
            _require_seen(record, consent)
            attach_all(writer, record, {name: original}, self.profile)
        self._indexed(record)

    def withhold(self, record: Record) -> Record:
        """Goes through whoever has edited the record meanwhile: closing is never the risk."""
        with self.archive.catalogue.writing(self.viewer.name) as writer:
            record = writer.update(_current(writer, record), withheld=True)
        return self._indexed(record)

    def _checked(self, values: Values, stored: Values | None = None) -> Values:
        """A gap that the stored record has already stays a warning, so that it can be edited."""
        checked = check(self.profile, values)
        gaps = (
            {one.column for one in check(self.profile, stored).problems if one.stops_forms} if stored else ()
        )
        problems = [
            replace(one, is_error=True) if one.stops_forms and one.column not in gaps else one
            for one in checked.problems
        ]
        if any(problem.is_error for problem in problems):
            raise Invalid(problems)
        if not identifier_of(self.profile, checked.values):
            raise Invalid([Problem(self.profile.identifier_field.column, "", missing())])
        return checked.values

    def _update(self, writer: Writer, record: Record, change: Change, consent: Consent) -> Record:
        opening = opening_of(writer.connection, self.profile, record, change)
        if opening and opening.confirmation != consent.confirmation:
            raise Unconfirmed(opening)
        if identifier_of(self.profile, change.values) == record.identifier:
            saved = writer.update(record, change.values, withheld=change.withheld, deleted=change.deleted)
        else:
            saved = correct_identifier(writer, self.profile, record, change.values, withheld=change.withheld)
        before = replace(saved, values=record.values)
        for part, values in retitled_parts(writer.connection, self.profile, before, saved.values):
            writer.update(part, values)
        return saved

    def _indexed(self, record: Record) -> Record:
        self.archive.index.try_catch_up()
        return record


def require_not_deleted(record: Record) -> None:
    if record.deleted:
        raise Conflict(
            Message("%(name)s has deleted this record. Undo the deletion first.", name=record.changed_by)
        )


def _current(writer: Writer, record: Record) -> Record:
    return writer.stored(record.collection, [record.identifier])[record.identifier]


def _require_seen(record: Record, consent: Consent) -> None:
    if record.revision != consent.revision:
        raise StaleRevision(record)
