"""Addresses of records, whatever their identifiers hold, and public addresses for use off the site."""

from functools import lru_cache
from typing import Any
from urllib.parse import quote, urlencode

from flask import request, url_for
from werkzeug.routing import BaseConverter

from indexer.catalogue import Record
from portal.context import current_archive


class IdentifierConverter(BaseConverter):
    """``<identifier:name>`` takes the rest of the path, so it comes last in a route."""

    regex = ".+"
    part_isolating = False
    weight = 200

    def to_url(self, value: str) -> str:
        return quote(value, safe=":")


def page_url(endpoint: str, /, **values: Any) -> str:
    """The templates' ``url_for``. Most addresses on a page are on every page, so the latest are kept."""
    is_plain = not endpoint.startswith(".") and all(type(value) is str for value in values.values())
    return _kept_url(request.script_root, endpoint, **values) if is_plain else url_for(endpoint, **values)


@lru_cache(maxsize=256)
def _kept_url(_root: str, endpoint: str, /, **values: Any) -> str:
    return url_for(endpoint, **values)


def record_url(record: Record) -> str:
    # Without url_for, which would cost more than the rest of a result's display.
    return f"{request.script_root}/records/{record.collection}/{quote(record.identifier, safe=':')}"


def absolute(url: str) -> str:
    """A local address, as ``url_for`` or ``record_url`` gives it, under the portal's public one."""
    base = current_archive().settings.base_url or request.url_root.rstrip("/")
    return base + url.removeprefix(request.script_root)


def in_language(code: str) -> str:
    """This page in another language."""
    kept = [(name, value) for name, value in request.args.items(multi=True) if name != "lang"]
    return f"?{urlencode([*kept, ('lang', code)])}"


def contact_url() -> str | None:
    contact = current_archive().settings.contact
    return f"mailto:{contact}" if contact and ":" not in contact else contact
