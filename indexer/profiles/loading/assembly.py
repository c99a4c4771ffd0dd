"""Builds a profile from a file's checked keys, and checks that they fit together."""

from indexer.access import Access, Audience
from indexer.messages import Message
from indexer.profiles.field import Field
from indexer.profiles.labels import Label
from indexer.profiles.lines import ELEMENTS, Blank, Line, parse_template
from indexer.profiles.loading.layout import NO_LABEL, Layout
from indexer.profiles.loading.mistake import Mistake, unknown
from indexer.profiles.loading.syntax import Spec
from indexer.profiles.loading.vocabularies import Spellings
from indexer.profiles.profile import Profile
from indexer.profiles.rules import (
    AccessRule,
    CitationRule,
    Condition,
    FileRule,
    HeadingRule,
    IdentifierRule,
    Match,
    ParentRule,
    Series,
)
from indexer.profiles.splitting import Heading

_DEFAULT_ORDER = 100
_PATH_ROOTS = ("內容主題", "典藏機構與計畫")


def build_profile(key: str, spec: Spec, spellings: Spellings) -> Profile:
    layout = Layout(spec, spellings)
    name: Label = spec["name"]
    institution, project = spec.get("institution") or name.zh, spec.get("project") or name.zh
    date = spec.get("date", {})
    identifier = _identifier(layout, spec["identifier"])
    title = layout.field(spec["title"], "title")
    series = tuple(_series(layout, name, each) for name, each in spec.get("series", {}).items())
    return Profile(
        key=key,
        name=name,
        description=spec.get("description", NO_LABEL),
        institution=institution,
        project=project,
        order=spec.get("order", _DEFAULT_ORDER),
        layout=layout.items,
        fields=tuple(layout.fields.values()),
        system_columns=spec.get("system_columns", ()),
        identifier=identifier,
        title_field=title,
        date_field=layout.optional(date, "field", "date"),
        month_field=layout.optional(date, "month", "date"),
        refuses_impossible_dates=date.get("impossible") != "warning",
        parent=_parent(layout, spec["parent"]) if "parent" in spec else None,
        access=_access(layout, spec["access"]) if "access" in spec else None,
        files=_files(layout, spec["files"]) if "files" in spec else None,
        citation=_citation(layout, spec.get("citation", {})),
        hierarchy=tuple(layout.field(column, "hierarchy") for column in spec.get("hierarchy", ())),
        series=series,
        heading_rules=_heading_rules(layout, spec, series),
        crosswalk=_crosswalk(layout, spec.get("crosswalk", {}), identifier.field, title),
        union_catalog_paths=_checked_paths(spec.get("union_catalog_paths"))
        or (_path(_PATH_ROOTS[0], "檔案", name.zh), _path(_PATH_ROOTS[1], institution, project)),
    )


def _matches(layout: Layout, spec: Spec, name: str, key: str) -> tuple[Match, ...]:
    key = f"{key}.{name}"
    return tuple(
        Match(field := layout.field(column, key), _listed(field, choices, f"{key}.{column}"))
        for column, choices in spec.get(name, {}).items()
    )


def _listed(field: Field, choices: tuple[str, ...], key: str) -> tuple[str, ...]:
    for choice in choices:
        if field.codes and field.codes.closed and not field.codes.find(choice):
            raise unknown(key, choice, field.codes.values)
    return choices


def _condition(layout: Layout, spec: Spec, key: str) -> Condition:
    return Condition(_matches(layout, spec, "when", key), _matches(layout, spec, "unless", key))


def _identifier(layout: Layout, spec: Spec) -> IdentifierRule:
    if "digits" not in spec and any(
        spec.get(name) for name in ("prefix", "child_digits", "strict", "automatic")
    ):
        raise Mistake("identifier.digits", Message("This key is required."))
    prefixes = (
        (each["text"], _condition(layout, each, "identifier.prefix")) for each in spec.get("prefix", ())
    )
    return IdentifierRule(
        field=layout.field(spec["field"], "identifier"),
        prefixes=tuple(prefixes) or (("", Condition()),),
        digits=spec.get("digits"),
        child_digits=spec.get("child_digits"),
        strict=spec.get("strict", False),
        automatic=spec.get("automatic", False),
    )


def _parent(layout: Layout, spec: Spec) -> ParentRule:
    return ParentRule(
        field=layout.field(spec["field"], "parent"),
        title=layout.optional(spec, "title", "parent"),
        contents=layout.optional(spec, "contents", "parent"),
        children=_condition(layout, spec, "parent") if "when" in spec else None,
    )


def _access(layout: Layout, spec: Spec) -> AccessRule:
    field = layout.field(spec["field"], "access.field")
    description = Audience.PUBLIC if spec.get("otherwise") == "hide_files" else Audience.STAFF
    return AccessRule(
        field=field,
        public=_listed(field, spec.get("public", ()), "access.public"),
        members=_listed(field, spec.get("members", ()), "access.members"),
        open_when_blank=spec.get("open_when_blank", False),
        otherwise=Access(description, Audience.STAFF),
    )


def _files(layout: Layout, spec: Spec) -> FileRule:
    template = spec.get("upload_name", "{identifier}")
    try:
        is_safe = not {"/", "\\", "."} & {*template, *template.format(identifier="a", series="a", number=1)}
    except (LookupError, ValueError, AttributeError, TypeError):
        is_safe = False
    if not is_safe:
        raise Mistake(
            "files.upload_name",
            Message(
                "Use {identifier}, {series} and {number:03} in a plain name, with no folder or extension."
            ),
        )
    return FileRule(
        name=layout.field(spec["name"], "files"),
        media_type=layout.optional(spec, "media_type", "files"),
        size=layout.optional(spec, "size", "files"),
        duration=layout.optional(spec, "duration", "files"),
        extension=layout.optional(spec, "extension", "files"),
        upload_name=template,
        several=_matches(layout, spec, "several", "files"),
    )


def _citation(layout: Layout, spec: Spec) -> CitationRule:
    return CitationRule(
        authors=layout.optional(spec, "authors", "citation"),
        roles=spec.get("roles", ()),
        publisher=layout.optional(spec, "publisher", "citation"),
        container=layout.optional(spec, "container", "citation"),
    )


def _series(layout: Layout, name: str, spec: Spec) -> Series:
    key = f"series.{name}"
    people, group_by = layout.optional(spec, "people", key), layout.optional(spec, "group_by", key)
    if any(field and not (field.facet or field.by_qualifier) for field in (people, group_by)):
        raise Mistake(key, Message("A series is browsed only by fields that feed a facet."))
    label = Label(name, spec.get("en") or name)
    condition = _condition(layout, spec, key)
    return Series(name, label, condition, spec.get("code", ""), people, spec.get("roles", ()), group_by)


def _heading_rules(layout: Layout, spec: Spec, series: tuple[Series, ...]) -> tuple[HeadingRule, ...]:
    declared = (
        HeadingRule(Heading(each["facet"], each["value"]), _condition(layout, each, "headings"))
        for each in spec.get("headings", ())
    )
    return (*declared, *(HeadingRule(Heading("series", each.name), each.condition) for each in series))


def _crosswalk(layout: Layout, spec: Spec, identifier: Field, title: Field) -> dict[str, tuple[Line, ...]]:
    """Without a crosswalk, each displayed field goes to the element that its query field is named after."""
    implied: dict[str, list[Field]] = {"identifier": [identifier], "title": [title]}
    for field in () if spec else layout.fields.values():
        if field.full and field.search and field not in (identifier, title):
            implied.setdefault("coverage" if field.search == "place" else field.search, []).append(field)
    lines = {
        element: tuple(_line(layout, line, f"crosswalk.{element}") for line in spec.get(element, ()))
        or tuple(map(_plain_line, implied.get(element, ())))
        for element in ELEMENTS
    }
    return {element: found for element, found in lines.items() if found}


def _plain_line(field: Field) -> Line:
    return Line(f"{{{field.column}}}", (Blank((field.column,)),), (field,), Condition(), each=True)


def _line(layout: Layout, spec: Spec, key: str) -> Line:
    pieces = parse_template(spec["line"])
    blanks = [piece for piece in pieces if isinstance(piece, Blank)]
    fields = tuple(layout.field(column, key) for blank in blanks for column in blank.columns)
    if (spec.get("each") or "convert" in spec) and len(fields) != 1:
        raise Mistake(key, Message("With each or convert, a line names exactly one field."))
    options = {
        name: spec[name] for name in ("convert", "join", "each", "number_suffix", "fallback") if name in spec
    }
    return Line(spec["line"], pieces, fields, _condition(layout, spec, key), **options)


def _path(*levels: str) -> str:
    return ":".join(level.replace(":", "：") for level in levels)


def _checked_paths(paths: tuple[str, ...] | None) -> tuple[str, ...] | None:
    if paths is not None:
        levels = [path.split(":") for path in paths]
        is_deep = all(len(path) >= 3 and all(map(str.strip, path)) for path in levels)
        if not (is_deep and {path[0] for path in levels} >= set(_PATH_ROOTS)):
            raise Mistake(
                "union_catalog_paths",
                Message(
                    "Give a path under 內容主題 and one under 典藏機構與計畫, each with three or more levels "
                    "parted by half-width colons."
                ),
            )
    return paths
