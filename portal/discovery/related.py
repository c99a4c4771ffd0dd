"""The records most like a given one, from its own collection and from the others."""

from indexer.access import Viewer
from indexer.archive import Archive
from indexer.catalogue import Record
from indexer.catalogue.spellings import heading_key
from indexer.index.slots import pairs
from indexer.profiles import headings, title_of
from indexer.text import sentences
from portal.discovery.headings import KINDS
from portal.discovery.resemblance import searched_texts, sharing, slots_for
from portal.search.scope import Json, Scope, open_scope, scores

MOST_RELATED = 6
_MOST_HEADINGS = 40
#: The title's pairs, and then those that open the other fields.
_MOST_PAIRS = 60
_MOST_READ = 200
#: One shared heading says as much as a shared word of three or four characters.
_HEADING_BOOST = 2
#: With no heading in common, a record must share this many pairs, and one in so many of them.
_FEWEST_WORDS, _PART = 3, 3
#: Of the best score: another collection's record that is weaker gets no place of its own.
_WEAKEST = 0.05


def related(archive: Archive, viewer: Viewer, record: Record) -> list[Record]:
    """Best first. Half the places go to other collections, as far as they have anything to offer."""
    scope = open_scope(archive, viewer)
    alike = _alike(scope, record)
    same = {"term": {"facet_collection": record.collection}}
    own = _best(scope, alike, {"filter": same, "must_not": {"ids": {"values": [record.id]}}})
    others = _best(scope, alike, {"must_not": same})
    scored = own | others
    floor = max(scored.values(), default=0) * _WEAKEST
    reserved = [found for found in others if scored[found] >= floor][: MOST_RELATED // 2]
    rest = sorted(scored.keys() - reserved, key=lambda found: (-scored[found], found))
    chosen = sorted([*reserved, *rest][:MOST_RELATED], key=lambda found: (-scored[found], found))
    return archive.catalogue.by_ids(viewer, chosen)


def _alike(scope: Scope, record: Record) -> Json:
    """Any two records share a pair or two, such as 臺灣. A related one shares a heading, or much more."""
    profile = scope.profiles[record.collection]
    slots = slots_for(scope, {None})
    title = title_of(profile, record.values)
    wording = [title, *(text for _, text in searched_texts(profile, record, slots))]
    named = [heading for heading in headings(profile, record.values) if heading.facet in KINDS]
    ways = [
        {"term": {f"facet_{heading.facet}": {"value": heading_key(heading.value), "boost": _HEADING_BOOST}}}
        for heading in named[:_MOST_HEADINGS]
    ]
    for words in (_words([title]), _words(wording)):
        ways.append(sharing(words, slots, at_least=max(min(len(words), _FEWEST_WORDS), len(words) // _PART)))
    return {"bool": {"should": ways}}


def _words(texts: list[str]) -> list[str]:
    """Pairs, but for those of numbers: a date or a size says nothing of the subject."""
    runs = sentences("。".join(text[:_MOST_READ] for text in texts))
    found = (pair for run in runs for pair in pairs(run) if not any(map(str.isdigit, pair)))
    return list(dict.fromkeys(found))[:_MOST_PAIRS]


def _best(scope: Scope, alike: Json, among: Json) -> dict[int, float]:
    """Scores by id, best first."""
    answer = scope.run({"bool": {"must": alike, **among}}, size=MOST_RELATED, track_total_hits=False)
    return scores(answer)
