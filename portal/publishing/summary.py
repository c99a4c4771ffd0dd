"""What a record says of itself to other sites: schema.org and Open Graph, from its ▲ fields alone."""

from dataclasses import dataclass

from flask import url_for

from indexer.catalogue import Record
from indexer.dates import DateSpan
from indexer.media.addresses import icon_paths
from indexer.media.holdings import Holdings, holdings_of_one
from indexer.profiles import Field, Profile, terms, title_of
from portal.citing.source import holder_of, texts_of
from portal.context import current_archive
from portal.language import _, say
from portal.links import absolute, record_url
from portal.records.display import shown_dates
from portal.search.marking import Marked
from portal.search.state import SearchState

_DESCRIPTION_LENGTH = 300


@dataclass(frozen=True, slots=True)
class Summary:
    json_ld: dict[str, object]
    open_graph: dict[str, str]


def summary_of(record: Record, holdings: Holdings | None = None) -> Summary:
    archive = current_archive()
    profile = archive.profiles[record.collection]
    icons = icon_paths(holdings or holdings_of_one(archive, record), limit=1)
    image = absolute("") + icons[0] if icons else ""
    open_graph = {
        "og:type": "article",
        "og:site_name": _("Diancang"),
        "og:title": title_of(profile, record.values),
        "og:url": absolute(record_url(record)),
        "og:description": description_of(profile, record),
        "og:image": image,
    }
    return Summary(
        _json_ld(profile, record, image), {name: text for name, text in open_graph.items() if text}
    )


def description_of(profile: Profile, record: Record) -> str:
    """A description from the brief display if there is one: a table of contents says less."""
    shown = sorted(filter(_describes, profile.fields), key=lambda field: not field.brief)
    text = next((term.text for field in shown for term in terms(field, record.values)), say(profile.name))
    return Marked(" ".join(text.split())).excerpt(_DESCRIPTION_LENGTH).text


def _describes(field: Field) -> bool:
    return field.full and field.simple and (field.multiline or field.search == "description")


def _json_ld(profile: Profile, record: Record, image: str) -> dict[str, object]:
    url = absolute(record_url(record))
    listing = SearchState().with_filter("collection", profile.key).url(url_for("search.results"))
    holder = holder_of(profile, record)
    dated = shown_dates(profile, record)
    properties: dict[str, object] = {
        "@context": "https://schema.org",
        "@type": "ArchiveComponent",
        "@id": url,
        "url": url,
        "name": title_of(profile, record.values),
        "identifier": record.identifier,
        "description": description_of(profile, record),
        # As text: a catalogue does not say which names are people and which are organisations.
        "creator": texts_of(profile, record, "creator"),
        "contributor": texts_of(profile, record, "contributor"),
        "keywords": texts_of(profile, record, "subject"),
        "spatialCoverage": [{"@type": "Place", "name": name} for name in texts_of(profile, record, "place")],
        "temporal": [_interval(span) for reading in dated for span in reading.spans],
        "thumbnailUrl": image,
        "isPartOf": {"@type": "Collection", "name": say(profile.name), "url": absolute(listing)},
        "holdingArchive": holder and {"@type": "ArchiveOrganization", "name": holder},
    }
    return {name: value for name, value in properties.items() if value}


def _interval(span: DateSpan) -> str:
    ends = (".." if day.is_open else day.iso() for day in (span.first, span.last))
    return "/".join(dict.fromkeys(ends))
