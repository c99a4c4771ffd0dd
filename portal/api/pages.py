"""What the API offers beside JSON: its readable reference, and the search box for partners' pages."""

from collections.abc import Iterator
from typing import Any

from flask import Blueprint, Response, redirect, render_template, request, url_for
from markdown_it import MarkdownIt
from markupsafe import Markup
from werkzeug.wrappers import Response as Redirect

from portal.api.openapi import describe
from portal.api.views import ENDPOINTS
from portal.context import current_archive
from portal.language import LANGUAGES, _, language
from portal.links import absolute
from portal.search.parameters import read_state

blueprint = Blueprint("api_pages", __name__)

_MARKDOWN = MarkdownIt("commonmark", {"html": False})
_BOUNDS = {"minimum": "from", "maximum": "to", "maxLength": "length up to", "default": "default"}
_EMBEDDED_RESULTS = 5


@blueprint.get("/api/v1/docs")
def reference() -> str:
    return render_template("api/reference.html", spec=describe(ENDPOINTS), prose=_prose, type_of=_type_of)


@blueprint.get("/api/", strict_slashes=False)
@blueprint.get("/api/v1/", strict_slashes=False)
def lead_to_reference() -> Redirect:
    return redirect(url_for(".reference"))


@blueprint.get("/embed.js")
def embed() -> Response:
    """The filters in the script's own address narrow every search made from its box."""
    state = read_state(request.args, current_archive().profiles).restarted()
    box = {
        "api": absolute(url_for("api.search")),
        "page": absolute(url_for("search.results")),
        "filters": [pair for pair in state.parameters() if pair[0] not in ("q", "per_page")],
        "size": state.per_page if "per_page" in request.args else _EMBEDDED_RESULTS,
        "lang": language(),
        "tag": LANGUAGES[language()],
        "words": {
            "label": _("Search the archives"),
            "search": _("Search"),
            "found": _("Records found: %(count)s", count="{}"),
            "more": _("Go on in the portal"),
            "failed": _("The search is not available just now."),
        },
    }
    return Response(render_template("api/embed.js", box=box), mimetype="text/javascript")


def _prose(text: str) -> Markup:
    return Markup(_MARKDOWN.renderInline(text))


def _type_of(schema: dict[str, Any]) -> Markup:
    """A JSON schema in a few words, with links to the objects that it names."""
    bounds = [f"{words} {schema[key]}" for key, words in _BOUNDS.items() if schema.get(key, "") != ""]
    return Markup(", ").join([Markup(" or ").join(_kinds(schema)), *bounds])


def _kinds(schema: dict[str, Any]) -> Iterator[str]:
    for choice in (*schema.get("anyOf", ()), *schema.get("allOf", ())):
        yield from _kinds(choice)
    if "$ref" in schema:
        yield Markup('<a href="#{0}">{0}</a>').format(schema["$ref"].rpartition("/")[2])
    elif "enum" in schema:
        yield Markup(" ").join(Markup("<code>{}</code>").format(value) for value in schema["enum"])
    elif "items" in schema:
        yield Markup("list of {}").format(_type_of(schema["items"]))
    elif "additionalProperties" in schema:
        yield Markup("map to {}").format(_type_of(schema["additionalProperties"]))
    elif kind := schema.get("type"):
        yield from [kind] if isinstance(kind, str) else kind
