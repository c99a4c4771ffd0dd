"""Marks a search's matches in a record's own text."""

from dataclasses import dataclass

from markupsafe import Markup, escape

from indexer.profiles import Field
from indexer.text import Highlighter
from portal.query.meaning import Interpretation

EXCERPT_LENGTH = 200
_BEFORE_MATCH = 40


@dataclass(frozen=True, slots=True)
class Marked:
    text: str
    spans: tuple[tuple[int, int], ...] = ()

    def __html__(self) -> Markup:
        """Escaped, with ``<mark>`` around the matches."""
        pieces = []
        at = 0
        for start, end in self.spans:
            pieces.append(f"{escape(self.text[at:start])}<mark>{escape(self.text[start:end])}</mark>")
            at = end
        return Markup("".join(pieces)) + self.text[at:]

    def excerpt(self, length: int = EXCERPT_LENGTH) -> "Marked":
        """About ``length`` characters that hold the first match."""
        if len(self.text) <= length:
            return self
        first, first_end = self.spans[0] if self.spans else (0, 0)
        start = 0 if first_end <= length else max(0, min(first - _BEFORE_MATCH, len(self.text) - length))
        end = max(start + length, first_end)
        lead, tail = "…" * (start > 0), "…" * (end < len(self.text))
        shift = len(lead) - start
        spans = tuple((a + shift, min(b, end) + shift) for a, b in self.spans if a < end)
        return Marked(f"{lead}{self.text[start:end]}{tail}", spans)


class Marker:
    """A field is marked only by the terms that searched it."""

    def __init__(self, reading: Interpretation) -> None:
        self._reading = reading
        self._wanted = reading.wanted
        self._highlighters: dict[tuple[bool, str | None], Highlighter | None] = {}

    def searches(self, field: Field) -> bool:
        return self._of_field(field) is not None

    def mark(self, field: Field, text: str) -> Marked:
        return _marked(self._of_field(field), text)

    def mark_free_text(self, text: str) -> Marked:
        """Text that only the terms with no field can match, such as that inside a file."""
        return _marked(self._highlighter(simple=True, search=None), text)

    def _of_field(self, field: Field) -> Highlighter | None:
        return (
            None
            if field.is_qualifier
            else self._highlighter(field.simple, field.search if field.advanced else None)
        )

    def _highlighter(self, simple: bool, search: str | None) -> Highlighter | None:
        if (simple, search) not in self._highlighters:
            terms = (term for term in self._wanted if (term.field == search if term.field else simple))
            phrases = self._reading.phrases_of(terms)
            self._highlighters[simple, search] = (
                Highlighter(phrases, exact=self._reading.exact) if phrases else None
            )
        return self._highlighters[simple, search]


def _marked(highlighter: Highlighter | None, text: str) -> Marked:
    return Marked(text, tuple(highlighter.spans(text)) if highlighter else ())
