import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from indexer.access import OPERATOR, Role, Viewer
from tests.support.cataloguing import ARTICLE, LETTER, REPORT, TYPED_LETTER, TYPED_REPORT, save, staff_form
from tests.support.office import open_office
from tests.support.site import CATALOGUER, MEMBER

COLLEAGUE = Viewer("colleague", Role.CATALOGUER)
FILE = {"數位檔連結-檔案名稱:0": "x.pdf"}


def send_together(forms):
    start = threading.Barrier(len(forms))

    def send(form):
        start.wait()
        return form.send().status_code

    with ThreadPoolExecutor(len(forms)) as pool:
        return sorted(pool.map(send, forms))


def test_the_next_identifier_is_proposed_and_a_deleted_one_is_not_given_again(office):
    office.add("waishengren", LETTER, LETTER | {"識別碼": "000041"}, index=False)
    office.change("waishengren", "000041", deleted=True, index=False)
    form = staff_form(office, "new/waishengren").fill(TYPED_LETTER)
    assert form.data["識別碼:0"] == "000042"
    refused = form.fill({"識別碼:0": "41"}).again(409)
    assert all(words in refused.alerts for words in ("000041 is already in use", "Deleted", "is 000042"))


def test_a_proposal_that_depends_on_the_kind_comes_once_that_is_chosen(office):
    form = staff_form(office, "new/tahr")
    assert form.again(200, propose="1").data["識別碼:0"] == ""
    assert form.fill({"資源類型:0": "電子報"}).again(200, propose="1").data["識別碼:0"] == "B001"


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_people_saving_at_once_never_share_an_identifier_or_lose_an_edit(tmp_path, request, database):
    url = request.getfixturevalue("postgres_url") if database == "postgresql" else None
    with open_office(tmp_path, database_url=url) as office:
        forms = [staff_form(office, "new/waishengren").fill(TYPED_LETTER) for _ in range(3)]
        assert send_together(forms) == [303, 409, 409]
        assert send_together([form.fill({"識別碼:0": ""}) for form in forms]) == [303] * 3
        assert len(list(office.archive.catalogue.scan(OPERATOR))) == 4
        edits = [staff_form(office, "edit/waishengren/000004").fill({"標題:0": title}) for title in "甲乙丙"]
        assert send_together(edits) == [303, 409, 409]
        for path in ("", "/records/waishengren?from=%00", "/attention/waishengren"):
            assert "000004" in office.page(f"/staff{path}", CATALOGUER).text_content()


def test_adding_a_part_fills_in_its_number_kind_and_parent(office):
    office.add("tahr", REPORT, ARTICLE, index=False)
    response = save(staff_form(office, "new/tahr?parent=A001").fill(TYPED_REPORT | FILE), another="1")
    values = office.record("tahr", "A001-002").values
    assert (values["藏品單位"], values["關聯-連結"], values["關聯-名稱"]) == (["篇"], ["A001"], ["年度報告"])
    assert staff_form(office, response.location.removeprefix("/staff/")).data["識別碼:0"] == "A001-003"


@pytest.mark.parametrize(
    ("typed", "title"),
    [
        ({"關聯-連結:0": "A001"}, "年度報告"),
        ({"識別碼:0": "A001-001"}, "年度報告"),
        ({"關聯-連結:0": "A001", "關聯-名稱:0": "自己寫的"}, "自己寫的"),
    ],
)
def test_saving_fills_in_a_blank_parent_title(office, typed, title):
    office.add("tahr", REPORT, index=False)
    kind = {"資源類型:0": "人權報告書", "藏品單位:0": "篇"}
    save(staff_form(office, "new/tahr").fill(TYPED_REPORT | FILE | kind | typed))
    assert office.record("tahr", "A001-001").values["關聯-名稱"] == [title]


def test_only_staff_see_who_created_and_last_changed_a_record(office):
    save(staff_form(office, "new/waishengren").fill(TYPED_LETTER))
    save(staff_form(office, "edit/waishengren/000001", COLLEAGUE).fill({"標題:0": "改過"}))
    page = office.page("/records/waishengren/000001", CATALOGUER)
    assert [cell.text.strip() for cell in page.xpath("//dd[time]")] == ["cataloguer", "colleague"]
    assert "colleague" not in office.client(MEMBER).get("/records/waishengren/000001").text


def test_a_stale_save_shows_both_and_the_next_one_loses_neither(office):
    office.add("tahr", REPORT, index=False)
    mine = staff_form(office, "edit/tahr/A001").fill({"標題:0": "我的標題", "來源資料:0": "我的來源"})
    theirs = staff_form(office, "edit/tahr/A001", COLLEAGUE).fill(
        {"標題:0": "他的標題", "出版者:0": "他的社"}
    )
    save(theirs.tick("withheld"))
    back = mine.again(409)
    assert "colleague changed this record" in back.alerts
    [contested] = back.page.xpath("//tr[th/span[@class='badge']]")
    assert [cell.text_content() for cell in contested.xpath("td")] == ["他的標題", "我的標題"]
    assert office.record("tahr", "A001").values["標題"] == ["他的標題"]
    save(back)
    record = office.record("tahr", "A001")
    assert [record.values[column] for column in ("標題", "來源資料", "出版者")] == [
        ["我的標題"],
        ["我的來源"],
        ["他的社"],
    ]
    assert record.withheld


def test_a_save_onto_a_deleted_record_is_refused_and_keeps_the_typing(office):
    office.add("tahr", REPORT, index=False)
    form = staff_form(office, "edit/tahr/A001").fill({"標題:0": "我的標題"})
    office.change("tahr", "A001", deleted=True, index=False)
    assert form.again(409).data["標題:0"] == "我的標題"
    assert office.record("tahr", "A001").deleted


def test_with_the_engine_down_a_save_succeeds_and_the_home_page_says_search_is_behind(office):
    assert not office.page("/staff", CATALOGUER).find_class("warning")
    save(staff_form(office, "new/waishengren").fill(TYPED_LETTER))
    assert "not searchable yet" in office.page("/staff?lang=en", CATALOGUER).text_content()


def test_a_saved_record_is_searchable_at_once(site):
    site.add("waishengren", LETTER)
    save(staff_form(site, "new/waishengren").fill(TYPED_LETTER))
    assert site.found("q=高雄") == ["000002"]


def test_the_home_page_asks_for_a_reindex_after_a_profile_changes(site):
    folder = site.archive.settings.home / "profiles"
    folder.mkdir()
    (folder / "maps.yaml").write_text("extends: dc\nname: {zh: 地圖, en: Maps}\n", encoding="utf-8")
    site.add("maps", {"識別碼": "1", "題名": "圖"})
    assert "diancang reindex" not in site.page("/staff", CATALOGUER).text_content()
    with (folder / "maps.yaml").open("a", encoding="utf-8") as file:
        file.write("fields:\n  比例尺: {en: Scale, marks: ○▲}\n")
    assert "diancang reindex" in site.page("/staff", CATALOGUER).text_content()
    assert "比例尺:0" in staff_form(site, "edit/maps/1").data
