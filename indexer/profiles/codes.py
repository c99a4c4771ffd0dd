"""A code table: the values that a field offers, and their second spellings."""

import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

from indexer.text import fold_key, fold_variants


@lru_cache(maxsize=1024)
def strict_key(text: str) -> str:
    """Folds width, case, spaces and variants, but not punctuation: 開放？ is not 開放."""
    return fold_variants("".join(unicodedata.normalize("NFKC", text).casefold().split()))


@dataclass(frozen=True)
class CodeTable:
    values: tuple[str, ...]
    #: A closed table refuses other values; an open one takes them as typed.
    closed: bool = False
    #: Pairs of a second spelling and the preferred one.
    spellings: tuple[tuple[str, str], ...] = ()

    def find(self, text: str) -> str | None:
        """The preferred spelling of a listed value."""
        return self._preferred.get(fold_key(text))

    def preferred(self, text: str) -> str:
        return self.find(text) or text

    @property
    def all_spellings(self) -> tuple[str, ...]:
        return self.values + tuple(second for second, _ in self.spellings)

    @cached_property
    def _preferred(self) -> dict[str, str]:
        listed = {fold_key(value): value for value in self.values}
        return listed | {fold_key(second): first for second, first in self.spellings}
