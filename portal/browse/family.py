"""Where a record stands among its parent, neighbours and children. Needs no search engine."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup, escape

from indexer.catalogue import Record
from indexer.catalogue.record import ALL_RECORDS, read_records, visible_to
from indexer.catalogue.tables import records
from indexer.profiles import Field, Profile
from portal.browse.contents import match_contents
from portal.browse.entries import Entry, entry_of
from portal.context import current_archive, current_viewer
from portal.links import record_url

VOLUMES_PER_PAGE = 100
#: Beyond this many pairs of line and title, matching would hold the page up.
_MOST_PAIRS = 40_000
_LINK = Markup('<a href="{}">{}</a>')


@dataclass(frozen=True)
class Family:
    """Only relatives that the viewer may see are in it."""

    profile: Profile
    record: Record

    @cached_property
    def parent(self) -> Entry | None:
        if self.record.parent is None:
            return None
        found = current_archive().catalogue.find(current_viewer(), self.profile.key, self.record.parent)
        return entry_of(found) if found else None

    @cached_property
    def children(self) -> list[Entry]:
        return list(map(entry_of, _children(self.record))) if self.profile.parent else []

    @cached_property
    def neighbours(self) -> tuple[Entry | None, Entry | None]:
        siblings = _children(self.parent.record) if self.parent else []
        before = [sibling for sibling in siblings if sibling.identifier < self.record.identifier]
        after = [sibling for sibling in siblings if sibling.identifier > self.record.identifier]
        return entry_of(before[-1]) if before else None, entry_of(after[0]) if after else None

    def linked(self, field: Field, text: str) -> Markup | None:
        """The text with links, if the field names the parent or lists the children."""
        rule = self.profile.parent
        if rule and field in (rule.field, rule.title) and self.parent:
            return _LINK.format(record_url(self.parent.record), text)
        if rule and field is rule.contents and self.children:
            return self._linked_contents(text.splitlines())
        return None

    def _linked_contents(self, lines: list[str]) -> Markup:
        titles = [child.title for child in self.children]
        matched = match_contents(lines, titles) if len(lines) * len(titles) <= _MOST_PAIRS else {}
        return Markup("\n").join(
            _LINK.format(record_url(self.children[matched[at]].record), line)
            if at in matched
            else escape(line)
            for at, line in enumerate(lines)
        )


def volumes(profile: Profile, page: int) -> tuple[list[Entry], bool]:
    """One page of the records that have no parent, and whether another follows."""
    tops = ALL_RECORDS.where(visible_to(current_viewer(), [profile.key]), records.c.parent.is_(None))
    chosen = tops.order_by(records.c.identifier).offset((page - 1) * VOLUMES_PER_PAGE)
    with current_archive().database.reading() as connection:
        found = read_records(connection.execute(chosen.limit(VOLUMES_PER_PAGE + 1)))
    return list(map(entry_of, found[:VOLUMES_PER_PAGE])), len(found) > VOLUMES_PER_PAGE


def _children(record: Record) -> list[Record]:
    return current_archive().catalogue.children(current_viewer(), record)
