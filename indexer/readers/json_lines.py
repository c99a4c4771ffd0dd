"""Reads JSON Lines: one object a line, from column name to a text or a list of texts."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from indexer.messages import Message
from indexer.readers.encodings import Encoding
from indexer.readers.limits import bounded_lines, check_cells
from indexer.readers.table import Row, Table

# Numbers stay as written (2003.10 is October), and a key that is repeated keeps both its values.
_decode = json.JSONDecoder(
    parse_int=str, parse_float=str, parse_constant=lambda _: None, object_pairs_hook=tuple, strict=False
).decode


def json_lines_table(path: Path, encoding: Encoding) -> Table:
    return Table(partial(_rows, path, encoding), is_named=True)


def _rows(path: Path, encoding: Encoding) -> Iterator[Row]:
    with encoding.open(path) as stream:
        for number, line in enumerate(bounded_lines(stream), 1):
            if line.strip():
                yield _row(number, line)


def _row(number: int, line: str) -> Row:
    try:
        pairs = _decode(line)
        if not isinstance(pairs, tuple):
            raise ValueError
        named = [cell for name, value in pairs for cell in _cells(name, value)]
        if "\\u" in line:
            # Half of a surrogate pair can be written in JSON, but stored nowhere.
            "".join(name + cell for name, cell in named).encode()
    except (ValueError, RecursionError):
        fault = Message("This line is not one complete JSON object. JSON Lines has one record on each line.")
        return Row(number, [], (), fault)
    cells = [cell for _, cell in named]
    check_cells(number, cells)
    return Row(number, cells, tuple(name for name, _ in named))


def _cells(name: str, value: object) -> Iterator[tuple[str, str]]:
    """A list is a repeated column, and an inner object is a group."""
    if isinstance(value, str):
        yield name, value
    elif isinstance(value, bool):
        yield name, str(value).lower()
    elif isinstance(value, tuple):
        for inner, part in value:
            yield from _cells(f"{name}-{inner}", part)
    elif isinstance(value, list) and value:
        for part in _aligned(value):
            yield from _cells(name, part)
    else:
        yield name, ""


def _aligned(items: list[object]) -> list[object]:
    """Gives every repeat of a group all the group's keys, so that a gap in one shifts no other."""
    repeats = [dict(item) for item in items if isinstance(item, tuple)]
    if len(repeats) < len(items):
        return items
    keys = dict.fromkeys(key for repeat in repeats for key in repeat)
    return [tuple((key, repeat.get(key)) for key in keys) for repeat in repeats]
