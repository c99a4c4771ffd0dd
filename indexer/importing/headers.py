"""Finds the header among a table's first rows: under titles and notes, and over up to three merged rows."""

from collections.abc import Sequence
from dataclasses import dataclass

from indexer.importing.columns import ColumnMatcher
from indexer.readers import Row

#: The header is looked for in this many rows that are not blank.
SEARCHED_ROWS = 100
_MOST_TIERS = 3


@dataclass(frozen=True, slots=True)
class Header:
    names: tuple[str, ...]
    #: Its rows, as a slice of those searched.
    start: int
    end: int


def known_header(rows: Sequence[Row], matcher: ColumnMatcher) -> Header | None:
    """The rows that name the most columns: of equals, the fewest rows, and then the first."""
    best, most = None, 1
    starts = [at for at, row in enumerate(rows) if any(map(matcher.is_header, row.cells))]
    for tiers in range(1, _MOST_TIERS + 1):
        for start in sorted({max(0, at - above) for at in starts for above in range(tiers)}):
            names = _joined(rows[start : start + tiers], matcher)
            if (count := sum(map(matcher.is_header, names))) > most:
                best, most = Header(names, start, start + tiers), count
    return best


def guessed_header(rows: Sequence[Row], matcher: ColumnMatcher) -> Header:
    """For another system's file: the first row that is about as full as the fullest."""
    filled = [len(filled_cells(row)) for row in rows]
    start = next(at for at, count in enumerate(filled) if count > 0.6 * max(filled))
    return Header(_joined(rows[start : start + 1], matcher), start, start + 1)


def filled_cells(row: Row) -> list[str]:
    return [text for cell in row.cells if (text := cell.strip())]


def _joined(tiers: Sequence[Row], matcher: ColumnMatcher) -> tuple[str, ...]:
    names = []
    path: list[str] = [""] * len(tiers)
    for column in range(max(len(row.cells) for row in tiers)):
        parts = [" ".join(row.cells[column].split()) if column < len(row.cells) else "" for row in tiers]
        # A cell merged sideways leaves its text in its first column alone.
        own = next((at for at, part in enumerate(parts) if part), None)
        if own is not None:
            path = path[:own] + parts[own:]
        names.append("" if own is None else _name(path, own, matcher))
    return tuple(names)


def _name(path: list[str], own: int, matcher: ColumnMatcher) -> str:
    """The longest reading that is known, down to the lowest cell alone."""
    readings = ["-".join(dict.fromkeys(filter(None, path[top:]))) for top in range(len(path))]
    return next(filter(matcher.is_header, readings), readings[own])
