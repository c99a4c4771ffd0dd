import json

import pytest

from tests.support.api import answer, identifiers, refusal
from tests.support.media import give, picture
from tests.support.shared import shared_file
from tests.support.site import CATALOGUER, MEMBER, open_site

AWKWARD = ("oai:x.tw:1/2", "http://x.tw//a?b=1#c", "7/children", "100% 真", "/lead/")


@pytest.fixture(scope="module")
def site(engine_url, tmp_path_factory):
    with open_site(engine_url, tmp_path_factory.mktemp("home"), ocr=False) as site:
        site.add(
            "tahr",
            {
                "識別碼": "A001",
                "標題": "年報",
                "出版者": "某社",
                "人權事件": "內部備忘",
                "日期-年月日": "1990-12",
            },
            *({"識別碼": f"A001-00{n}", "標題": f"第{n}篇"} for n in (3, 1, 2)),
        )
        site.change("tahr", "A001-002", withheld=True)
        letter = {"標題": "家書", "數位檔連結-檔案名稱": "letter.jpg (信封)"}
        for identifier, licence in (("000001", "完全開放"), ("000002", "會員開放"), ("000003", "不開放")):
            site.add("waishengren", letter | {"識別碼": identifier, "權限-授權狀況": licence})
            give(site, "waishengren", identifier, {"letter.jpg": picture((60, 80))})
        site.add(
            "dc",
            *({"識別碼": identifier, "題名": "怪號"} for identifier in AWKWARD),
            {"識別碼": "old", "題名": "鼎", "日期": "西元前1年"},
            {"識別碼": "vague", "題名": "罐", "日期": "時代待訂"},
        )
        yield site


@pytest.mark.parametrize("viewer", [None, CATALOGUER])
def test_a_record_has_its_full_display_fields_and_no_others(site, viewer):
    record = answer(site, "/records/tahr/A001", viewer)
    assert record["fields"] == {"標題": ["年報"], "出版者": ["某社"], "日期-年月日": ["1990-12"]}
    assert record["dublin_core"]["title"] == ["年報"]
    assert "內部備忘" not in str(record)


@pytest.mark.parametrize(
    ("path", "dates"),
    [
        ("tahr/A001", [{"text": "1990-12", "first_day": "1990-12-01", "last_day": "1990-12-31"}]),
        ("dc/old", [{"text": "西元前1年", "first_day": "0000-01-01", "last_day": "0000-12-31"}]),
        ("dc/vague", []),
        ("tahr/A001-001", []),
    ],
)
def test_dates_are_iso_spans_and_empty_when_undated(site, path, dates):
    assert answer(site, f"/records/{path}")["dates"] == dates


def test_any_identifier_has_working_addresses(site):
    results = answer(site, "/search", q="怪號")["results"]
    assert sorted(identifiers(results)) == sorted(AWKWARD)
    for result in results:
        assert answer(site, result["api_url"])["identifier"] == result["identifier"]
        assert answer(site, result["api_url"].replace("/records/", "/children/"))["results"] == []
        assert site.client().get(result["url"]).status_code == 200


@pytest.mark.parametrize("prefix", ["records", "children", "related"])
def test_a_closed_record_answers_like_one_that_never_was(site, prefix):
    absent = refusal(site, f"/{prefix}/waishengren/000009", 404)
    assert refusal(site, f"/{prefix}/waishengren/000003", 404, MEMBER) == absent
    assert refusal(site, f"/{prefix}/tahr/A001-002", 404) == absent
    assert answer(site, f"/{prefix}/waishengren/000003", CATALOGUER)


def test_children_come_in_order_without_the_withheld_and_name_their_parent(site):
    assert identifiers(answer(site, "/children/tahr/A001")["results"]) == ["A001-001", "A001-003"]
    assert answer(site, "/records/tahr/A001-001")["parent"]["title"] == "年報"
    assert answer(site, "/records/tahr/A001")["parent"] is None


def test_a_files_addresses_lead_to_it(site):
    (file,) = answer(site, "/records/waishengren/000001")["files"]
    assert (file["name"], file["caption"], file["pages"]) == ("letter.jpg", "信封", 1)
    with site.client().get(file["url"]) as original, site.client().get(file["thumbnail_url"]) as thumbnail:
        assert (original.mimetype, len(original.data)) == (file["media_type"], file["size"])
        assert thumbnail.mimetype == "image/jpeg"


@pytest.mark.parametrize("prefix", ["/api", "/files"])
def test_addresses_keep_a_path_prefix_even_one_that_looks_like_a_route(site, prefix):
    def read(path):
        return site.client().get(f"/api/v1{path}", base_url=f"http://localhost{prefix}").json

    base = f"http://localhost{prefix}"
    assert read("/search?per_page=1")["next"].startswith(f"{base}/api/v1/search?")
    assert read("/collections/dc")["search_url"] == f"{base}/api/v1/search?collection=dc"
    assert read("/openapi.json")["servers"] == [{"url": base}]
    record = read("/records/waishengren/000001")
    assert record["api_url"] == f"{base}/api/v1/records/waishengren/000001"
    assert record["files"][0]["url"] == f"{base}/files/waishengren/000001/letter.jpg"


def test_restricted_files_are_listed_only_for_those_who_may_open_them(site):
    visitor, member = (answer(site, "/records/waishengren/000002", viewer) for viewer in (None, MEMBER))
    assert (visitor["files"], visitor["files_restricted"]) == ([], True)
    assert (len(member["files"]), member["files_restricted"]) == (1, False)


def test_dublin_core_is_that_of_the_reports_examples(examples_site):
    expected = json.loads(shared_file("examples/union-catalog.json").read_text(encoding="utf-8"))
    served = {
        key: {name: answer(examples_site, f"/records/{key}/{name}")["dublin_core"] for name in records}
        for key, records in expected.items()
    }
    assert served == expected


def test_collections_count_what_the_caller_may_see(site):
    totals = {found["key"]: found["total"] for found in answer(site, "/collections")["collections"]}
    assert list(totals) == list(site.archive.profiles)
    assert (totals["tahr"], totals["waishengren"], totals["council"]) == (3, 2, 0)
    described = answer(site, "/collections/waishengren", CATALOGUER)
    assert described["total"] == answer(site, described["search_url"], CATALOGUER)["total"] == 3


def test_a_collection_describes_its_public_fields_with_marks_and_code_tables(site):
    fields = {field["name"]: field for field in answer(site, "/collections/tahr")["fields"]}
    assert "人權事件" not in fields
    assert fields["藏品單位"]["codes"] == {"values": ["本", "期", "篇"], "closed": True, "spellings": {}}
    marks = ("simple_search", "advanced_search", "brief_display", "full_display", "query_field")
    assert [fields["貢獻者-名稱"][mark] for mark in marks] == [True, True, False, True, "contributor"]
    issues = fields["主題與關鍵字-名稱"]["by_qualifier"]["議題"]
    assert (issues["facet"], len(issues["codes"]["values"])) == ("issue", 30)
    assert refusal(site, "/collections/nowhere", 404)["detail"] == "There is no such collection."
