"""Reads ``from`` and ``to``: a year, or any date that the catalogue could read."""

import re
import unicodedata

from indexer.dates import DateSpan, Day, read_date


def read_bound(text: str) -> DateSpan | None:
    """A bare number is a year in ISO 8601's numbering, where 0 is 1 BCE."""
    if re.fullmatch(r"-?[0-9]{1,4}", digits := unicodedata.normalize("NFKC", text)):
        return DateSpan(Day(int(digits), 1, 1), Day(int(digits), 12, 31))
    spans = read_date(text).spans
    return DateSpan(min(span.first for span in spans), max(span.last for span in spans)) if spans else None


def read_range(start: str, end: str) -> tuple[Day | None, Day | None]:
    first, last = start and read_bound(start), end and read_bound(end)
    return first.first if first else None, last.last if last else None
