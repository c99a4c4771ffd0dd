"""A fault in a profile, at a known key."""

from collections.abc import Iterable
from difflib import get_close_matches

from indexer.messages import Message


class Mistake(Exception):
    def __init__(self, key: str, cause: Message) -> None:
        super().__init__(key, cause)
        self.key = key
        self.cause = cause


def unknown(key: str, name: str, known: Iterable[str]) -> Mistake:
    choices = list(known)
    if nearest := get_close_matches(name, choices, n=1, cutoff=0.5):
        return Mistake(
            key, Message("%(name)s is not known. Did you mean %(nearest)s?", name=name, nearest=nearest[0])
        )
    return Mistake(
        key,
        Message("%(name)s is not known. Choose from: %(choices)s.", name=name, choices=", ".join(choices)),
    )
