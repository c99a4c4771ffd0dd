"""A code table's value in the English interface: translated, with the catalogued Chinese beside it."""

from markupsafe import Markup, escape

from indexer.profiles import Field, english_of
from portal.context import current_archive
from portal.language import language
from portal.search.marking import Marked

_BESIDE = Markup('{} <span class="original" lang="zh-Hant-TW">{}</span>')


def english_for(where: Field | str | None, value: str) -> str | None:
    """``where`` is a field, or a facet's name. None in the Chinese interface."""
    if where is None or language() != "en":
        return None
    english = english_of(current_archive().profiles.values(), where, value)
    return None if english == value else english


def beside(english: str | None, shown: str | Marked) -> str | Marked:
    return _BESIDE.format(english, escape(shown)) if english else shown


def worded(where: Field | str | None, value: str) -> str | Marked:
    return beside(english_for(where, value), value)


def worded_plainly(where: Field | str | None, value: str) -> str:
    """For where no markup can stand."""
    return f"{english} {value}" if (english := english_for(where, value)) else value
