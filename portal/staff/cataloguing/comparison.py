"""Sets two states of a record side by side, field by field, and merges two people's edits."""

from dataclasses import dataclass

from rapidfuzz.distance import Postfix, Prefix

from indexer.profiles import Label, Profile, Values
from portal.staff.cataloguing.cells import part_of, units, with_part


@dataclass(frozen=True, slots=True)
class Side:
    """A text, cut around the stretch in which it differs from the other side's."""

    start: str
    differing: str
    end: str


@dataclass(frozen=True, slots=True)
class Pair:
    column: str
    label: Label
    left: Side
    right: Side

    @property
    def differs(self) -> bool:
        return self.left != self.right


def pairs(profile: Profile, left: Values, right: Values) -> list[Pair]:
    """Every field that either side fills, those that the profile has lost included."""
    labels = {field.column: field.full_label for field in profile.fields}
    return [
        Pair(column, labels.get(column, Label(column, column)), *_sides(left.get(column), right.get(column)))
        for column in dict.fromkeys([*labels, *left, *right])
        if column in left or column in right
    ]


def differences(profile: Profile, left: Values, right: Values) -> list[Pair]:
    return [pair for pair in pairs(profile, left, right) if pair.differs]


def merge(profile: Profile, opened: Values, theirs: Values, mine: Values) -> tuple[Values, set[str]]:
    """Mine where I changed something, else theirs; and the columns that we both changed, differently."""
    merged, contested = theirs, set[str]()
    for unit in units(profile):
        was, their_part, my_part = (part_of(values, unit) for values in (opened, theirs, mine))
        if my_part != was:
            merged = with_part(merged, unit, my_part)
            if their_part not in (was, my_part):
                contested.update(field.column for field in unit)
    return merged, contested


def _sides(left: list[str] | None, right: list[str] | None) -> list[Side]:
    texts = "\n".join(left or ()), "\n".join(right or ())
    start = Prefix.similarity(*texts)
    end = Postfix.similarity(texts[0][start:], texts[1][start:])
    return [Side(text[:start], text[start : len(text) - end], text[len(text) - end :]) for text in texts]
