"""The records that come closest to a search that found nothing, such as a question typed as a sentence."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from itertools import chain

from indexer.catalogue import Record
from indexer.index.slots import JOINT, Slot, pairs
from indexer.text import Phrase, fold_variants
from indexer.text.characters import stands_alone
from portal.discovery.passages import Passages, passage_scores
from portal.discovery.questions import without_asking
from portal.discovery.resemblance import searched_texts, sharing, sharing_characters, slots_for
from portal.query.meaning import Interpretation, Meaning
from portal.query.tree import And, Not, Term
from portal.search.clauses import Clauses
from portal.search.marking import Marker
from portal.search.scope import Json, Scope, scores
from portal.search.service import Search

MOST_CLOSEST = 10
#: The engine's best, which are then read sentence by sentence.
_CANDIDATES = 20
#: The records, on each shard, whose single characters are scored too.
_RESCORED = 300
#: Of words, and of characters: well inside the engine's limit on clauses.
_MOST_WORDS = 120


@dataclass(frozen=True, slots=True)
class _Wording:
    #: Pairs, Latin words, numbers, and terms of one character: what is worth sharing by itself.
    words: list[str]
    characters: list[str]


def closest(search: Search) -> list[Record]:
    """Best first. The search's filters hold, and so does what it excludes."""
    return closest_soon(search)()


def closest_soon(search: Search) -> Callable[[], list[Record]]:
    """The same, asked for with the next request that is sent."""
    wording = _wording(search.reading.phrases_of(search.reading.wanted))
    if not wording.words:
        return list
    slots = slots_for(search.scope, {term.field for term in search.reading.wanted})
    by_words = _ask(search, slots, wording.words, wording.characters)

    def records() -> list[Record]:
        scored = _candidates(search.scope, by_words())
        # Most records hold some common character, so characters find records only where words find none.
        if not scored and wording.characters:
            scored = _candidates(search.scope, _ask(search, slots, wording.characters, [])())
        return _reranked(search, scored, slots, {*wording.words, *wording.characters})[:MOST_CLOSEST]

    return records


def closest_marker(reading: Interpretation) -> Marker:
    """Marks the words and pairs that a close record shares with the query."""

    def shared(term: Term) -> Meaning:
        words = _wording(reading.phrases_of([term])).words
        phrases = tuple(Phrase(tuple(word.split(JOINT))) for word in words)
        return Meaning(phrases, phrases)

    return Marker(replace(reading, exact=False, meanings={term: shared(term) for term in reading.wanted}))


def _wording(phrases: Iterable[Phrase]) -> _Wording:
    words: dict[str, None] = {}
    characters: dict[str, None] = {}
    # An exact search's phrases are not folded yet; what is close to it may be spelt in any way.
    folded = (list(map(fold_variants, phrase.tokens)) for phrase in phrases)
    for tokens in chain.from_iterable(map(without_asking, folded)):
        words |= dict.fromkeys(pairs(tokens) or tokens)
        for token in tokens:
            (characters if stands_alone(token[0]) else words)[token] = None
    return _Wording(list(words)[:_MOST_WORDS], [one for one in characters if one not in words][:_MOST_WORDS])


def _ask(
    search: Search, slots: Collection[Slot], finding: list[str], adding: list[str]
) -> Callable[[], Json]:
    added = {"rescore_query": sharing_characters(adding, slots)}
    rescore = {"rescore": {"window_size": _RESCORED, "query": added}} if adding else {}
    return search.scope.soon(
        sharing(finding, slots), *_restrictions(search), size=_CANDIDATES, track_total_hits=False, **rescore
    )


def _candidates(scope: Scope, answer: Json) -> list[tuple[Record, float]]:
    scored = scores(answer)
    return [(record, scored[record.id]) for record in scope.records(answer)]


def _restrictions(search: Search) -> list[Json]:
    tree = search.reading.query.tree
    excluded = [part for part in tree.parts if isinstance(part, Not)] if isinstance(tree, And) else []
    clauses = Clauses(search.scope, search.reading, in_files=search.state.in_files)
    return [*search.filters, *map(clauses.node, excluded)]


def _reranked(
    search: Search, scored: list[tuple[Record, float]], slots: Collection[Slot], wanted: set[str]
) -> list[Record]:
    profiles = search.scope.profiles

    def passages(record: Record) -> Passages:
        profile = profiles[record.collection]
        texts = list(searched_texts(profile, record, slots))
        title = [text for field, text in texts if field is profile.title_field]
        return Passages.read(
            title, [text for field, text in texts if field is not profile.title_field], wanted
        )

    best = max((score for _, score in scored), default=0) or 1
    bonuses = passage_scores([passages(record) for record, _ in scored])
    totals = {record.id: score / best + bonus for (record, score), bonus in zip(scored, bonuses, strict=True)}
    return sorted((record for record, _ in scored), key=lambda one: (-totals[one.id], one.identifier))
