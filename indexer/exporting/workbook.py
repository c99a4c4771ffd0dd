"""Writes an XLSX sheet in which every cell is text, with a drop-down list for each code table."""

import tempfile
from collections.abc import Iterable, Sequence
from typing import IO, Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from indexer.errors import BadInput
from indexer.importing.sheets import LISTS_SHEET
from indexer.messages import Message
from indexer.profiles import Field, Profile
from indexer.readers.formulas import safe_sheet_cell
from indexer.readers.limits import SHEET_ROWS

_CELL_CHARACTERS = 32_767
_HINT_CHARACTERS = 255
_SHEET_NAME_CHARACTERS = 31


def write_template(profile: Profile, out: IO[bytes]) -> None:
    write_workbook(profile, [field.column for field in profile.fields], (), out)


def write_workbook(profile: Profile, header: Sequence[str], rows: Iterable[list[str]], out: IO[bytes]) -> int:
    count = 0
    with tempfile.TemporaryDirectory() as scratch:
        settings = {"constant_memory": True, "tmpdir": scratch}
        with xlsxwriter.Workbook(out, settings) as book:
            # As text, so that what staff type later keeps its zeros and is not taken for a date.
            text = book.add_format({"num_format": "@", "valign": "top", "text_wrap": True})
            sheet = book.add_worksheet(profile.key[:_SHEET_NAME_CHARACTERS])
            sheet.set_column(0, len(header) - 1, 22, text)
            _write_header(book, sheet, profile, header)
            for count, cells in enumerate(rows, 1):
                if count >= SHEET_ROWS or max(map(len, cells)) >= _CELL_CHARACTERS:
                    raise _too_large(cells[header.index(profile.identifier_field.column)])
                for column, cell in enumerate(cells):
                    if cell:
                        sheet.write_string(count, column, _as_text(cell), text)
    return count


def _as_text(cell: str) -> str:
    # XlsxWriter passes "<r>…</r>" through as markup. An import trims the space again.
    return f"{cell} " if cell.startswith("<r>") else safe_sheet_cell(cell)


def _write_header(book: Any, sheet: Any, profile: Profile, header: Sequence[str]) -> None:
    plain, required = (
        book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "bg_color": colour})
        for colour in ("#EEEEEE", "#FCE4B6")
    )
    by_column = {field.column: field for field in profile.fields}
    fields = {at: by_column[name] for at, name in enumerate(header) if name in by_column}
    for at, name in enumerate(header):
        sheet.write_string(0, at, name, required if at in fields and fields[at].required else plain)
    sheet.freeze_panes(1, 0)
    # On a sheet of their own, since a list written into the rule is limited to 255 characters.
    lists = book.add_worksheet(LISTS_SHEET)
    lists.hide()
    for at, field in fields.items():
        for position, code in enumerate(_codes(field)):
            lists.write_string(at, position, code)
        if rule := _rule(field, at):
            sheet.data_validation(1, at, SHEET_ROWS - 1, at, rule)


def _codes(field: Field) -> Sequence[str]:
    tables = (vocabulary.codes for vocabulary in field.vocabularies)
    return [code for table in tables if table for code in table.values]


def _rule(field: Field, lists_row: int) -> dict[str, object]:
    hint = {"input_message": field.help.zh[:_HINT_CHARACTERS]} if field.help.zh else {}
    if codes := _codes(field):
        source = f"='{LISTS_SHEET}'!{xl_range_abs(lists_row, 0, lists_row, len(codes) - 1)}"
        # A list only suggests: a cell may hold several terms, and the import checks each.
        return {"validate": "list", "source": source, "show_error": False, **hint}
    return {"validate": "any", **hint} if hint else {}


def _too_large(identifier: str) -> BadInput:
    return BadInput(
        Message(
            "%(identifier)s does not fit in XLSX, which holds about a million rows "
            "and 32,767 characters a cell. Export as CSV or JSON Lines.",
            identifier=identifier,
        )
    )
