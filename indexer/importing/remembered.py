"""Remembers how staff matched another system's columns, for the next file from that system."""

from collections.abc import Collection, Mapping

from indexer.catalogue import Database
from indexer.catalogue.memos import recall, remember
from indexer.importing.columns import ColumnMatcher, restricting_columns
from indexer.profiles import Profile

_SYSTEMS_KEPT = 50


def remember_choices(database: Database, profile: Profile, choices: Mapping[str, str]) -> None:
    """Choices about our own columns alone, such as leaving one out this time, are not kept."""
    if all(map(ColumnMatcher(profile).recognise, choices)):
        return
    with database.writing() as connection:
        others = [old for old in recall(connection, _memo(profile), []) if old.keys() != choices.keys()]
        remember(connection, _memo(profile), [dict(choices), *others][:_SYSTEMS_KEPT])


def recall_choices(database: Database, profile: Profile, names: Collection[str]) -> dict[str, str]:
    """Of the earlier files, the one that shared most foreign columns with this; of equals, the latest."""
    matcher = ColumnMatcher(profile)
    foreign = {name for name in names if not matcher.recognise(name)}
    with database.reading() as connection:
        earlier: list[dict[str, str]] = recall(connection, _memo(profile), [])
    best = max(earlier, key=lambda choices: len(foreign & choices.keys()), default={})
    if not foreign & best.keys():
        return {}
    # Setting a restriction aside is a choice for one file alone.
    open_to_choice = {name for name in names if matcher.recognise(name) not in restricting_columns(profile)}
    # The profile may have lost a field since.
    return {
        name: ours
        for name, ours in best.items()
        if name in open_to_choice and (not ours or matcher.recognise(ours))
    }


def _memo(profile: Profile) -> str:
    return f"column-choices:{profile.key}"
