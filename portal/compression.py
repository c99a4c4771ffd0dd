"""Compresses the answers that hold no secret.

The size of a compressed answer tells an eavesdropper whether text that they planted, such as a query, recurs
in it. So a form that takes a password, and anything for a signed-in reader, goes out as it is.
"""

import gzip
from functools import lru_cache

from flask import Response, request
from werkzeug.http import parse_accept_header

from indexer.access import Role
from portal.context import current_viewer

#: Below this, an answer fits one packet anyway.
_SMALLEST = 1400
#: Higher levels save a tenth more, for several times the work.
_LEVEL = 2
_TEXTUAL = ("json", "xml", "javascript")


def compress(response: Response) -> Response:
    mimetype = response.mimetype or ""
    is_static = request.endpoint == "static"
    if not (mimetype.startswith("text/") or mimetype.endswith(_TEXTUAL)):
        return response
    # A stream or a stored file may be of any size, and is asked for in ranges.
    if not is_static and (response.is_streamed or _may_hold_secret(response)):
        return response
    response.vary.add("Accept-Encoding")
    is_worth_it = response.status_code == 200 and (response.content_length or 0) >= _SMALLEST
    if (
        is_worth_it
        and _takes_gzip(request.environ.get("HTTP_ACCEPT_ENCODING"))
        and not response.content_encoding
    ):
        response.direct_passthrough = False
        response.set_data(gzip.compress(response.get_data(), _LEVEL, mtime=0))
        response.content_encoding = "gzip"
        response.headers.pop("Accept-Ranges", None)
        if etag := response.get_etag()[0]:
            response.set_etag(etag, weak=True)
    return response


@lru_cache(maxsize=64)
def _takes_gzip(accepted: str | None) -> bool:
    return bool(parse_accept_header(accepted)["gzip"])


def _may_hold_secret(response: Response) -> bool:
    """A visitor's form token guards their reading list alone: signing in replaces it."""
    return current_viewer().role is not Role.VISITOR or b'type="password"' in response.get_data()
