"""What each term of a query stands for: its phrases, its equivalents, or a span of days."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from indexer.dates import DateSpan, read_date, year_spellings
from indexer.profiles import Profile
from indexer.profiles.searching import code_spellings
from indexer.text import Phrase, fold_key
from indexer.text.synonyms import Synonyms
from portal.query.parser import Query
from portal.query.tree import Term, leaves


@dataclass(frozen=True, slots=True)
class Meaning:
    #: Folded, and as typed. Both are empty for a ``date:`` that is matched by overlap alone.
    phrases: tuple[Phrase, ...]
    typed: tuple[Phrase, ...]
    equivalents: tuple[Term, ...] = ()
    spans: tuple[DateSpan, ...] = ()


@dataclass(frozen=True)
class Interpretation:
    query: Query
    exact: bool
    meanings: Mapping[Term, Meaning]

    @cached_property
    def wanted(self) -> list[Term]:
        """The terms that a hit may hold, as opposed to those that it must lack."""
        return list(dict.fromkeys(term for term, wanted in leaves(self.query.tree) if wanted))

    @property
    def added(self) -> dict[str, list[str]]:
        """For each term that has them, the equivalents that were searched too."""
        return {
            term.text: [equivalent.text for equivalent in meaning.equivalents]
            for term, meaning in self.meanings.items()
            if meaning.equivalents
        }

    def phrases_of(self, terms: Iterable[Term]) -> list[Phrase]:
        """All that these terms can have matched, in the folding that the search used."""
        found: list[Phrase] = []
        for meaning in (self.meanings[term] for term in terms):
            found += meaning.typed if self.exact else meaning.phrases
            found += [phrase for equivalent in meaning.equivalents for phrase in equivalent.phrases()]
        return found


def interpret(
    query: Query,
    synonyms: Synonyms,
    *,
    exact: bool,
    profiles: Mapping[str, Profile] | None = None,
    other_names: Callable[[str], Iterable[str]] = lambda _: (),
) -> Interpretation:
    """``profiles`` add the other spellings in their code tables to the synonyms, and ``other_names`` those
    that staff have declared."""

    def named(term: Term) -> list[str]:
        spelt = (code_spellings(profile, term.field, term.text) for profile in (profiles or {}).values())
        return [*synonyms.equivalents(term.text), *other_names(term.text), *chain.from_iterable(spelt)]

    meanings = {term: _meaning(term, named, exact) for term, _ in leaves(query.tree)}
    return Interpretation(query, exact, meanings)


def _meaning(term: Term, named: Callable[[Term], list[str]], exact: bool) -> Meaning:
    spans = read_date(term.text).spans if term.field == "date" and not term.is_prefix else ()
    # A named period, such as 戒嚴時期, is also a term that cataloguers put in a date field.
    if spans and any(character.isnumeric() for character in term.text):
        return Meaning((), (), spans=spans)
    literal = exact or term.quoted or term.is_prefix or term.field in ("identifier", "filename")
    return Meaning(
        term.phrases(), term.phrases(exact=True), () if literal else _equivalents(term, named(term)), spans
    )


def _equivalents(term: Term, names: list[str]) -> tuple[Term, ...]:
    others: dict[str, Term] = {}
    for text in (*names, *year_spellings(term.text)):
        others.setdefault(fold_key(text), Term(text))
    others.pop(fold_key(term.text), None)
    return tuple(other for other in others.values() if other.phrases())
