"""Reads a reign, or a year, month or day counted in one: 清高宗乾隆五年, 昭和6.5.1, 民國70年代."""

import re
from collections.abc import Iterable
from functools import cache

from indexer.dates.eras import Reign, eras
from indexer.dates.faults import Impossible, Unclear
from indexer.dates.numeric import REPUBLIC
from indexer.dates.span import DateSpan, Day, calendar_span, whole_years
from indexer.messages import Message

STEMS, BRANCHES = "甲乙丙丁戊己庚辛壬癸", "子丑寅卯辰巳午未申酉戌亥"
EMPEROR = r"(?:[^\W\d至到]{1,2}?[宗祖帝])"
#: What may follow a year. A season or a part of a month is read as all of its year or month.
MONTH_AND_DAY = (
    rf"(?:[{STEMS}][{BRANCHES}]年?)?"
    r"(?:(?P<lunar>[農陰舊]曆閏?|閏)?(?P<month>\d\d?)月份?(?:初?(?P<day>\d\d?)(?![\d年])[日號]?)?)?"
    r"(?:[上中下]旬|[上下]半年|[春夏秋冬][季天]?|年?[初底末中]|度)?"
)
_SHORT_NAMES = {"民": "民國", "roc": "民國", "m": "明治", "t": "大正", "s": "昭和", "h": "平成", "r": "令和"}
_SHORT_NAME = re.compile(rf"(?<![^\W\d])({'|'.join(_SHORT_NAMES)})[. ]?(?=前?\d)")
_DOTTED = re.compile(
    r"(?:(?<=[^\W\d])(\d{1,3})|(?<!\d)(\d{4}))"
    r"(?:[-./](\d\d?)[-./](\d\d?)|[./](0?\d|1[0-2]))(?![-./\d年月世])"
)


def any_of(names: Iterable[str]) -> str:
    return "|".join(sorted(map(re.escape, set(names)), key=lambda name: (-len(name), name)))


@cache
def reign_pattern() -> re.Pattern[str]:
    houses = any_of([*eras().dynasties, *(house for reign in eras().reigns for house in reign.houses)])
    return re.compile(
        rf"(?:[大皇]?(?P<house>{houses})[朝代國]?)??{EMPEROR}??"
        rf"(?P<name>{any_of(reign.name for reign in eras().reigns)}){EMPEROR}?(?:時代|朝)?"
        rf"(?:(?:(?P<before>前)?(?P<number>\d{{1,3}})(?!\d|世紀)|(?P<cycle>[{STEMS}][{BRANCHES}]))"
        rf"(?:(?P<decade>年代)|[年載]?{MONTH_AND_DAY}))?"
    )


def written_out(text: str) -> str:
    """民76, S6.5.1 and 西元1987/6 become 民國76, 昭和6年5月1日 and 西元1987年6月."""
    text = _SHORT_NAME.sub(lambda match: _SHORT_NAMES[match[1]], text)
    return _DOTTED.sub(_with_units, text)


def _with_units(match: re.Match[str]) -> str:
    return "".join(map("".join, zip(filter(None, match.groups()), "年月日", strict=False)))


def reigns_named(match: re.Match[str]) -> list[Reign]:
    house = match["house"]
    return [r for r in eras().reigns if r.name == match["name"] and (not house or house in r.houses)]


def read_reign(match: re.Match[str], context: DateSpan | None) -> DateSpan | None:
    """`context` is what the date has said so far, and chooses between reigns of one name."""
    reigns = reigns_named(match)
    reigns = [reign for reign in reigns if context and reign.span.overlap(context)] or reigns
    spans, faults = [], []
    for reign in reigns:
        try:
            spans += _spans_in(reign, match)
        except Impossible as fault:
            faults.append(fault)
    if len(spans) > 1:
        raise Unclear(Message("This fits more than one year or reign. Add the Western year in brackets."))
    if faults and not spans:
        raise faults[0]
    return spans[0] if spans else None


def _spans_in(reign: Reign, match: re.Match[str]) -> list[DateSpan]:
    if cycle := match["cycle"]:
        years = range(reign.span.first.year, reign.span.last.year + 1)
        return [dated(year, match, reign.solar_from) for year in years if _cycle_name(year) == cycle]
    if not match["number"]:
        return [reign.span]
    number = int(match["number"])
    year = reign.year_of(number)
    if match["before"]:
        is_republic = reign.year_of(0) == REPUBLIC and reign.solar_from == REPUBLIC + 1
        return [dated(REPUBLIC + 1 - number, match)] if is_republic and number else []
    if match["decade"] and number % 10:
        return []
    span = whole_years(year, year + 9) if match["decade"] else dated(year, match, reign.solar_from)
    if not (within := span.overlap(reign.reach)) or not (number or match["decade"]):
        raise Impossible(
            Message(
                "This date lies outside %(reign)s, which runs from %(first)s to %(last)s.",
                reign=reign.name,
                first=reign.span.first.iso(),
                last=reign.span.last.iso(),
            )
        )
    # The last months of a lunar reign's last year reach into the next Western one.
    return [span if year < reign.solar_from and not match["decade"] else within]


def dated(year: int, match: re.Match[str], solar_from: int | None = None) -> DateSpan:
    """The year, narrowed by a match of MONTH_AND_DAY."""
    month, day = int(match["month"] or 0), int(match["day"] or 0)
    if not match["lunar"] and (solar_from is None or year >= solar_from):
        return calendar_span(year, month, day)
    if month > 12 or day > 30:
        raise Impossible(Message("A lunar year has 12 numbered months of at most 30 days."))
    # Lunar months are not converted. The last two may end as late as February of the next year.
    return DateSpan(Day(year, 1, 1), calendar_span(year + 1, 2).last if month > 10 else Day(year, 12, 31))


def _cycle_name(year: int) -> str:
    return STEMS[(year - 4) % 10] + BRANCHES[(year - 4) % 12]
