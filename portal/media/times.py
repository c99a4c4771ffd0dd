"""Finds the times in a description, such as (00:03:10-00:12:34), that point into a recording."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

_LONG = r"\d{1,2}[:：][0-5０-５]\d[:：][0-5０-５]\d"
_SHORT = r"\d{1,3}[:：][0-5０-５]\d"
_UNTIL = r"\s*[-–—－~～〜至]\s*"
_TIMES = re.compile(
    # A time of day after a date is matched only to be passed over.
    rf"(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\s*日|[上下中]午|晚[上間]|凌晨)[ T]?{_LONG}(?:{_UNTIL}{_LONG})?"
    rf"|(?<![\d:：])(?P<long>{_LONG})(?:{_UNTIL}{_LONG})?(?![\d:：]\d|\d)"
    # Minutes and seconds look like a time of day, so they count only alone in brackets.
    rf"|(?<=[(（\[])(?P<short>{_SHORT})(?:{_UNTIL}(?:{_LONG}|{_SHORT}))?(?=[)）\]])"
)


@dataclass(frozen=True, slots=True)
class Time:
    #: Where it stands in the text.
    start: int
    end: int
    #: Of a range, its beginning.
    seconds: int


def times_in(text: str) -> Iterator[Time]:
    for found in _TIMES.finditer(text):
        if clock := found["long"] or found["short"]:
            parts = reversed(re.split("[:：]", clock))
            yield Time(*found.span(), sum(int(part) * 60**place for place, part in enumerate(parts)))
