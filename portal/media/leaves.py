"""A record's scans and PDFs as one run of pages, and the pages on which a search matches."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from flask import request

from indexer.catalogue import Record
from indexer.media.addresses import image_path, record_path
from indexer.media.holdings import HeldFile
from indexer.media.pages import page_texts
from indexer.media.sizes import Size
from portal.context import current_archive
from portal.language import _
from portal.search.marking import Marked, Marker

_SNIPPET_LENGTH = 100


@dataclass(frozen=True, slots=True)
class Leaf:
    record: Record
    file: HeldFile
    #: Within its file, and within the whole record; both from 1.
    page: int
    number: int

    @property
    def label(self) -> str:
        name = self.file.caption or self.file.name
        return _("%(file)s, page %(page)s", file=name, page=self.page) if self.file.page_count > 1 else name

    @property
    def place(self) -> str:
        """Always names a page: a single scan's is its number in the record."""
        if self.file.page_count > 1:
            return self.label
        return _("Page %(page)s (%(file)s)", page=self.number, file=self.label)

    def image_url(self, size: str) -> str:
        return request.script_root + image_path(self.record, self.file, self.page, Size(size))

    def url(self, **search: str) -> str:
        """By file and page, so that a cited link outlives the adding of other files."""
        return viewer_url(self.record, file=self.file.name, page=self.page, **search)


@dataclass(frozen=True, slots=True)
class PageMatch:
    leaf: Leaf
    snippet: Marked
    is_machine_read: bool


def viewer_url(record: Record, **parameters: object) -> str:
    query = urlencode({name: value for name, value in parameters.items() if value})
    return f"{request.script_root}{record_path('view', record)}{'?' * bool(query)}{query}"


def leaves_of(record: Record, files: Sequence[HeldFile]) -> list[Leaf]:
    pages = ((file, page) for file in files if file.has_pages for page in range(1, file.page_count + 1))
    return [Leaf(record, file, page, number) for number, (file, page) in enumerate(pages, 1)]


def page_matches(leaves: Sequence[Leaf], marker: Marker) -> Iterator[PageMatch]:
    """In reading order, one for each page. Lazy, since marking a whole book takes a while."""
    texts = defaultdict(list)
    with current_archive().database.reading() as connection:
        for text in page_texts(connection, {leaf.file.checksum for leaf in leaves}):
            texts[text.checksum, text.page].append(text)
    for leaf in leaves:
        for text in texts[leaf.file.checksum, leaf.page]:
            if (marked := marker.mark_free_text(text.text)).spans:
                yield PageMatch(leaf, marked.excerpt(_SNIPPET_LENGTH), text.is_machine_read)
                break
