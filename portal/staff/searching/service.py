"""Searches every field of the collections that someone is staff of, filtered by the records' standing."""

from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import urlencode

from werkzeug.datastructures import MultiDict

from indexer.access import Audience, Viewer
from indexer.archive import Archive
from indexer.archive_parts import HasProfiles
from indexer.errors import Conflict, NotAllowed
from indexer.index.document import access_key
from indexer.index.fingerprints import document_format
from indexer.index.staff_fields import LACKS_FILES, STAFF_MARKS, WITHHELD, author_mark, files_mark
from indexer.messages import Message
from indexer.profiles import Profile
from portal.search.counting import Counting, Tally
from portal.search.parameters import BadParameter, read_state
from portal.search.phrases import each_of
from portal.search.scope import Json, Scope
from portal.search.service import Search
from portal.search.state import SearchState

#: The filters that take one of a few values, each with its label.
CHOICES = {
    "access": {
        "open": Message("Open to all"),
        "members": Message("Files for members"),
        "files-closed": Message("Files for staff only"),
        "closed": Message("Staff only"),
    },
    "withheld": {"yes": Message("Withheld"), "no": Message("Not withheld")},
    "files": {"missing": Message("Some are missing"), "complete": Message("None is missing")},
}
_FILES_AUDIENCES = {"open": Audience.PUBLIC, "members": Audience.MEMBERS, "files-closed": Audience.STAFF}
_MOST_CATALOGUERS = 500
_FIRST_FORMAT_WITH_MARKS = 2


@dataclass(frozen=True, slots=True)
class StaffQuery:
    state: SearchState
    access: str = ""
    withheld: str = ""
    files: str = ""
    #: Who made the record, or last changed it.
    cataloguer: str = ""

    def query_string(self, state: SearchState | None = None) -> str:
        """Of this search, or of another page of it."""
        own = [(name, value) for name in (*CHOICES, "cataloguer") if (value := getattr(self, name))]
        return urlencode([*(state or self.state).parameters(), *own])


def read_staff_query(archive: HasProfiles, arguments: "MultiDict[str, str]") -> StaffQuery:
    """The parameters of the public search, and the staff's own."""
    own = {name: arguments.get(name, "") for name in (*CHOICES, "cataloguer")}
    for name, choices in CHOICES.items():
        if own[name] and own[name] not in choices:
            raise BadParameter(name, Message("Choose from: %(keys)s.", keys=", ".join(choices)))
    return StaffQuery(read_state(arguments, archive.profiles), **own)


def staff_search(archive: Archive, viewer: Viewer, query: StaffQuery) -> Search:
    """Elsewhere a cataloguer is a member, to whom unmarked fields are closed."""
    keys = list(viewer.own(archive.profiles))
    if not keys:
        raise NotAllowed(Message("This page is for the staff of the collection."))
    standing = _conditions(query, keys)
    narrowing = [only_own(viewer, archive.profiles), *standing]
    search = Search(archive, viewer, query.state, every_field=True, narrowing=narrowing)
    # An older index has no marks, and would pass every record off as complete and not withheld.
    if standing and document_format(search.scope.index.fingerprints) < _FIRST_FORMAT_WITH_MARKS:
        raise Conflict(
            Message("These filters need the search index to be rebuilt. Ask the operator to reindex.")
        )
    return search


def only_own(viewer: Viewer, profiles: Mapping[str, Profile]) -> Json:
    """Narrows a search to the collections that the viewer is staff of."""
    return {"terms": {"facet_collection": list(viewer.own(profiles))}}


def in_own_collections(scope: Scope) -> Counting:
    """Counts over all the records that the viewer is staff of."""
    return Counting(scope, only_own(scope.viewer, scope.profiles), {})


def cataloguers(scope: Scope) -> list[str]:
    prefix = author_mark("")
    tally = Tally(STAFF_MARKS, _MOST_CATALOGUERS, STAFF_MARKS, include=f"{prefix}.+")
    marks = in_own_collections(scope).count({STAFF_MARKS: tally})[STAFF_MARKS].by_key
    return sorted(mark.removeprefix(prefix) for mark in marks)


def _conditions(query: StaffQuery, keys: list[str]) -> list[Json]:
    def marked(mark: str) -> Json:
        return {"term": {STAFF_MARKS: mark}}

    def lacking(condition: Json) -> Json:
        return {"bool": {"must_not": condition}}

    closed = {"terms": {"access": [access_key(key, Audience.STAFF) for key in keys]}}
    conditions = {
        ("access", "closed"): closed,
        **{
            ("access", name): each_of([marked(files_mark(audience)), lacking(closed)])
            for name, audience in _FILES_AUDIENCES.items()
        },
        ("withheld", "yes"): marked(WITHHELD),
        ("withheld", "no"): lacking(marked(WITHHELD)),
        ("files", "missing"): marked(LACKS_FILES),
        ("files", "complete"): lacking(marked(LACKS_FILES)),
    }
    chosen = [conditions[name, value] for name in CHOICES if (value := getattr(query, name))]
    return chosen + ([marked(author_mark(query.cataloguer))] if query.cataloguer else [])
