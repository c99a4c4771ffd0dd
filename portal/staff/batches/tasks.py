"""The two things that staff do to many stored records: edit them alike, and undo a batch."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import sqlalchemy as sa

from indexer.access import Viewer
from indexer.catalogue import Record, Revision
from indexer.catalogue.batch import BatchKind
from indexer.catalogue.batch_log import LoggedBatch, members_of, taken_back
from indexer.catalogue.merging import revisions_of
from indexer.catalogue.parts import retitled_parts, with_parent_title
from indexer.catalogue.record import records_by_ids
from indexer.catalogue.rows import Write
from indexer.chunks import chunked
from indexer.editing import Edit
from indexer.errors import BadInput
from indexer.importing import Kind
from indexer.importing.spool import BATCH_SIZE
from indexer.messages import Message
from indexer.profiles import Profile, Values
from indexer.validation import check
from portal.staff.batches.planning import Planner, Task
from portal.staff.cataloguing.completion import with_parent


def editing(viewer: Viewer, ids: Sequence[int], edit: Edit) -> Task:
    """Of these records, it touches only those that the viewer is staff of."""
    return Task(edit.kind, edit.column, partial(_plan_edit, viewer, sorted(set(ids)), edit))


def undoing(viewer: Viewer, batch: LoggedBatch) -> Task:
    return Task(BatchKind.UNDO, batch.subject, partial(_plan_undoing, viewer, batch), batch.number)


def _plan_edit(
    viewer: Viewer,
    ids: list[int],
    edit: Edit,
    connection: sa.Connection,
    planner: Planner,
    progress: Callable[[int], None],
) -> None:
    chosen = partial(_records, viewer, ids, connection, planner)
    retitled = _retitled(connection, planner, edit, chosen(lambda count: None))
    for record in chosen(progress):
        profile = planner.profiles[record.collection]
        if record.deleted:
            planner.note(Kind.PASSED_OVER, record, [Message("This record is deleted.")])
            continue
        try:
            write = _edited(connection, profile, record, edit)
        except _Unfit as unfit:
            planner.note(Kind.INVALID, record, unfit.causes)
            continue
        if found := retitled.pop(record.id, None):
            write = write._replace(values=with_parent_title(profile, found[1], write.values))
        planner.offer(record, write)
    for part, parent in retitled.values():
        values = with_parent_title(planner.profiles[part.collection], parent, part.values)
        planner.offer(part, Write.keeping(part)._replace(values=values))


class _Unfit(Exception):
    def __init__(self, causes: list[Message]) -> None:
        self.causes = causes


def _edited(connection: sa.Connection, profile: Profile, record: Record, edit: Edit) -> Write:
    try:
        write = edit.applied_to(profile, record)
    except BadInput as error:
        raise _Unfit([error.message]) from None
    if write.values == record.values:
        return write
    values = write.values
    if profile.parent and profile.parent.field.column == edit.column:
        values = with_parent(connection, profile, values, record.values)
    checked = check(profile, values)
    # A record that breaks a newer rule elsewhere can still have this field mended.
    known = check(profile, record.values).problems if not checked.is_valid else []
    if errors := [problem for problem in checked.problems if problem.is_error and problem not in known]:
        raise _Unfit([Message("%(subject)s: %(cause)s", subject=e.column, cause=e.cause) for e in errors])
    return write._replace(values=checked.values if checked.is_valid else values)


def _retitled(
    connection: sa.Connection, planner: Planner, edit: Edit, chosen: Iterator[Record]
) -> dict[int, tuple[Record, Values]]:
    """By id, the parts that repeat a title which the edit changes, each with its parent's new values."""
    profile = planner.profiles.get(edit.collection)
    if not (
        profile and profile.parent and profile.parent.title and edit.column == profile.title_field.column
    ):
        return {}
    parts: dict[int, tuple[Record, Values]] = {}
    for parent in (record for record in chosen if record.collection == profile.key and not record.deleted):
        try:
            values = _edited(connection, profile, parent, edit).values
        except _Unfit:
            continue
        parts |= {part.id: (part, values) for part, _ in retitled_parts(connection, profile, parent, values)}
    return parts


def _records(
    viewer: Viewer,
    ids: list[int],
    connection: sa.Connection,
    planner: Planner,
    progress: Callable[[int], None],
) -> Iterator[Record]:
    for some in chunked(ids, BATCH_SIZE):
        found = records_by_ids(connection, some)
        yield from (r for r in found if r.collection in planner.profiles and viewer.is_staff_of(r.collection))
        progress(len(found))


def _plan_undoing(
    viewer: Viewer,
    batch: LoggedBatch,
    connection: sa.Connection,
    planner: Planner,
    progress: Callable[[int], None],
) -> None:
    members: dict[int, int] = {}
    while members := members_of(connection, batch.number, max(members, default=0), BATCH_SIZE):
        found = list(_records(viewer, list(members), connection, planner, progress))
        afters = revisions_of(connection, [(record, members[record.id]) for record in found])
        befores = revisions_of(connection, [(record, members[record.id] - 1) for record in found])
        put_back = taken_back(connection, [record for record in found if record.revision > 1], *BatchKind)
        for record in found:
            after, before = afters.get(record.id), befores.get(record.id)
            if members[record.id] == 1:
                back = Write.keeping(record)._replace(deleted=True)
                # Another's new revision with the same values is a change of its files.
                is_untouched = record.changed_by == batch.author or record.id in put_back
            else:
                back, is_untouched = _as_in(record, before), before is not None
            if is_untouched and after and not _as_in(record, after).changes(record):
                planner.offer(record, back)
            elif is_untouched and not back.changes(record):
                planner.plan.counts[Kind.UNCHANGED] += 1
            else:
                planner.pass_over(record)


def _as_in(record: Record, revision: Revision | None) -> Write:
    write = Write.keeping(record)
    if revision is None:
        return write
    return write._replace(values=revision.values, withheld=revision.withheld, deleted=revision.deleted)
