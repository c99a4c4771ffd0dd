"""The names that staff declare to mean the same. They widen a query, so an edit needs no reindex."""

import logging
import re
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from indexer.errors import BadInput
from indexer.messages import Message
from indexer.shipped import MAPPINGS
from indexer.text.folding import fold_key, tokens
from indexer.whole_files import written_whole

SEED = MAPPINGS / "synonyms.txt"
#: Each name becomes clauses of a query, and the engine takes only so many.
MOST_NAMES = 12
LONGEST_NAME = 60
_EQUALS = re.compile("[=＝]")

_log = logging.getLogger(__name__)


class Synonyms:
    """The shipped list, until staff save their own in the data folder."""

    def __init__(self, home: Path) -> None:
        self._own = home / SEED.name
        self._loaded: tuple[object, dict[str, tuple[str, ...]]] = (None, {})

    def equivalents(self, text: str) -> tuple[str, ...]:
        """The other names on each line that holds this one."""
        return self._by_key().get(fold_key(text), ())

    def keys(self) -> Collection[str]:
        """Of all its names, folded. Each question looks at the file, so this is for asking about many."""
        return self._by_key().keys()

    def read(self) -> str:
        return self._file().read_text(encoding="utf-8-sig", errors="replace")

    def save(self, text: str) -> None:
        """Refuses the whole text if one line is wrong."""
        lines = text.removeprefix("\ufeff").splitlines()
        for number, line in enumerate(lines, 1):
            _names(line, number)
        self._own.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(self._own) as file:
            file.write("".join(f"{line}\n" for line in lines).encode(errors="replace"))

    def _file(self) -> Path:
        return self._own if self._own.is_file() else SEED

    def _by_key(self) -> dict[str, tuple[str, ...]]:
        stamp: object = SEED
        with suppress(FileNotFoundError, NotADirectoryError):
            status = self._own.stat()
            stamp = (status.st_ino, status.st_mtime_ns, status.st_size)
        if self._loaded[0] != stamp:
            self._loaded = (stamp, self._load())
        return self._loaded[1]

    def _load(self) -> dict[str, tuple[str, ...]]:
        others: dict[str, dict[str, str]] = {}
        for number, line in enumerate(self.read().splitlines(), 1):
            try:
                names = _names(line, number)
            except BadInput as error:
                # A slip made in a text editor must not stop every search.
                _log.warning("%s: %s", self._file(), error.message)
                continue
            for key in names:
                others.setdefault(key, {}).update({k: name for k, name in names.items() if k != key})
        return {key: tuple(found.values()) for key, found in others.items()}


def _names(line: str, number: int) -> dict[str, str]:
    """A line's names by their keys; none for a blank line or a comment."""
    if not line.strip() or line.lstrip().startswith(("#", "＃")):
        return {}
    names = [name.strip() for name in _EQUALS.split(line)]
    if len(names) < 2 or not all(map(tokens, names)):
        raise BadInput(
            Message("Line %(line)s needs two or more names with = between them, and none empty.", line=number)
        )
    if len(names) > MOST_NAMES or max(map(len, names)) > LONGEST_NAME:
        raise BadInput(
            Message(
                "Line %(line)s is too long: a line takes %(names)s names of up to %(length)s characters.",
                line=number,
                names=MOST_NAMES,
                length=LONGEST_NAME,
            )
        )
    return {fold_key(name): name for name in names}
