"""Limits how often one client may call the API, and tells it when to come back."""

import hashlib
import ipaddress
import math
import socket
import time

from flask import Flask, Response, request
from flask_limiter import Limiter, RateLimitExceeded, RequestLimit

from indexer.messages import Message
from indexer.settings import Settings
from portal.api.counters import SCHEME
from portal.problems import problem


def init_rate_limit(app: Flask, blueprint: str) -> None:
    settings: Settings = app.extensions["archive"].settings
    if settings.rate_limit is None:
        return
    salt = hashlib.sha256(app.config["SECRET_KEY"].encode()).digest()
    limiter = Limiter(
        # No reader's address is written to disk.
        lambda: hashlib.blake2b(_client().encode(), key=salt, digest_size=16).hexdigest(),
        application_limits=[settings.rate_limit],
        storage_uri=f"{SCHEME}://",
        # One file for each machine: SQLite cannot share one over a network.
        storage_options={"path": str(settings.home / "locks" / f"requests-{socket.gethostname()}.sqlite")},
        # A full disk must not take the API down.
        swallow_errors=True,
    )
    limiter.request_filter(lambda: request.blueprint != blueprint or request.method == "OPTIONS")
    limiter.init_app(app)

    @app.errorhandler(RateLimitExceeded)
    def refuse(_: RateLimitExceeded) -> Response:
        assert limiter.current_limit
        return _refusal(limiter.current_limit)

    @app.after_request
    def state_the_limit(response: Response) -> Response:
        # Flask-Limiter's own headers would put Retry-After on every answer.
        if limit := limiter.current_limit:
            response.headers["X-RateLimit-Limit"] = str(limit.limit.amount)
            response.headers["X-RateLimit-Remaining"] = str(limit.remaining)
        return response


def _client() -> str:
    """One IPv6 subscriber has a whole /64 of addresses to choose from."""
    given = request.remote_addr or ""
    try:
        address = ipaddress.IPv6Address(given)
    except ValueError:
        return given
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))


def _refusal(limit: RequestLimit) -> Response:
    seconds = max(1, math.ceil(limit.window[0] - time.time()))
    detail = Message(
        "The limit is %(limit)s for each client. Try again in %(seconds)s s.",
        limit=limit.limit,
        seconds=seconds,
    )
    response = problem(429, detail)
    response.headers["Retry-After"] = str(seconds)
    return response
