import pytest
from playwright.sync_api import expect

from tests.support.accessibility import barriers
from tests.support.browser import DESKTOP, PHONE, served

COLOUR_SHOWN = """video => {
  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  pen.drawImage(video, 0, 0, 1, 1);
  const [red, , blue] = pen.getImageData(0, 0, 1, 1).data;
  return red > 200 ? "red" : blue > 200 ? "blue" : "other";
}"""
PLAYED_PAST = """(player, seconds) => new Promise((done, fail) => {
  player.ontimeupdate = () => player.currentTime > seconds && done(player.currentTime);
  setTimeout(() => fail(new Error(`stuck at ${player.currentTime}: ${player.error?.message}`)), 30000);
})"""


@pytest.fixture(scope="module")
def address(room):
    with served(room.app) as url:
        yield url


def test_a_visitor_plays_a_wmv_and_jumps_to_a_time_in_its_description(page, address):
    page.goto(f"{address}/records/waishengren/interview")
    video = page.locator("video")
    page.get_by_role("link", name="00:00:00-00:00:09").click()
    video.evaluate(PLAYED_PAST, 0.2)
    video.evaluate("video => video.pause()")
    assert video.evaluate(COLOUR_SHOWN) == "red"
    page.get_by_role("link", name="00:00:09-00:00:12").press("Enter")
    assert video.evaluate("video => video.currentTime") >= 9
    video.evaluate(PLAYED_PAST, 9.3)
    assert video.evaluate(COLOUR_SHOWN) == "blue"
    assert video.evaluate("video => video.webkitAudioDecodedByteCount") > 0
    page.locator("audio").evaluate("audio => audio.play()")
    assert page.locator("audio").evaluate(PLAYED_PAST, 0.2) > 0.2


def test_a_visitor_zooms_pans_rotates_and_turns_pages_by_keyboard(page, address):
    page.goto(f"{address}/view/waishengren/letter#page")
    image, stage = page.locator(".sheet img"), page.locator(".stage")
    fitted = image.bounding_box()
    for key in "+++":
        page.keyboard.press(key)
    assert image.bounding_box()["width"] == pytest.approx(fitted["width"] * 1.5**3, rel=0.02)
    expect(image).to_have_js_property("naturalWidth", 1800)
    scrolled = stage.evaluate("stage => stage.scrollTop")
    stage.hover()
    page.mouse.down()
    page.mouse.move(400, 200)
    page.mouse.up()
    assert 0 < scrolled < stage.evaluate("stage => stage.scrollTop")
    page.get_by_role("button", name="旋轉").press("Enter")
    assert image.bounding_box()["width"] > image.bounding_box()["height"]
    page.keyboard.press("ArrowRight")
    expect(page.locator("figcaption")).to_contain_text("信件內文，第 1 頁")


def test_a_visitor_reads_the_diary_without_javascript(browser, address):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{address}/records/waishengren/diary")
        page.get_by_role("link", name="逐頁閱覽").click()
        page.get_by_role("spinbutton").fill("186")
        page.get_by_role("button", name="前往").click()
        page.get_by_role("link", name="下一頁").click()
        expect(page.locator("figcaption")).to_have_text("W_187.jpg")
        expect(page.locator(".sheet img")).to_be_visible()


@pytest.mark.parametrize("size", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_players_page_matches_and_long_overviews_meet_wcag_and_fit_the_screen(page, address, size):
    page.set_viewport_size(size)
    for path in (
        "/records/waishengren/interview",
        "/view/waishengren/letter?page=5&q=臺灣",
        "/overview/waishengren/diary?sheet=4",
        "/search?q=臺灣&in_files=1",
    ):
        page.goto(address + path)
        assert barriers(page) == [], path
