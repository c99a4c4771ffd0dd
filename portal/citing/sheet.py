"""Writes records as a reader's CSV file: the ▲ fields, and no cell that a spreadsheet would run."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Mapping

from indexer.catalogue import Record
from indexer.profiles import Profile, title_of
from indexer.readers.formulas import safe_cell
from portal.records.display import shown_dates

_LEADING_COLUMNS = ("collection", "identifier", "title", "url", "first_day", "last_day")


def sheet_lines(
    records: Iterable[Record], profiles: Mapping[str, Profile], url_of: Callable[[Record], str]
) -> Iterator[str]:
    """`profiles` gives the columns. Collections that have a column of one name share it."""
    shown = {
        key: [field.column for field in profile.fields if field.full] for key, profile in profiles.items()
    }
    columns = list(dict.fromkeys(column for own in shown.values() for column in own))
    # Without the byte order mark, Excel reads the file as Big5.
    yield "\ufeff" + _line([*_LEADING_COLUMNS, *columns])
    for record in records:
        profile = profiles[record.collection]
        cells = {column: "\n".join(record.values.get(column, ())) for column in shown[profile.key]}
        leading = [profile.key, record.identifier, title_of(profile, record.values), url_of(record)]
        yield _line([*leading, *_days(profile, record), *(cells.get(column, "") for column in columns)])


def _days(profile: Profile, record: Record) -> tuple[str, str]:
    spans = [span for reading in shown_dates(profile, record) for span in reading.spans]
    if not spans:
        return "", ""
    return min(span.first for span in spans).iso(), max(span.last for span in spans).iso()


def _line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    # Quotes keep a cell whole even in a spreadsheet that splits at semicolons or tabs.
    csv.writer(line, quoting=csv.QUOTE_ALL).writerow(map(safe_cell, cells))
    return line.getvalue()
