"""Pairs up the cells of a repeated group that a file gives as repeated columns."""

from collections.abc import Mapping, Sequence

from indexer.importing.columns import ColumnMatcher
from indexer.profiles import Field, Group, Values
from indexer.validation import entries

#: For each repeat, where the cell of each of its fields stands.
Repeats = list[dict[Field, int]]


def repeats_of(
    group: Group, positions: Mapping[str, list[int]], names: Sequence[str], matcher: ColumnMatcher
) -> Repeats:
    """By the numbers in the headers, or else by order among the columns that repeat most. Empty if once."""
    cells = [(field, at) for field in group.fields for at in positions.get(field.column, ())]
    numbered: dict[int, dict[Field, int]] = {}
    for field, at in cells:
        if (number := matcher.counter(names[at])) is not None:
            numbered.setdefault(number, {})[field] = at
    if len(numbered) > 1 and sum(map(len, numbered.values())) == len(cells):
        return [numbered[number] for number in sorted(numbered)]
    most = max(len(positions.get(field.column, ())) for field in group.fields)
    fields = [field for field in group.fields if len(positions.get(field.column, ())) == most]
    return [{field: positions[field.column][k] for field in fields} for k in range(most)] if most > 1 else []


def read_repeats(repeats: Repeats, cells: Sequence[str]) -> Values:
    """Each repeat starts level, so that a second name in one cell does not take the next repeat's role."""
    lines: dict[Field, list[str]] = {}
    start = 0
    for repeat in repeats:
        for field, at in repeat.items():
            if found := entries(field, (cells[at],)):
                column = lines.setdefault(field, [])
                column += [""] * (start - len(column)) + found
        start = max([start + 1, *map(len, lines.values())])
    return {field.column: found for field, found in lines.items()}
