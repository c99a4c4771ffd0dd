"""Walks a query and gathers, for each term or run of terms, the guesses of every kind."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, islice

from indexer.text.lexicon.segmenting import is_word
from portal.discovery.misspellings import may_be_a_name
from portal.discovery.readings.census import Census
from portal.discovery.readings.foreign import Foreign, is_foreign
from portal.discovery.readings.guesses import Guess, Reason, Span, lies_in, likeliest, paths
from portal.discovery.readings.names import as_other_names, other_terms
from portal.discovery.readings.slips import as_slip
from portal.discovery.readings.words import as_words, is_particle, unframed
from portal.discovery.readings.years import as_date, as_event, as_one_date
from portal.query.tree import And, Node, Or, Term, joined
from portal.search.service import Search

_LONGEST_SPACED_DATE = 7
_MOST_MENDED = 4
_MOST_AHEAD = 20
#: Where a word has a translation, leaving it in English is the less likely reading.
_UNTRANSLATED = 1.2
_PARTICLE = 0.1


def is_open(node: Node) -> bool:
    """Whether it is a term that may be read otherwise."""
    if not isinstance(node, Term) or node.quoted or node.is_prefix:
        return False
    return node.field not in ("identifier", "filename", "date")


class Rewriter:
    def __init__(
        self, search: Search, census: Census, *, mending: bool, cuts: dict[Term, list[Guess]] | None = None
    ) -> None:
        """``cuts`` keeps each term's words, for another walk of the same query."""
        self._cuts = {} if cuts is None else cuts
        self._search = search
        self._census = census
        self._foreign = Foreign(search.scope, census)
        self._mendable = _MOST_MENDED if mending else 0

    def guesses(self, tree: Node) -> list[Guess]:
        """The likeliest first. What the query excludes stays as typed."""
        found = self._all_of(tree.parts if isinstance(tree, And) else (tree,), is_cut=False)
        return likeliest([*found, *map(unframed, found)])

    def _all_of(self, parts: Sequence[Node], *, is_cut: bool) -> list[Guess]:
        lattice: dict[Span, list[Guess]] = defaultdict(list)
        for offset, run in _runs(parts):
            for (start, end), guesses in self._across(run).items():
                lattice[offset + start, offset + end] += guesses
        translated = {at for (start, end), guesses in lattice.items() if guesses for at in range(start, end)}
        self._count_ahead([part for at, part in enumerate(parts) if at not in translated], is_cut)
        for at, part in enumerate(parts):
            cost = _UNTRANSLATED if at in translated else 0
            lattice[at, at + 1] += [guess.at(cost) for guess in self._one(part, is_cut, at in translated)]
        return paths(len(parts), lattice)

    def _count_ahead(self, parts: Sequence[Node], is_cut: bool) -> None:
        """In one request, what each of these terms would ask for in turn."""
        terms = [part for part in parts if isinstance(part, Term) and is_open(part) and not is_particle(part)]
        if len(terms) > 1:
            doubted = [term for term in terms if may_be_a_name(term) and not _is_sound(term, is_cut)]
            others = (other for term in terms if not is_foreign(term) for other in other_terms(term))
            self._census.of_terms([*doubted[: self._mendable], *islice(others, _MOST_AHEAD)])

    def _across(self, terms: list[Term]) -> dict[Span, list[Guess]]:
        dates = {
            (start, end): guesses
            for start in range(len(terms))
            for end in range(start + 2, min(start + _LONGEST_SPACED_DATE, len(terms)) + 1)
            if (guesses := as_one_date(terms[start:end]))
        }
        found = {span: dates[span] for span in dates if sum(lies_in(span, other) for other in dates) == 1}
        for foreign, group in groupby(range(len(terms)), key=lambda at: is_foreign(terms[at])):
            if foreign:
                run = list(group)
                for (start, end), guesses in self._foreign.in_chinese([terms[at] for at in run]).items():
                    found.setdefault((run[0] + start, run[0] + end), []).extend(guesses)
        return found

    def _one(self, node: Node, is_cut: bool, is_understood: bool) -> list[Guess]:
        if isinstance(node, Or):
            return self._any_of(node)
        if isinstance(node, And):
            return self.guesses(node)
        found = [Guess((node,))]
        if not (isinstance(node, Term) and is_open(node)):
            return found
        if is_particle(node):
            return [*found, Guess().at(_PARTICLE, Reason.WORDS)]
        found += as_date(node) + as_event(node)
        names = [] if is_foreign(node) else as_other_names(self._census, node)
        found += names
        if self._mendable and not (is_understood or names or _is_sound(node, is_cut)):
            self._mendable -= 1
            found += as_slip(self._search, self._census, node)
        if not (is_cut or is_understood):
            if node not in self._cuts:
                self._cuts[node] = as_words(self._search.scope, node)
            cuts = self._cuts[node]
            # Synonyms, years and other names apply to the words of the likeliest cut.
            for best in cuts[:1]:
                found += [
                    guess.at(best.cost, Reason.WORDS) for guess in self._all_of(best.parts, is_cut=True)
                ]
            found += cuts
        return found

    def _any_of(self, node: Or) -> list[Guess]:
        """Each alternative is read by itself. One that finds nothing hides behind the others, so the
        first guess rereads them all."""
        self._count_ahead(node.parts, is_cut=False)
        each = [[guess for guess in self.guesses(part) if guess.tree] for part in node.parts]
        lattice = {
            (at, at + 1): [
                Guess((tree,), guess.cost if guess.reasons else _UNTRANSLATED + 1, guess.reasons)
                for guess in guesses
                if (tree := guess.tree)
            ]
            for at, guesses in enumerate(each)
        }
        found = paths(len(each), lattice)
        return [Guess((node,))] + [
            Guess((either,), _PARTICLE + guess.cost - found[0].cost, guess.reasons)
            for guess in found
            if guess.reasons and (either := joined(Or, _flattened(guess.parts)))
        ]


def _is_sound(term: Term, is_cut: bool) -> bool:
    """The words of a cut are known to some dictionary, or else are a name that may be misspelt."""
    return is_cut and (len(term.text) < 3 or is_word(term.text))


def _flattened(parts: Sequence[Node]) -> list[Node]:
    return list(
        dict.fromkeys(one for part in parts for one in (part.parts if isinstance(part, Or) else (part,)))
    )


def _runs(parts: Sequence[Node]) -> list[tuple[int, list[Term]]]:
    """The open terms that stand side by side in one field, each run with its position."""
    runs: list[tuple[int, list[Term]]] = []
    for at, part in enumerate(parts):
        if isinstance(part, Term) and is_open(part):
            if runs and runs[-1][0] + len(runs[-1][1]) == at and runs[-1][1][0].field == part.field:
                runs[-1][1].append(part)
            else:
                runs.append((at, [part]))
    return runs
