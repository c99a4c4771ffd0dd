"""Chooses the reader's language, and translates into it. The source strings are the English."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from babel.messages.pofile import read_po
from flask import Flask, Response, request
from markupsafe import Markup, escape

from indexer.messages import Message
from indexer.profiles import Label

#: Our code for each language, and its tag in HTML.
LANGUAGES = {"zh": "zh-Hant-TW", "en": "en"}
TRANSLATIONS = Path(__file__).parent / "translations" / "zh_Hant_TW"
_COOKIE = "lang"
_NOTED = "diancang.language"
_A_YEAR = 365 * 24 * 3600


def language() -> str:
    """``?lang=``, else the reader's earlier choice, else Chinese."""
    try:
        # A page asks hundreds of times, and the proxy would cost more than the rest.
        noted: dict[str, str] = request._get_current_object().environ  # type: ignore[attr-defined]
    except RuntimeError:
        return "zh"
    if _NOTED not in noted:
        choices = (request.args.get("lang"), request.cookies.get(_COOKIE))
        noted[_NOTED] = next((choice for choice in choices if choice in LANGUAGES), "zh")
    return noted[_NOTED]


@cache
def chinese() -> Mapping[str, str]:
    """The .po files are read as they are, so no build step can be forgotten."""
    merged = {}
    for path in sorted(TRANSLATIONS.glob("*.po")):
        with path.open("rb") as file:
            merged.update(
                {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}
            )
    return merged


def translate(template: str) -> str:
    return chinese().get(template, template) if language() == "zh" else template


def _(template: str, /, **values: object) -> str:
    return translate(template) % values


def _in_html(template: str, /, **values: object) -> Markup:
    """The values are escaped."""
    return Markup(translate(template) % {name: escape(value) for name, value in values.items()})


def say(words: Message | Label) -> str:
    """A message of the indexer, or a profile's label, in the reader's language."""
    return words.text(language()) if isinstance(words, Label) else words.render(translate)


def init_language(app: Flask) -> None:
    app.jinja_env.globals.update(_=_in_html, language=language, LANGUAGES=LANGUAGES)
    app.add_template_filter(say)
    app.after_request(_remember_choice)


def _remember_choice(response: Response) -> Response:
    if request.args.get("lang") in LANGUAGES and response.mimetype == "text/html":
        path = request.script_root or "/"
        response.set_cookie(_COOKIE, language(), max_age=_A_YEAR, path=path, httponly=True, samesite="Lax")
    return response
