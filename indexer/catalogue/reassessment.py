"""Works out again what the catalogue derives from a profile, after the profile has changed."""

from collections.abc import Mapping

import sqlalchemy as sa

from indexer.catalogue.database import Database
from indexer.catalogue.memos import recall, remember
from indexer.catalogue.overlay import is_settling
from indexer.catalogue.record import batches
from indexer.catalogue.settling import settle_next
from indexer.catalogue.spellings import SpellingTally, drop_counts
from indexer.catalogue.tables import records
from indexer.catalogue.writer import Writer
from indexer.profiles import Profile, parent_of
from indexer.text import variants_fingerprint

_MEMO = "assessed-with"


def assessed_with(connection: sa.Connection) -> dict[str, str]:
    """By collection, the fingerprint of the profile that its records' audiences follow."""
    return dict(recall(connection, _MEMO, {}))


def reassess(database: Database, profiles: Mapping[str, Profile]) -> None:
    """Runs before new profiles are used, so a stricter access rule holds at once, with no reindex."""
    current = {key: f"{profile.fingerprint}:{variants_fingerprint()}" for key, profile in profiles.items()}
    with database.reading() as connection:
        if assessed_with(connection) == current:
            return
    with database.writing() as connection:
        while is_settling(connection):
            settle_next(connection, 10_000)
        before = assessed_with(connection)
        changed = [key for key in before.keys() | current.keys() if before.get(key) != current.get(key)]
        if connection.scalar(sa.select(records.c.id).where(records.c.collection.in_(changed)).limit(1)):
            for key in profiles.keys() & changed:
                _reassess_access(connection, profiles[key])
            _recount_spellings(connection, profiles)
        remember(connection, _MEMO, current)


def _reassess_access(connection: sa.Connection, profile: Profile) -> None:
    writer = Writer(connection, {profile.key: profile}, author="")
    in_collection = records.c.collection == profile.key
    # Links first, so that no record is assessed through an ancestor's outdated one.
    for batch in batches(connection, in_collection):
        for record in batch:
            if (parent := parent_of(profile, record.values)) != record.parent:
                connection.execute(records.update().where(records.c.id == record.id), {"parent": parent})
    for batch in batches(connection, in_collection):
        writer.reassess_many(profile, batch)
    writer.finish()


def _recount_spellings(connection: sa.Connection, profiles: Mapping[str, Profile]) -> None:
    drop_counts(connection)
    tally = SpellingTally()
    for batch in batches(connection, records.c.collection.in_(list(profiles))):
        for record in batch:
            tally.count(profiles[record.collection], record.values, record.audience, +1)
        tally.flush(connection)
