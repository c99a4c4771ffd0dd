"""The advanced form's state: read from its own inputs, or from a search that is reopened."""

from collections.abc import Mapping
from dataclasses import replace

from werkzeug.datastructures import MultiDict

from indexer.profiles import SEARCH_FIELDS, Profile
from portal.language import _, say
from portal.query.rows import OPERATORS, Row, RowGroup
from portal.search.coverage import covered, searched_fields

_FIRST_ROWS = 3
_MOST_INPUTS = 100


def read_groups(arguments: "MultiDict[str, str]") -> list[RowGroup]:
    """Group *g* sends ``group`` once, and ``op_g``, ``field_g`` and ``term_g`` for each of its rows."""
    groups = []
    for at, operator in enumerate(arguments.getlist("group")[:_MOST_INPUTS]):
        cells = zip(*(arguments.getlist(f"{name}_{at}") for name in ("op", "field", "term")), strict=False)
        rows = [
            Row(_operator(op), field if field in SEARCH_FIELDS else None, text) for op, field, text in cells
        ]
        groups.append(RowGroup(_operator(operator), tuple(rows)))
    return groups


def with_room(groups: list[RowGroup], add: str) -> list[RowGroup]:
    """``add`` is what a button asked for: ``group``, or the number of the group that needs a row."""
    groups = groups or [RowGroup()]
    if add == "group":
        groups = [*groups, RowGroup(rows=(Row(), Row()))]
    least = _FIRST_ROWS if len(groups) == 1 else 1
    return [
        replace(group, rows=group.rows + (Row(),) * max(least - len(group.rows), add == str(at)))
        for at, group in enumerate(groups)
    ]


def field_options(profiles: Mapping[str, Profile]) -> dict[str, dict[str, str]]:
    """For each collection, and under "" for all together, the fields on offer with their labels."""
    everywhere = {}
    for name, field in SEARCH_FIELDS.items():
        if reached := covered(name, profiles.values()):
            names = (
                [_("all collections")]
                if len(reached) == len(profiles)
                else [say(one.name) for one in reached]
            )
            everywhere[name] = _with_detail(say(field.label), names)
    return {"": everywhere} | {key: _own_options(profile) for key, profile in profiles.items()}


def _own_options(profile: Profile) -> dict[str, str]:
    options = {}
    for name, query_field in SEARCH_FIELDS.items():
        if own := searched_fields(profile, name):
            labels = [say(field.full_label) for field in own]
            options[name] = labels[0] if len(labels) == 1 else _with_detail(say(query_field.label), labels)
    return options


def _with_detail(label: str, details: list[str]) -> str:
    return _("%(label)s (%(details)s)", label=label, details=_(", ").join(details))


def _operator(text: str) -> str:
    return text if text in OPERATORS else OPERATORS[0]
