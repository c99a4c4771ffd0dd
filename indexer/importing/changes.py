"""What a row does to a stored record: the merged values, the differences, and any wider access."""

import re
from collections.abc import Iterator

import sqlalchemy as sa

from indexer.access import Audience
from indexer.catalogue import Record
from indexer.catalogue.standing import has_withheld_ancestor, standing
from indexer.importing.layout import Draft
from indexer.importing.report import FieldChange
from indexer.messages import Message
from indexer.profiles import Profile, Values, parent_of
from indexer.validation import Problem


def merged(record: Record, draft: Draft) -> Values:
    kept = {column: stored for column, stored in record.values.items() if column not in draft.columns}
    return kept | draft.values


def differences(profile: Profile, before: Values, after: Values) -> tuple[FieldChange, ...]:
    pairs = (FieldChange(f.column, before.get(f.column, []), after.get(f.column, [])) for f in profile.fields)
    return tuple(change for change in pairs if change.before != change.after)


def misalignments(profile: Profile, record: Record, draft: Draft) -> Iterator[Problem]:
    """A file that changes how many names there are, but lacks their roles, may pair them wrongly."""
    for column, after in draft.values.items():
        group = profile.field(column).group
        if group and group.repeatable and len(after) != len(record.values.get(column, after)):
            kept = [
                f.column for f in group.fields if f.column in record.values and f.column not in draft.columns
            ]
            if kept:
                cause = Message(
                    "The number of lines changes, but the file lacks %(columns)s. "
                    "Check that they still pair up.",
                    columns=", ".join(kept),
                )
                yield Problem(column, "\n".join(after), cause, False)


def lost_characters(record: Record, draft: Draft) -> Iterator[Problem]:
    """Saving an export as Big5 turns every character that Big5 lacks into a question mark."""
    for column, found in draft.values.items():
        before, after = "\n".join(record.values.get(column, ())), "\n".join(found)
        if after.count("?") > before.count("?") and _through_big5(after) == _through_big5(before):
            cause = Message("Characters would turn into question marks. Save the file as XLSX or UTF-8.")
            yield Problem(column, after, cause, False)


def _through_big5(text: str) -> bytes:
    # Windows writes two marks for a character beyond U+FFFF.
    return re.sub(rb"\?+", b"?", text.encode("cp950", "replace"))


def opening(connection: sa.Connection, profile: Profile, record: Record, values: Values) -> Message | None:
    """Counts even under a withholding, since it would take effect unseen on the day that is lifted."""
    before, after = (standing(profile, v, withheld=False, deleted=False) for v in (record.values, values))
    if after.description < before.description:
        return Message("The record would become visible to %(whom)s.", whom=_whom(after.description))
    if after.files < before.files:
        return Message("The record's files would become open to %(whom)s.", whom=_whom(after.files))
    parent = parent_of(profile, values)
    if (
        parent != record.parent
        and has_withheld_ancestor(connection, profile.key, record.parent)
        and not has_withheld_ancestor(connection, profile.key, parent)
    ):
        return Message("The record would no longer be hidden with %(parent)s.", parent=record.parent)
    return None


def _whom(audience: Audience) -> Message:
    return Message("everyone") if audience is Audience.PUBLIC else Message("signed-in members")
