"""Slows the guessing of passwords, whether or not the name exists, and the asking for accounts."""

import hashlib
import ipaddress
import math
import secrets
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa

from indexer.catalogue import Database
from indexer.errors import NotAllowed
from indexer.messages import Message
from portal.accounts.account import name_key
from portal.accounts.tables import member_request_attempts as requests
from portal.accounts.tables import sign_in_attempts as attempts

WINDOW = timedelta(minutes=15)
#: The lowest limit needs both to match, so that one stranger cannot keep a colleague out.
MOST_FOR_NAME_AT_ADDRESS = 5
MOST_FOR_NAME = 20
MOST_FOR_ADDRESS = 30
REQUEST_WINDOW = timedelta(hours=1)
MOST_REQUESTS_FOR_ADDRESS = 5
_FAILURES = Message("Too many attempts have failed. Try again in %(minutes)s min.")
_REQUESTS = Message("Too many requests have come from your network. Try again in %(minutes)s min.")


class Throttled(NotAllowed):
    def __init__(self, wait: timedelta, wording: Message = _FAILURES) -> None:
        self.seconds = math.ceil(wait.total_seconds())
        super().__init__(Message(wording.template, minutes=math.ceil(self.seconds / 60)))


def count_attempt(database: Database, name: str, address: str) -> None:
    """Counts before the password is checked, or guesses sent side by side would all get through."""
    row = {"name_digest": _digest(name), "network": _network(address)}
    of_name, of_address = (attempts.c[column] == value for column, value in row.items())
    limits = (
        (of_name & of_address, MOST_FOR_NAME_AT_ADDRESS),
        (of_name, MOST_FOR_NAME),
        (of_address, MOST_FOR_ADDRESS),
    )
    _count(database, attempts, row, WINDOW, limits, _FAILURES)


def count_request(database: Database, address: str) -> None:
    """For a member's account."""
    network = _network(address)
    limits = [(requests.c.network == network, MOST_REQUESTS_FOR_ADDRESS)]
    _count(database, requests, {"network": network}, REQUEST_WINDOW, limits, _REQUESTS)


def forget_attempts(connection: sa.Connection, name: str, address: str | None = None) -> None:
    """Those for one name, from one address or from all."""
    forgotten = attempts.delete().where(attempts.c.name_digest == _digest(name))
    if address is not None:
        forgotten = forgotten.where(attempts.c.network == _network(address))
    connection.execute(forgotten)


def _count(
    database: Database,
    table: sa.Table,
    row: dict[str, str],
    window: timedelta,
    limits: Sequence[tuple[sa.ColumnElement[bool], int]],
    wording: Message,
) -> None:
    """Adds the row, unless the window already holds as many like it as one of the limits allows."""

    def require_room(connection: sa.Connection, now: datetime) -> None:
        recent = sa.select(table.c.at).where(table.c.at > now - window).order_by(table.c.at.desc()).limit(1)
        last_allowed = (connection.scalar(recent.where(same).offset(most - 1)) for same, most in limits)
        if full_since := max(filter(None, last_allowed), default=None):
            raise Throttled(full_since + window - now, wording)

    # A refused guess must not queue for the write lock, which cataloguers need.
    with database.reading() as connection:
        require_room(connection, datetime.now(UTC))
    with database.writing() as connection:
        require_room(connection, now := datetime.now(UTC))
        connection.execute(table.delete().where(table.c.at <= now - window))
        connection.execute(table.insert().values(id=secrets.token_hex(), at=now, **row))


def _digest(name: str) -> str:
    return hashlib.sha256(name_key(name).encode(errors="replace")).hexdigest()


def _network(address: str) -> str:
    """One IPv6 customer has a whole /64."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
