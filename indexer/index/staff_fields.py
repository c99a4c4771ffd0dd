"""What an index document holds for the staff's search alone: unmarked fields, 編目紀錄 and standing."""

from collections.abc import Collection
from datetime import datetime
from functools import lru_cache
from itertools import chain

from indexer.access import Audience
from indexer.catalogue import Record
from indexer.index.slots import Slot, slot_of
from indexer.profiles import Profile, file_names

#: No query field and no simple search reaches it.
STAFF_TEXT = Slot("staff", simple=False, boost=0.5)
#: A keyword field.
STAFF_MARKS = "staff_marks"
WITHHELD = "withheld"
LACKS_FILES = "lacks-files"
_LONGEST_AUTHOR = 250


def staff_texts(profile: Profile, record: Record) -> list[str]:
    """The values that no other slot holds."""
    cells = filter(None, map(record.values.get, _unsearched_columns(profile)))
    return list(dict.fromkeys(chain(*cells, cataloguing_texts(record))))


@lru_cache(maxsize=64)
def _unsearched_columns(profile: Profile) -> list[str]:
    return [field.column for field in profile.fields if not slot_of(field)]


def cataloguing_texts(record: Record) -> list[str]:
    """編目紀錄: who made the record and who last changed it, and on which days."""
    return [
        record.created_by,
        record.changed_by,
        _local_day(record.created_at),
        _local_day(record.changed_at),
    ]


@lru_cache(maxsize=16)
def _local_day(moment: datetime) -> str:
    """The records of one import share their times."""
    return moment.astimezone().date().isoformat()


def staff_marks(profile: Profile, record: Record, held: Collection[str]) -> list[str]:
    """``held`` names the record's files that have been stored."""
    marks = [files_mark(record.files_audience), *map(author_mark, {record.created_by, record.changed_by})]
    if record.withheld:
        marks.append(WITHHELD)
    if any(file.name not in held for file in file_names(profile, record.values)):
        marks.append(LACKS_FILES)
    return marks


def files_mark(audience: Audience) -> str:
    return f"files:{audience:d}"


def author_mark(name: str) -> str:
    return f"by:{name[:_LONGEST_AUTHOR]}"
