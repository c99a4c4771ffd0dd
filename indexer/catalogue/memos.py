"""Small named JSON values that live in the catalogue, such as a harvest's last date."""

import secrets
from collections.abc import Callable
from typing import Any

import orjson
import sqlalchemy as sa

from indexer.catalogue.database import Database, upsert
from indexer.catalogue.tables import memos


def recall(connection: sa.Connection, name: str, default: Any = None) -> Any:
    content = connection.scalar(sa.select(memos.c.content).where(memos.c.name == name))
    return default if content is None else orjson.loads(content)


def remember(connection: sa.Connection, name: str, value: object) -> None:
    content = orjson.dumps(value).decode()
    statement = upsert(connection, memos).values(name=name, content=content)
    connection.execute(statement.on_conflict_do_update(index_elements=["name"], set_={"content": content}))


def renew(connection: sa.Connection, name: str) -> None:
    """Tells every process that what it has read under this name is out of date."""
    # Not a count: after a restore, a count would come round again.
    remember(connection, name, secrets.token_hex(8))


def version_of(name: str) -> sa.ScalarSelect[Any]:
    """What ``renew`` last wrote, for a statement that is sent anyway."""
    return sa.select(memos.c.content).where(memos.c.name == name).scalar_subquery()


def remembered(database: Database, name: str, make: Callable[[], str]) -> str:
    """A value that is made once, by whichever process asks first."""
    with database.reading() as connection:
        value: str | None = recall(connection, name)
    if value is None:
        with database.writing() as connection:
            value = recall(connection, name) or make()
            remember(connection, name, value)
    return value
