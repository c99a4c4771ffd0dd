"""The one visibility rule for searches. Every request to the engine passes through here."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

from elasticsearch import ApiError, NotFoundError

from indexer.access import Audience, Viewer
from indexer.archive import Archive
from indexer.catalogue import Record
from indexer.catalogue.usage import Headings
from indexer.errors import BadInput, Unavailable
from indexer.index import ledger
from indexer.index.document import access_key
from indexer.index.glance import Glance, glance
from indexer.index.ledger import IndexState
from indexer.messages import Message
from indexer.names.links import Links, linked_names
from indexer.profiles import Profile

Json = dict[str, Any]

#: The most ids that the engine takes in one clause.
_MOST_NARROWED = 10_000
#: A hit's own id is stored in compressed blocks; this column is far quicker to read.
_IDS_ALONE = {"stored_fields": "_none_", "docvalue_fields": ["id"]}
_NOT_READY = Message("The search index is being built. Please try again in a few minutes.")


@dataclass(slots=True, eq=False)
class _Request:
    body: Json
    answer: Json | None = None


@dataclass(frozen=True)
class Scope:
    """What one viewer may find at one moment."""

    archive: Archive
    profiles: Mapping[str, Profile]
    viewer: Viewer
    index: IndexState
    #: Whether the catalogue has changes that the index lacks.
    is_behind: bool
    #: Conditions on a document, for its description and for the text of its files.
    visible: Json
    files_open: Json
    glance: Glance | None = field(default=None, compare=False)
    _unsent: list[_Request] = field(default_factory=list, init=False, compare=False)

    @property
    def headings(self) -> Headings:
        """Closed records' too."""
        return self.glance.headings if self.glance else Headings(self.archive.database, version=object())

    @property
    def links(self) -> Links:
        """Closed records' names too."""
        return self.glance.links if self.glance else linked_names(self.archive.database)

    def run(self, query: Json, *filters: Json, **body: Any) -> Json:
        """The engine's complete answer to a query, among the visible records. Hits carry only their ids."""
        return self.soon(query, *filters, **body)()

    def soon(self, query: Json, *filters: Json, **body: Any) -> Callable[[], Json]:
        """As ``run``, but it travels with the next request, and the engine runs them side by side."""
        body |= _IDS_ALONE | {"query": {"bool": {"must": query, "filter": [self.visible, *filters]}}}
        self._unsent.append(request := _Request(body))
        return partial(self._answer, request)

    def _answer(self, request: _Request) -> Json:
        index = self.archive.index
        try:
            if request in self._unsent:
                sent, self._unsent[:] = list(self._unsent), []
                if len(sent) > 1:
                    answers = index.search_at_once(self.index, [one.body for one in sent])
                    for one, answer in zip(sent, answers, strict=True):
                        one.answer = answer
            request.answer = request.answer or index.search(self.index, request.body)
        except NotFoundError as error:
            raise Unavailable(_NOT_READY) from error
        except (ApiError, Unavailable) as error:
            if "too_many_" in str(getattr(error.__cause__ or error, "body", "")):
                raise BadInput(Message("The query is too complex. Please use fewer terms.")) from error
            raise
        return request.answer

    def records(self, answer: Json) -> list[Record]:
        """The hits, read from the catalogue, which checks once more that the viewer may see them."""
        return self.archive.catalogue.by_ids(self.viewer, list(scores(answer)))


def scores(answer: Json) -> dict[int, float]:
    """By record id, in the order of the hits."""
    return {hit["fields"]["id"][0]: hit["_score"] for hit in answer["hits"]["hits"]}


def open_scope(archive: Archive, viewer: Viewer) -> Scope:
    """The index may be behind, so the catalogue names the records closed since it last caught up."""
    profiles = archive.profiles
    if (now := glance(archive.database, archive.index.alias)) is None:
        raise Unavailable(_NOT_READY)
    narrowed = []
    if now.is_behind:
        with archive.database.reading() as connection:
            narrowed = ledger.narrowed_after(connection, now.index.through, _MOST_NARROWED + 1)
    if len(narrowed) > _MOST_NARROWED:
        raise Unavailable(_NOT_READY)
    allowed = _admitted(viewer, tuple(profiles))
    hidden = [record.id for record in narrowed if not viewer.admits(record.collection, record.audience)]
    sealed = [record.id for record in narrowed if not viewer.admits(record.collection, record.files_audience)]
    return Scope(
        archive,
        profiles,
        viewer,
        now.index,
        now.is_behind,
        _among("access", allowed, hidden),
        _among("files_access", allowed, sealed),
        now,
    )


@lru_cache(maxsize=256)
def _admitted(viewer: Viewer, collections: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(access_key(key, one) for key in collections for one in Audience if viewer.admits(key, one))


def _among(name: str, allowed: Sequence[str], but: list[int]) -> Json:
    condition = {"terms": {name: allowed}}
    return {"bool": {"filter": condition, "must_not": {"ids": {"values": but}}}} if but else condition
