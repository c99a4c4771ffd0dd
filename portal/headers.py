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
    # Werkzeug's setdefault costs three passes over the headers, and an exception.
    given = set(response.headers.keys(lower=True))
    for name, value in _SECURITY.items():
        if name.lower() not in given:
            response.headers.add(name, value)
    if request.endpoint == "static":
        return response
    response.vary.add("Cookie")
    if current_viewer().role is not Role.VISITOR:
        response.headers["Cache-Control"] = "private, no-store"
    elif "cache-control" not in given:
        # A cache must ask each time, or it would go on showing a record that has been closed.
        response.headers.add("Cache-Control", "no-cache")
    return response
