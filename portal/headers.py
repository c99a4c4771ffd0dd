"""The security and caching headers that every response gets unless its view has set them."""

from flask import Response, request

from indexer.access import Role
from portal.context import current_viewer

_SECURITY = {
    "Content-Security-Policy": (
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
    ),
    "X-Content-Type-Options": "nosniff",
    # What a reader searched for is nobody else's business.
    "Referrer-Policy": "same-origin",
}


def add_headers(response: Response) -> Response:
    for name, value in _SECURITY.items():
        response.headers.setdefault(name, value)
    if request.endpoint == "static":
        return response
    response.vary.add("Cookie")
    if current_viewer().role is not Role.VISITOR:
        response.headers["Cache-Control"] = "private, no-store"
    else:
        # A cache must ask each time, or it would go on showing a record that has been closed.
        response.headers.setdefault("Cache-Control", "no-cache")
    return response
