"""Groups the profiles' fields into a few index fields, by how they are searched and what they weigh."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from indexer.profiles import Field

#: Joins two tokens into a pair, and parts the sentences of an exact field. No token holds it.
JOINT = "_"


@dataclass(frozen=True)
class Slot:
    """Two index fields. ``folded`` holds each sentence's folded tokens and then their pairs: pairs make
    phrases quick, and the tokens between two runs of pairs keep a phrase inside one sentence.
    ``exact`` holds the tokens in the record's own spelling."""

    #: The query field that reaches it, or "" if only a simple search does.
    search: str
    simple: bool
    boost: float

    @cached_property
    def folded(self) -> str:
        return f"folded_{self._name}"

    @cached_property
    def exact(self) -> str:
        return f"exact_{self._name}"

    @property
    def _name(self) -> str:
        weight = f"{self.boost:g}".replace(".", "p")
        return f"{self.search or 'text'}_{weight}{'' if self.simple else '_only'}"


IDENTIFIER = Slot("identifier", simple=False, boost=1)
#: Below the lightest catalogued field, even when that matched only by a synonym.
FILE_TEXT = Slot("files", simple=False, boost=0.25)


def slot_of(field: Field) -> Slot | None:
    if field.is_qualifier or not (field.simple or field.advanced):
        return None
    return Slot((field.advanced and field.search) or "", field.simple, field.boost)


def pairs(tokens: list[str] | tuple[str, ...]) -> list[str]:
    return list(map(JOINT.join, pairwise(tokens)))
