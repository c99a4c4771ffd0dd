"""Limits how often one client may call the API, and tells it when to come back."""

import hashlib
import ipaddress
import logging
import math
import socket
import time

import limits
from flask import Flask, Response, after_this_request, request
from limits.strategies import FixedWindowRateLimiter

from indexer.messages import Message
from indexer.settings import Settings
from portal.api.counters import SCHEME, Counters
from portal.problems import problem

_log = logging.getLogger(__name__)


def init_rate_limit(app: Flask, blueprint: str) -> None:
    settings: Settings = app.extensions["archive"].settings
    if settings.rate_limit is None:
        return
    limit = limits.parse(settings.rate_limit)
    salt = hashlib.sha256(app.config["SECRET_KEY"].encode()).digest()
    # One file for each machine: SQLite cannot share one over a network.
    path = settings.home / "locks" / f"requests-{socket.gethostname()}.sqlite"
    counters = Counters(f"{SCHEME}://", path=str(path))
    limiter = FixedWindowRateLimiter(counters)

    @app.before_request
    def count() -> Response | None:
        if request.blueprint != blueprint or request.method == "OPTIONS":
            return None
        # No reader's address is written to disk.
        client = hashlib.blake2b(_client().encode(), key=salt, digest_size=16).hexdigest()
        try:
            is_allowed = limiter.hit(limit, client)
            ends_at, remaining = limiter.get_window_stats(limit, client)
        except counters.base_exceptions as error:
            # A full disk must not take the API down.
            _log.warning("A request could not be counted: %s", error)
            return None

        @after_this_request
        def state_the_limit(response: Response) -> Response:
            response.headers.add("X-RateLimit-Limit", limit.amount)
            response.headers.add("X-RateLimit-Remaining", remaining)
            return response

        return None if is_allowed else _refusal(limit, ends_at)


def _client() -> str:
    """One IPv6 subscriber has a whole /64 of addresses to choose from."""
    given = request.remote_addr or ""
    if ":" not in given:
        return given
    try:
        address = ipaddress.IPv6Address(given)
    except ValueError:
        return given
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))


def _refusal(limit: limits.RateLimitItem, ends_at: float) -> Response:
    seconds = max(1, math.ceil(ends_at - time.time()))
    detail = Message(
        "The limit is %(limit)s for each client. Try again in %(seconds)s s.", limit=limit, seconds=seconds
    )
    response = problem(429, detail)
    response.headers["Retry-After"] = str(seconds)
    return response
