"""A sitemap index whose parts list exactly the public records, read straight from the catalogue."""

from collections.abc import Iterator, Mapping

import sqlalchemy as sa
from werkzeug.urls import iri_to_uri

from indexer.access import VISITOR
from indexer.archive_parts import HasCatalogue
from indexer.catalogue import Record
from indexer.catalogue.record import ALL_RECORDS, read_records, visible_to
from indexer.catalogue.tables import records
from indexer.profiles import Profile
from portal.links import absolute, record_url
from portal.publishing.elements import Element, Namespace

#: A part is a fixed range of row ids, so that a record never moves to another while a crawler reads them.
#: This many stay under the protocol's 50 MB even with addresses of its greatest length.
PART_SIZE = 10_000
_sitemap = Namespace("http://www.sitemaps.org/schemas/sitemap/0.9")


def part_numbers(archive: HasCatalogue) -> Iterator[int]:
    """Of the parts that hold a public record: one short look-up for each, and no count."""
    first_public = sa.select(records.c.id).where(_is_public(archive.profiles)).order_by(records.c.id).limit(1)
    start = 0
    with archive.database.reading() as connection:
        while (found := connection.scalar(first_public.where(records.c.id >= start))) is not None:
            yield found // PART_SIZE
            start = (found // PART_SIZE + 1) * PART_SIZE


def part_records(archive: HasCatalogue, number: int) -> list[Record]:
    within = records.c.id.between(number * PART_SIZE, (number + 1) * PART_SIZE - 1)
    chosen = ALL_RECORDS.where(within, _is_public(archive.profiles)).order_by(records.c.id)
    with archive.database.reading() as connection:
        return read_records(connection.execute(chosen))


def index_of(urls: list[str]) -> Element:
    return _sitemap("sitemapindex", *(_sitemap("sitemap", _location(url)) for url in urls))


def part_of(listed: list[Record]) -> Element:
    return _sitemap(
        "urlset",
        *(
            _sitemap(
                "url",
                _location(absolute(record_url(record))),
                _sitemap("lastmod", record.stamped_at.isoformat("T", "seconds")),
            )
            for record in listed
        ),
    )


def _location(url: str) -> Element:
    """The protocol wants ASCII, which the portal's own address need not be."""
    return _sitemap("loc", url if url.isascii() else iri_to_uri(url))


def _is_public(profiles: Mapping[str, Profile]) -> sa.ColumnElement[bool]:
    # CASE keeps the planner on the ids: by collection it would read and sort a whole one.
    return sa.case((visible_to(VISITOR, profiles), 1), else_=0) == 1
