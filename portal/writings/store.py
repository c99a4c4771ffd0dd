"""Keeps writings in the catalogue, and refuses a save over someone else's newer one."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from indexer.catalogue import Database
from indexer.catalogue.spellings import heading_key
from indexer.errors import BadInput, Conflict
from indexer.messages import Message
from portal.writings.tables import writings
from portal.writings.topic import Kind, Topic

#: Percent-encoded, this many Chinese characters still fit the form size that the portal takes.
MOST_CHARACTERS = 50_000
_IDENTITY = ("kind", "collection", "series", "name", "language")


@dataclass(frozen=True, slots=True)
class Writing:
    topic: Topic
    language: str
    revision: int
    text: str
    published: bool
    changed_by: str
    changed_at: datetime


class Writings:
    def __init__(self, database: Database) -> None:
        self._database = database

    def published(self, topic: Topic, language: str) -> Writing | None:
        """In the reader's language, or else in the other."""
        with self._database.reading() as connection:
            latest = _read(connection.execute(_latest().where(*_about(_as_stored(connection, topic)))))
        shown = (writing for writing in latest if writing.published and writing.text)
        return min(shown, key=lambda writing: writing.language != language, default=None)

    def history(self, topic: Topic, language: str) -> list[Writing]:
        """Newest first."""
        with self._database.reading() as connection:
            return _read(connection.execute(_revisions(_as_stored(connection, topic), language)))

    def all(self) -> list[Writing]:
        """The latest revision of each, the last changed first."""
        with self._database.reading() as connection:
            return _read(connection.execute(_latest().order_by(writings.c.changed_at.desc())))

    def save(
        self, topic: Topic, language: str, text: str, *, published: bool, over: int, author: str
    ) -> None:
        """`over` is the revision that the author started from; 0 if there was none."""
        if len(text) > MOST_CHARACTERS:
            raise BadInput(Message("A text may have up to %(most)s characters.", most=f"{MOST_CHARACTERS:,}"))
        with self._database.writing() as connection:
            topic = _as_stored(connection, topic)
            latest = connection.execute(_revisions(topic, language).limit(1)).first()
            if latest and (latest.text, latest.published) == (text, published):
                return
            if latest and latest.revision != over:
                raise Conflict(
                    Message("%(name)s saved this text while you were editing it.", name=latest.changed_by)
                )
            connection.execute(
                writings.insert().values(
                    **asdict(topic),
                    language=language,
                    revision=latest.revision + 1 if latest else 1,
                    text=text,
                    published=published,
                    changed_by=author,
                    changed_at=datetime.now(UTC),
                )
            )


def _as_stored(connection: sa.Connection, topic: Topic) -> Topic:
    """Names are folded here and not when stored, so that a new table of variants orphans no text."""
    names = sa.select(writings.c.name).distinct().where(*_about(topic, but="name")).order_by(writings.c.name)
    key = heading_key(topic.name)
    alike = [name for name in connection.scalars(names) if heading_key(name) == key]
    return replace(topic, name=alike[0]) if alike and topic.name not in alike else topic


def _about(topic: Topic, but: str = "") -> list[sa.ColumnElement[bool]]:
    return [writings.c[name] == text for name, text in asdict(topic).items() if name != but]


def _revisions(topic: Topic, language: str) -> sa.Select[Any]:
    chosen = sa.select(writings).where(*_about(topic), writings.c.language == language)
    return chosen.order_by(writings.c.revision.desc())


def _latest() -> sa.Select[Any]:
    later = writings.alias()
    same = (later.c[name] == writings.c[name] for name in _IDENTITY)
    return sa.select(writings).where(~sa.exists().where(*same, later.c.revision > writings.c.revision))


def _read(rows: Iterable[Any]) -> list[Writing]:
    return [
        Writing(Topic(Kind(kind), collection, series, name), *rest)
        for kind, collection, series, name, *rest in rows
    ]
