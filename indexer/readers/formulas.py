"""Keeps a spreadsheet from running a value as a formula, and reads such guarded values back."""

import re

_RISKY = r"'*\s*[=+\-@＝＋－＠]|'*[\t\r]"
_NEEDS_GUARD = re.compile(_RISKY)
_GUARDED = re.compile(f"'(?:{_RISKY})")
#: How official archives export a number whose zeros must survive: ``="0030180162007"``.
_LITERAL = re.compile(r'\s*="((?:[^"]|"")*)"\s*')


def safe_cell(text: str) -> str:
    """A CSV cell that opens as text. ``plain_cell`` gives back exactly what was passed."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def plain_cell(cell: str) -> str:
    return cell[1:] if _GUARDED.match(cell) else unwrap_literal(cell)


def safe_sheet_cell(text: str) -> str:
    """A workbook's text cell is never run, so only what ``plain_cell`` would alter needs a guard."""
    return text if plain_cell(text) == text else f"'{text}"


def unwrap_literal(cell: str) -> str:
    literal = _LITERAL.fullmatch(cell)
    return literal[1].replace('""', '"') if literal else cell
