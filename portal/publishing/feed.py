"""A page of results as an Atom feed, and the OpenSearch description that leads to pages and feeds."""

from datetime import UTC, datetime

from flask import url_for

from indexer.catalogue import Record
from indexer.profiles import Profile, title_of
from portal.citing.source import texts_of
from portal.context import current_archive
from portal.language import LANGUAGES, _, language, say
from portal.links import absolute, record_url
from portal.publishing.elements import Element, Namespace
from portal.publishing.summary import description_of
from portal.search.controls import chips
from portal.search.service import Results
from portal.search.state import SearchState

ATOM_TYPE = "application/atom+xml"
OPENSEARCH_TYPE = "application/opensearchdescription+xml"

_atom = Namespace("http://www.w3.org/2005/Atom")
_opensearch = Namespace("http://a9.com/-/spec/opensearch/1.1/")
_count = Namespace(_opensearch.uri, "opensearch")
# An empty feed keeps one time, and so one ETag.
_NEVER = datetime(1970, 1, 1, tzinfo=UTC)


def atom_feed(results: Results) -> Element:
    state, profiles = results.state, current_archive().profiles
    path = absolute(url_for("publishing.feed"))
    sought = [words for words in (state.q, *(chip.label for chip in chips(state, profiles))) if words]
    following = (
        [_atom("link", rel="next", type=ATOM_TYPE, href=results.next.url(path))] if results.next else []
    )
    return _atom(
        "feed",
        _atom("id", state.restarted().url(path)),
        _atom("title", " · ".join([*(sought or [_("All records")]), _("Diancang")])),
        _atom("updated", _moment(max((record.stamped_at for record in results.records), default=_NEVER))),
        _atom("author", _atom("name", _("Diancang"))),
        _atom("link", rel="self", type=ATOM_TYPE, href=state.url(path)),
        _atom("link", rel="alternate", type="text/html", href=state.url(absolute(url_for("search.results")))),
        _atom("link", rel="search", type=OPENSEARCH_TYPE, href=absolute(url_for("publishing.opensearch"))),
        *following,
        *_counts(state, results.total),
        *(_entry(record, profiles[record.collection]) for record in results.records),
    )


def opensearch_description() -> Element:
    page, feed = absolute(url_for("search.results")), absolute(url_for("publishing.feed"))
    return _opensearch(
        "OpenSearchDescription",
        _opensearch("ShortName", _("Diancang")),
        _opensearch("Description", _("Archives of human rights and social movements in Taiwan")),
        _opensearch("Language", LANGUAGES[language()]),
        _opensearch("InputEncoding", "UTF-8"),
        _opensearch("Image", absolute(url_for("static", filename="icon.svg")), type="image/svg+xml"),
        _opensearch("Url", type="text/html", template=f"{page}?q={{searchTerms}}"),
        _opensearch(
            "Url",
            type=ATOM_TYPE,
            template=f"{feed}?q={{searchTerms}}&page={{startPage?}}&per_page={{count?}}",
        ),
        _opensearch(
            "Url", type=OPENSEARCH_TYPE, rel="self", template=absolute(url_for("publishing.opensearch"))
        ),
    )


def _counts(state: SearchState, total: int) -> list[Element]:
    return [
        _count("totalResults", str(total)),
        _count("startIndex", str(state.offset + 1)),
        _count("itemsPerPage", str(state.per_page)),
    ]


def _entry(record: Record, profile: Profile) -> Element:
    url = absolute(record_url(record))
    return _atom(
        "entry",
        _atom("id", url),
        _atom("title", title_of(profile, record.values)),
        _atom("link", rel="alternate", type="text/html", href=url),
        _atom("published", _moment(record.created_at)),
        _atom("updated", _moment(record.stamped_at)),
        *(_atom("author", _atom("name", name)) for name in texts_of(profile, record, "creator")),
        _atom("category", term=profile.key, label=say(profile.name)),
        _atom("summary", description_of(profile, record)),
    )


def _moment(moment: datetime) -> str:
    return moment.isoformat("T", "seconds")
