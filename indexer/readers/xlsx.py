"""Reads XLSX workbooks, a row at a time."""

import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import cache, partial
from itertools import repeat
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import openpyxl
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_excel

from indexer.readers.formulas import unwrap_literal
from indexer.readers.limits import SHEET_ROWS
from indexer.readers.packages import as_damage, damaged, member_chunks
from indexer.readers.safe_xml import entities_refused
from indexer.readers.sheet_cells import Merge, cell_text, sheet_rows
from indexer.readers.table import ErrorText, Row, Table

_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d+):[A-Z]+(\d+)""")
_FORMULA = re.compile(rb"[<:]f[ >/]")
#: How the format writes characters that XML cannot hold.
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_")
_OVERLAP = 64
#: The dates and times that Chinese and Japanese Excel names by number alone. openpyxl takes them for numbers.
_EAST_ASIAN_DATES = frozenset((*range(27, 37), *range(50, 59)))

# It warns of styles and extensions that it would not save again; we only read.
warnings.filterwarnings("ignore", module="openpyxl")


@contextmanager
def xlsx_tables(path: Path, package: ZipFile) -> Iterator[list[Table]]:
    for name in package.namelist():
        if name.endswith((".xml", ".rels")):
            start = next(member_chunks(package, name), b"")
            if b"<!DOCTYPE" in start.replace(b"\0", b""):
                raise entities_refused()
    with ExitStack() as opened:

        @cache
        def book(data_only: bool) -> Any:
            # From a stream, since openpyxl judges a path by its extension.
            stream = opened.enter_context(path.open("rb"))
            with as_damage():
                loaded = openpyxl.load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)
            return opened.enter_context(closing(loaded))

        def rows(title: str) -> Iterator[Row]:
            sheet = book(True)[title]
            merges, has_formulas = _survey(package, sheet._worksheet_path)
            return sheet_rows(_cells(sheet, book(False)[title] if has_formulas else None), merges)

        yield [
            Table(partial(rows, sheet.title), sheet.title, is_hidden=sheet.sheet_state != "visible")
            for sheet in book(True).worksheets
        ]


def _survey(package: ZipFile, member: str) -> tuple[list[Merge], bool]:
    """Merged cells are listed after the rows, where a streaming reader meets them too late."""
    bottoms: dict[tuple[int, int], int] = {}
    has_formulas, tail = False, b""
    for chunk in member_chunks(package, member):
        text, tail = tail + chunk, chunk[-_OVERLAP:]
        has_formulas = has_formulas or bool(_FORMULA.search(text))
        for letters, top, bottom in _MERGE.findall(text):
            bottoms[int(top), column_index_from_string(letters.decode()) - 1] = int(bottom)
    return [Merge(top, bottom, column) for (top, column), bottom in bottoms.items()], has_formulas


def _cells(values: Any, formulas: Any) -> Iterator[tuple[int, list[str]]]:
    """``formulas`` is the same sheet read for its formulas: openpyxl gives either those or their results."""
    with as_damage():
        written = _all_rows(formulas) if formulas else repeat(())
        for number, (row, sources) in enumerate(zip(_all_rows(values), written, strict=False), 1):
            if number > SHEET_ROWS:
                raise damaged()
            cells = [_text(cell) for cell in row]
            for at, source in enumerate(sources):
                if source.data_type == "f":
                    cells[at] = _formula_text(str(source.value), row[at], cells[at])
            yield number, cells


def _all_rows(sheet: Any) -> Any:
    # Some programs declare a sheet smaller than it is.
    sheet.reset_dimensions()
    return sheet.iter_rows()


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return ErrorText(value)
    if isinstance(value, str):
        return cell_text(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), value))
    if cell.data_type == "n" and cell.style_array.numFmtId in _EAST_ASIAN_DATES:
        return cell_text(from_excel(value, cell.parent.parent.epoch))
    return cell_text(value, cell.number_format or "")


def _formula_text(formula: str, result: Any, text: str) -> str:
    if (literal := unwrap_literal(formula)) != formula:
        return literal
    was_calculated = result.value is not None or result.data_type == "str"
    return text if was_calculated else ErrorText(formula)
