"""What a profile says about a record as a whole: its identifier, parent, access, files and series."""

from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from indexer.access import Access, Audience
from indexer.profiles.codes import strict_key
from indexer.profiles.field import Field, Values
from indexer.profiles.labels import Label
from indexer.profiles.splitting import Heading, terms
from indexer.text import fold_key

OPEN = Access(Audience.PUBLIC, Audience.PUBLIC)
CITATION_TYPES = (
    *("volume", "part", "item", "article", "magazine", "news", "interview", "letter", "photograph"),
    *("map", "pamphlet", "thesis", "sound", "film", "artwork"),
)


@dataclass(frozen=True)
class Match:
    """Holds where a field has any one of some terms, in any spelling."""

    field: Field
    choices: tuple[str, ...]

    def holds(self, values: Values) -> bool:
        return any(self._key(term.text) in self._keys for term in terms(self.field, values))

    def _key(self, text: str) -> str:
        return fold_key(self.field.codes.preferred(text) if self.field.codes else text)

    @cached_property
    def _keys(self) -> frozenset[str]:
        return frozenset(map(self._key, self.choices))


@dataclass(frozen=True)
class Condition:
    when: tuple[Match, ...] = ()
    unless: tuple[Match, ...] = ()

    def holds(self, values: Values) -> bool:
        if not (self.when or self.unless):
            return True
        return all(match.holds(values) for match in self.when) and not any(
            match.holds(values) for match in self.unless
        )


@dataclass(frozen=True)
class IdentifierRule:
    """A prefix and a serial number; a child adds a hyphen and a number of its own to its parent's."""

    field: Field
    #: The first whose condition holds applies.
    prefixes: tuple[tuple[str, Condition], ...]
    digits: int | None
    child_digits: int | None
    #: Refuses other forms. Without it the form serves only to propose the next identifier.
    strict: bool
    #: A record with a blank identifier gets the next free one.
    automatic: bool
    #: How long an identifier of digits alone usually is, where other forms are allowed too.
    usual_digits: int | None


@dataclass(frozen=True)
class ParentRule:
    #: Holds the parent's identifier.
    field: Field
    #: Repeats the parent's title.
    title: Field | None
    #: A parent's table of contents, one child a line.
    contents: Field | None
    #: Which records must have a parent.
    children: Condition | None
    #: A number that places a child among its siblings.
    order: Field | None = None
    #: Pairs of a field of a new child, and the field whose terms the form proposes for it.
    proposes: tuple[tuple[Field, Field], ...] = ()


@dataclass(frozen=True)
class AccessRule:
    """Whatever the rule does not name is closed."""

    field: Field
    public: tuple[str, ...]
    members: tuple[str, ...]
    open_when_blank: bool
    otherwise: Access

    def access(self, values: Values) -> Access:
        entries = filter(None, values.get(self.field.column, ()))
        granted = [self._grants.get(strict_key(entry), self.otherwise) for entry in entries]
        if not granted:
            return OPEN if self.open_when_blank else self.otherwise
        return max(granted, key=attrgetter("files")) if granted[1:] else granted[0]

    @cached_property
    def _grants(self) -> dict[str, Access]:
        members = Access(Audience.PUBLIC, Audience.MEMBERS)
        return {strict_key(value): OPEN for value in self.public} | {
            strict_key(value): members for value in self.members
        }


@dataclass(frozen=True)
class FileRule:
    """The fields that describe a record's files, and how an upload is named."""

    name: Field
    media_type: Field | None
    size: Field | None
    duration: Field | None
    #: Gives the format (TIFF) of names that have no extension.
    extension: Field | None
    upload_name: str
    #: What a record with several files is expected to say.
    several: tuple[Match, ...]


@dataclass(frozen=True)
class CitationRule:
    #: Without it, the fields that ``creator:`` searches.
    authors: Field | None
    #: The qualifiers of the authors that count; empty means all.
    roles: tuple[str, ...]
    publisher: Field | None
    #: The book or periodical in which a record appeared, where that is not its parent.
    container: Field | None
    #: The institution that holds the record, where that differs from record to record.
    holder: Field | None = None
    #: The qualifiers of the dates of issue, which come before a record's other dates.
    issued: tuple[str, ...] = ()
    #: Names among ``CITATION_TYPES``, each with words of the ``type`` facet's values.
    types: tuple[tuple[str, tuple[str, ...]], ...] = ()


@dataclass(frozen=True)
class HeadingRule:
    heading: Heading
    condition: Condition


@dataclass(frozen=True)
class Series:
    """Browsed by the people in ``people``, or else through an essay and lists grouped by ``group_by``."""

    name: str
    label: Label
    condition: Condition
    #: Stands for the series in the names of uploaded files.
    code: str
    people: Field | None
    #: The qualifiers of ``people`` that count; empty means all.
    roles: tuple[str, ...]
    group_by: Field | None
