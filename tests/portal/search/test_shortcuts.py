"""What a process keeps in memory, and the requests that it sends together, change no answer."""

import pytest

from indexer.access import VISITOR
from indexer.archive import Archive
from indexer.errors import BadInput, Unavailable
from indexer.index import document
from portal.discovery.headings import held_headings
from portal.discovery.readings import Readings, broader_readings
from portal.search import counting
from portal.search.clauses import Clauses
from portal.search.paging import Paging
from portal.search.scope import open_scope
from tests.support.api import answer
from tests.support.faulty_engine import faulty_site
from tests.support.site import ADMIN, Site

EVERYTHING = {"match_all": {}}


def people(site):
    return [value["value"] for value in answer(site, "/search")["facets"]["person"]]


def test_what_another_process_closes_or_respells_is_not_remembered(site):
    names = ["臺大同", "臺大同", "台大同", "何文德"]
    site.add("dc", *({"識別碼": str(at), "題名": "名冊", "著作者": name} for at, name in enumerate(names)))
    assert people(site) == ["臺大同", "何文德"]
    assert answer(site, "/search", q="何文得")["did_you_mean"] == ["何文德"]
    with Archive(site.archive.settings) as other:
        for identifier in "013":
            Site(other).change("dc", identifier, withheld=True, index=False)
        assert people(site) == ["台大同"]
        assert held_headings(open_scope(site.archive, VISITOR), ["何文德"]) == []
        assert answer(site, "/search", q="何文得")["did_you_mean"] == []
        Site(other).add("dc", {"識別碼": "4", "題名": "名冊", "著作者": "林文德"})
    assert answer(site, "/search", q="林文得")["did_you_mean"] == ["林文德"]


def test_counts_that_the_engine_keeps_serve_the_next_page_but_show_no_closed_record(site):
    site.add("dc", *({"識別碼": name, "題名": "名冊", "著作者": name} for name in "甲乙丙"))
    site.change("dc", "丙", withheld=True)

    def listed(parameters="q=名冊", viewer=VISITOR):
        return {value.value for value in site.search(parameters, viewer).results().facets["person"].values}

    def answered_from_cache():
        alias = site.archive.index.alias
        stats = site.archive.engine.ask(lambda client: client.indices.stats(index=alias))
        return stats["_all"]["total"]["request_cache"]["hit_count"]

    assert listed(viewer=ADMIN) == set("甲乙丙")
    assert listed() == set("甲乙")
    before = answered_from_cache()
    assert listed("q=名冊&page=2&sort=date") == set("甲乙")
    assert answered_from_cache() == before + 1
    site.change("dc", "乙", withheld=True, index=False)
    assert listed() == {"甲"}


def test_spellings_that_are_counted_anew_with_no_change_to_a_record_are_read_anew(site):
    site.add("dc", {"識別碼": "1", "題名": "名冊", "著作者": "何文德"})

    def facets_of_the_name():
        return [one.facet for one in held_headings(open_scope(site.archive, VISITOR), ["何文德"])]

    folder = site.archive.settings.home / "profiles"
    folder.mkdir(exist_ok=True)
    assert facets_of_the_name() == ["person"]
    (folder / "dc.yaml").write_text("extends: dc\nfields:\n  著作者: {facet: keyword}\n", encoding="utf-8")
    assert facets_of_the_name() == ["keyword"]


def test_requests_sent_together_each_keep_their_own_answer_or_fault(engine_url, tmp_path):
    with faulty_site(engine_url, tmp_path) as site:
        site.add("dc", *({"識別碼": identifier, "題名": "名冊"} for identifier in "123"))
        site.change("dc", "3", withheld=True, index=False)
        scope = open_scope(site.archive, VISITOR)
        endless = {"bool": {"should": [{"term": {"identifier": str(n)}} for n in range(100_000)]}}
        with site.faults.failing("_msearch", times=0) as watch:
            counted, refused = scope.soon(EVERYTHING, size=0), scope.soon(endless)
            assert len(scope.records(scope.run(EVERYTHING, size=1))) == 1
            assert counted()["hits"]["total"]["value"] == 2
            with pytest.raises(BadInput, match="too complex"):
                refused()
        assert watch.seen == 1
        with site.faults.failing("_msearch", cut=True), pytest.raises(Unavailable):
            site.search().results()


@pytest.mark.parametrize("filters", [{}, {"unit": "件"}, {"collection": "tahr", "from": "1980"}])
@pytest.mark.parametrize("most", [5000, 3])
def test_facets_counted_as_one_are_those_counted_apart(sample_site, monkeypatch, filters, most):
    monkeypatch.setattr(counting, "_MOST_POOLED", most)
    everything = sample_site.search(filters).results()
    matched = sample_site.search({"q": "NOT xyzzy"} | filters).results()
    assert len([facet for facet in matched.facets.values() if facet.values]) > 5
    assert (matched.facets, matched.timeline) == (everything.facets, everything.timeline)


@pytest.mark.parametrize("filters", ["", "&from=1980"])
def test_a_record_that_an_earlier_release_has_indexed_is_counted_too(site, monkeypatch, filters):
    site.add("dc", {"識別碼": "1", "題名": "名冊", "資料類型": "照片", "日期": "1987"})
    monkeypatch.setattr(document, "small_facet_terms", lambda _: [])
    site.add("dc", {"識別碼": "2", "題名": "名冊", "資料類型": "照片", "日期": "1987"})
    found = site.search(f"q=名冊{filters}").results()
    assert [value.count for value in found.facets["type"].values] == [2]
    assert [bar.count for bar in found.timeline.bars] == [2]


def test_a_long_small_facet_is_cut_as_any_other(site):
    rows = ({"識別碼": str(at), "題名": "名冊", "資料類型": f"類型{at % 35}"} for at in range(40))
    site.add("dc", *rows)
    found = site.search("q=名冊").results().facets["type"]
    assert (len(found.values), found.has_more) == (30, True)
    assert found == site.search().results().facets["type"]


@pytest.mark.parametrize(("q", "total"), [("高雄眷村", 12), ("高雄眷村 名冊", 12), ("高熊眷村", 11)])
def test_readings_counted_ahead_are_those_counted_afterwards(engine_url, tmp_path, q, total):
    with faulty_site(engine_url, tmp_path) as site:
        titles = ["高雄眷村名冊"] * 11 + ["高雄的眷村名冊", "眷村名冊：高雄"]
        site.add("dc", *({"識別碼": str(at), "題名": title} for at, title in enumerate(titles)))
        site.change("dc", "12", withheld=True, index=False)
        plain, search = site.search({"q": q}), site.search({"q": q})
        expected = broader_readings(plain, plain.results().total)
        readings, found = Readings(search).count_ahead(), search.results().total
        with site.faults.failing("search", when=lambda body: b"access" in body, times=0) as watch:
            assert readings.offered(found) == expected
        assert expected[0].total == total
        # Only a slip is left to ask about.
        assert (watch.seen == 0) == (found > 0)


def test_a_word_that_only_the_filter_makes_rare_is_no_slip(site):
    common = ({"識別碼": str(at), "題名": "何文德返鄉"} for at in range(11))
    site.add("dc", *common, *({"識別碼": f"b{at}", "題名": "名冊", "著作者": "何文得"} for at in range(60)))
    site.change("dc", "0", {"日期": "1987"})
    site.change("dc", "b0", {"日期": "1987"})
    found = answer(site, "/search", q="何文德", **{"from": "1987"})
    assert (found["total"], found["broader"]) == (1, [])
    site.change("dc", "1", withheld=True, index=False)
    search = site.search({"q": "何文德", "from": "1987"})
    search.results()
    assert list(search.counted.values()) == [10]


def test_counts_that_a_caller_asks_for_with_a_page_are_under_no_filter(site):
    site.add("dc", *({"識別碼": name, "題名": "名冊", "著作者": name} for name in "甲乙丙"))
    site.change("dc", "丙", withheld=True)
    search = site.search("q=名冊")
    clauses = Clauses(search.scope, search.reading, in_files=search.state.in_files)
    first = search.results().records[0]
    paging = Paging(search.scope, search.state, search.reading, clauses, {"one": {"term": {"id": first.id}}})

    found, _ = paging.page(search.state, aggs={"all": {"filter": EVERYTHING}})

    assert search.scope.records(found) == [first]
    assert found["aggregations"]["all"]["doc_count"] == 2
