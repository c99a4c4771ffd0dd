"""A histogram of years whose bars fit the span. A record counts once in each bar that it overlaps."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from indexer.index.document import UNDATED, read_years_key
from portal.search.counting import Tally
from portal.search.filters import YEARS

YEARS_TALLY = Tally("years", 5000, YEARS)
MOST_BARS = 24
_WIDTHS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)

_years = lru_cache(maxsize=20_000)(read_years_key)


@dataclass(frozen=True, slots=True)
class Bar:
    first_year: int
    last_year: int
    count: int


@dataclass(frozen=True, slots=True)
class Timeline:
    bars: list[Bar]
    undated: int


def timeline(counts: Mapping[str, int], start: int | None = None, end: int | None = None) -> Timeline:
    """``counts`` is by years key. With a chosen range, the bars zoom in on it."""
    low, high = -9999 if start is None else start, 9999 if end is None else end
    records = [
        (
            [
                (max(first, low), min(last, high))
                for first, last in _years(key)
                if first <= high and last >= low
            ],
            count,
        )
        for key, count in counts.items()
    ]
    spans = [span for own, _ in records for span in own]
    if not spans:
        return Timeline([], counts.get(UNDATED, 0))
    earliest, latest = min(first for first, _ in spans), max(last for _, last in spans)
    width = next(width for width in _WIDTHS if latest // width - earliest // width < MOST_BARS)
    totals = dict.fromkeys(range(earliest // width, latest // width + 1), 0)
    for own, count in records:
        for bar in {bar for first, last in own for bar in range(first // width, last // width + 1)}:
            totals[bar] += count
    bars = [
        Bar(max(bar * width, low), min(bar * width + width - 1, high), count) for bar, count in totals.items()
    ]
    return Timeline(bars, counts.get(UNDATED, 0))
