"""Writes a collection as CSV, XLSX or JSON Lines, all from one state of the catalogue."""

import csv
import io
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO

import orjson

from indexer.archive_parts import HasDatabase
from indexer.exporting.rows import SheetLayout, exported_values
from indexer.exporting.workbook import write_workbook
from indexer.profiles import Profile, Values
from indexer.readers.formulas import safe_cell

#: Gives the records anew at each call: a sheet needs one pass to plan its columns.
_Records = Callable[[], Iterator[Values]]


def export_collection(archive: HasDatabase, profile: Profile, file_format: str, out: IO[bytes]) -> int:
    """For the collection's staff alone: closed records are included. Returns the number written."""
    with archive.database.snapshot() as connection:
        return FORMATS[file_format](profile, partial(exported_values, connection, profile), out)


def _write_csv(profile: Profile, records: _Records, out: IO[bytes]) -> int:
    layout, count = SheetLayout(profile, records()), 0
    # Without the byte-order mark, Excel reads UTF-8 as Big5.
    text = io.TextIOWrapper(out, encoding="utf-8-sig", newline="")
    # Where the list separator is a semicolon, an unquoted "a;=b" would open as two cells.
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(map(safe_cell, layout.header))
    for values in records():
        writer.writerow(map(safe_cell, layout.cells(values)))
        count += 1
    text.detach()
    return count


def _write_xlsx(profile: Profile, records: _Records, out: IO[bytes]) -> int:
    layout = SheetLayout(profile, records())
    return write_workbook(profile, layout.header, map(layout.cells, records()), out)


def _write_jsonl(profile: Profile, records: _Records, out: IO[bytes]) -> int:
    count = 0
    for values in records():
        record = {column: found[0] if len(found) == 1 else found for column, found in values.items()}
        out.write(orjson.dumps(record, option=orjson.OPT_APPEND_NEWLINE))
        count += 1
    return count


FORMATS = {"csv": _write_csv, "xlsx": _write_xlsx, "jsonl": _write_jsonl}
