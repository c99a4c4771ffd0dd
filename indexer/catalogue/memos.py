"""Small named JSON values that live in the catalogue, such as a harvest's last date."""

from typing import Any

import orjson
import sqlalchemy as sa

from indexer.catalogue.database import upsert
from indexer.catalogue.tables import memos


def recall(connection: sa.Connection, name: str, default: Any = None) -> Any:
    content = connection.scalar(sa.select(memos.c.content).where(memos.c.name == name))
    return default if content is None else orjson.loads(content)


def remember(connection: sa.Connection, name: str, value: object) -> None:
    content = orjson.dumps(value).decode()
    statement = upsert(connection, memos).values(name=name, content=content)
    connection.execute(statement.on_conflict_do_update(index_elements=["name"], set_={"content": content}))
