"""Who is looking, and how far they are let in."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from typing import TypeVar

_Value = TypeVar("_Value")


class Audience(IntEnum):
    """The widest circle that may see something. The numbers are stored in catalogue and index."""

    PUBLIC = 0
    MEMBERS = 1
    STAFF = 2
    NOBODY = 3


@dataclass(frozen=True, slots=True)
class Access:
    description: Audience
    files: Audience


class Role(StrEnum):
    VISITOR = "visitor"
    MEMBER = "member"
    CATALOGUER = "cataloguer"
    ADMIN = "admin"


@dataclass(frozen=True, slots=True)
class Viewer:
    name: str = ""
    role: Role = Role.VISITOR
    #: The collections that a cataloguer is limited to; empty means all. Elsewhere they are a member.
    collections: frozenset[str] = frozenset()

    @property
    def is_staff(self) -> bool:
        return self.role in (Role.CATALOGUER, Role.ADMIN)

    def is_staff_of(self, collection: str) -> bool:
        if self.role is Role.CATALOGUER:
            return not self.collections or collection in self.collections
        return self.role is Role.ADMIN

    def own(self, by_collection: Mapping[str, _Value]) -> dict[str, _Value]:
        """Those of the collections that they are staff of."""
        return {key: value for key, value in by_collection.items() if self.is_staff_of(key)}

    def clearance(self, collection: str) -> Audience:
        if self.is_staff_of(collection):
            return Audience.STAFF
        return Audience.PUBLIC if self.role is Role.VISITOR else Audience.MEMBERS

    def admits(self, collection: str, audience: Audience) -> bool:
        return audience <= self.clearance(collection)


VISITOR = Viewer()
#: Whoever runs a command has the data folder, and so sees everything.
OPERATOR = Viewer("operator", Role.ADMIN)
