"""An account, and the rules for its name."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

import orjson

from indexer.access import OPERATOR, Role, Viewer
from indexer.errors import BadInput
from indexer.messages import Message

ROLES = {
    Role.MEMBER: Message("Member"),
    Role.CATALOGUER: Message("Cataloguer"),
    Role.ADMIN: Message("Administrator"),
}
LONGEST_NAME = 64
#: No brackets: the system signs its own changes with names in brackets.
_NAME = re.compile(rf"\w[\w .@+'·‧-]{{0,{LONGEST_NAME - 1}}}")


@dataclass(frozen=True, slots=True)
class Account:
    name: str
    role: Role
    collections: frozenset[str]
    disabled: bool

    @property
    def viewer(self) -> Viewer:
        return Viewer(self.name, self.role, self.collections)


def read_account(row: Any) -> Account:
    return Account(row.name, Role(row.role), frozenset(orjson.loads(row.collections)), row.disabled)


def name_key(name: str) -> str:
    """One string for the spellings of a name that differ only in width, spaces or case."""
    # No name holds NUL, and PostgreSQL refuses it even in a comparison.
    return _tidy(name).casefold().replace("\0", "\ufffd")


def valid_name(typed: str) -> str:
    name = _tidy(typed)
    if not _NAME.fullmatch(name):
        raise BadInput(
            Message(
                "A name starts with a letter or digit, has at most %(most)s characters, "
                "and may also hold spaces and . @ + - _",
                most=LONGEST_NAME,
            )
        )
    if name_key(name) == OPERATOR.name:
        raise BadInput(Message("The name %(name)s is kept for changes made by command.", name=name))
    return name


def _tidy(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).split())
