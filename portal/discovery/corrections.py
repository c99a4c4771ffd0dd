"""Did you mean: mends a wrong or same-sounding character in a search that found nothing."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice, pairwise

from indexer.errors import BadInput
from indexer.index.slots import JOINT
from indexer.text import fold_key, fold_variants, tokens
from indexer.text.characters import stands_alone
from portal.discovery.headings import found_headings, heading_counts, with_heading
from portal.discovery.resemblance import searched_texts, sharing, slots_for
from portal.discovery.sounds import same_sounding
from portal.query.printing import as_query, as_text, quoted
from portal.query.tree import Term
from portal.search.scope import Scope
from portal.search.service import Search
from portal.search.state import SearchState

MOST_CORRECTIONS = 3
#: A longer query is a sentence, which the closest records answer.
_MOST_TERMS = 4
_LONGEST_NAME = 16
#: With one of two characters wrong, only its sound says what was meant.
_SHORTEST_MISSPELT = 3
#: The engine takes a regular expression of 1,000 characters.
_ROOM_FOR_SOUNDS = 400
_RECORDS_READ = 20
_MOST_TRIED = 6


@dataclass(frozen=True, slots=True)
class _Guess:
    key: str
    text: str
    is_heading: bool
    count: int


def did_you_mean(search: Search) -> list[str]:
    """Whole queries, likeliest first. Each finds something for this viewer under the same filters."""
    wanted = search.reading.wanted
    mendable = [term for term in wanted if _may_be_a_name(term)] if len(wanted) <= _MOST_TERMS else []
    alone = SearchState(exact=search.state.exact, in_files=search.state.in_files)
    mended = {
        term: spellings
        for term in mendable
        if not _finds(search, alone.with_query(as_text(term)))
        and (spellings := _spellings(search.scope, term))
    }
    queries = dict.fromkeys(_rewritten(search.state.q, mended, choice) for choice in range(_MOST_TRIED))
    working = (q for q in queries if q != search.state.q and _finds(search, search.state.with_query(q)))
    return list(islice(working, MOST_CORRECTIONS))


def _may_be_a_name(term: Term) -> bool:
    """Not a number: the year before is no misspelling of this one."""
    key = fold_key(term.text)
    plain = not term.is_prefix and term.field not in ("identifier", "filename", "date")
    return plain and 2 <= len(key) <= _LONGEST_NAME and not any(map(str.isdigit, key))


def _finds(search: Search, state: SearchState) -> bool:
    try:
        return Search(search.scope.archive, search.scope.viewer, state).finds_any()
    except BadInput:
        # A correction may push a query past a limit.
        return False


def _rewritten(query: str, mended: dict[Term, list[str]], choice: int) -> str:
    for term, spellings in mended.items():
        text = spellings[choice if choice < len(spellings) else 0]
        query = query.replace(term.text, quoted(text)[1:-1] if term.quoted else as_query(text))
    return query


def _spellings(scope: Scope, term: Term) -> list[str]:
    key = fold_key(term.text)
    sounds = [same_sounding(character)[: _ROOM_FOR_SOUNDS // len(key)] for character in key]

    def distance(guess: _Guess) -> tuple[int, int]:
        """How many characters sound different, and how many are."""
        places = list(zip(guess.key, sounds, strict=False))
        if len(guess.key) != len(key) or sorted(guess.key) == sorted(key):
            return int(guess.key != key), int(guess.key != key)
        return sum(own not in alike for own, alike in places), sum(own != alike[0] for own, alike in places)

    guesses = _among_headings(scope, key, sounds) + _in_text(scope, term, sounds)
    guesses.sort(key=lambda guess: (distance(guess), not guess.is_heading, -guess.count, guess.key))
    first: dict[str, str] = {}
    for guess in guesses:
        # Once the sound explains the slip, names that merely look alike are noise.
        if distance(guess)[0] == distance(guesses[0])[0]:
            first.setdefault(guess.key, guess.text)
    return list(first.values())


def _among_headings(scope: Scope, key: str, sounds: list[str]) -> list[_Guess]:
    """Headings that sound the same, or have one character wrong or two swapped."""
    shapes = ["".join(f"[{alike}]" for alike in sounds)]
    if len(key) >= _SHORTEST_MISSPELT:
        shapes += [f"{key[:at]}.{key[at + 1 :]}" for at in range(len(key))]
        shapes += [key[:at] + key[at + 1] + key[at] + key[at + 2 :] for at in range(len(key) - 1)]
    pattern = "|".join(shapes)
    answer = scope.run(with_heading(pattern), size=0, aggs=heading_counts(pattern))
    return [_Guess(found.key, found.text, True, found.count) for found in found_headings(scope, answer)]


def _in_text(scope: Scope, term: Term, sounds: list[str]) -> list[_Guess]:
    """What sounds the same in the records' own words, for a name that is nobody's heading."""
    slots = slots_for(scope, {term.field})
    if not (slots and all(stands_alone(alike[0]) for alike in sounds)):
        return []
    each_pair = [
        {"bool": {"should": [{"regexp": {slot.folded: f"[{first}]{JOINT}[{second}]"}} for slot in slots]}}
        for first, second in pairwise(sounds)
    ]
    query = {"bool": {"filter": each_pair, "must": sharing(tokens(term.text), slots)}}
    answer = scope.run(query, size=_RECORDS_READ, track_total_hits=False)
    texts = [
        text
        for record in scope.records(answer)
        for _, text in searched_texts(scope.archive.profiles[record.collection], record, slots)
    ]
    shape = re.compile("".join(f"[{alike}]" for alike in sounds))
    # The variant step goes character for character, so its offsets fit the text as spelt.
    found = Counter(
        text[match.start() : match.end()] for text in texts for match in shape.finditer(fold_variants(text))
    )
    return [_Guess(fold_key(text), text, False, count) for text, count in found.items()]
