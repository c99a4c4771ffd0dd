"""Notices identifiers that have lost their leading zeros, where a profile does not fix their width."""

from collections.abc import Collection, Iterable
from functools import cached_property

import sqlalchemy as sa

from indexer.catalogue.record import stored_records
from indexer.catalogue.tables import records
from indexer.importing.layout import Draft
from indexer.messages import Message
from indexer.profiles import Profile
from indexer.validation import Problem

_MOST_ZEROS = 2


class LostZeros:
    def __init__(self, connection: sa.Connection, profile: Profile) -> None:
        self._connection = connection
        self._profile = profile
        self._column = profile.identifier_field.column

    def restore(self, drafts: Iterable[Draft]) -> None:
        """To the usual length, on evidence: the cell was a number, or the longer identifier is stored."""
        width = self._profile.identifier.usual_digits
        if width is None:
            return
        short = [d for d in _unpadded(drafts) if width - _MOST_ZEROS <= len(d.identifier) < width]
        stored = self._stored([form for d in short for form in (d.identifier, d.identifier.zfill(width))])
        for draft in (draft for draft in short if draft.identifier not in stored):
            padded = draft.identifier.zfill(width)
            if draft.was_number or padded in stored:
                draft.restore_zeros(self._column, padded)
            else:
                cause = Message(
                    "Identifiers here usually have %(count)s digits. Has a spreadsheet removed its zeros?",
                    count=width,
                )
                self._warn(draft, cause)

    def warn_of_namesakes(self, new: Iterable[Draft]) -> None:
        """5600 and 0005600 are two records, but the first is more often the second after a spreadsheet."""
        numbers = _unpadded(new)
        for width in self._padded_widths if numbers else ():
            padded = {d.identifier.zfill(width): d for d in numbers if len(d.identifier) < width}
            for identifier in self._stored(list(padded)):
                cause = Message(
                    "This is a new record, though %(other)s exists. Has a spreadsheet removed its zeros?",
                    other=identifier,
                )
                self._warn(padded[identifier], cause)

    @cached_property
    def _padded_widths(self) -> list[int]:
        padded = sa.select(sa.func.length(records.c.identifier)).where(
            records.c.collection == self._profile.key, records.c.identifier.between("0", "1")
        )
        return list(self._connection.scalars(padded.distinct()))

    def _stored(self, identifiers: list[str]) -> Collection[str]:
        return stored_records(self._connection, self._profile.key, identifiers) if identifiers else ()

    def _warn(self, draft: Draft, cause: Message) -> None:
        draft.problems.append(Problem(self._column, draft.identifier, cause, False))


def _unpadded(drafts: Iterable[Draft]) -> list[Draft]:
    return [draft for draft in drafts if draft.identifier.isdigit() and draft.identifier[0] != "0"]
