"""Recognises an identifier that a spreadsheet has spoilt beyond repair."""

import re

from indexer.messages import Message
from indexer.readers.sheet_cells import EXACT_DIGITS
from indexer.readers.table import DateText, NumberText

#: Only with the sign that a spreadsheet writes: 1E5 is an identifier like any other.
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]{2,3}")
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_SHOWN_AS_DATE = re.compile(f"[0-9]{{1,2}}月[0-9]{{1,2}}日|[0-9]{{1,2}}-{_MONTH}|{_MONTH}-[0-9]{{2}}")


def loss_in(cell: str) -> Message | None:
    """Why the identifier that was typed can no longer be told from this cell."""
    text = cell.strip()
    if _SCIENTIFIC.fullmatch(text) or (isinstance(cell, NumberText) and len(text.lstrip("0")) > EXACT_DIGITS):
        return Message(
            "A spreadsheet took this identifier for a number and lost some of its digits. "
            "Format the column as text and enter it again."
        )
    if isinstance(cell, DateText) or _SHOWN_AS_DATE.fullmatch(text):
        return Message(
            "A spreadsheet took this identifier for a date. Format the column as text and enter it again."
        )
    return None
