"""The part of an index document that follows from a record's values alone, which is most of the work."""

import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import itemgetter
from typing import Any

from indexer.catalogue.spellings import heading_key
from indexer.dates import DateSpan, Day
from indexer.index.slots import IDENTIFIER, Slot, slot_of
from indexer.index.small_facets import SMALL_FACETS, small_facet_terms
from indexer.index.words import Words, fill_slot, term_words, words
from indexer.ordering import natural_key
from indexer.profiles import Field, Heading, Profile, Values, dates_of, headings, title_of
from indexer.profiles.searching import searched_texts
from indexer.text import fold_key

Document = dict[str, Any]

UNDATED = "undated"
#: Joins a 主題類別 and a 主題細分 in the ``facet_nesting`` field.
NESTING_JOINT = "\x1f"
_LONGEST_KEY = 1000


def typed_key(text: str) -> str:
    """An identifier or title as typed, up to width, case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())[:_LONGEST_KEY]


def folded_key(text: str) -> str:
    return fold_key(text)[:_LONGEST_KEY]


def day_count(day: Day) -> int:
    """Rises about evenly with time, as ``Day.number`` does not."""
    return (day.year * 12 + day.month) * 31 + day.day


class ContentMaker:
    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        #: Each slot's fields, and how their texts are spelled.
        self.searched: dict[Slot, list[tuple[Field, Callable[[str], Words]]]] = {}
        for field in profile.fields:
            if slot := slot_of(field):
                spell = words if field.is_plain and not field.is_date else term_words
                self.searched.setdefault(slot, []).append((field, spell))

    def content(self, identifier: str, values: Values) -> Document:
        title = title_of(self._profile, values)
        document = {
            # Cursors from an index of the first format go on in this order.
            "order": identifier,
            "natural_order": natural_key(identifier),
            "identifier": typed_key(identifier),
            "title_typed": typed_key(title),
            "title_folded": folded_key(title),
            # A match says more about a short title than about a long one.
            "title_weight": 1 + 0.5 / (10 + len(title)),
            "facet_collection": self._profile.key,
        }
        fill_slot(document, IDENTIFIER, [term_words(identifier)])
        self._add_text(document, values)
        self._add_facets(document, values)
        _add_dates(document, [span for date in dates_of(self._profile, values) for span in date.spans])
        document[SMALL_FACETS] = small_facet_terms(document)
        return document

    def _add_text(self, document: Document, values: Values) -> None:
        length = 0
        for slot, fields in self.searched.items():
            found: list[Words] = []
            for field, spell in fields:
                if field.column in values:
                    found += map(spell, searched_texts(self._profile, field, values))
            if found:
                fill_slot(document, slot, found)
                if slot.search != "title" and (wholes := [whole for _, _, whole in found if whole]):
                    document[slot.wholes] = wholes
                length += document.get(slot.tokens, "").count(" ") * slot.simple
        # A mention says more about a short record than about a long one.
        document["brevity"] = 0.4 + 0.6 * 200 / (200 + length)

    def _add_facets(self, document: Document, values: Values) -> None:
        for name, key in map(_facet_term, headings(self._profile, values)):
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
