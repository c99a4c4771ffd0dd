"""Reads XLSX workbooks, usual and Strict, a row at a time.

openpyxl cannot serve here: it knows no Strict namespaces, replaces a number that is too large for its
date format with an error, and gives up over styles that other programs write and Excel accepts.
calamine gives no number formats, so it loses the zeros of 000001, and makes a date of a typed 760628.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from zipfile import ZipFile

from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_ISO8601

from indexer.readers.formulas import unwrap_literal
from indexer.readers.limits import COLUMNS, SHEET_ROWS
from indexer.readers.packages import as_damage, damaged, member_chunks
from indexer.readers.safe_xml import Element, finished_elements
from indexer.readers.sheet_cells import Merge, cell_text, is_date_format, serial_text, sheet_rows
from indexer.readers.table import ErrorText, Row, Table
from indexer.readers.xlsx_parts import Workbook, string_of, unescaped

_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d+):[A-Z]+(\d+)""")
_OVERLAP = 64


@contextmanager
def xlsx_tables(path: Path, package: ZipFile) -> Iterator[list[Table]]:
    with as_damage():
        book = Workbook(package)
    yield [
        Table(partial(_rows, package, book, sheet.member), sheet.name, is_hidden=sheet.is_hidden)
        for sheet in book.sheets
    ]


def _rows(package: ZipFile, book: Workbook, member: str) -> Iterator[Row]:
    with as_damage():
        yield from sheet_rows(_cells(package, book, member), _merges(package, member))


def _merges(package: ZipFile, member: str) -> list[Merge]:
    """Merged cells are listed after the rows, where a streaming reader meets them too late."""
    bottoms: dict[tuple[int, int], int] = {}
    tail = b""
    for chunk in member_chunks(package, member):
        text, tail = tail + chunk, chunk[-_OVERLAP:]
        for letters, top, bottom in _MERGE.findall(text):
            bottoms[int(top), column_index_from_string(letters.decode()) - 1] = int(bottom)
    return [Merge(top, bottom, column) for (top, column), bottom in bottoms.items()]


def _cells(package: ZipFile, book: Workbook, member: str) -> Iterator[tuple[int, list[str]]]:
    """A row or a cell that does not give its place follows the one before."""
    number = 0
    for row in finished_elements(member_chunks(package, member), ["{*}row"]):
        number = int(float(row.get("r") or number + 1))
        found, column = {}, 0
        for cell in row.iterchildren("{*}c"):
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) if letters else column + 1
            if len(cell):
                found[column] = _text(cell, book)
        if number > SHEET_ROWS or column > COLUMNS:
            raise damaged()
        yield number, [found.get(at, "") for at in range(1, max(found, default=0) + 1)]


def _text(cell: Element, book: Workbook) -> str:
    kind, value, formula = cell.get("t", "n"), "", ""
    for part in cell:
        if (tag := str(part.tag)).endswith("}v"):
            value = part.text or value
        elif tag.endswith("}is"):
            return cell_text(string_of(part))
        elif tag.endswith("}f"):
            formula = f"={part.text or ''}"
    if formula and (literal := unwrap_literal(formula)) != formula:
        return literal
    if not value:
        return ErrorText(formula) if formula and kind != "str" else ""
    return _typed(kind, value, book, int(cell.get("s") or 0))


def _typed(kind: str, value: str, book: Workbook, style: int) -> str:
    if kind == "s":
        return cell_text(book.strings[int(value)])
    if kind == "e":
        return ErrorText(value)
    if kind == "b":
        return cell_text(value in ("1", "true"))
    number_format = book.number_format(style)
    # Some programs put text into a cell that they call a number or a date.
    with suppress(ValueError):
        if kind == "d":
            return cell_text(from_ISO8601(value), number_format)
        if kind == "n":
            number = int(value) if value.isdecimal() else float(value)
            if is_date_format(number_format):
                return serial_text(number, number_format, book.counts_from_1904)
            return cell_text(number, number_format)
    return cell_text(unescaped(value))
