"""Sends records as a file, written while it is sent."""

from collections.abc import Collection, Iterable
from datetime import date

from flask import Response, stream_with_context

from indexer.catalogue import Record
from portal.citing.references import FORMATS
from portal.citing.sheet import sheet_lines
from portal.citing.source import Source, source_of
from portal.context import current_archive
from portal.links import absolute, record_url


def cited(record: Record) -> Source:
    return source_of(current_archive().profiles[record.collection], record, _permalink(record), date.today())


def download(records: Iterable[Record], collections: Collection[str], name: str, extension: str) -> Response:
    """`collections` are those of the records, and choose a CSV file's columns."""
    if extension == "csv":
        profiles = {key: profile for key, profile in current_archive().profiles.items() if key in collections}
        pieces, media_type = sheet_lines(records, profiles, _permalink), "text/csv"
    else:
        pieces, media_type = FORMATS[extension].write(map(cited, records)), FORMATS[extension].media_type
    response = Response(stream_with_context(pieces), content_type=f"{media_type}; charset=utf-8")
    response.headers.set("Content-Disposition", "attachment", filename=f"{name}.{extension}")
    response.headers["X-Robots-Tag"] = "noindex"
    return response


def _permalink(record: Record) -> str:
    return absolute(record_url(record))
