"""Selects records by when they last changed, for harvesters and incremental exports."""

from datetime import datetime

import sqlalchemy as sa

from indexer.catalogue.tables import commits, records

_LATEST = sa.select(sa.func.coalesce(sa.func.max(commits.c.last_change), 0))


def changed_within(
    connection: sa.Connection, first: datetime | None, last: datetime | None
) -> sa.ColumnElement[bool]:
    """A condition on ``records``: ``stamped_at`` is not before ``first`` and not after ``last``."""
    conditions = []
    if first:
        # Counted from the first commit that is late enough, so that a clock set back hides nothing.
        start = connection.scalar(sa.select(sa.func.min(commits.c.last_change)).where(commits.c.at >= first))
        if start is None:
            return sa.false()
        conditions.append(records.c.change > connection.scalar(_LATEST.where(commits.c.last_change < start)))
    if last:
        conditions.append(records.c.change <= connection.scalar(_LATEST.where(commits.c.at <= last)))
    return sa.and_(sa.true(), *conditions)


def earliest_stamp(connection: sa.Connection) -> datetime | None:
    earliest: datetime | None = connection.scalar(sa.select(sa.func.min(commits.c.at)))
    return earliest
