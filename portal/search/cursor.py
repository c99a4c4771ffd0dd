"""A place in a list of results that needs no state on the server.

A record's score depends on that record alone, so the place holds across edits and reindexing.
"""

import base64
from dataclasses import dataclass

import orjson

_LONG = range(-(2**63), 2**63)


@dataclass(frozen=True, slots=True)
class Cursor:
    sort: str
    #: The last result's score or day, identifier and row id.
    after: tuple[float | int, str, int]
    offset: int

    def text(self) -> str:
        return (
            base64.urlsafe_b64encode(orjson.dumps([self.sort, *self.after, self.offset])).decode().rstrip("=")
        )


def read_cursor(text: str) -> Cursor | None:
    try:
        content = orjson.loads(base64.urlsafe_b64decode(text + "=" * (-len(text) % 4)))
    except ValueError:
        return None
    match content:
        case [str(sort), float() | int() as rank, str(identifier), int(row), int(offset)]:
            fits = abs(rank) < 1e9 if sort == "relevance" else type(rank) is int and rank in _LONG
            if (
                fits
                and not any(isinstance(part, bool) for part in content)
                and row in _LONG
                and 0 <= offset < 10**12
            ):
                return Cursor(sort, (rank, identifier, row), offset)
    return None
