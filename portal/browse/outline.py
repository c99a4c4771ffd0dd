"""The parts below a record as a tree, as much of it as one page can hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import sqlalchemy as sa

from indexer.access import Viewer
from indexer.catalogue import Record
from indexer.catalogue.record import visible_to
from indexer.catalogue.tables import records
from portal.browse.entries import Entry, entry_of
from portal.context import current_archive, current_viewer

PARTS_PER_PAGE = 200
#: Parts further down come folded into the page while they fit; the others are a link away.
_MOST_FOLDED, _MOST_UNFOLDINGS, _MOST_LEVELS = 600, 60, 5
#: How many of its siblings stand on each side of a record's ancestor.
_BESIDE = 25


@dataclass
class Branch:
    entry: Entry
    #: Its parts that the viewer may see.
    count: int
    #: Those of them that are on this page, and how many come before these.
    branches: list["Branch"] = field(default_factory=list)
    skipped: int = 0
    is_open: bool = False


def outline(path: Sequence[Record], page: int = 1) -> Branch:
    """From the first record of ``path``, open down to the last, of whose parts it has one page."""
    top = branch = _branches(path[:1])[0]
    beside: list[Branch] = []
    for record in path[1:]:
        siblings = _parts(branch)
        at = next((at for at, sibling in enumerate(siblings) if sibling.id == record.id), None)
        if at is None:
            # Moved or closed since the path was read.
            return top
        _unfold(branch, siblings, max(0, at - _BESIDE), at + _BESIDE + 1)
        beside = branch.branches + beside
        branch = branch.branches[at - branch.skipped]
    _unfold(branch, _parts(branch), (page - 1) * PARTS_PER_PAGE, page * PARTS_PER_PAGE)
    _fold_in(branch.branches + [other for other in beside if not other.is_open])
    return top


def _unfold(branch: Branch, parts: list[Record], start: int, end: int) -> None:
    branch.branches, branch.skipped, branch.is_open = _branches(parts[start:end]), start, True


def _fold_in(level: list[Branch]) -> None:
    room, unfoldings = _MOST_FOLDED, _MOST_UNFOLDINGS
    for _ in range(_MOST_LEVELS):
        for branch in level:
            if unfoldings and 0 < branch.count <= min(room, PARTS_PER_PAGE):
                branch.branches = _branches(_parts(branch))
                room, unfoldings = room - branch.count, unfoldings - 1
        level = [below for branch in level for below in branch.branches]


def _parts(branch: Branch) -> list[Record]:
    return current_archive().catalogue.children(current_viewer(), branch.entry.record) if branch.count else []


def _branches(siblings: Sequence[Record]) -> list[Branch]:
    if not siblings:
        return []
    counted = _counting(current_viewer(), siblings[0].collection)
    with current_archive().database.reading() as connection:
        rows = connection.execute(counted, {"parents": [record.identifier for record in siblings]})
        counts = {row[0]: row[1] for row in rows}
    return [Branch(entry_of(record), counts.get(record.identifier, 0)) for record in siblings]


@lru_cache(maxsize=256)
def _counting(viewer: Viewer, collection: str) -> sa.Select[str, int]:
    """Every record's page asks, and building the statement takes longer than running it."""
    return (
        sa.select(records.c.parent, sa.func.count())
        .where(visible_to(viewer, [collection]))
        .where(records.c.parent.in_(sa.bindparam("parents", expanding=True)))
        .group_by(records.c.parent)
    )
