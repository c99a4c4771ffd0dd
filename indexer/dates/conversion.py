"""Words a date in the calendar that its cataloguer did not use."""

import re
from functools import cache

from indexer.dates.eras import Reign, eras, plain
from indexer.dates.numeric import LAST_SHORT_YEAR
from indexer.dates.reading import DateReading
from indexer.dates.span import DateSpan, Day, calendar_span, whole_years


def other_calendar(reading: DateReading) -> str | None:
    """Western dates for an era or a dynasty, era years for a Western date; None if it gives both."""
    text = plain(reading.text)
    if not reading.spans:
        return None
    years = [(span.last if span.first.is_open else span.first).year for span in reading.spans]
    if not all(f"{year}" in text and year > LAST_SHORT_YEAR for year in years):
        return "、".join(map(_western, reading.spans))
    if _era_name().search(text):
        return None
    return "、".join(dict.fromkeys(filter(None, map(_in_eras, reading.spans)))) or None


def _western(span: DateSpan) -> str:
    first, last = span.first, span.last
    if first.year > 0 and first == last:
        return first.iso()
    if first.year > 0 and span == calendar_span(first.year, first.month):
        return first.iso()[:-3]
    if first.year == last.year:
        return _year(first)
    return f"{_year(first)}–{_year(last)}"


def _year(day: Day) -> str:
    if day.is_open:
        return ""
    return str(day.year) if day.year > 0 else f"前{1 - day.year}"


def _in_eras(span: DateSpan) -> str:
    if span.first.year == span.last.year:
        return "／".join(_era_years(span))
    ends = [[""] if day.is_open else _era_years(DateSpan(day, day)) for day in (span.first, span.last)]
    return "–".join(names[0] for names in ends) if all(ends) else ""


def _era_years(span: DateSpan) -> list[str]:
    """Both, where two were in use: 1931 was 民國20年 on the mainland and 昭和6年 in Taiwan."""
    numbered = [
        (reign.name, reign.number_of(span.first.year))
        for reign in _reigns_of(span.first.year)
        if reign.reach.overlaps(span) and reign.shown.overlaps(span)
    ]
    return [f"{name}{'元' if number == 1 else number}年" for name, number in numbered]


@cache
def _reigns_of(year: int) -> list[Reign]:
    return [
        reign for reign in eras().reigns if reign.searched and reign.reach.overlaps(whole_years(year, year))
    ]


@cache
def _era_name() -> re.Pattern[str]:
    return re.compile("|".join([*(re.escape(reign.name) for reign in eras().reigns), r"民前?\d"]))
