"""Recognises the cells whose value a spreadsheet has spoilt, or may have."""

import re

from indexer.messages import Message
from indexer.readers.sheet_cells import EXACT_DIGITS
from indexer.readers.table import DateText, ErrorText, NumberText
from indexer.validation.identifiers import is_rounded, lost_digits

_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_SHOWN_AS_DATE = re.compile(f"[0-9]{{1,2}}月[0-9]{{1,2}}日|[0-9]{{1,2}}-{_MONTH}|{_MONTH}-[0-9]{{2}}")
#: 3.01802E+10, once a spreadsheet has read it back as a number.
_ROUNDED_TO_SIX = re.compile("[1-9][0-9]{5}0{5,}")
#: What the numbers 1600 and 2100 become in a cell that is formatted as a date.
_YEARS_AS_DAYS = ("1904-05-18", "1905-09-30")


def loss_in(cell: str) -> Message | None:
    """Why the identifier that was typed can no longer be told from this cell."""
    text = cell.strip()
    if is_rounded(text) or (isinstance(cell, NumberText) and _ends_in_lost_digits(text)):
        return lost_digits()
    if isinstance(cell, DateText) or _SHOWN_AS_DATE.fullmatch(text):
        return Message(
            "A spreadsheet took this identifier for a date. Format the column as text and enter it again."
        )
    return None


def doubt_about(cell: str, is_date: bool) -> Message | None:
    if isinstance(cell, ErrorText):
        return Message("This cell holds an error, or a formula that was never calculated. Enter it as text.")
    if isinstance(cell, NumberText) and is_date and cell.endswith(".1"):
        return Message("This date was saved as a number, where October (.10) and January (.1) look alike.")
    if isinstance(cell, DateText) and is_date and _YEARS_AS_DAYS[0] <= cell <= _YEARS_AS_DAYS[1]:
        return Message("A year typed into a date cell turns into a day in 1904 or 1905. Check this date.")
    if isinstance(cell, DateText) and not is_date and "-" in cell:
        return Message("A spreadsheet took this value for a date, as it does with 3-12. Check it.")
    if "\ufffd" in cell:
        return Message("The mark \ufffd shows that a character was lost before this file was saved.")
    return None


def _ends_in_lost_digits(number: str) -> bool:
    digits = "".join(filter(str.isdigit, number)).lstrip("0")
    return len(digits) > EXACT_DIGITS or _ROUNDED_TO_SIX.fullmatch(number) is not None
