"""Lets a page on any origin read what partners use, as a visitor: credentials are never allowed."""

from flask import Response, request

_READING = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": (
        "Content-Disposition, ETag, Retry-After, X-RateLimit-Limit, X-RateLimit-Remaining"
    ),
}
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, HEAD, OPTIONS",
    "Access-Control-Allow-Headers": "*, If-None-Match",
    "Access-Control-Max-Age": "86400",
}
#: Beside the API. By path, so that an error counts too.
_SHARED = ("/feed.atom", "/opensearch.xml", "/cite/", "/search/results.", "/oai")
#: IIIF, and the files that a manifest leads to.
_SHARED_MEDIA = ("/iiif", "/images/", "/streams/", "/captions/")


def is_api_request() -> bool:
    """By path, so that an address with no route counts too."""
    return request.path.startswith("/api/")


def is_shared() -> bool:
    return is_api_request() or request.path.startswith(_SHARED + _SHARED_MEDIA)


def answer_preflight() -> Response | None:
    if request.method == "OPTIONS" and "Access-Control-Request-Method" in request.headers and is_shared():
        return Response(status=204, headers=_PREFLIGHT)
    return None


def allow_reading(response: Response) -> Response:
    if is_shared():
        response.headers.extend(_READING.items())
    return response
