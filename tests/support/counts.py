"""Follows every count of a results page to the search that it stands for."""

from indexer.access import VISITOR
from portal.search.service import Search


def assert_counts_lead_to_their_hits(site, state):
    def total(other):
        return Search(site.archive, VISITOR, other).results(facets=(), with_timeline=False).total

    results = Search(site.archive, VISITOR, state).results()
    for name, facet in results.facets.items():
        for value in facet.values:
            assert value.count == total(state.without_facet(name).with_filter(name, value.value)), value
    for bar in results.timeline.bars:
        assert bar.count == total(state.with_dates(bar.first_year, bar.last_year)), bar
    assert results.timeline.undated == total(state.with_dates(undated=True))
    return results
