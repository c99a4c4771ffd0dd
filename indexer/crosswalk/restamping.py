"""Gives a new datestamp to the records that a changed crosswalk exports differently, for harvesters."""

from collections.abc import Callable, Mapping

import sqlalchemy as sa

from indexer.access import Audience
from indexer.catalogue import Database
from indexer.catalogue.memos import recall, remember
from indexer.catalogue.record import batches
from indexer.catalogue.tables import records
from indexer.catalogue.writer import Writer
from indexer.chunks import chunked
from indexer.crosswalk import FileFacts, dublin_core
from indexer.profiles import Profile, Values, file_names
from indexer.profiles.loading.loader import profile_from
from indexer.profiles.loading.mistake import Mistake
from indexer.profiles.loading.sources import Source
from indexer.shipped import shipped_yaml

_MEMO = "exported-with"
_TOUCHED_AT_ONCE = 1000


def restamp(database: Database, profiles: Mapping[str, Profile]) -> None:
    """The catalogue remembers each profile as it last exported by it. No reindex is needed."""
    current = {key: profile.export_fingerprint for key, profile in profiles.items()}
    with database.reading() as connection:
        if (before := recall(connection, _MEMO)) == current:
            return
        sources = recall(connection, f"{_MEMO}-sources") or {
            key: _as_first_released(profile.source) for key, profile in profiles.items()
        }
        affected = [
            record_id
            for key in sources.keys() | current.keys()
            if before is None or before.get(key) != current.get(key)
            for record_id in _affected(connection, key, sources.get(key), profiles.get(key))
        ]
    # In short turns, so that no save waits. Should this be cut short, the next opening does it again.
    for some in chunked(affected, _TOUCHED_AT_ONCE):
        with database.writing() as connection:
            writer = Writer(connection, profiles, author="")
            writer.touch(some)
            writer.finish()
    with database.writing() as connection:
        remember(connection, _MEMO, current)
        remember(connection, f"{_MEMO}-sources", {key: profile.source for key, profile in profiles.items()})


def _affected(connection: sa.Connection, key: str, source: Source | None, now: Profile | None) -> list[int]:
    public = (records.c.collection == key, records.c.audience == int(Audience.PUBLIC))
    if not connection.scalar(sa.select(records.c.id).where(*public).limit(1)):
        return []
    differs = _comparison(key, source, now)
    if differs is None:
        return []
    return [record.id for batch in batches(connection, *public) for record in batch if differs(record.values)]


def _comparison(key: str, source: Source | None, now: Profile | None) -> Callable[[Values], bool] | None:
    """None if no record can differ. All do in a collection that has come, gone or changed its holder."""
    if source is None or now is None:
        return lambda values: True
    try:
        old, new = profile_from(key, source), profile_from(key, now.source)
    except Mistake:
        return lambda values: True
    if old.export_fingerprint == new.export_fingerprint:
        return None
    if len({(each.institution, each.project, each.union_catalog_paths) for each in (old, new)}) > 1:
        return lambda values: True
    return lambda values: _exports(old, values) != _exports(new, values)


def _exports(profile: Profile, values: Values) -> list[dict[str, list[str]]]:
    # Any facts will do, to see whether a line that reads the files has changed.
    held = [FileFacts(file.name, "any/type", 1, 1) for file in file_names(profile, values)]
    forms = ((), held) if held else ((),)
    return [dublin_core(profile, values, files, oai_dc=oai) for files in forms for oai in (False, True)]


def _as_first_released(source: Source) -> Source:
    """For a catalogue that remembers no profiles, as those of the first release do not."""
    crosswalk = dict(source.get("crosswalk", {}))
    for element, today, first in _changes_since_first_release():
        if crosswalk.get(element) == today:
            crosswalk[element] = first
    return source | {"crosswalk": crosswalk}


def _changes_since_first_release() -> list[tuple[str, object, object]]:
    return [
        (element, shipped_yaml(f"profiles/{key}")["crosswalk"][element], lines)
        for key, elements in shipped_yaml("first_crosswalks").items()
        for element, lines in elements.items()
    ]
