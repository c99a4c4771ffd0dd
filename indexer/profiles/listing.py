"""Writes a record's list of files anew, in another order, with other captions, or without some."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from indexer.errors import BadInput
from indexer.messages import Message
from indexer.profiles.field import Values
from indexer.profiles.files import FileName, file_names
from indexer.profiles.profile import Profile
from indexer.profiles.rules import FileRule

_NUMBERED = re.compile(r"(.*?)(\d{1,9})(\D*?(?:\.[A-Za-z][A-Za-z0-9]*)?)")
#: Fewer files are clearer one by one.
_SHORTEST_RUN = 3

#: An entry's text, the repeat that it comes from, and whether it still has all of that one's files.
_Entry = tuple[str, int, bool]


def with_files(profile: Profile, values: Values, wanted: Sequence[FileName]) -> Values:
    """``wanted`` come from ``file_names``. An entry whose files stay as they were keeps its text."""
    rule, before = profile.files, file_names(profile, values)
    if rule is None or list(wanted) == before:
        return values
    entries = list(_entries(values[rule.name.column], before, wanted))
    changed = {column: found for column, found in (values | _columns(rule, values, entries)).items() if found}
    written = [(file.name, file.caption) for file in file_names(profile, changed)]
    for place, file in enumerate(wanted):
        if written[place : place + 1] != [(file.name, file.caption)]:
            raise BadInput(
                Message(
                    "With this caption, %(name)s would be read as another name. "
                    "Leave out brackets, separators and file names.",
                    name=file.name,
                )
            )
    return changed


def _entries(texts: list[str], before: list[FileName], wanted: Sequence[FileName]) -> Iterator[_Entry]:
    whole = {repeat: list(files) for repeat, files in groupby(before, lambda file: file.repeat)}
    for repeat, together in groupby(wanted, lambda file: file.repeat):
        files = list(together)
        if files == whole[repeat]:
            yield texts[repeat], repeat, True
            continue
        for run in _runs(files):
            caption = f" ({run[0].caption})" if run[0].caption else ""
            yield _name_of(run, texts[repeat]) + caption, repeat, len(run) == len(whole[repeat])


def _runs(files: list[FileName]) -> Iterator[list[FileName]]:
    def kind(placed: tuple[int, FileName]) -> object:
        place, file = placed
        found = _NUMBERED.fullmatch(file.name)
        return (found[1], len(found[2]), int(found[2]) - place, found[3], file.caption) if found else place

    for _, alike in groupby(enumerate(files), kind):
        run = [file for _, file in alike]
        yield from [run] if len(run) >= _SHORTEST_RUN else ([file] for file in run)


def _name_of(run: list[FileName], entry: str) -> str:
    name = run[0].written or run[0].name
    if len(run) > 1 and (first := _NUMBERED.fullmatch(name)) and (last := _NUMBERED.fullmatch(run[-1].name)):
        name = f"{first[1]}{first[2]}(~{last[2]}){first[3]}"
    # Where another field gives the extension, the entry goes on without one.
    stem, dot, extension = name.rpartition(".")
    return stem if dot and dot + extension not in entry else name


def _columns(rule: FileRule, values: Values, entries: list[_Entry]) -> Values:
    """Each file's format, size and duration move with its name."""
    texts = [text for text, _, _ in entries]
    if not (rule.name.group and rule.name.in_repeated_group):
        is_one_cell = texts and rule.name.joint and not rule.name.repeatable
        return {rule.name.column: [rule.name.joint.join(texts)] if is_one_cell else texts}
    names = values[rule.name.column]
    length = rule.name.group.repeats_in(values)
    rows = entries + [("", repeat, True) for repeat in range(length) if not any(names[repeat : repeat + 1])]
    columns = {}
    for field in rule.name.group.fields:
        cells = values.get(field.column, [])
        is_summed = field in (rule.size, rule.duration)
        column = [
            text if field is rule.name else "".join(cells[repeat : repeat + 1]) * (is_whole or not is_summed)
            for text, repeat, is_whole in rows
        ]
        while column and not column[-1]:
            column.pop()
        columns[field.column] = column
    return columns
