import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, served


@pytest.fixture(scope="module")
def address(sample_site):
    with served(sample_site.app) as url:
        yield url


@pytest.mark.parametrize("scripts", [True, False], ids=["with scripts", "without scripts"])
def test_a_reader_searches_ticks_a_facet_refines_and_opens_a_record(browser, address, scripts):
    with browser.new_context(java_script_enabled=scripts) as context:
        page = context.new_page()
        page.goto(address)
        page.locator("[name=q]").fill("人權")
        page.keyboard.press("Enter")
        page.locator("#facet-issue").get_by_role("link", name="司法人權").click()
        expect(page.locator(".hit")).to_have_count(5)

        page.get_by_role("link", name="以進階查詢修改").click()
        page.get_by_label("第 2 列的欄位").select_option("title")
        page.get_by_label("第 2 列的查詢詞").fill("掃黑")
        page.keyboard.press("Enter")
        expect(page.locator("[name=q]").first).to_have_value("人權 AND title:掃黑")
        expect(page.locator(".hit")).to_have_count(1)

        page.locator(".hit-title a").click()
        expect(page.locator("h1")).to_have_text("「掃黑與人權」座談會")


def test_choosing_a_collection_offers_its_own_fields(page, address):
    page.goto(f"{address}/advanced")
    field = page.get_by_label("第 1 列的欄位")
    expect(field.locator("[value=ancestry]")).to_have_count(1)
    field.select_option("creator")
    page.locator("[name=collection]").select_option("council")
    expect(field.locator("[value=ancestry]")).to_have_count(0)
    expect(field.locator(":checked")).to_have_text("產生者")


def test_on_a_phone_the_facets_are_in_a_drawer(page, address):
    page.set_viewport_size(PHONE)
    page.goto(f"{address}/search")
    expect(page.locator("#facet-issue")).to_be_hidden()
    page.get_by_text("縮小範圍").click()
    page.locator("#facet-unit").get_by_role("link", name="篇").click()
    expect(page.locator(".hit")).to_have_count(3)
