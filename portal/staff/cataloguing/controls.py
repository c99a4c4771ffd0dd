"""Chooses the control for a field: text boxes, a drop-down list or tick boxes."""

from dataclasses import dataclass
from typing import Literal

from indexer.profiles import CodeTable, Field
from portal.staff.cataloguing.cells import OTHER, control_name, terms_in


@dataclass(frozen=True, slots=True)
class Option:
    value: str
    is_chosen: bool


@dataclass(frozen=True, slots=True)
class Control:
    field: Field
    name: str
    kind: Literal["line", "lines", "list", "ticks", "fixed"]
    #: One for each box; for tick boxes, the entries that they stand for.
    texts: list[str]
    options: tuple[Option, ...] = ()
    #: The free text under 其他; None where the code table is closed.
    other: str | None = None

    @property
    def takes_more_boxes(self) -> bool:
        return self.field.takes_several and not (self.field.by_line or self.field.in_repeated_group)

    @property
    def height(self) -> int:
        lines = max(sum(1 + len(line) // 45 for line in text.split("\n")) for text in self.texts)
        return min(max(lines + 1, 3 if self.field.multiline else 2), 20)


def control_for(field: Field, texts: list[str], row: int = 0, qualifier: str = "") -> Control:
    name, texts = control_name(field, row), texts or [""]
    codes = field.vocabulary(qualifier).codes
    has_breaks = any("\n" in text or "\r" in text for text in texts)
    is_list = field.by_line and not field.in_repeated_group
    if codes and codes.values and not has_breaks:
        if field.separator or is_list:
            options = _options(codes, terms_in(field, texts))
            return Control(field, name, "ticks", texts, options, None if codes.closed else "")
        if len(texts) == 1:
            return _drop_down(field, name, codes, texts[0])
    if is_list and (field.repeatable or len(texts) > 1):
        return Control(field, name, "lines", ["\n".join(texts)])
    return Control(field, name, "lines" if field.multiline or has_breaks else "line", texts)


def fixed_control(field: Field, text: str, row: int = 0) -> Control:
    return Control(field, control_name(field, row), "fixed", [text])


def _drop_down(field: Field, name: str, codes: CodeTable, text: str) -> Control:
    if codes.closed:
        return Control(field, name, "list", [text], _options(codes, [text] if text else []))
    other = text if text and not codes.find(text) else ""
    options = _options(codes, [OTHER if other else text] if text else [])
    if all(option.value != OTHER for option in options):
        options += (Option(OTHER, False),)
    return Control(field, name, "list", [text], options, other)


def _options(codes: CodeTable, chosen: list[str]) -> tuple[Option, ...]:
    """The table's values, each in the record's own spelling, then any that the table lacks."""
    spelt = {codes.preferred(text): text for text in chosen}
    values = dict.fromkeys([*(spelt.get(value, value) for value in codes.values), *chosen])
    return tuple(Option(value, value in chosen) for value in values)
