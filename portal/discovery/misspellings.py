"""Finds the names and words, in the records that the viewer may see, that a term may be a slip for."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import pairwise
from weakref import WeakKeyDictionary

from rapidfuzz.distance import OSA
from rapidfuzz.process import extract

from indexer.index.slots import JOINT, Slot
from indexer.text import fold_key
from indexer.text.characters import stands_alone
from portal.discovery.headings import KINDS, commonest_headings
from portal.discovery.resemblance import searched_texts, sharing, slots_for, stretches
from portal.discovery.sounds import same_sounding
from portal.query.tree import Term
from portal.search.scope import Json, Scope
from portal.search.service import Search

#: With one of two characters wrong, only its sound says what was meant.
_SHORTEST_MISSPELT = 3
_LONGEST_NAME = 16
_LONGEST_PERSON = 4
_LONGEST_HEARD = 6
#: Of one character. Those after them are rare.
_MOST_SOUNDS = 200
_RECORDS_READ = 20
#: Above what single characters can score.
_PAIR_SCORE = 100

_remembered: WeakKeyDictionary[Search, dict[Term, list[str]]] = WeakKeyDictionary()


@dataclass(frozen=True, slots=True, order=True)
class _Distance:
    #: Characters that sound different, and then characters that are different.
    sounds: int
    characters: int
    is_mere_text: bool


@dataclass(frozen=True, slots=True)
class _Guess:
    text: str
    is_heading: bool
    count: int


def may_be_a_name(term: Term) -> bool:
    """Not a number: the year before is no misspelling of this one."""
    key = fold_key(term.text)
    plain = not term.is_prefix and term.field not in ("identifier", "filename", "date")
    return plain and 2 <= len(key) <= _LONGEST_NAME and not any(map(str.isdigit, key))


def sounds_the_same(key: str, other: str) -> bool:
    return len(key) == len(other) and all(
        own in same_sounding(typed) for typed, own in zip(key, other, strict=True)
    )


def remembered_spellings(search: Search, term: Term) -> list[str]:
    """Both the corrections and the readings of one search ask."""
    known = _remembered.setdefault(search, {})
    if term not in known:
        known[term] = likely_spellings(search.scope, term)
    return known[term]


def likely_spellings(scope: Scope, term: Term) -> list[str]:
    """Those that the smallest slip explains, the commonest first."""
    key = fold_key(term.text)
    guesses = _nearest(key, _one_character_off(scope, key))
    is_explained = guesses and _distance(key, guesses[0]).sounds == 0
    if not is_explained and len(key) <= _LONGEST_HEARD and all(map(stands_alone, key)):
        heard = _sounding_alike(scope, key, slots_for(scope, {term.field})) or _people_sounding_alike(
            scope, key
        )
        guesses = _nearest(key, guesses + heard)
    first: dict[str, str] = {}
    for guess in sorted(guesses, key=lambda guess: (-guess.count, guess.text)):
        first.setdefault(fold_key(guess.text), guess.text)
    return list(first.values())


def _nearest(key: str, guesses: list[_Guess]) -> list[_Guess]:
    guesses = [guess for guess in guesses if fold_key(guess.text) != key]
    least = min((_distance(key, guess) for guess in guesses), default=None)
    return [guess for guess in guesses if _distance(key, guess) == least]


def _distance(key: str, guess: _Guess) -> _Distance:
    other = fold_key(guess.text)
    changed = [(typed, own) for typed, own in zip(key, other, strict=False) if typed != own]
    if changed and sorted(key) == sorted(other):
        # Two swapped characters are one slip.
        return _Distance(1, 1, not guess.is_heading)
    unheard = sum(own not in same_sounding(typed) for typed, own in changed)
    return _Distance(unheard, len(changed), not guess.is_heading)


def _one_character_off(scope: Scope, key: str) -> list[_Guess]:
    """Headings with one character wrong, or two swapped."""
    if len(key) < _SHORTEST_MISSPELT:
        return []
    keys = scope.headings.keys_of_length(len(key))
    near = extract(key, keys, scorer=OSA.distance, score_cutoff=1, limit=None)
    return _headings(scope, key, [other for other, _, _ in near], KINDS)


def _people_sounding_alike(scope: Scope, key: str) -> list[_Guess]:
    """For a name typed by its sound with every character wrong."""
    keys = scope.headings.keys_of_length(len(key)) if len(key) <= _LONGEST_PERSON else []
    for at, sounds in enumerate(_shape(key) if keys else ()):
        keys = [other for other in keys if other[at] in sounds]
    return _headings(scope, key, keys, ["person"])


def _headings(scope: Scope, typed: str, keys: list[str], facets: Collection[str]) -> list[_Guess]:
    found = commonest_headings(scope, keys, facets) if keys != [typed] else []
    return [_Guess(heading.text, True, heading.count) for heading in found]


def _sounding_alike(scope: Scope, key: str, slots: list[Slot]) -> list[_Guess]:
    """What sounds the same anywhere in the records' own words, and has some character right."""
    answer = scope.run(_may_sound_alike(key, slots), size=_RECORDS_READ, track_total_hits=False)
    shape = _shape(key)
    found: Counter[str] = Counter()
    named = set()
    for record in scope.records(answer):
        for field, text in searched_texts(scope.profiles[record.collection], record, slots):
            found.update(stretches(text, shape))
            if field.takes_several:
                named.add(text)
    return [_Guess(text, text in named, count) for text, count in found.items()]


def _may_sound_alike(key: str, slots: list[Slot]) -> Json:
    def holding_any(words: Iterable[str]) -> Json:
        listed = list(words)
        return {"bool": {"should": [{"terms": {slot.pairs: listed}} for slot in slots]}}

    half_right = (
        [f"{first}{JOINT}{other}" for other in same_sounding(second)]
        + [f"{other}{JOINT}{second}" for other in same_sounding(first)]
        for first, second in pairwise(key)
    )
    ways = [{"constant_score": {"filter": holding_any(words), "boost": _PAIR_SCORE}} for words in half_right]
    return {
        "bool": {"must": sharing(key, slots), "should": ways, "minimum_should_match": max(len(ways) - 1, 1)}
    }


def _shape(key: str) -> list[set[str]]:
    return [set(same_sounding(character)[:_MOST_SOUNDS]) for character in key]
