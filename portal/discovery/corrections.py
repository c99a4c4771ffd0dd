"""Did you mean: mends a wrong or same-sounding character in a search that found nothing."""

from itertools import islice

from indexer.errors import BadInput
from portal.discovery.misspellings import may_be_a_name, remembered_spellings
from portal.query.printing import as_query, as_text, quoted
from portal.query.tree import Term
from portal.search.service import Search
from portal.search.state import SearchState

MOST_CORRECTIONS = 3
#: A longer query is a sentence, which the closest records answer.
_MOST_TERMS = 4
_MOST_TRIED = 6


def did_you_mean(search: Search) -> list[str]:
    """Whole queries, likeliest first. Each finds something for this viewer under the same filters."""
    wanted = search.reading.wanted
    mendable = [term for term in wanted if may_be_a_name(term)] if len(wanted) <= _MOST_TERMS else []
    alone = SearchState(exact=search.state.exact, in_files=search.state.in_files)

    def is_absent(term: Term) -> bool:
        if search.counted.get(term):
            return False
        by_itself = alone.with_query(as_text(term))
        return by_itself == search.state or not _finds(search, by_itself)

    mended = {
        term: spellings
        for term in filter(is_absent, mendable)
        if (spellings := remembered_spellings(search, term))
    }
    queries = dict.fromkeys(_rewritten(search.state.q, mended, choice) for choice in range(_MOST_TRIED))
    working = (q for q in queries if q != search.state.q and _finds(search, search.state.with_query(q)))
    return list(islice(working, MOST_CORRECTIONS))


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
