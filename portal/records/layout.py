"""Writes the rows of a display as HTML. A macro would cost a results page more than all its other markup."""

from collections.abc import Callable, Iterable
from functools import lru_cache

from markupsafe import Markup, escape

from indexer.dates import other_calendar, read_date
from indexer.profiles import Field, Term
from portal.language import language
from portal.records.display import Line, Part, Row
from portal.records.wording import beside, english_for, worded
from portal.search.marking import Marked

#: Gives a term as it is to be shown. Plain text is escaped.
Showing = Callable[[Field, Term], str | Marked]


def field_rows(rows: Iterable[Row], caller: Showing) -> Markup:
    """The groups of a ``<dl>``. Jinja passes the body of a ``{% call %}`` as ``caller``."""
    code, html = language(), []
    for row in rows:
        passage = ' class="passage"' if row.is_prose else ""
        outer = ' class="outer"' if row.has_inner_labels else ""
        html.append(f"<div{passage}><dt{outer}>{_label(row.label.text(code))}</dt>\n")
        html += [f"  <dd>{_line(line, caller, code)}</dd>\n" for line in row.lines]
        html.append("</div>\n")
    return Markup("".join(html))


def _line(line: Line, show: Showing, code: str) -> str:
    html = ""
    if line.qualifier:
        group = line.parts[0].field.group
        role = worded(group.qualifier if group else None, line.qualifier)
        html = f'<span class="qualifier">{escape(role)}</span> '
    for part in line.parts:
        if part.labelled:
            html += f' <span class="qualifier">{_label(part.field.label.text(code))}</span> '
        html += _terms(part, show, code == "en")
    return html


def _terms(part: Part, show: Showing, in_english: bool) -> str:
    field, html = part.field, []
    for term in part.terms:
        shown = beside(_english(field, term), show(field, term)) if in_english else show(field, term)
        text = shown.__html__() if isinstance(shown, Marked) else escape(shown)
        value = f'<span class="value">{text}</span>'
        if field.is_date and (other := in_other_calendar(term.text)):
            value += f' <span class="quiet">（{escape(other)}）</span>'
        html.append(value)
    separator = "<br>" if field.multiline else "; " if in_english else "、"
    return separator.join(html) + "…" * part.is_cut


def _english(field: Field, term: Term) -> str | None:
    heading = term.heading
    return english_for(field, term.text) or (english_for(heading.facet, heading.value) if heading else None)


@lru_cache(maxsize=1024)
def _label(text: str) -> str:
    return str(escape(text))


@lru_cache(maxsize=4096)
def in_other_calendar(text: str) -> str | None:
    return other_calendar(read_date(text))
