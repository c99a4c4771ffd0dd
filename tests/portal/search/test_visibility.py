import pytest

from indexer.access import Role, Viewer
from tests.support.site import ADMIN, CATALOGUER, MEMBER


def letter(identifier, licence, **more):
    return {
        "識別碼": identifier,
        "標題": "家書",
        "主題-主題類別": "個人返鄉",
        "權限-授權狀況": licence,
        **more,
    }


def test_each_viewer_finds_what_the_access_rule_allows(site):
    site.add(
        "waishengren",
        letter("000001", "完全開放"),
        letter("000002", "會員開放"),
        letter("000003", "不開放"),
        letter("000004", ""),
    )
    open_ones, everything = ["000001", "000002"], ["000001", "000002", "000003", "000004"]
    assert site.found("q=家書") == site.found("q=家書", MEMBER) == open_ones
    assert site.found("q=家書", CATALOGUER) == site.found("q=家書", ADMIN) == everything
    assert site.found("q=家書", Viewer("other", Role.CATALOGUER, frozenset({"tahr"}))) == open_ones
    assert site.found("q=000003") == site.found("q=NOT 家書") == []


@pytest.mark.parametrize(
    "change", [{"cells": {"權限-授權狀況": "不開放"}}, {"withheld": True}, {"deleted": True}]
)
def test_a_record_that_was_just_closed_is_gone_while_the_index_is_behind(site, change):
    site.add(
        "waishengren", letter("000001", "完全開放"), letter("000002", "完全開放", **{"涵蓋範圍-地點": "綠島"})
    )
    site.change("waishengren", "000002", index=False, **change)
    results = site.search("q=家書").results()
    assert (results.total, [record.identifier for record in results.records]) == (1, ["000001"])
    assert results.facets["place"].values == []
    assert "not searchable yet" in str(results.notices[0])


def test_a_closed_records_spelling_never_labels_a_public_facet_value(site):
    closed = (letter(f"00000{number}", "不開放", **{"貢獻者-名稱": "陳臺生"}) for number in (2, 3))
    site.add("waishengren", letter("000001", "完全開放", **{"貢獻者-名稱": "陳台生"}), *closed)
    assert [value.value for value in site.search().results().facets["person"].values] == ["陳台生"]


def test_a_closed_record_answers_like_one_that_does_not_exist(site):
    site.add("waishengren", letter("000001", "不開放"), index=False)
    closed, absent = (site.client().get(f"/records/waishengren/{name}") for name in ("000001", "000009"))
    assert (closed.status_code, closed.text) == (404, absent.text)
    answer = site.client(ADMIN).get("/records/waishengren/000001")
    assert (answer.status_code, answer.headers["Cache-Control"]) == (200, "private, no-store")
