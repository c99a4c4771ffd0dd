"""Writes a collection to files that import again with no change, and makes its blank template."""

from indexer.exporting.formats import FORMATS, export_collection
from indexer.exporting.workbook import write_template

__all__ = ["FORMATS", "export_collection", "write_template"]
