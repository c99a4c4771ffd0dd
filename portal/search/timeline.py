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

_Spans = tuple[tuple[int, int], ...]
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
    records = [(spans, count) for key, count in counts.items() if (spans := _years(key))]
    if start is not None or end is not None:
        clipped = ((_within(spans, low, high), count) for spans, count in records)
        records = [(spans, count) for spans, count in clipped if spans]
    if not records:
        return Timeline([], counts.get(UNDATED, 0))
    earliest, latest = min([spans[0][0] for spans, _ in records]), max([spans[-1][1] for spans, _ in records])
    width = next(width for width in _WIDTHS if latest // width - earliest // width < MOST_BARS)
    totals = dict.fromkeys(range(earliest // width, latest // width + 1), 0)
    for spans, count in records:
        # A key's spans are in order, so a bar that two of them share is the last one counted.
        bar = earliest // width
        for first, last in spans:
            if bar < first // width:
                bar = first // width
            while bar * width <= last:
                totals[bar] += count
                bar += 1
    bars = [
        Bar(max(bar * width, low), min(bar * width + width - 1, high), count) for bar, count in totals.items()
    ]
    return Timeline(bars, counts.get(UNDATED, 0))


def _within(spans: _Spans, low: int, high: int) -> _Spans:
    return tuple((max(first, low), min(last, high)) for first, last in spans if first <= high and last >= low)
