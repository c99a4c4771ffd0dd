"""Chooses which sheets of a workbook hold the records."""

from itertools import islice

from indexer.errors import BadInput
from indexer.importing.columns import ColumnMatcher
from indexer.importing.headers import SEARCHED_ROWS, known_header
from indexer.messages import Message
from indexer.readers import Table

#: The sheet of our own template that feeds its drop-down lists.
LISTS_SHEET = "diancang-lists"


def choose_sheets(tables: list[Table], matcher: ColumnMatcher) -> tuple[list[Table], list[Table]]:
    """Every visible sheet with our header, or else the first; and apart from them, the others with data."""
    filled = [table for table in tables if table.name != LISTS_SHEET and next(table.rows(), None)]
    if not filled:
        raise BadInput(Message("The file is empty."))
    visible = [table for table in filled if not table.is_hidden] or filled
    headed = [table for table in visible if len(visible) > 1 and _holds_records(table, matcher)]
    chosen = headed or visible[:1]
    return chosen, [table for table in filled if table not in chosen]


def sheet_named(tables: list[Table], name: str) -> Table:
    for table in tables:
        if table.name.strip() == name.strip():
            return table
    names = ", ".join(table.name for table in tables)
    raise BadInput(Message("There is no sheet %(name)s. Choose from: %(names)s.", name=name, names=names))


def _holds_records(table: Table, matcher: ColumnMatcher) -> bool:
    header = known_header(list(islice(table.rows(), SEARCHED_ROWS)), matcher)
    needed = {matcher.profile.identifier_field.column, matcher.profile.title_field.column}
    return header is not None and not needed.isdisjoint(map(matcher.target, header.names))
