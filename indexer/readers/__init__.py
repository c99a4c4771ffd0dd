"""Reads staff's files into rows of text, whatever their format. Knows nothing of collections."""

from indexer.readers.formats import open_tables
from indexer.readers.table import ReadOptions, Row, Table

__all__ = ["ReadOptions", "Row", "Table", "open_tables"]
