"""Reads CSV and TSV, with whichever separator the file uses."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from indexer.errors import BadInput
from indexer.messages import Message
from indexer.readers.encodings import Encoding
from indexer.readers.formulas import plain_cell
from indexer.readers.limits import CELL_CHARACTERS, bounded_lines, cell_too_long
from indexer.readers.table import ReadOptions, Row, Table

_SEPARATORS = ",\t;|"
_SEPARATOR_LINE = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t]*[\r\n]', re.IGNORECASE)
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 100
#: With the end-of-file mark that DOS programs leave.
_BLANK = " \t\r\n\xa0\u3000\x1a"

csv.field_size_limit(max(csv.field_size_limit(), CELL_CHARACTERS))


def delimited_table(path: Path, encoding: Encoding, options: ReadOptions) -> Table:
    with encoding.open(path) as stream:
        sample = stream.read(_SAMPLE_CHARACTERS)
    declared = _SEPARATOR_LINE.match(sample)
    separator = declared[1] if declared else max(_SEPARATORS, key=partial(_evidence, sample, options))
    return Table(partial(_rows, path, encoding, separator, bool(declared), options), is_delimited=True)


def _evidence(sample: str, options: ReadOptions, separator: str) -> tuple[int, float, int]:
    """How many column names a separator brings to light; then how evenly, and how finely, it cuts."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
        rows.extend(islice(filter(None, reader), _SAMPLE_ROWS))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0, 0
    width, count = widths.most_common(1)[0]
    names = max(sum(map(options.is_header, row)) for row in rows if len(row) > 1)
    return names if names > 1 else 0, count / len(rows), width


class _Lines:
    """A file's lines, with a look at each for what the CSV parser does not tell."""

    def __init__(self, lines: Iterator[str], separator: str) -> None:
        self._lines = lines
        mark = re.escape(separator)
        self._quoted_cell = re.compile(rf'(?<![^{mark}]) *=?("(?:[^"]|"")*+(?:"(?![^{mark}\r\n])|\Z))')
        self.starts_row = True
        self.has_guards = False
        self.is_unfinished = False

    def __iter__(self) -> Iterator[str]:
        for line in self._lines:
            if "=" in line or "'" in line:
                self.has_guards = True
            self.is_unfinished = line[-1] not in "\r\n"
            text = self._with_literals_quoted(line) if '="' in line else line
            self.starts_row = False
            yield text

    def _with_literals_quoted(self, line: str) -> str:
        """``="a, b"`` is one cell, but the parser honours only a quotation mark that opens its cell."""
        still_open = "" if self.starts_row else '"'
        return self._quoted_cell.sub(r"\1", still_open + line)[len(still_open) :]


def _rows(
    path: Path, encoding: Encoding, separator: str, declared: bool, options: ReadOptions
) -> Iterator[Row]:
    number = width = line = 0
    with encoding.open(path) as stream:
        lines = _Lines(bounded_lines(stream), separator)
        if declared:
            stream.readline()
        try:
            reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
            for number, cells in enumerate(reader, 1):
                if reader.line_num > line + 1 and _holds_rows(cells, separator):
                    options.warn(_swallowed(number))
                line, lines.starts_row = reader.line_num, True
                if not (cells and (cells[0].strip(_BLANK) or "".join(cells).strip(_BLANK))):
                    continue
                if lines.has_guards:
                    cells, lines.has_guards = list(map(plain_cell, cells)), False
                cut_short = lines.is_unfinished and len(cells) < width
                yield Row(number, cells, None, _cut_short(len(cells), width) if cut_short else None)
                width = len(cells)
        except csv.Error as error:
            raise _explain(error, number + 1) from None


def _holds_rows(cells: list[str], separator: str) -> bool:
    """Two stray quotation marks in one column make valid CSV of the rows between them, as one cell."""
    per_row = len(cells) - 1
    return per_row > 1 and any(0 < cell.count("\n") * per_row == cell.count(separator) for cell in cells)


def _swallowed(row: int) -> Message:
    return Message("A cell of row %(row)s seems to hold further rows. Check its quotation marks.", row=row)


def _cut_short(cells: int, width: int) -> Message:
    return Message(
        "The file ends in the middle of this row, after %(cells)s of %(width)s cells: "
        "it may have been cut short.",
        cells=cells,
        width=width,
    )


def _explain(error: csv.Error, row: int) -> BadInput:
    if "field limit" in str(error):
        return cell_too_long(row)
    return BadInput(
        Message(
            "Row %(row)s has a quotation mark that is not closed where its cell ends, or the file is "
            "cut short there. Inside a quoted cell, a quotation mark is written twice.",
            row=row,
        )
    )
