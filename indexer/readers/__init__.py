"""Reads staff's files into rows of text, whatever their format. Knows nothing of collections.

Start at formats, which chooses the reader, and at table, which is what each hands on.

Text       delimited, json_*, by way of encodings, plausibility and bad_bytes
Workbooks  xlsx, xls, ods, by way of packages, sheet_cells and formulas
XML        xml_records, which chooses oai_dc, flat_xml or one of the standards, by way of safe_xml
"""

from indexer.readers.formats import open_tables
from indexer.readers.table import ReadOptions, Row, Table

__all__ = ["ReadOptions", "Row", "Table", "open_tables"]
