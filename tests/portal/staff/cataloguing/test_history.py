import pytest

from tests.support.cataloguing import ARTICLE, LETTER, REPORT, is_public, save, staff_form
from tests.support.forms import Form
from tests.support.site import CATALOGUER

LETTER_PATH = "waishengren/000001"


def change_letter(office, cells=None, **flags):
    office.change("waishengren", "000001", cells, index=False, **flags)


def test_a_revision_is_shown_field_by_field_and_restored_as_a_new_one(office):
    office.add("tahr", REPORT, index=False)
    first = office.record("tahr", "A001").values
    save(staff_form(office, "edit/tahr/A001").fill({"標題:0": "年度<i>總</i>報告", "來源資料:0": "轉載"}))
    assert "標題、來源資料" in office.page("/staff/history/tahr/A001", CATALOGUER).text_content()
    assert office.page("/staff/revision/tahr/A001?revision=2", CATALOGUER).xpath("//ins/text()") == [
        "<i>總</i>",
        "轉載",
    ]
    assert "編輯室" in office.page("/staff/revision/tahr/A001?revision=1", CATALOGUER).text_content()
    save(staff_form(office, "restore/tahr/A001?revision=1"))
    record = office.record("tahr", "A001")
    assert (record.values, record.revision) == (first, 3)


@pytest.mark.parametrize("query", ["", "?revision=0", "?revision=x", "?revision=" + "9" * 30])
def test_a_revision_that_does_not_exist_is_not_found(office, query):
    office.add("tahr", REPORT, index=False)
    assert office.client(CATALOGUER).get(f"/staff/restore/tahr/A001{query}").status_code == 404


@pytest.mark.parametrize(
    ("before", "after", "effect"),
    [
        ("不開放", "會員開放", "The record would become visible to everyone."),
        ("會員開放", "完全開放", "The record's files would become open to everyone."),
    ],
)
def test_a_save_that_opens_a_record_waits_for_a_tick(office, before, after, effect):
    office.add("waishengren", LETTER | {"權限-授權狀況": before}, index=False)
    asked = staff_form(office, f"edit/{LETTER_PATH}").fill({"權限-授權狀況:0": after}).again(409).again(409)
    assert effect in asked.page.text_content()
    assert office.record("waishengren", "000001").revision == 1
    save(asked.tick("confirmation"))
    assert office.record("waishengren", "000001").values["權限-授權狀況"] == [after]


def test_a_confirmation_covers_only_what_it_was_shown(office):
    office.add("waishengren", LETTER | {"數位檔連結-檔案名稱": "a.jpg"}, index=False)
    asked = staff_form(office, f"edit/{LETTER_PATH}").fill({"權限-授權狀況:0": "會員開放"}).again(409)
    asked.tick("confirmation").fill({"權限-授權狀況:0": "完全開放"}).again(409)
    assert not is_public(office, LETTER_PATH)


def test_closing_needs_no_confirmation_and_restoring_the_open_revision_does(office):
    office.add("waishengren", LETTER | {"權限-授權狀況": "完全開放"}, index=False)
    save(staff_form(office, f"edit/{LETTER_PATH}").fill({"權限-授權狀況:0": "不開放"}))
    asked = staff_form(office, f"restore/{LETTER_PATH}?revision=1").again(409)
    assert not is_public(office, LETTER_PATH)
    save(asked.tick("confirmation"))
    assert is_public(office, LETTER_PATH)


def test_restoring_never_lifts_a_withholding_and_warns_of_what_it_opens_beneath(office):
    office.add("waishengren", LETTER | {"權限-授權狀況": "完全開放"}, index=False)
    change_letter(office, {"權限-授權狀況": "不開放"}, withheld=True)
    form = staff_form(office, f"restore/{LETTER_PATH}?revision=1")
    assert "Once it is not withheld" in form.page.text_content()
    save(form.tick("confirmation"))
    assert not is_public(office, LETTER_PATH)


def test_a_restore_over_a_newer_edit_is_refused(office):
    office.add("waishengren", LETTER, index=False)
    change_letter(office, {"標題": "二"})
    form = staff_form(office, f"restore/{LETTER_PATH}?revision=1")
    change_letter(office, {"標題": "三"})
    assert "changed this record" in form.again(409).alerts
    assert office.record("waishengren", "000001").values["標題"] == ["三"]


def test_withholding_hides_the_parts_and_lifting_it_says_so(office):
    office.add("tahr", REPORT, ARTICLE, index=False)
    button = Form.at(office.client(CATALOGUER), "/records/tahr/A001", holding="withheld")
    office.change("tahr", "A001", {"標題": "同時改的"}, index=False)
    save(button)
    assert not is_public(office, "tahr/A001-001")
    assert "A001" in office.page("/staff/records/tahr?show=withheld", CATALOGUER).xpath("//td/text()")
    staff_form(office, "edit/tahr/A001").fill({"withheld": []}).again(409)
    asked = staff_form(office, "release/tahr/A001").again(409)
    assert "Its parts (1)" in asked.page.text_content()
    save(asked.tick("confirmation"))
    assert is_public(office, "tahr/A001-001")


def test_a_deletion_is_listed_and_undone_after_a_confirmation(office):
    office.add("tahr", REPORT, index=False)
    save(staff_form(office, "delete/tahr/A001"))
    assert office.page("/staff/records/tahr?show=deleted", CATALOGUER).xpath("//td/a/@href") == [
        "/staff/history/tahr/A001"
    ]
    asked = staff_form(office, "undelete/tahr/A001").again(409)
    assert not is_public(office, "tahr/A001")
    save(asked.tick("confirmation"))
    assert is_public(office, "tahr/A001")


def test_a_deleted_record_can_come_back_withheld(office):
    office.add("tahr", REPORT, index=False)
    office.change("tahr", "A001", deleted=True, index=False)
    save(staff_form(office, "undelete/tahr/A001"), withheld="1")
    record = office.record("tahr", "A001")
    assert (record.deleted, record.withheld) == (False, True)
