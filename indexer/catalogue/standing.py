"""Works out who may see a record: its profile's rule, then withholding and deletion."""

from collections.abc import Iterable, Iterator
from itertools import takewhile

import sqlalchemy as sa

from indexer.access import Access, Audience
from indexer.catalogue.tables import records
from indexer.messages import Message
from indexer.profiles import Profile, Values, access_of

_LINKS_SHOWN = 6


def standing(profile: Profile, values: Values, *, withheld: bool, deleted: bool) -> Access:
    if deleted:
        return Access(Audience.NOBODY, Audience.NOBODY)
    if withheld:
        return Access(Audience.STAFF, Audience.STAFF)
    access = access_of(profile, values)
    return access if access.files >= access.description else Access(access.description, access.description)


_LINKS = sa.select(records.c.identifier, records.c.parent, records.c.withheld).where(
    records.c.collection == sa.bindparam("collection"),
    records.c.identifier.in_(sa.bindparam("identifiers", expanding=True)),
)


class Ancestry:
    """The links above some records of one collection. Each is read once, so it is for one moment only."""

    def __init__(self, connection: sa.Connection, collection: str) -> None:
        self._connection = connection
        self._collection = collection
        #: Parent and withholding by identifier, also of those that are not in the catalogue.
        self._links: dict[str, tuple[str | None, bool]] = {}

    def learn(self, identifiers: Iterable[str | None]) -> None:
        """Reads these records and all above them, one statement to a generation."""
        while unknown := {name for name in identifiers if name and name not in self._links}:
            self._links.update(dict.fromkeys(unknown, (None, False)))
            # PostgreSQL refuses NUL even in a comparison.
            given = {"collection": self._collection, "identifiers": [n for n in unknown if "\0" not in n]}
            rows = self._connection.execute(_LINKS, given).all()
            self._links.update((identifier, (parent, withheld)) for identifier, parent, withheld in rows)
            identifiers = [parent for _, parent, _ in rows]

    def suppose(self, identifier: str, parent: str | None) -> None:
        """For ``circle``: takes a link that is only planned as made."""
        self._links[identifier] = (parent, False)

    def line(self, parent: str | None) -> Iterator[str]:
        """The parent and those above it. It ends in a circle too, which an earlier release let in."""
        seen = set()
        while parent and parent not in seen:
            seen.add(parent)
            yield parent
            if parent not in self._links:
                self.learn([parent])
            parent = self._links[parent][0]

    def hides(self, parent: str | None) -> bool:
        """A deleted ancestor counts too: deleting a withheld volume must not publish its articles."""
        if parent is None:
            return False
        return any(self._links[name][1] for name in list(self.line(parent)))

    def circle(self, identifier: str, parent: str | None) -> Message | None:
        """Why the record cannot be made part of this parent, if that is among its own parts."""
        if identifier not in self.line(parent):
            return None
        between = list(takewhile(identifier.__ne__, self.line(parent)))
        shown = between if len(between) <= _LINKS_SHOWN else [*between[: _LINKS_SHOWN - 1], "…", between[-1]]
        return Message(
            "A record cannot be part of its own part: %(circle)s.",
            circle=" → ".join([identifier, *shown, identifier]),
        )


def has_withheld_ancestor(connection: sa.Connection, collection: str, parent: str | None) -> bool:
    return Ancestry(connection, collection).hides(parent)
