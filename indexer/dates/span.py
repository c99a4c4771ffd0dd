"""Days and spans of days in the proleptic Gregorian calendar, where the year 0 is 1 BCE."""

import calendar
from dataclasses import dataclass, field
from datetime import date

from indexer.dates.faults import Impossible
from indexer.messages import Message


@dataclass(frozen=True, slots=True, order=True)
class Day:
    year: int
    month: int
    day: int
    #: Stands in, for searching and sorting, for an end that the date does not give.
    is_open: bool = field(default=False, compare=False)

    def iso(self) -> str:
        return f"{'-' if self.year < 0 else ''}{abs(self.year):04}-{self.month:02}-{self.day:02}"

    @property
    def number(self) -> int:
        """An integer that sorts as the days do."""
        return self.year * 10000 + self.month * 100 + self.day


@dataclass(frozen=True, slots=True)
class LunarDate:
    """``year`` is the Western year in which the lunar one begins. With no ``day``, a whole month."""

    year: int
    month: int
    day: int = 0
    is_leap: bool = False


@dataclass(frozen=True, slots=True)
class DateSpan:
    first: Day
    last: Day
    #: Given by the name of a dynasty, reign or period alone.
    is_named: bool = field(default=False, compare=False)
    #: The month or day that it, or an end of it, was converted from.
    lunar: LunarDate | None = field(default=None, compare=False)

    def overlap(self, other: "DateSpan") -> "DateSpan | None":
        first, last = max(self.first, other.first), min(self.last, other.last)
        return DateSpan(first, last) if first <= last else None

    def overlaps(self, other: "DateSpan") -> bool:
        return self.first.number <= other.last.number and other.first.number <= self.last.number

    def joined(self, other: "DateSpan") -> "DateSpan":
        return DateSpan(min(self.first, other.first), max(self.last, other.last))


#: Where a span that has not ended stops, so that no timeline runs into the future.
PRESENT = Day(date.today().year, 12, 31, is_open=True)
#: A later year is a slip of the keyboard or a number of another kind.
LAST_YEAR = 2199
_MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def whole_years(first: int, last: int) -> DateSpan:
    return DateSpan(Day(first, 1, 1), Day(last, 12, 31))


def calendar_span(year: int, month: int = 0, day: int = 0) -> DateSpan:
    """One day, month or year. As in archives' own lists, a 0 stands for a part that is not known."""
    if not month:
        return whole_years(year, year)
    if month > 12:
        raise Impossible(Message("There is no month %(month)s.", month=month))
    length = _MONTH_LENGTHS[month - 1] + (month == 2 and calendar.isleap(year))
    if day > length:
        raise Impossible(
            Message("Month %(month)s of %(year)s has no day %(day)s.", year=year, month=month, day=day)
        )
    first = Day(year, month, day or 1)
    return DateSpan(first, first if day else Day(year, month, length))
