"""Works out who may see a record: its profile's rule, then withholding and deletion."""

import sqlalchemy as sa

from indexer.access import Access, Audience
from indexer.catalogue.tables import records
from indexer.profiles import Profile, Values, access_of


def standing(profile: Profile, values: Values, *, withheld: bool, deleted: bool) -> Access:
    if deleted:
        return Access(Audience.NOBODY, Audience.NOBODY)
    if withheld:
        return Access(Audience.STAFF, Audience.STAFF)
    access = access_of(profile, values)
    return Access(access.description, max(access.files, access.description))


def has_withheld_ancestor(connection: sa.Connection, collection: str, parent: str | None) -> bool:
    """A deleted ancestor counts too: deleting a withheld volume must not publish its articles."""
    seen = set()
    while parent and parent not in seen:
        seen.add(parent)
        row = connection.execute(
            sa.select(records.c.withheld, records.c.parent).where(
                records.c.collection == collection, records.c.identifier == parent
            )
        ).first()
        if row is None:
            return False
        if row.withheld:
            return True
        parent = row.parent
    return False
