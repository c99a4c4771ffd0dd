import pytest
from playwright.sync_api import expect

from portal.accounts.register import Register
from tests.support.accessibility import barriers
from tests.support.browser import DESKTOP, PHONE, served
from tests.support.cataloguing import LETTER, ODD, REPORT
from tests.support.media import pdf
from tests.support.office import PASSWORD


@pytest.fixture
def address(office, quick_hashes):
    Register(office.archive).add("小美", PASSWORD, "admin")
    with served(office.app) as address:
        yield address


@pytest.fixture
def plain_page(browser):
    with browser.new_context(viewport=DESKTOP, java_script_enabled=False) as context:
        yield context.new_page()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def sign_in_at(page, url):
    page.goto(url)
    page.get_by_label("帳號名稱").fill("小美")
    page.get_by_label("密碼").fill(PASSWORD)
    press(page, "登入")


def test_a_cataloguer_signs_in_and_catalogues_a_report_with_no_javascript(office, address, plain_page):
    page = plain_page
    sign_in_at(page, f"{address}/staff/new/tahr")
    page.get_by_label("資源類型").select_option("人權報告書")
    page.get_by_label("標題").fill("年度報告")
    page.get_by_role("group", name="創作者 1").get_by_label("名稱").fill("編輯室")
    page.get_by_label("上傳檔案").set_input_files({"name": "掃描.pdf", "mimeType": "", "buffer": pdf("page")})
    press(page, "再加一筆創作者")
    second = page.get_by_role("group", name="創作者 2")
    expect(second.get_by_label("角色")).to_be_focused()
    expect(second.get_by_label("自行填寫")).to_be_hidden()
    second.get_by_label("角色").select_option("其他")
    second.get_by_label("自行填寫").fill("主持人")
    second.get_by_label("名稱").fill("甲")
    page.get_by_label("司法人權").check()
    page.get_by_label("內容描述").fill("第一行\n第二行")
    page.get_by_label("年月日").fill("1990")
    press(page, "儲存")
    page.get_by_role("alert").get_by_role("link", name="出版者").click()
    page.keyboard.type("出版社")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("年度報告")
    record = office.record("tahr", "A001")
    assert (record.created_by, record.values["數位檔連結-檔案名稱"]) == ("小美", ["A001.pdf"])
    assert (record.values["創作者-角色"], record.values["主題與關鍵字-名稱"]) == (
        ["", "主持人"],
        ["司法人權"],
    )


def test_chromium_sends_odd_values_back_unchanged(office, address, plain_page):
    with office.archive.catalogue.writing("test") as writer:
        writer.create(office.archive.profiles["tahr"], ODD["tahr"])
    sign_in_at(plain_page, f"{address}/staff/edit/tahr/A009")
    press(plain_page, "儲存")
    expect(plain_page.get_by_text("內容沒有變動")).to_be_visible()


def test_typing_outlives_a_sign_in_that_ended(office, address, plain_page):
    office.add("tahr", REPORT, index=False)
    page = plain_page
    sign_in_at(page, f"{address}/staff/edit/tahr/A001")
    page.get_by_label("標題").fill("寫了很久")
    page.context.clear_cookies()
    press(page, "儲存")
    expect(page.get_by_role("heading", level=1)).to_have_text("您目前未登入")
    sign_in_at(page.context.new_page(), f"{address}/sign-in")
    page.reload()
    press(page, "儲存")
    assert office.record("tahr", "A001").values["標題"] == ["寫了很久"]


def test_refusals_and_confirmations_are_accessible_and_fit_a_phone(office, address, page):
    def check():
        for viewport in (PHONE, DESKTOP):
            page.set_viewport_size(viewport)
            assert barriers(page) == []

    office.add("waishengren", LETTER, index=False)
    sign_in_at(page, f"{address}/staff/edit/waishengren/000001")
    office.change("waishengren", "000001", {"標題": "別人的標題"}, index=False)
    page.get_by_label("授權狀況").select_option("完全開放")
    page.get_by_label("摘要").fill("")
    press(page, "儲存")
    expect(page.get_by_role("cell", name="別人的標題")).to_be_visible()
    check()
    press(page, "儲存")
    expect(page.get_by_label("摘要")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("摘要").fill("新的摘要")
    press(page, "儲存")
    check()
    page.get_by_label("我已確認可以開放").check()
    press(page, "儲存")
    expect(page.get_by_role("heading", level=1)).to_have_text("別人的標題")
    press(page, "設為暫不公開")
    press(page, "登出")
    assert page.goto(f"{address}/records/waishengren/000001").status == 404
