import pytest

from portal.search.service import LISTED_FACETS
from tests.support.api import answer, identifiers, refusal
from tests.support.site import CATALOGUER


@pytest.fixture(scope="module")
def site(module_site):
    module_site.add(
        "tahr",
        {
            "識別碼": "A001",
            "標題": "<s>臺北</s>人權報告",
            "主題與關鍵字-類型": "議題",
            "主題與關鍵字-名稱": "司法人權、黑名單",
            "創作者-名稱": "姜思章",
            "描述-目次": "1. 監獄觀察",
            "出版者": "某出版社",
            "人權事件": "內部備忘",
            "日期-年月日": "1990-12-10",
        },
        {"識別碼": "A002", "標題": "二二八與台北", "貢獻者-名稱": "陳大文", "日期-年月日": "1987"},
    )
    module_site.add(
        "waishengren",
        {"識別碼": "000001", "標題": "台北家書", "貢獻者-名稱": "陳大文", "權限-授權狀況": "完全開放"},
        {"識別碼": "000002", "標題": "台北密信", "貢獻者-名稱": "密某\n陳大文", "權限-授權狀況": "不開放"},
    )
    module_site.add("dc", *({"識別碼": f"n{n}", "題名": "照片", "著作者": f"攝者{n}號"} for n in range(35)))
    return module_site


def test_a_result_names_its_record_and_carries_only_brief_fields(site):
    (result,) = answer(site, "/search", q="報告")["results"]
    assert (result["collection"], result["identifier"]) == ("tahr", "A001")
    assert result["title"] == "<s>臺北</s>人權報告"
    assert result["url"] == "http://localhost/records/tahr/A001"
    assert answer(site, result["api_url"])["title"] == result["title"]
    assert set(result["fields"]) == {
        "標題",
        "主題與關鍵字-類型",
        "主題與關鍵字-名稱",
        "創作者-名稱",
        "日期-年月日",
    }


def test_highlights_mark_the_records_own_spelling_and_escape_the_rest(site):
    (result,) = answer(site, "/search", q="台北 黑名單")["results"]
    assert result["highlights"] == {
        "標題": ["&lt;s&gt;<mark>臺北</mark>&lt;/s&gt;人權報告"],
        "主題與關鍵字-名稱": ["<mark>黑名單</mark>"],
    }


def test_a_match_outside_the_brief_fields_gets_a_snippet_that_names_its_field(site):
    (result,) = answer(site, "/search", q="監獄", lang="en")["results"]
    assert result["snippets"] == [{"label": "Description: Contents", "html": "1. <mark>監獄</mark>觀察"}]


def test_every_listed_facet_is_a_list_even_when_empty(site):
    facets = answer(site, "/search", q="台北", issue="司法人權")["facets"]
    assert tuple(facets) == LISTED_FACETS
    assert {"value": "司法人權", "count": 1, "selected": True} in facets["issue"]
    assert facets["category"] == []


def test_each_bar_of_the_timeline_leads_to_the_records_it_counts(site):
    timeline = answer(site, "/search", q="台北")["timeline"]
    assert (timeline["undated"], sum(bar["count"] for bar in timeline["bars"])) == (1, 2)
    for bar in timeline["bars"]:
        assert (
            answer(site, "/search", q="台北", to=bar["to"], **{"from": bar["from"]})["total"] == bar["count"]
        )


def test_the_answer_says_what_was_added_repaired_and_left_out(site):
    assert "二二八" in answer(site, "/search", q="228")["equivalents"]["228"]
    assert "tahr" in answer(site, "/search", q="ancestry:浙江")["left_out"]["ancestry"]
    chinese, english = (answer(site, "/search", q='"台北', lang=lang) for lang in ("zh", "en"))
    assert chinese["total"] == 3
    assert len(chinese["notices"]) == 1
    assert chinese["notices"] != english["notices"]


def test_when_nothing_matches_the_closest_and_a_correction_are_offered_apart(site):
    found = answer(site, "/search", q="姜思張")
    assert (found["total"], found["results"], found["did_you_mean"]) == (0, [], ["姜思章"])
    assert identifiers(found["closest"]) == ["A001"]
    assert answer(site, "/search", q="姜思章")["closest"] == []


def test_a_suggestion_leads_to_a_search_that_finds_something(site):
    (suggestion,) = answer(site, "/suggest", q="姜思")["suggestions"]
    assert (suggestion["text"], suggestion["kind"]) == ("姜思章", "person")
    assert len(site.page(suggestion["url"]).find_class("hit")) == 1
    assert answer(site, "/suggest", q="密")["suggestions"] == answer(site, "/suggest")["suggestions"] == []


def test_related_records_cross_collections_and_leave_out_the_closed(site):
    related = identifiers(answer(site, "/related/waishengren/000001")["results"])
    assert "A002" in related
    assert not {"000001", "000002"} & set(related)


def test_exact_turns_variants_off(site):
    assert identifiers(answer(site, "/search", q="臺北", exact=1)["results"]) == ["A001"]


def test_a_closed_record_is_found_by_staff_alone(site):
    assert answer(site, "/search", q="密信")["total"] == 0
    assert answer(site, "/facets/person", containing="密")["values"] == []
    assert identifiers(answer(site, "/search", CATALOGUER, q="密信")["results"]) == ["000002"]


def test_a_facet_with_more_values_lists_them_all_at_its_own_address(site):
    assert answer(site, "/search", collection="dc")["facets_with_more"] == ["person"]
    whole, part = answer(site, "/facets/person", collection="dc"), answer(site, "/facets/person", size=3)
    assert (len(whole["values"]), whole["has_more"]) == (35, False)
    assert (len(part["values"]), part["has_more"]) == (3, True)


def test_a_facet_is_searched_in_any_spelling(site):
    found = answer(site, "/facets/person", containing="摄者34")
    assert found["values"] == [{"value": "攝者34號", "count": 1, "selected": False}]


def test_an_unknown_facet_is_not_found(site):
    assert refusal(site, "/facets/colour", 404)["detail"] == "There is no such facet."
