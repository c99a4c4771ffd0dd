"""A page of results as an Atom feed, and the OpenSearch description that leads to pages and feeds."""

from datetime import UTC, datetime

from flask import url_for
from lxml import etree
from lxml.builder import ElementMaker

from indexer.catalogue import Record
from indexer.crosswalk.xml_text import xml_text
from indexer.profiles import Profile, title_of
from portal.context import current_archive
from portal.language import LANGUAGES, _, language, say
from portal.links import absolute, record_url
from portal.publishing.summary import description_of, texts_of
from portal.search.controls import chips
from portal.search.service import Results
from portal.search.state import SearchState

ATOM_TYPE = "application/atom+xml"
OPENSEARCH_TYPE = "application/opensearchdescription+xml"

_ATOM = "http://www.w3.org/2005/Atom"
_OPENSEARCH = "http://a9.com/-/spec/opensearch/1.1/"
_A = ElementMaker(namespace=_ATOM, nsmap={None: _ATOM, "opensearch": _OPENSEARCH})
_COUNTS = ElementMaker(namespace=_OPENSEARCH, nsmap={"opensearch": _OPENSEARCH})
_O = ElementMaker(namespace=_OPENSEARCH, nsmap={None: _OPENSEARCH})
# An empty feed keeps one time, and so one ETag.
_NEVER = datetime(1970, 1, 1, tzinfo=UTC)


def atom_feed(results: Results) -> etree._Element:
    state, profiles = results.state, current_archive().profiles
    path = absolute(url_for("publishing.feed"))
    sought = [words for words in (state.q, *(chip.label for chip in chips(state, profiles))) if words]
    following = [_A.link(rel="next", type=ATOM_TYPE, href=results.next.url(path))] if results.next else []
    return _A.feed(
        _A.id(state.restarted().url(path)),
        _A.title(xml_text(" · ".join([*(sought or [_("All records")]), _("Diancang")]))),
        _A.updated(_moment(max((record.stamped_at for record in results.records), default=_NEVER))),
        _A.author(_A.name(_("Diancang"))),
        _A.link(rel="self", type=ATOM_TYPE, href=state.url(path)),
        _A.link(rel="alternate", type="text/html", href=state.url(absolute(url_for("search.results")))),
        _A.link(rel="search", type=OPENSEARCH_TYPE, href=absolute(url_for("publishing.opensearch"))),
        *following,
        *_counts(state, results.total),
        *(_entry(record, profiles[record.collection]) for record in results.records),
    )


def opensearch_description() -> etree._Element:
    page, feed = absolute(url_for("search.results")), absolute(url_for("publishing.feed"))
    return _O.OpenSearchDescription(
        _O.ShortName(_("Diancang")),
        _O.Description(_("Archives of human rights and social movements in Taiwan")),
        _O.Language(LANGUAGES[language()]),
        _O.InputEncoding("UTF-8"),
        _O.Image(absolute(url_for("static", filename="icon.svg")), type="image/svg+xml"),
        _O.Url(type="text/html", template=f"{page}?q={{searchTerms}}"),
        _O.Url(type=ATOM_TYPE, template=f"{feed}?q={{searchTerms}}&page={{startPage?}}&per_page={{count?}}"),
        _O.Url(type=OPENSEARCH_TYPE, rel="self", template=absolute(url_for("publishing.opensearch"))),
    )


def _counts(state: SearchState, total: int) -> list[etree._Element]:
    return [
        _COUNTS.totalResults(str(total)),
        _COUNTS.startIndex(str(state.offset + 1)),
        _COUNTS.itemsPerPage(str(state.per_page)),
    ]


def _entry(record: Record, profile: Profile) -> etree._Element:
    url = absolute(record_url(record))
    return _A.entry(
        _A.id(url),
        _A.title(xml_text(title_of(profile, record.values))),
        _A.link(rel="alternate", type="text/html", href=url),
        _A.published(_moment(record.created_at)),
        _A.updated(_moment(record.stamped_at)),
        *(_A.author(_A.name(xml_text(name))) for name in texts_of(profile, record, "creator")),
        _A.category(term=profile.key, label=xml_text(say(profile.name))),
        _A.summary(xml_text(description_of(profile, record))),
    )


def _moment(moment: datetime) -> str:
    return moment.isoformat("T", "seconds")
