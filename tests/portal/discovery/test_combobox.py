from playwright.sync_api import expect

from tests.support.accessibility import barriers
from tests.support.browser import served


def test_a_reader_picks_a_suggestion_by_keyboard_or_by_mouse(site, page):
    site.add("dc", {"識別碼": "1", "題名": "<s>返鄉</s>傳單", "關鍵字": "返鄉運動"})
    with served(site.app) as address:
        page.goto(address)
        box, options = page.get_by_role("combobox"), page.get_by_role("option")
        box.fill("返乡")
        expect(options).to_have_text(["返鄉運動主題", "<s>返鄉</s>傳單題名"])
        box.press("Escape")
        expect(box).to_have_attribute("aria-expanded", "false")
        expect(box).to_have_value("返乡")

        box.press("ArrowDown")
        expect(options).to_have_count(2)
        box.press("ArrowUp")
        box.press("ArrowUp")
        expect(box).to_have_attribute("aria-activedescendant", options.first.get_attribute("id"))
        assert barriers(page) == []
        box.press("Enter")
        expect(page.locator(".hit")).to_have_count(1)
        expect(box).to_have_value("返鄉運動")

        box.fill("傳單")
        options.first.click()
        expect(page.locator(".hit-title mark")).to_have_count(1)
