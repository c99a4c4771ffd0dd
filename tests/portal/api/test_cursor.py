from urllib.parse import parse_qs, urlsplit

import pytest

from portal.search.state import PAGED_RESULTS, SORTS
from tests.support.api import answer, identifiers, refusal

TOTAL = PAGED_RESULTS + 150


@pytest.fixture(scope="module")
def site(module_site):
    """Long runs of equal scores and equal dates, and a third undated."""
    module_site.add(
        "dc",
        *(
            {
                "識別碼": f"{n * 7919 % TOTAL}",
                "題名": "台臺"[n % 2] + "北",
                "日期": ("1947", "1987", "")[n % 3],
            }
            for n in range(TOTAL)
        ),
    )
    return module_site


def test_next_reaches_every_result_once_in_every_sort_across_a_reindex(site):
    client = site.client()
    following = {sort: f"/api/v1/search?q=台北&per_page=100&sort={sort}" for sort in SORTS}
    seen = {sort: [] for sort in SORTS}

    def follow(until):
        for sort in SORTS:
            while following[sort] and len(seen[sort]) < until:
                page = client.get(following[sort]).json
                assert page["total"] == TOTAL
                seen[sort] += [(result["identifier"], result["dates"]) for result in page["results"]]
                following[sort] = page["next"]

    follow(until=4000)
    site.archive.index.rebuild()
    follow(until=2 * TOTAL)

    for sort, results in seen.items():
        assert sorted(int(identifier) for identifier, _ in results) == list(range(TOTAL)), sort
    added = [f"{n * 7919 % TOTAL}" for n in range(TOTAL)]
    assert [identifier for identifier, _ in seen["-added"]] == added[::-1]
    years = {sort: [dates[0]["text"] if dates else None for _, dates in seen[sort]] for sort in SORTS}
    assert years["date"] == sorted(years["date"], key=["1947", "1987", None].index)
    assert years["-date"] == sorted(years["-date"], key=["1987", "1947", None].index)


def test_next_carries_a_cursor_and_keeps_the_search(site):
    first = answer(site, "/search", q="台北", collection="dc", to=1950, per_page=2, page=2, lang="en")
    kept = parse_qs(urlsplit(first["next"]).query)
    assert kept.pop("cursor")
    assert kept == {"q": ["台北"], "collection": ["dc"], "to": ["1950"], "per_page": ["2"], "lang": ["en"]}
    third = answer(site, "/search", q="台北", collection="dc", to=1950, per_page=2, page=3)
    assert identifiers(answer(site, first["next"])["results"]) == identifiers(third["results"])


def test_the_last_numbered_page_links_onward(site):
    last = answer(site, "/search", per_page=100, page=100)
    assert len(answer(site, last["next"])["results"]) == 100


def test_a_page_past_the_limit_points_to_the_cursor(site):
    problem = refusal(site, "/search?per_page=100&page=101")
    assert problem["parameter"] == "page"
    assert "cursor" in problem["detail"]
    assert "10,000" in problem["detail"]
