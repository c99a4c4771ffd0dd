"""Maps a record to its index document: only what finds, counts and sorts. Display reads the catalogue."""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any

from indexer.access import Audience
from indexer.catalogue import Record
from indexer.catalogue.spellings import heading_key
from indexer.dates import DateSpan, Day
from indexer.index.slots import FILE_TEXT, IDENTIFIER, Slot, slot_of
from indexer.index.small_facets import SMALL_FACETS, small_facet_terms
from indexer.index.staff_fields import STAFF_MARKS, STAFF_TEXT, staff_marks, staff_texts
from indexer.index.words import LONGEST_WHOLE as LONGEST_WHOLE
from indexer.index.words import Words, any_words, joined, term_words, words
from indexer.ordering import natural_key
from indexer.profiles import Field, Heading, Profile, dates_of, headings, title_of
from indexer.profiles.searching import searched_texts
from indexer.text import fold_key

Document = dict[str, Any]

#: Raise this when documents are built differently, so that staff are told to reindex.
DOCUMENT_FORMAT = 3
#: Named as facets are, so that an index of the first format maps it as a keyword too.
FILE_KINDS = "facet__files"
UNDATED = "undated"
#: Joins a 主題類別 and a 主題細分 in the ``facet_nesting`` field.
NESTING_JOINT = "\x1f"
_LONGEST_KEY = 1000


def access_key(collection: str, audience: Audience) -> str:
    return f"{collection}:{audience:d}"


def typed_key(text: str) -> str:
    """An identifier or title as typed, up to width, case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())[:_LONGEST_KEY]


def folded_key(text: str) -> str:
    return fold_key(text)[:_LONGEST_KEY]


def day_count(day: Day) -> int:
    """Rises about evenly with time, as ``Day.number`` does not."""
    return (day.year * 12 + day.month) * 31 + day.day


def tombstone(record: Record) -> Document:
    """Matches no search. Unlike a deletion it keeps its version for good, so no late write can undo it."""
    return {"id": record.id, "change": record.change}


class DocumentMaker:
    """Makes one collection's documents, and notes the slots that they fill."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        searched: dict[Slot, list[tuple[str, Field, Callable[[str], Words]]]] = {}
        for field in profile.fields:
            if slot := slot_of(field):
                read = words if field.is_plain and not field.is_date else term_words
                searched.setdefault(slot, []).append((field.column, field, read))
        self._searched = list(searched.items())
        self._index_fields: set[str] = set()

    @property
    def filled(self) -> set[Slot]:
        slots = (IDENTIFIER, FILE_TEXT, STAFF_TEXT, *(slot for slot, _ in self._searched))
        return {slot for slot in slots if slot.tokens in self._index_fields}

    def document(
        self,
        record: Record,
        file_texts: Sequence[str] = (),
        kinds: Sequence[str] = (),
        held: Collection[str] = (),
    ) -> Document:
        """``kinds`` are those of the files that it can show, and ``held`` names the files that are stored."""
        title = title_of(self._profile, record.values)
        document = tombstone(record) | {
            "access": access_key(record.collection, record.audience),
            # Cursors from an index of the first format go on in this order.
            "order": record.identifier,
            "natural_order": natural_key(record.identifier),
            "identifier": typed_key(record.identifier),
            "title_typed": typed_key(title),
            "title_folded": folded_key(title),
            # A match says more about a short title than about a long one.
            "title_weight": 1 + 0.5 / (10 + len(title)),
            "facet_collection": record.collection,
            STAFF_MARKS: staff_marks(self._profile, record, held),
        }
        if kinds:
            document[FILE_KINDS] = kinds
        if file_texts or kinds:
            document["files_access"] = access_key(record.collection, record.files_audience)
        self._add_text(document, record, file_texts)
        self._add_facets(document, record)
        _add_dates(document, [span for date in dates_of(self._profile, record.values) for span in date.spans])
        document[SMALL_FACETS] = small_facet_terms(document)
        self._index_fields.update(document)
        return document

    def _add_text(self, document: Document, record: Record, file_texts: Sequence[str]) -> None:
        profile, values = self._profile, record.values
        _fill(document, IDENTIFIER, [term_words(record.identifier)])
        _fill(document, FILE_TEXT, list(map(words, file_texts)))
        _fill(document, STAFF_TEXT, list(map(any_words, staff_texts(profile, record))))
        length = 0
        for slot, fields in self._searched:
            found: list[Words] = []
            for column, field, read in fields:
                if column in values:
                    found += map(read, searched_texts(profile, field, values))
            if found:
                if (wholes := _fill(document, slot, found)) and slot.search != "title":
                    document[slot.wholes] = wholes
                if slot.simple:
                    length += document.get(slot.tokens, "").count(" ")
        # A mention says more about a short record than about a long one.
        document["brevity"] = 0.4 + 0.6 * 200 / (200 + length)

    def _add_facets(self, document: Document, record: Record) -> None:
        for name, key in map(_facet_term, headings(self._profile, record.values)):
            if name in document:
                document[name].append(key)
            else:
                document[name] = [key]
        if "facet_subcategory" in document:
            document["facet_nesting"] = [
                f"{category}{NESTING_JOINT}{subcategory}"
                for category in document.get("facet_category", ())
                for subcategory in document["facet_subcategory"]
            ]


@lru_cache(maxsize=20_000)
def _facet_term(heading: Heading) -> tuple[str, str]:
    return f"facet_{heading.facet}", heading_key(heading.value)


def _fill(document: Document, slot: Slot, found: list[Words]) -> list[str]:
    """Returns the keys of the short values."""
    if not found:
        return []
    typed, paired, wholes = joined(found)
    if typed:
        document[slot.tokens], document[slot.pairs] = typed, paired
    return wholes


def _add_dates(document: Document, spans: list[DateSpan]) -> None:
    document["years"] = years_key([(span.first.year, span.last.year) for span in spans])
    if spans:
        document["days"] = days = [{"gte": span.first.number, "lte": span.last.number} for span in spans]
        document["first_day"] = min(map(itemgetter("gte"), days))
        document["starts"] = [day_count(span.first) for span in spans]
        document["ends"] = [day_count(span.last) for span in spans]


def years_key(years: Iterable[tuple[int, int]]) -> str:
    """All of a record's years as one term. Counting these terms once gives a timeline of any bar width."""
    merged: list[list[int]] = []
    for first, last in sorted(years):
        if merged and first <= merged[-1][1] + 1:
            merged[-1][1] = max(merged[-1][1], last)
        else:
            merged.append([first, last])
    return ",".join(f"{first}:{last}" for first, last in merged) or UNDATED


def read_years_key(key: str) -> tuple[tuple[int, int], ...]:
    ends = (span.split(":") for span in key.split(",") if key != UNDATED)
    return tuple((int(first), int(last)) for first, last in ends)
