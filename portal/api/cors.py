"""Lets a page on any origin read the API, as a visitor: credentials are never allowed across origins."""

from flask import Response, request

_READING = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "ETag, Retry-After, X-RateLimit-Limit, X-RateLimit-Remaining",
}
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, HEAD, OPTIONS",
    "Access-Control-Allow-Headers": "*, If-None-Match",
    "Access-Control-Max-Age": "86400",
}


def is_api_request() -> bool:
    """By path, so that an address with no route counts too."""
    return request.path.startswith("/api/")


def answer_preflight() -> Response | None:
    if (
        request.method == "OPTIONS"
        and "Access-Control-Request-Method" in request.headers
        and is_api_request()
    ):
        return Response(status=204, headers=_PREFLIGHT)
    return None


def allow_reading(response: Response) -> Response:
    if is_api_request():
        response.headers.update(_READING)
    return response
