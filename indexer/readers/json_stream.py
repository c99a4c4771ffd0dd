"""Walks a JSON document of any size, holding one item of an array at a time.

The items go to the standard decoder. ijson refuses the raw line breaks that open-data portals leave in
strings, and rewrites the identifier 1E5 as 1E+5.
"""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple, TextIO

from indexer.errors import BadInput
from indexer.messages import Message
from indexer.readers import limits
from indexer.readers.json_values import DECODER

_CHUNK = 1 << 18
_NOT_SPACE = re.compile(r"[^ \t\r\n]")
#: A token that is cut at the buffer's end fails, or ends, no further back than this.
_LONGEST_STUB = 16


class Value(NamedTuple):
    #: The keys that lead to it, or to the array that it is an item of.
    path: tuple[str, ...]
    is_item: bool
    value: object
    characters: int


class JsonStream:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._text, self._at = "", 0
        self._lines_before = self._items = 0

    def values(self, path: tuple[str, ...] = ()) -> Iterator[Value]:
        """Goes into objects, and gives each item of an array, and each other value, whole."""
        if len(path) > limits.NESTING:
            raise limits.too_deep()
        if self._take("["):
            self._items = 0
            for _ in self._members("]"):
                yield Value(path, True, *self._decode())
                self._items += 1
        elif self._take("{"):
            for _ in self._members("}"):
                key, _length = self._decode()
                if not (isinstance(key, str) and self._take(":")):
                    raise self._damaged(self._at)
                yield from self.values((*path, key))
        else:
            yield Value(path, False, *self._decode())

    def is_at_end(self) -> bool:
        return not self._peek()

    def require_end(self) -> None:
        if not self.is_at_end():
            raise self._damaged(self._at)

    def _members(self, closer: str) -> Iterator[None]:
        while not self._take(closer):
            yield
            if not self._take(",") and self._peek() != closer:
                raise self._damaged(self._at)

    def _take(self, mark: str) -> bool:
        found = self._peek() == mark
        self._at += found
        return found

    def _peek(self) -> str:
        while not (found := _NOT_SPACE.search(self._text, self._at)):
            self._at = len(self._text)
            if not self._read_more():
                return ""
        self._at = found.start()
        return found[0]

    def _decode(self) -> tuple[object, int]:
        self._peek()
        while True:
            try:
                value, end = DECODER.raw_decode(self._text, self._at)
            except RecursionError:
                raise limits.too_deep() from None
            except json.JSONDecodeError as error:
                may_be_cut = error.msg.startswith("Unterminated") or self._is_near_end(error.pos)
                if not (may_be_cut and self._read_more()):
                    raise self._damaged(error.pos) from None
            else:
                if not (self._is_near_end(end) and self._read_more()):
                    length, self._at = end - self._at, end
                    return value, length

    def _is_near_end(self, position: int) -> bool:
        return position > len(self._text) - _LONGEST_STUB

    def _read_more(self) -> bool:
        held = len(self._text) - self._at
        if held >= limits.LINE_CHARACTERS:
            raise limits.record_too_long(self._items + 1)
        # Doubling, so that a long item is not decoded over and over.
        more = self._stream.read(min(max(_CHUNK, held), limits.LINE_CHARACTERS - held))
        if more:
            self._lines_before += self._text.count("\n", 0, self._at)
            self._text, self._at = self._text[self._at :] + more, 0
        return bool(more)

    def _damaged(self, position: int) -> BadInput:
        return BadInput(
            Message(
                "The JSON is damaged or cut short at record %(record)s, line %(line)s, after “%(text)s”.",
                record=self._items + 1,
                line=self._lines_before + self._text.count("\n", 0, position) + 1,
                text=" ".join(self._text[max(0, position - 40) : position].split()),
            )
        )
