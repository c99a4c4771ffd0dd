"""The shipped profiles and sample records, with no catalogue or engine."""

import csv
from pathlib import Path

from indexer.profiles import identifier_of, load_profiles
from indexer.shipped import MAPPINGS
from indexer.validation import entries

PROFILES = load_profiles(Path(__file__).parent)


def read_sheet(profile, path):
    """The records of a clean CSV file, by identifier."""
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    records = {}
    for row in rows:
        cells = {}
        for name, cell in zip(header, row, strict=True):
            cells.setdefault(profile.field_named(name), []).append(cell)
        values = {field.column: found for field, given in cells.items() if (found := entries(field, given))}
        records[identifier_of(profile, values)] = values
    return records


def sample(key, identifier, cells=None):
    """A sample record's values, with some cells replaced."""
    profile = PROFILES[key]
    values = read_sheet(profile, MAPPINGS / "sample" / f"{key}.csv")[identifier]
    values |= {column: entries(profile.field(column), [cell]) for column, cell in (cells or {}).items()}
    return {column: found for column, found in values.items() if found}


def write_profile(home, key, text):
    path = home / "profiles" / f"{key}.yaml"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path
