"""Narrows a period to its early, middle or late part."""

import re

from indexer.dates.span import DateSpan, whole_years

_WORD = "[早前初中晚後末]"
PHASE = rf"(?:{_WORD}(?:至?{_WORD})?[期葉]|[初末]年|[上下前後]半[期葉]?|[初末中])"
#: Where each part begins and ends, in twelfths of the whole.
_TWELFTHS = {
    "早": (0, 4),
    "前": (0, 6),
    "初": (0, 3),
    "中": (4, 8),
    "晚": (8, 12),
    "後": (6, 12),
    "末": (9, 12),
}
_HALVES = str.maketrans("上下", "前後")


def phase_of(span: DateSpan, phase: str) -> DateSpan:
    """Historians draw these lines differently, so each part is rounded outwards to whole years."""
    words = re.findall(_WORD, phase.translate(_HALVES))
    start = min(_TWELFTHS[word][0] for word in words)
    end = max(_TWELFTHS[word][1] for word in words)
    length = span.last.year - span.first.year + 1
    part = whole_years(
        span.first.year + length * start // 12,
        span.last.year - length * (12 - end) // 12,
    )
    return part.overlap(span) or span
