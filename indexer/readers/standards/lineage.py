"""Names and links the rows of a table that point to their parents by keys of the source's own."""

import sqlite3
from typing import NamedTuple, Self

from indexer.messages import Message
from indexer.readers.standards.description import Description, identifier_for
from indexer.readers.table import ReadOptions

_CIRCLE = Message("This record is part of itself, directly or through others.")
_LOST_PARENT = Message("Its parent may be on a row that cannot be read, and may be hidden. Mend that row.")


class Link(NamedTuple):
    number: int
    #: Either may be what a part calls it by.
    key: str
    slug: str
    parent: str
    #: An identifier that is complete, and one that counts only under its parent.
    given: str
    within_parent: str
    facts: str
    is_hidden: bool


class _Placed(NamedTuple):
    identifier: str
    is_hidden: bool


class Lineage:
    """Told of every row first, since a part may come before its whole. Kept on disk."""

    def __init__(self, options: ReadOptions, prefix: str) -> None:
        self._options, self._prefix = options, prefix
        self._store = sqlite3.connect("")
        self._store.executescript(
            f"""
            CREATE TABLE links (number INTEGER PRIMARY KEY, {", ".join(Link._fields[1:])});
            CREATE TABLE keys (key, number, PRIMARY KEY (key, number)) WITHOUT ROWID;
            CREATE TABLE placed (number INTEGER PRIMARY KEY, identifier, is_hidden);
            CREATE TABLE parts (parent PRIMARY KEY, count) WITHOUT ROWID;
            """
        )
        self._strays = 0
        self.has_unread_rows = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._store.close()
        if self._strays:
            self._options.warn(
                Message(
                    "Records whose parent is not in the file, and so is not linked: %(count)s.",
                    count=self._strays,
                )
            )

    def add(self, link: Link) -> None:
        self._store.execute(f"INSERT INTO links VALUES ({', '.join('?' * len(link))})", link)
        keys = [(key, link.number) for key in (link.key, link.slug) if key]
        self._store.executemany("INSERT OR IGNORE INTO keys VALUES (?, ?)", keys)

    def place(self, description: Description, has_parents: bool) -> Message | None:
        """Fills in its identifier, parent and position, or says why it has none."""
        link = Link(
            *self._store.execute("SELECT * FROM links WHERE number = ?", (description.number,)).fetchone()
        )
        if isinstance(placed := self._settle(link), Message):
            return placed
        description.identifier, description.is_hidden = placed.identifier, bool(placed.is_hidden)
        if (parent := self._parent(link)) and (above := self._placed(parent)):
            description.parent = above.identifier
            counted = "INSERT INTO parts VALUES (?, 1) ON CONFLICT DO UPDATE SET count = count + 1"
            self._store.execute(counted, (parent.number,))
            position = self._store.execute("SELECT count FROM parts WHERE parent = ?", (parent.number,))
            (description.position,) = position.fetchone()
        elif link.parent:
            self._strays += 1
        elif has_parents:
            description.parent = ""
        return None

    def _settle(self, link: Link) -> _Placed | Message:
        waiting: dict[int, Link] = {}
        upper: Link | None = link
        above = None
        while upper and not (above := self._placed(upper)):
            if upper.number in waiting:
                return _CIRCLE
            waiting[upper.number], parent = upper, self._parent(upper)
            if upper.parent and not parent and self.has_unread_rows:
                return _LOST_PARENT
            upper = parent
        for lower in reversed(waiting.values()):
            stem = above.identifier if above else ""
            identifier = identifier_for(_given(lower, stem), self._prefix, [stem, lower.facts], self._options)
            # In its own right, so that it stays hidden if the one above is skipped as invalid.
            above = _Placed(identifier, lower.is_hidden or bool(above and above.is_hidden))
            self._store.execute("INSERT INTO placed VALUES (?, ?, ?)", (lower.number, *above))
        assert above is not None
        return above

    def _parent(self, link: Link) -> Link | None:
        """Exports that were pasted together use their keys again, so the nearest row above comes first."""
        query = """
            SELECT * FROM links WHERE number = coalesce(
                (SELECT max(number) FROM keys WHERE key = :parent AND number < :number),
                (SELECT min(number) FROM keys WHERE key = :parent)
            )
        """
        found = self._store.execute(query, link._asdict()).fetchone()
        return Link(*found) if found else None

    def _placed(self, link: Link) -> _Placed | None:
        query = "SELECT identifier, is_hidden FROM placed WHERE number = ?"
        found = self._store.execute(query, (link.number,)).fetchone()
        return _Placed(*found) if found else None


def _given(link: Link, stem: str) -> str:
    """The reference code as AtoM builds it: the identifiers from the top down."""
    own = link.within_parent
    if link.given or not own:
        return link.given or link.slug
    repeats_stem = own.startswith(stem) and own[len(stem) :][:1] in tuple("-./ _")
    return own if not stem or repeats_stem else f"{stem}-{own}"
