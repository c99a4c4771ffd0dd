"""Turns a query tree into the engine's query: what it matches, and how each match scores.

A term scores the boost of the best field that holds it, times shares for how it is spelt there and for
how far the field is about it. The only statistic is the weight of each term, which the caller gives.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from indexer.dates import DateSpan
from indexer.index.document import folded_key, typed_key
from indexer.index.fingerprints import document_format
from indexer.index.slots import FILE_TEXT, Slot
from indexer.profiles.searching import searches
from indexer.text import Phrase, spellings_of
from portal.query.meaning import Interpretation, Meaning
from portal.query.tree import And, Node, Not, Term
from portal.search.aboutness import IN_TITLE, aboutness, closeness, short_titles_first, together
from portal.search.coverage import covered
from portal.search.phrases import NOTHING, any_of, best_of, constant, each_of, holds, weighted
from portal.search.scope import Json, Scope

__all__ = ["Clauses", "holds", "short_titles_first"]

# Shares of a field's boost. The typed spelling gets all of it. Boosts double, so the field counts first.
VARIANT = 0.8
EQUIVALENT = 0.6
#: What the fields of each further boost add.
OTHER_FIELDS = 0.3
#: A record of the very span that ``date:`` asks for.
SAME_SPAN = 4
WHOLE_IDENTIFIER = 20_000
WHOLE_TITLE = 10_000
#: Small enough to keep a title in a variant spelling below any title that holds the typed one.
WHOLE_TITLE_AS_VARIANT = 0.9
#: A longer query is ranked by fields, spelling and rarity, to stay inside the engine's limit on clauses.
MOST_MEASURED_TERMS = 12


class Clauses:
    def __init__(
        self, scope: Scope, reading: Interpretation, *, in_files: bool = False, every_field: bool = False
    ) -> None:
        """``every_field`` is for staff: a term with no field also searches those that the profiles hide."""
        self._scope = scope
        self._reading = reading
        self._in_files = in_files
        self._every_field = every_field
        self._slots = sorted(scope.index.slots, key=lambda slot: slot.tokens)
        self._wanted = reading.wanted

    def matching(self) -> Json:
        """The same records as ``query``, with no work spent on their order."""
        return self._matching

    @cached_property
    def _matching(self) -> Json:
        if not self._reading.query.text:
            return {"match_all": {}}
        tree = self._reading.query.tree
        return constant(self._or_identifier(self.node(tree) if tree else NOTHING), 1)

    def query(self, weights: Mapping[Term, float] | None = None) -> Json:
        text, tree = self._reading.query.text, self._reading.query.tree
        if not tree:
            return self.matching()
        by_term = dict.fromkeys(self._wanted, 1.0) | dict(weights or {})
        scored = {term: weighted(self._scored(term), weight) for term, weight in by_term.items()}
        # Scores stand beside the tree, not at its leaves: the engine takes a request only so deep.
        parts = dict.fromkeys(tree.parts if isinstance(tree, And) else [tree])
        found = {
            "must": [scored.pop(part) for part in parts if isinstance(part, Term)],
            "filter": [self.node(part) for part in parts if not isinstance(part, Term)],
            "should": [
                *scored.values(),
                *self._neighbours(by_term),
                constant({"term": {"title_typed": typed_key(text)}}, WHOLE_TITLE),
                constant({"term": {"title_folded": folded_key(text)}}, WHOLE_TITLE_AS_VARIANT),
            ],
        }
        return self._or_identifier({"bool": found})

    def node(self, node: Node) -> Json:
        """A condition for a part of the tree."""
        if isinstance(node, Term):
            return self._held(node)
        if isinstance(node, Not):
            return {"bool": {"must_not": self.node(node.part)}}
        if isinstance(node, And):
            lacking = [self.node(part.part) for part in node.parts if isinstance(part, Not)]
            holding = [self.node(part) for part in node.parts if not isinstance(part, Not)]
            return {"bool": {"filter": holding, "must_not": lacking}}
        return any_of([self.node(part) for part in node.parts])

    def _or_identifier(self, found: Json) -> Json:
        """An identifier may hold spaces, brackets or a colon, which the syntax would take apart."""
        text = self._reading.query.text
        return found if self._reading.query.tree == Term(text) else best_of([found, _identifier(text)])

    def _held(self, term: Term) -> Json:
        def in_slots(meaning: Meaning, slots: list[Slot]) -> Json:
            own = holds(self._searched(meaning), slots, exact=self._reading.exact)
            return any_of([own, *(holds(other.phrases(), slots) for other in meaning.equivalents)])

        found = [any_of(self._in_text(part, term.field, in_slots)) for part in self._sentences(term)]
        spans = self._reading.meanings[term].spans
        return any_of(
            [*([each_of(found)] if found else []), *_as_identifier(term), *map(self._overlap, spans)]
        )

    def _scored(self, term: Term) -> Json:
        found = [
            best_of(self._in_text(part, term.field, self._in_slots), OTHER_FIELDS)
            for part in self._sentences(term)
        ]
        ways = [{"bool": {"must": found}}] if len(found) > 1 else found
        spans = self._reading.meanings[term].spans
        return best_of([*ways, *_as_identifier(term), *map(self._closeness, spans)])

    def _sentences(self, term: Term) -> list[Meaning]:
        """。 separates terms even inside quotes, so each sentence may lie in another field."""
        meaning = self._reading.meanings[term]
        if len(meaning.phrases) == 1:
            return [meaning]
        return [Meaning((one,), (typed,)) for one, typed in zip(meaning.phrases, meaning.typed, strict=True)]

    def _searched(self, meaning: Meaning) -> tuple[Phrase, ...]:
        return meaning.typed if self._reading.exact else meaning.phrases

    def _in_text(
        self, meaning: Meaning, field: str | None, ask: Callable[[Meaning, list[Slot]], Json]
    ) -> list[Json]:
        groups = defaultdict(list)
        for slot in self._reached(field):
            groups[slot.boost, slot.search == "title"].append(slot)
        ways = [ask(meaning, slots) for slots in groups.values()]
        if self._in_files and field is None:
            ways.append(self._in_open_files(ask(meaning, [FILE_TEXT])))
        return ways

    def _reached(self, field: str | None) -> list[Slot]:
        if field:
            return [slot for slot in self._slots if searches(field, slot.search)]
        return [slot for slot in self._slots if slot.simple or (self._every_field and slot != FILE_TEXT)]

    def _in_open_files(self, query: Json) -> Json:
        return {"bool": {"must": query, "filter": self._scope.files_open}}

    def _in_slots(self, meaning: Meaning, slots: list[Slot]) -> Json:
        boost, exact, is_title = slots[0].boost, self._reading.exact, slots[0].search == "title"
        base = IN_TITLE if is_title else 0
        own = self._searched(meaning)
        others = [phrase for other in meaning.equivalents for phrase in other.phrases()]
        has_variants = not exact and any(spellings_of(token)[1:] for token in own[0].tokens)
        ways = [constant(holds(own, slots, exact=exact), boost * (base + (VARIANT if has_variants else 1)))]
        if others:
            found = any_of([holds(other.phrases(), slots) for other in meaning.equivalents])
            ways.append(constant(found, boost * (base + EQUIVALENT)))
        more = aboutness([*own, *others], slots, exact=exact) if self._is_measured else []
        if has_variants:
            more.append(
                constant(holds(_whole_words(meaning.typed), slots, exact=True), boost * (1 - VARIANT))
            )
        scored = {"bool": {"must": best_of(ways), "should": more}}
        return short_titles_first(scored) if is_title else scored

    @cached_property
    def _is_measured(self) -> bool:
        return sum(len(self._reading.meanings[term].phrases) for term in self._wanted) <= MOST_MEASURED_TERMS

    def _neighbours(self, weights: Mapping[Term, float]) -> Iterable[Json]:
        """For each two terms that were typed side by side, how close together a record has them."""
        exact = self._reading.exact
        for one, other in pairwise(self._wanted if self._is_measured else ()):
            first, second = (self._searched(self._reading.meanings[term]) for term in (one, other))
            if first and second:
                shared = [slot for slot in self._reached(one.field) if slot in self._reached(other.field)]
                ways = together(first[-1], second[0], shared, exact=exact)
                if self._in_files and not (one.field or other.field):
                    ways += map(self._in_open_files, together(first[-1], second[0], [FILE_TEXT], exact=exact))
                yield weighted(best_of(ways), min(weights[one], weights[other]))

    def _overlap(self, span: DateSpan) -> Json:
        keys = [profile.key for profile in covered("date", self._scope.profiles.values())]
        days = {"range": {"days": {"gte": span.first.number, "lte": span.last.number}}}
        return each_of([days, {"terms": {"facet_collection": keys}}])

    def _closeness(self, span: DateSpan) -> Json:
        if document_format(self._scope.index.fingerprints) == 1:
            return constant(self._overlap(span), SAME_SPAN)
        return weighted(closeness(span, self._overlap(span)), SAME_SPAN)


def _whole_words(phrases: Sequence[Phrase]) -> list[Phrase]:
    """Ranking by spelling need not expand a prefix again: Latin letters have no variants."""
    cut = (Phrase(phrase.tokens[:-1]) if phrase.prefix else phrase for phrase in phrases)
    return [phrase for phrase in cut if phrase.tokens]


def _as_identifier(term: Term) -> list[Json]:
    return [_identifier(term.text)] if term.field in (None, "identifier") else []


def _identifier(text: str) -> Json:
    return constant({"term": {"identifier": typed_key(text)}}, WHOLE_IDENTIFIER)
