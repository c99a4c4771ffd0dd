"""Turns a query tree into the engine's query. A user's text reaches it only as tokens.

A term scores the boost of the best field that holds it, times a share for how it is spelt there. No
statistic of the index takes part, so the order can be explained, and a cursor survives a reindex.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from indexer.index.document import folded_key, typed_key
from indexer.index.slots import FILE_TEXT, Slot, pairs
from indexer.profiles import Profile
from indexer.text import Phrase, spellings_of
from portal.query.meaning import Interpretation, Meaning
from portal.query.tree import And, Node, Not, Term
from portal.search.coverage import covered
from portal.search.scope import Json, Scope

# Shares of a field's boost. The typed spelling gets all of it. Boosts double, so the field counts first.
VARIANT = 0.8
EQUIVALENT = 0.6
#: What each further field adds.
OTHER_FIELDS = 0.02
WHOLE_IDENTIFIER = 2000
WHOLE_TITLE = 1000
#: Small enough to keep a title in a variant spelling below any title that holds the typed one.
WHOLE_TITLE_AS_VARIANT = 0.9

_NOTHING: Json = {"match_none": {}}
#: Far above any real number of words with one beginning; the engine's default of 50 would miss records.
_EXPANSIONS = 100_000


class Clauses:
    def __init__(self, scope: Scope, reading: Interpretation, *, in_files: bool = False) -> None:
        self._scope = scope
        self._reading = reading
        self._in_files = in_files

    def query(self) -> Json:
        text, tree = self._reading.query.text, self._reading.query.tree
        if not text:
            return {"match_all": {}}
        titles = [
            _constant({"term": {"title_typed": typed_key(text)}}, WHOLE_TITLE),
            _constant({"term": {"title_folded": folded_key(text)}}, WHOLE_TITLE_AS_VARIANT),
        ]
        found = {"bool": {"must": self.node(tree), "should": titles}} if tree else _NOTHING
        # An identifier may hold spaces, brackets or a colon, which the syntax would take apart.
        return found if tree == Term(text) else _best([found, _identifier(text)])

    def node(self, node: Node) -> Json:
        if isinstance(node, Term):
            return self._term(node)
        if isinstance(node, Not):
            return {"bool": {"must_not": self.node(node.part)}}
        if isinstance(node, And):
            lacking = [self.node(part.part) for part in node.parts if isinstance(part, Not)]
            holding = [self.node(part) for part in node.parts if not isinstance(part, Not)]
            return {"bool": {"must": holding, "must_not": lacking}}
        return {"bool": {"should": [self.node(part) for part in node.parts]}}

    def _term(self, term: Term) -> Json:
        meaning = self._reading.meanings[term]
        if len(meaning.phrases) > 1:
            # 。 separates terms even inside quotes, so each sentence may lie in another field.
            parts = (
                Meaning((one,), (typed,)) for one, typed in zip(meaning.phrases, meaning.typed, strict=True)
            )
            ways = [{"bool": {"must": [_best(self._in_text(part, term.field)) for part in parts]}}]
        else:
            ways = self._in_text(meaning, term.field)
        if term.field in (None, "identifier"):
            ways.append(_identifier(term.text))
        if meaning.spans:
            ways.append(_overlap(meaning, self._scope.profiles))
        return _best(ways)

    def _in_text(self, meaning: Meaning, field: str | None) -> list[Json]:
        ways = [way for slots in self._slot_groups(field) for way in self._in_slots(meaning, slots)]
        if self._in_files and field is None:
            in_files = self._in_slots(meaning, [FILE_TEXT])
            ways += [{"bool": {"must": way, "filter": self._scope.files_open}} for way in in_files]
        return ways

    def _slot_groups(self, field: str | None) -> Iterable[list[Slot]]:
        groups = defaultdict(list)
        for slot in sorted(self._scope.index.slots, key=lambda slot: slot.tokens):
            if slot.search == field if field else slot.simple:
                groups[slot.boost, slot.search == "title"].append(slot)
        return groups.values()

    def _in_slots(self, meaning: Meaning, slots: list[Slot]) -> list[Json]:
        if not meaning.phrases:
            return []
        boost = slots[0].boost
        if self._reading.exact:
            ways = [_constant(holds(meaning.typed, slots, exact=True), boost)]
        elif not any(spellings_of(token)[1:] for phrase in meaning.phrases for token in phrase.tokens):
            ways = [_constant(holds(meaning.phrases, slots), boost)]
        else:
            folded = _constant(holds(meaning.phrases, slots), boost * VARIANT)
            as_typed = _constant(holds(_whole_words(meaning.typed), slots, exact=True), boost * (1 - VARIANT))
            ways = [{"bool": {"must": folded, "should": as_typed}}]
        if meaning.equivalents:
            others = _any([holds(other.phrases(), slots) for other in meaning.equivalents])
            ways.append(_constant(others, boost * EQUIVALENT))
        return list(map(short_titles_first, ways)) if slots[0].search == "title" else ways


def holds(phrases: Sequence[Phrase], slots: Sequence[Slot], *, exact: bool = False) -> Json:
    each = [_any([_phrase(slot, phrase, exact) for slot in slots]) for phrase in phrases]
    return each[0] if len(each) == 1 else {"bool": {"filter": each}}


def _phrase(slot: Slot, phrase: Phrase, exact: bool) -> Json:
    if exact:
        return _in_a_row(slot.tokens, phrase.tokens, phrase.prefix)
    if len(phrase.tokens) > 1:
        return _in_a_row(slot.pairs, pairs(phrase.tokens), phrase.prefix)
    return _any([_in_a_row(slot.tokens, [one], phrase.prefix) for one in spellings_of(phrase.tokens[0])])


def _in_a_row(field: str, tokens: Sequence[str], prefix: bool) -> Json:
    if len(tokens) == 1:
        return {"prefix" if prefix else "term": {field: tokens[0]}}
    if prefix:
        return {"match_phrase_prefix": {field: {"query": " ".join(tokens), "max_expansions": _EXPANSIONS}}}
    return {"match_phrase": {field: " ".join(tokens)}}


def _whole_words(phrases: Sequence[Phrase]) -> list[Phrase]:
    """Ranking by spelling need not expand a prefix again: Latin letters have no variants."""
    cut = (Phrase(phrase.tokens[:-1]) if phrase.prefix else phrase for phrase in phrases)
    return [phrase for phrase in cut if phrase.tokens]


def _overlap(meaning: Meaning, profiles: Mapping[str, Profile]) -> Json:
    days = [
        {"range": {"days": {"gte": span.first.number, "lte": span.last.number}}} for span in meaning.spans
    ]
    collections = {
        "terms": {"facet_collection": [profile.key for profile in covered("date", profiles.values())]}
    }
    return _constant({"bool": {"filter": [_any(days), collections]}}, 1)


def _identifier(text: str) -> Json:
    return _constant({"term": {"identifier": typed_key(text)}}, WHOLE_IDENTIFIER)


def short_titles_first(query: Json) -> Json:
    return {"function_score": {"query": query, "field_value_factor": {"field": "title_weight", "missing": 1}}}


def _constant(condition: Json, score: float) -> Json:
    return {"constant_score": {"filter": condition, "boost": score}}


def _any(conditions: list[Json]) -> Json:
    return conditions[0] if len(conditions) == 1 else {"bool": {"should": conditions}}


def _best(ways: list[Json]) -> Json:
    return {"dis_max": {"queries": ways, "tie_breaker": OTHER_FIELDS}} if ways else _NOTHING
