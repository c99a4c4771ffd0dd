"""Cleans a record's values, and checks them against its profile."""

from indexer.validation.cells import entries
from indexer.validation.problem import Checked, Problem
from indexer.validation.schema import check

__all__ = ["Checked", "Problem", "check", "entries"]
