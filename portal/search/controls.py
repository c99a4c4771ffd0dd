"""The labels and links around a list of results: facets, chips, timeline and pages."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from indexer.profiles import Profile, facets_of
from portal.language import _, say
from portal.records.wording import english_for, worded_plainly
from portal.search.facets import FacetValue
from portal.search.service import Results
from portal.search.state import FILE_KINDS, SearchState
from portal.search.timeline import Bar

_SHOWN_VALUES = 8
_PAGES_AROUND = 2
_MOST_TICKS = 12


@dataclass(frozen=True, slots=True)
class Choice:
    label: str
    #: Leads to the search with this choice made or, if it is selected, undone.
    state: SearchState
    count: int = 0
    selected: bool = False
    children: list["Choice"] = field(default_factory=list)
    #: For a code table's value in the English interface.
    english: str | None = None
    #: For a bar of the timeline, the year that the axis shows at its start.
    tick: str = ""


@dataclass(frozen=True, slots=True)
class FacetPanel:
    name: str
    label: str
    choices: list[Choice]
    has_more: bool


def value_label(facet: str, value: str, profiles: Mapping[str, Profile]) -> str:
    return say(profiles[value].name) if facet == "collection" and value in profiles else value


def filter_label(facet: str, value: str, profiles: Mapping[str, Profile]) -> str:
    return worded_plainly(facet, value_label(facet, value, profiles))


def choice(state: SearchState, facet: str, value: FacetValue, profiles: Mapping[str, Profile]) -> Choice:
    toggled = (state.without_filter if value.selected else state.with_filter)(facet, value.value)
    label = value_label(facet, value.value, profiles)
    return Choice(label, toggled, value.count, value.selected, english=english_for(facet, value.value))


def kind_label(kind: str) -> str:
    return {"scans": _("Scans and PDFs"), "recordings": _("Sound and video")}[kind]


def _files_panel(results: Results) -> FacetPanel:
    state = results.state
    counts = {kind: results.kinds.get(kind, 0) for kind in FILE_KINDS}
    choices = [
        Choice(kind_label(kind), state.having(*{*state.has} ^ {kind}), count, kind in state.has)
        for kind, count in counts.items()
        if count or kind in state.has
    ]
    return FacetPanel("has", _("Digital files"), choices, has_more=False)


def facet_panels(results: Results, profiles: Mapping[str, Profile]) -> list[FacetPanel]:
    """主題細分 has a panel only for the values whose 主題類別 is not on show."""
    panels = [files] if (files := _files_panel(results)).choices else []
    known = facets_of(profiles.values())
    unplaced = list(results.facets["subcategory"].values)
    for name, facet in results.facets.items():
        values = unplaced if name == "subcategory" else facet.values
        shown = [value for at, value in enumerate(values) if at < _SHOWN_VALUES or value.selected]
        if name == "subcategory":
            shown = [value for value in values if value.selected or not value.parents]
        choices = [choice(results.state, name, value, profiles) for value in shown]
        if name == "category":
            choices = [
                replace(parent, children=_nested(results, parent.label, profiles)) for parent in choices
            ]
            unplaced = [
                value for value in unplaced if not {parent.label for parent in choices} & set(value.parents)
            ]
        if choices or (name == "subcategory" and facet.has_more):
            panels.append(
                FacetPanel(name, say(known[name].label), choices, facet.has_more or len(shown) < len(values))
            )
    return panels


def _nested(results: Results, category: str, profiles: Mapping[str, Profile]) -> list[Choice]:
    values = results.facets["subcategory"].values
    return [
        choice(results.state, "subcategory", value, profiles) for value in values if category in value.parents
    ]


def chips(state: SearchState, profiles: Mapping[str, Profile]) -> list[Choice]:
    """Each filter in words, with the search that lacks it."""
    found = [
        Choice(
            _chip(say(facets_of(profiles.values())[facet].label), filter_label(facet, value, profiles)),
            state.without_filter(facet, value),
        )
        for facet, value in state.filters
    ]
    found += [Choice(kind_label(kind), state.having(*{*state.has} - {kind})) for kind in state.has]
    if state.start or state.end:
        span = state.start if state.start == state.end else f"{state.start}–{state.end}"
        found.append(Choice(_chip(_("Years"), span), state.with_dates(undated=state.undated)))
    if state.undated:
        found.append(Choice(_("Undated"), state.with_dates(state.start, state.end)))
    return found


def _chip(name: str, value: str) -> str:
    return _("%(name)s: %(value)s", name=name, value=value)


def year_label(year: int) -> str:
    return str(year) if year > 0 else _("%(year)s BCE", year=1 - year)


def bar_choices(state: SearchState, bars: list[Bar]) -> list[Choice]:
    ticks = {bar.first_year for bar in _ticks(bars)}
    return [
        Choice(
            "–".join(map(year_label, dict.fromkeys((bar.first_year, bar.last_year)))),
            state.with_dates(bar.first_year, bar.last_year),
            bar.count,
            tick=year_label(bar.first_year) if bar.first_year in ticks else "",
        )
        for bar in bars
    ]


def _ticks(bars: list[Bar]) -> list[Bar]:
    """The bars that start at round years, as many as have room for their labels."""
    most = _MOST_TICKS // 2 if bars and bars[0].first_year <= 0 else _MOST_TICKS
    # A label needs two of the narrowest bars, and a phone shows about fourteen.
    if len(bars) <= most // 2:
        return bars
    steps = (first * 10**power for power in range(5) for first in (1, 2, 5))
    rounds = ([bar for bar in bars if bar.first_year % step == 0] for step in steps)
    return next(found for found in rounds if len(found) <= min(most, (len(bars) + 1) * most // 24))


@dataclass(frozen=True, slots=True)
class Pager:
    previous: SearchState | None
    #: None stands for a gap.
    pages: list[Choice | None]
    next: SearchState | None


def pager(results: Results) -> Pager:
    """Past the numbered pages it goes on by cursor, so that no link fails."""
    state = results.state
    current = state.offset // state.per_page + 1
    last = min(-(-results.total // state.per_page), state.last_numbered_page)
    near = range(current - _PAGES_AROUND, current + _PAGES_AROUND + 1)
    numbers = sorted({1, last, *near} & set(range(1, last + 1))) if last > 1 or current > 1 else []
    pages: list[Choice | None] = []
    for before, number in zip([0, *numbers], numbers, strict=False):
        pages += [None] * (number - before > 1)
        pages.append(Choice(str(number), state.on_page(number), selected=number == current))
    return Pager(
        previous=state.on_page(current - 1) if 1 < current <= last + 1 else None,
        pages=pages,
        next=state.on_page(current + 1) if results.next and current < last else results.next,
    )
