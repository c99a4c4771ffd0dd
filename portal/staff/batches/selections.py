"""The records of a search or a list, as far as the viewer is their staff."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias
from urllib.parse import parse_qsl

import sqlalchemy as sa
from werkzeug.datastructures import MultiDict

from indexer.access import Viewer
from indexer.archive import Archive
from indexer.archive_parts import HasCatalogue, HasProfiles
from indexer.catalogue import Record
from indexer.catalogue.batch_log import logged_batch
from indexer.catalogue.tables import batch_members, records, revisions
from indexer.errors import NotAllowed, NotFound
from indexer.messages import Message
from portal.citing.reading_list import kept_ids
from portal.search.parameters import read_state
from portal.search.service import Search
from portal.staff.attention import CONCERNS, survey
from portal.staff.searching.service import only_own, read_staff_query, staff_search
from portal.staff.shelves import SHELVES

Arguments: TypeAlias = "MultiDict[str, str]"


@dataclass(frozen=True, slots=True)
class Selection:
    #: By collection.
    counts: dict[str, int]
    #: May take long, and needs no request.
    ids: Callable[[], Iterable[int]]


def select(archive: Archive, viewer: Viewer, source: str, query: str) -> Selection:
    """``query`` is the query string that says which of the source's searches or lists is meant."""
    if source not in _SOURCES:
        raise NotFound(Message("Start from a search or a list of records."))
    return _SOURCES[source](archive, viewer, MultiDict(parse_qsl(query)))


def _found_by(search: Search) -> Selection:
    """The search must be limited to the viewer's own collections."""
    # The facet is counted without its own filter.
    chosen = search.state.selected("collection")
    found = search.facets("collection")["collection"].values
    counts = {one.value: one.count for one in found if one.count and (one.selected or not chosen)}
    return Selection(counts, lambda: (record.id for record in search.all_records()))


def _search(archive: Archive, viewer: Viewer, arguments: Arguments) -> Selection:
    own = only_own(viewer, archive.profiles)
    return _found_by(Search(archive, viewer, read_state(arguments, archive.profiles), narrowing=[own]))


def _staff_search(archive: Archive, viewer: Viewer, arguments: Arguments) -> Selection:
    return _found_by(staff_search(archive, viewer, read_staff_query(archive, arguments)))


def _shelf(archive: HasCatalogue, viewer: Viewer, arguments: Arguments) -> Selection:
    shelf = SHELVES.get(arguments.get("show", ""), SHELVES["all"])
    return _where(archive, viewer, records.c.collection == _own(archive, viewer, arguments), shelf.holds)


def _parts(archive: HasCatalogue, viewer: Viewer, arguments: Arguments) -> Selection:
    parent = archive.catalogue.get(viewer, _own(archive, viewer, arguments), arguments.get("identifier", ""))
    return _listed(archive.catalogue.children(viewer, parent))


def _reading_list(archive: HasCatalogue, viewer: Viewer, arguments: Arguments) -> Selection:
    """It is how staff pick records one by one."""
    return _where(archive, viewer, records.c.id.in_(kept_ids()), ~records.c.deleted)


def _attention(archive: HasCatalogue, viewer: Viewer, arguments: Arguments) -> Selection:
    profile, show = archive.profile(_own(archive, viewer, arguments)), arguments.get("show", "")
    concerns = [CONCERNS[show]] if show in CONCERNS else CONCERNS.values()
    stretch = survey(archive, profile, concerns, arguments.get("from", ""))
    return _listed([record for record, _ in stretch.noted])


def _batch(archive: HasCatalogue, viewer: Viewer, arguments: Arguments) -> Selection:
    """With ``held``, less those that were withheld before it: a review must not release them."""
    with archive.database.reading() as connection:
        number = logged_batch(connection, viewer, arguments.get("number", 0, type=int)).number
    members = sa.select(batch_members.c.record_id).where(batch_members.c.batch == number)
    if "held" in arguments:
        before = revisions.c.record_id == batch_members.c.record_id, revisions.c.withheld
        members = members.where(
            ~sa.exists().where(*before, revisions.c.revision == batch_members.c.revision - 1)
        )
    return _where(archive, viewer, records.c.id.in_(members), ~records.c.deleted)


def _own(archive: HasProfiles, viewer: Viewer, arguments: Arguments) -> str:
    if not viewer.is_staff_of(key := arguments.get("collection", "")):
        raise NotAllowed(Message("This page is for the staff of the collection."))
    return archive.profile(key).key


def _listed(found: list[Record]) -> Selection:
    return Selection(Counter(record.collection for record in found), lambda: [record.id for record in found])


def _where(archive: HasCatalogue, viewer: Viewer, *conditions: sa.ColumnElement[bool]) -> Selection:
    conditions += (records.c.collection.in_(list(viewer.own(archive.profiles))),)
    counted = (
        sa.select(records.c.collection, sa.func.count()).where(*conditions).group_by(records.c.collection)
    )

    def ids() -> Iterator[int]:
        with archive.database.reading() as connection:
            yield from connection.scalars(sa.select(records.c.id).where(*conditions))

    with archive.database.reading() as connection:
        return Selection(dict(connection.execute(counted).all()), ids)


_SOURCES = {
    "search": _search,
    "staff": _staff_search,
    "list": _shelf,
    "parts": _parts,
    "reading-list": _reading_list,
    "attention": _attention,
    "batch": _batch,
}
