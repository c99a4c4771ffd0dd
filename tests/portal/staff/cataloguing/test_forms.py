from urllib.parse import quote

import pytest

from indexer.access import OPERATOR
from indexer.importing import ImportOptions, import_files
from indexer.shipped import MAPPINGS
from tests.support.cataloguing import LETTER, ODD, REPORT, TYPED_LETTER, save, staff_form
from tests.support.shared import shared_file
from tests.support.site import FIVE


def edit_form(office, record):
    return staff_form(office, f"edit/{record.collection}/{quote(record.identifier, safe='')}")


@pytest.mark.parametrize("source", ["sample", "examples"])
def test_a_form_gives_back_every_record_as_it_was(office, source):
    for key in FIVE:
        path = (
            MAPPINGS / "sample" / f"{key}.csv" if source == "sample" else shared_file(f"examples/{key}.csv")
        )
        import_files(office.archive, office.archive.profiles[key], [path], ImportOptions())
    records = list(office.archive.catalogue.scan(OPERATOR))
    assert len(records) >= 23
    for record in records:
        save(edit_form(office, record))
    assert list(office.archive.catalogue.scan(OPERATOR)) == records


@pytest.mark.parametrize("key", ODD)
def test_an_untouched_form_leaves_odd_values_alone(office, key):
    with office.archive.catalogue.writing("test") as writer:
        record = writer.create(office.archive.profiles[key], ODD[key])
    save(edit_form(office, record))
    save(edit_form(office, record).tick("withheld"))
    after = office.record(key, record.identifier)
    assert (after.revision, after.withheld, after.values) == (2, True, ODD[key])


def test_editing_one_field_changes_no_other(office):
    office.add("tahr", REPORT | {"語言": "國語\n英文"}, index=False)
    before = office.record("tahr", "A001").values
    save(staff_form(office, "edit/tahr/A001").fill({"標題:0": " 新標題 ", "識別碼:0": "A777"}))
    assert office.record("tahr", "A001").values == before | {"標題": ["新標題"]}


def test_a_new_form_shows_marks_defaults_help_and_the_thirty_issues(office):
    form = staff_form(office, "new/tahr")
    assert len(form.page.xpath("//input[@type='checkbox'][@name='主題與關鍵字-名稱:0']")) == 30
    assert form.data["典藏單位:0"] == "台灣人權促進會"
    assert "full-width dash" in form.page.text_content()
    marked = {mark.getparent().text.strip() for mark in form.page.find_class("required")}
    assert {"Title", "Creator", "Publisher"} <= marked
    assert "Contributor" not in marked
    assert not form.page.xpath("//*[@name='資源類型:0:other']")


def test_ticks_keep_their_order_and_spelling_and_new_ones_follow(office):
    office.add("tahr", REPORT, index=False)
    form = staff_form(office, "edit/tahr/A001")
    assert form.data.getlist("主題與關鍵字-名稱:0") == ["生存/勞動權", "司法人權"]
    save(
        form.fill(
            {"主題與關鍵字-名稱:0": ["平等權", "生存/勞動權", "司法人權"], "語言:0:other": "客語、日文"}
        )
    )
    values = office.record("tahr", "A001").values
    assert values["主題與關鍵字-名稱"] == ["司法人權、生存/勞動權、平等權", "解嚴"]
    assert values["語言"] == ["客語、日文"]


@pytest.mark.parametrize(
    ("chosen", "written", "stored"),
    [("其他", "口譯", "口譯"), ("其他", " ", "其他"), ("提供者", "受訪者", "提供者")],
)
def test_free_text_counts_only_under_other(office, chosen, written, stored):
    office.add("waishengren", LETTER, index=False)
    form = staff_form(office, "edit/waishengren/000001")
    assert (form.data["貢獻者-角色:0"], form.data["貢獻者-角色:0:other"]) == ("其他", "受訪者")
    save(form.fill({"貢獻者-角色:0": chosen, "貢獻者-角色:0:other": written}))
    assert office.record("waishengren", "000001").values["貢獻者-角色"] == [stored]


def test_rows_are_added_and_removed_with_their_cells_together(office):
    form = staff_form(office, "new/waishengren").fill(TYPED_LETTER)
    for _ in range(4):
        form = form.again(200, add="貢獻者-角色:0")
    form.fill({"貢獻者-角色:1": "提供者", "貢獻者-名稱:1": "刪我", "貢獻者-角色:3": "拍攝者"})
    form.fill({"貢獻者-名稱:3": "丙\n丁", "貢獻者-角色:4": "原件作者"})
    form = form.again(200, remove="貢獻者-角色:1")
    assert office.archive.catalogue.is_empty()
    save(form)
    values = office.record("waishengren", "000001").values
    assert (values["貢獻者-角色"], values["貢獻者-名稱"]) == (["", "拍攝者"], ["乙", "丙、丁"])


def test_a_long_text_that_repeats_gets_another_box(office):
    form = staff_form(office, "new/dc").fill({"識別碼:0": "x", "題名:0": "題", "描述:0": "一\r\n二"})
    form = form.again(200, add="描述:0")
    assert form.data.getlist("描述:0") == ["一\r\n二", ""]
    save(form.fill({"描述:0": ["一\r\n二", "三"]}))
    assert office.record("dc", "x").values["描述"] == ["一\n二", "三"]


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"標題:0": ""}, "must be filled in"),
        ({"涵蓋範圍-時間-日期:0": "1990-02-30"}, "Coverage"),
        ({"權限-授權狀況:0": "開放"}, "not in the code table"),
        ({"識別碼:0": "1\0"}, "U+0000"),
        ({"csrf_token": "stale"}, "expired"),
    ],
)
def test_a_failed_save_names_the_cause_and_keeps_all_that_was_typed(office, wrong, named):
    form = staff_form(office, "new/waishengren").fill(
        TYPED_LETTER | {"相關資料:0": " <b>\r\n\r\n字 "} | wrong
    )
    back = form.tick("withheld").again(400)
    assert named in back.alerts
    assert office.archive.catalogue.is_empty()
    for name in TYPED_LETTER.keys() | {"相關資料:0", "withheld"}:
        assert back.data.getlist(name) == form.data.getlist(name)
