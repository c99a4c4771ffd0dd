import pytest

from indexer.media.holdings import holdings_of
from tests.support.cataloguing import LETTER, REPORT, TYPED_LETTER, TYPED_REPORT, save, staff_form
from tests.support.media import pdf, picture
from tests.support.office import open_office
from tests.support.site import CATALOGUER

RED, BLUE = picture((20, 20), "red"), picture((20, 20), "blue")


def held(office, collection, identifier):
    """The record's files by name, as they download; None for one that is missing."""
    record = office.record(collection, identifier)
    found = {}
    for file in holdings_of(office.archive, [record])[record.id].files:
        with office.client(CATALOGUER).get(f"/files/{collection}/{identifier}/{file.name}") as response:
            found[file.name] = response.data if response.status_code == 200 else None
    return found


def test_uploads_survive_failed_saves_and_are_named_by_the_rule(office):
    form = staff_form(office, "new/waishengren").fill(TYPED_LETTER | {"標題:0": "", "識別碼:0": "7"})
    form = (
        form.choose({"信封.JPG": RED}).again(400).choose({"../../信紙": BLUE}).again(200, add="貢獻者-角色:0")
    )
    save(form.fill({"標題:0": "家書"}))
    assert held(office, "waishengren", "000007") == {"000007_A_001.jpg": RED, "000007_A_002.jpg": BLUE}
    values = office.record("waishengren", "000007").values
    assert values["數位檔連結-檔案格式"] == ["image/jpeg"] * 2
    assert values["數位檔連結-檔案大小"] == [f"{len(content):,}Bytes" for content in (RED, BLUE)]


@pytest.mark.parametrize("listed", ["", "A001.pdf"])
def test_an_upload_fills_the_required_file_name(office, listed):
    content = pdf("page")
    typed = TYPED_REPORT | {"資源類型:0": "人權報告書", "數位檔連結-檔案名稱:0": listed}
    save(staff_form(office, "new/tahr").fill(typed).choose({"scan.pdf": content}))
    assert held(office, "tahr", "A001") == {"A001.pdf": content}


def test_a_missing_file_is_supplied_under_its_imported_name(office):
    office.add("waishengren", LETTER | {"數位檔連結-檔案名稱": "J5_001(~002).jpg"}, index=False)
    save(staff_form(office, "edit/waishengren/000001").choose({"j5_002.JPG": RED}))
    assert held(office, "waishengren", "000001") == {"J5_001.jpg": None, "J5_002.jpg": RED}


def test_a_name_that_only_an_old_revision_holds_is_not_given_again(office):
    office.add("dc", {"識別碼": "x", "題名": "題"}, index=False)
    save(staff_form(office, "edit/dc/x").choose({"a.jpg": RED}))
    save(staff_form(office, "edit/dc/x").fill({"檔案名稱:0": ""}).choose({"x_001.jpg": BLUE}))
    assert held(office, "dc", "x") == {"x_002.jpg": BLUE}
    asked = staff_form(office, "restore/dc/x?revision=2").again(409)
    assert "again be open to everyone: x_001.jpg" in asked.page.text_content()
    save(asked.tick("confirmation"))
    assert held(office, "dc", "x") == {"x_001.jpg": RED}


def test_an_empty_or_oversized_file_is_named_and_the_others_are_kept(tmp_path):
    with open_office(tmp_path, file_size_limit=len(RED)) as office:
        office.add("tahr", REPORT, index=False)
        files = {"empty.jpg": b"", "good.jpg": RED, "large.jpg": RED * 2}
        back = staff_form(office, "edit/tahr/A001").choose(files).again(400)
        assert "empty.jpg was not attached" in back.alerts
        assert "large.jpg was not attached" in back.alerts
        save(back)
        assert held(office, "tahr", "A001") == {"A001.pdf": None, "A001_002.jpg": RED}


def test_an_upload_cannot_be_claimed_for_another_collection(office):
    ticket = staff_form(office, "new/waishengren").choose({"a.jpg": RED}).again(400).data["upload"]
    form = staff_form(office, "new/dc").fill({"識別碼:0": "x", "題名:0": "題"})
    form.data["upload"] = ticket
    assert "no longer known" in form.again(400).alerts
