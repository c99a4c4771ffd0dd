"""Loads the mapping of one format."""

from typing import Any

from indexer.shipped import MAPPINGS, shipped_yaml

FOLDER = MAPPINGS / "formats"


def mapping_of(name: str) -> dict[str, Any]:
    return shipped_yaml(f"formats/{name}")
