import pytest

from portal.search import service
from portal.search.counting import Tally
from portal.search.timeline import MOST_BARS, Bar, timeline
from tests.support.site import open_site


@pytest.fixture(scope="module")
def facet_site(module_site):
    module_site.add(
        "dc",
        {"識別碼": "1", "題名": "甲", "主題類別": "移民", "範圍": "臺北", "日期": "1930/1939"},
        {"識別碼": "2", "題名": "甲", "主題類別": "移民 / 政治", "範圍": "台北", "日期": "1935"},
        {"識別碼": "3", "題名": "乙", "主題類別": "政治", "範圍": "台北", "日期": "1987-06"},
        {
            "識別碼": "4",
            "題名": "乙",
            "主題類別": "勞動",
            "範圍": "高雄",
            "語言": "國語",
            "著作者": "O'Neil (Jr.)",
        },
    )
    module_site.add(
        "awakening", {"資料庫流水號": "5", "主要題名": "丙", "主題類別": "移民", "主題細分": "新住民"}
    )
    return module_site


def counts(site, parameters, facet):
    return {value.value: value.count for value in site.search(parameters).results().facets[facet].values}


def test_values_of_one_facet_are_or_and_two_facets_are_and(facet_site):
    assert facet_site.found("category=勞動&category=政治") == ["2", "3", "4"]
    assert facet_site.found("category=勞動&category=政治&place=台北") == ["2", "3"]


def test_a_facet_is_counted_under_every_filter_but_its_own(facet_site):
    parameters = "category=政治&place=台北"
    assert counts(facet_site, parameters, "category") == {"移民": 2, "政治": 2}
    assert counts(facet_site, parameters, "place") == {"台北": 2}
    assert counts(facet_site, parameters, "collection") == {"dc": 2}


def test_spellings_that_fold_alike_are_one_value_in_the_commonest(facet_site):
    assert counts(facet_site, "place=臺北", "place") == {"台北": 3, "高雄": 1}


def test_a_second_spelling_of_a_term_selects_it(facet_site):
    assert facet_site.found("language=國語") == facet_site.found("language=中文") == ["4"]


def test_a_selected_value_shows_at_zero(facet_site):
    values = facet_site.search("q=甲&category=勞動").results().facets["category"].values
    assert [(value.value, value.count) for value in values if value.selected] == [("勞動", 0)]


def test_a_selected_value_outside_the_largest_keeps_its_count(facet_site):
    values = facet_site.search("category=勞動").facets("category", size=1)["category"].values
    assert [(value.value, value.count) for value in values] == [("移民", 3), ("勞動", 1)]


@pytest.mark.parametrize(
    ("facet", "needle", "values"),
    [
        ("place", "臺", ["台北"]),
        ("person", "neil (j", ["O'Neil (Jr.)"]),
        ("place", ".*", []),
        ("place", '"[\\', []),
    ],
)
def test_a_search_inside_a_facet_folds_and_is_never_a_pattern(facet_site, facet, needle, values):
    page = facet_site.page(f"/search/facets/{facet}?containing={needle}")
    assert [label.text for label in page.find_class("label")] == values


def test_a_subcategory_nests_under_its_category(facet_site):
    panel = facet_site.page("/search").get_element_by_id("facet-category")
    assert panel.xpath(".//li[a/span='移民']/ul//span[@class='label']/text()") == ["新住民"]


@pytest.mark.parametrize(
    ("parameters", "found"),
    [
        ("from=1936&to=1936", ["1"]),
        ("from=1987-06-30", ["3"]),
        ("from=1987-07", []),
        ("to=昭和5年", ["1"]),
        ("undated=1", ["4", "5"]),
        ("undated=1&from=1980", ["3", "4", "5"]),
    ],
)
def test_a_date_range_matches_by_overlap(facet_site, parameters, found):
    assert facet_site.found(parameters) == found


def test_undated_records_sort_last_both_ways(facet_site):
    assert facet_site.found("sort=date") == ["1", "2", "3", "4", "5"]
    assert facet_site.found("sort=-date") == ["3", "2", "1", "4", "5"]


def test_the_newest_entries_can_come_first(facet_site):
    assert facet_site.found("sort=-added") == ["5", "4", "3", "2", "1"]


def test_the_timeline_zooms_in_on_a_chosen_range(facet_site):
    found = facet_site.search("from=1934&to=1936").results().timeline
    assert found.bars == [Bar(1934, 1934, 1), Bar(1935, 1935, 2), Bar(1936, 1936, 1)]
    assert found.undated == 2


def test_a_timeline_with_more_spans_than_one_answer_holds_is_still_whole(facet_site, monkeypatch):
    whole = facet_site.search().results().timeline
    monkeypatch.setattr(service, "YEARS_TALLY", Tally("years", 1, "years"))
    assert facet_site.search().results().timeline == whole


def test_bars_widen_to_fit_the_span_and_count_a_record_once_each():
    bars = timeline({"-1045:-770": 1, "1901:1901,1950:1950": 2}).bars
    assert len(bars) <= MOST_BARS
    assert (bars[0], bars[-1]) == (Bar(-1200, -1001, 1), Bar(1800, 1999, 2))


def test_counts_are_exact_over_several_shards(engine_url, tmp_path):
    names = [f"作者{number % 97}" for number in range(700)]
    with open_site(engine_url, tmp_path, shards=5) as site:
        site.add("dc", *({"識別碼": str(at), "題名": "甲", "著作者": name} for at, name in enumerate(names)))
        values = site.search().facets("person", size=3)["person"].values
    assert [value.count for value in values] == [names.count(value.value) for value in values]
