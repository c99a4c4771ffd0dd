"""Runs the ranking cases: records that a query must find in a given order."""

from dataclasses import dataclass
from pathlib import Path

import yaml

from indexer.access import VISITOR
from indexer.archive import Archive
from portal.search.service import Search
from portal.search.state import SearchState

CASES = Path(__file__).with_suffix(".yaml")


@dataclass(frozen=True, slots=True)
class Outcome:
    why: str
    holds: bool


def run_cases(archive: Archive, collection: str) -> list[Outcome]:
    """Adds the cases' records to the archive. Each case sees only its own, through a filter."""
    profile = archive.profiles[collection]
    outcomes = []
    for number, case in enumerate(yaml.safe_load(CASES.read_text(encoding="utf-8"))):
        kind = f"case {number}"
        expected = [f"{number}-{place}" for place in reversed(range(len(case["records"])))]
        rows = [
            cells | {"識別碼": identifier, "資料類型": kind}
            for identifier, cells in zip(expected, case["records"], strict=True)
        ]
        with archive.catalogue.writing("ranking cases") as writer:
            writer.add_many(profile, [{column: [cell] for column, cell in row.items()} for row in rows])
        archive.index.catch_up()
        found = Search(archive, VISITOR, SearchState(case["q"], (("type", kind),))).all_records()
        outcomes.append(Outcome(case["why"], [record.identifier for record in found] == expected))
    return outcomes
