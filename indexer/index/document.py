"""Maps a record to its index document: only what finds, counts and sorts. Display reads the catalogue."""

from collections.abc import Collection, Iterable, Sequence

from indexer.access import Audience
from indexer.catalogue import Record
from indexer.index.content import NESTING_JOINT as NESTING_JOINT
from indexer.index.content import UNDATED as UNDATED
from indexer.index.content import ContentMaker
from indexer.index.content import Document as Document
from indexer.index.content import day_count as day_count
from indexer.index.content import folded_key as folded_key
from indexer.index.content import read_years_key as read_years_key
from indexer.index.content import typed_key as typed_key
from indexer.index.content import years_key as years_key
from indexer.index.slots import FILE_TEXT, IDENTIFIER, Slot
from indexer.index.staff_fields import STAFF_MARKS, STAFF_TEXT, staff_marks, staff_texts
from indexer.index.words import LONGEST_WHOLE as LONGEST_WHOLE
from indexer.index.words import any_words, fill_slot, words
from indexer.profiles import Profile

#: Raise this when documents are built differently, so that staff are told to reindex.
DOCUMENT_FORMAT = 3
#: Named as facets are, so that an index of the first format maps it as a keyword too.
FILE_KINDS = "facet__files"


def access_key(collection: str, audience: Audience) -> str:
    return f"{collection}:{audience:d}"


def tombstone(record: Record) -> Document:
    """Matches no search. Unlike a deletion it keeps its version for good, so no late write can undo it."""
    return {"id": record.id, "change": record.change}


class DocumentMaker:
    """Makes one collection's documents, and notes the slots that they fill."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self._contents = ContentMaker(profile)
        self._index_fields: set[str] = set()

    @property
    def filled(self) -> set[Slot]:
        slots = (IDENTIFIER, FILE_TEXT, STAFF_TEXT, *self._contents.searched)
        return {slot for slot in slots if slot.tokens in self._index_fields}

    def document(
        self,
        record: Record,
        file_texts: Sequence[str] = (),
        kinds: Sequence[str] = (),
        held: Collection[str] = (),
    ) -> Document:
        """``kinds`` are those of the files that it can show, and ``held`` names the files that are stored."""
        content = self._contents.content(record.identifier, record.values)
        return self.around(content, record, file_texts, kinds, held) | content

    def around(
        self,
        content_fields: Iterable[str],
        record: Record,
        file_texts: Sequence[str],
        kinds: Sequence[str],
        held: Collection[str],
    ) -> Document:
        """All of a document but its content: the record's standing, its history and its files."""
        document = tombstone(record) | {
            "access": access_key(record.collection, record.audience),
            STAFF_MARKS: staff_marks(self.profile, record, held),
        }
        if kinds:
            document[FILE_KINDS] = kinds
        if file_texts or kinds:
            document["files_access"] = access_key(record.collection, record.files_audience)
        if file_texts:
            fill_slot(document, FILE_TEXT, list(map(words, file_texts)))
        fill_slot(document, STAFF_TEXT, list(map(any_words, staff_texts(self.profile, record))))
        self._index_fields.update(document, content_fields)
        return document
