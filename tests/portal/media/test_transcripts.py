import pytest

from indexer.access import Role, Viewer
from indexer.media.attaching import attach_folder
from indexer.media.folder import SourceFolder
from indexer.media.queue import convert_waiting, requeue
from tests.support.accessibility import barriers
from tests.support.browser import DESKTOP, PHONE, served
from tests.support.media import give, pdf, recording
from tests.support.site import CATALOGUER, MEMBER, open_site
from tests.support.speech import Script, transcribe

LINES = {
    1: "那一年冬天特別冷，半夜有人來敲門，",
    5.5: "把我的哥哥帶走了。",
    12: "他叫陳火土。",
    15: "後來送到綠島。",
}
SUBTITLES = "1\n00:00:03,200 --> 00:00:05,000\n受訪者親口訂正的話\n".encode()


@pytest.fixture(scope="module")
def site(engine_url, tmp_path_factory):
    with open_site(engine_url, tmp_path_factory.mktemp("home"), ocr=False) as site:
        site.app.config["WTF_CSRF_ENABLED"] = False
        interview(site, "heard", 20)
        yield site


def interview(site, identifier, seconds, licence="完全開放", names="a.wma", lines=LINES):
    cells = {"識別碼": identifier, "標題": "訪談", "數位檔連結-檔案名稱": names, "權限-授權狀況": licence}
    site.add("waishengren", cells)
    give(site, "waishengren", identifier, {"a.wma": recording(seconds, video=None)})
    transcribe(site.archive, Script(lines))
    site.archive.index.catch_up()


def finds(site, q, identifier, *viewer):
    return identifier in site.found({"q": q, "in_files": "1"}, *viewer)


def match(site, q, identifier):
    found = site.client().get("/api/v1/search", query_string={"q": q, "in_files": 1}).json["results"]
    return next(result for result in found if result["identifier"] == identifier)["file_matches"][0]


def save(site, address, viewer=CATALOGUER, **form):
    return site.client(viewer).post(f"/staff/text/{address}", data=form)


def test_a_hit_names_the_second_at_which_the_word_is_said_even_over_two_passages(site):
    found = match(site, "敲門把我", "heard")
    assert (found["seconds"], found["page"], found["machine_read"]) == (4, None, True)
    page = site.page(found["url"].partition("#")[0])
    assert page.xpath("//audio/@src")[0].endswith("#t=4")
    assert page.xpath("//details[@class='transcript']//mark/text()") == ["敲門，", "把我"]
    assert "heard" not in site.found("q=敲門")
    assert "00:00:16" in site.page("/search?q=绿岛&in_files=1").text_content()


def test_captions_say_that_a_machine_made_them(site):
    captions = site.client().get("/captions/waishengren/heard/a.wma?lang=en")
    assert captions.mimetype == "text/vtt"
    assert "NOTE Transcribed by machine" in captions.text
    assert "00:00:12.000 --> 00:00:13.500\n他叫陳火土。" in captions.text


def test_what_is_said_follows_the_files_access_rule(site):
    interview(site, "members", 21, "會員開放", lines={1: "只給會員聽的話。"})
    for url in ("/captions/waishengren/members/a.wma", "/records/waishengren/members?q=只給&in_files=1"):
        assert "會員聽的話" not in site.client().get(url).text
        assert "會員聽的話" in site.client(MEMBER).get(url).text
    assert (finds(site, "只給", "members"), finds(site, "只給", "members", MEMBER)) == (False, True)


def test_subtitles_beside_a_recording_win_over_the_machine(site, tmp_path):
    interview(site, "beside", 22)
    (tmp_path / "A.SRT").write_bytes(b"Not subtitles")
    profile = site.archive.profile("waishengren")
    (problem,) = attach_folder(site.archive, profile, ["beside"], SourceFolder(tmp_path)).problems
    assert "WebVTT or SRT" in str(problem)
    (tmp_path / "A.SRT").write_bytes(SUBTITLES)
    assert not attach_folder(site.archive, profile, ["beside"], SourceFolder(tmp_path)).problems
    give(site, "waishengren", "beside", {})
    found = match(site, "親口訂正", "beside")
    assert (found["seconds"], found["machine_read"], finds(site, "綠島", "beside")) == (3, False, False)


def test_subtitles_that_a_record_names_count_only_while_it_does(site):
    interview(site, "named", 23, names="a.wma\na.srt")
    give(site, "waishengren", "named", {"a.srt": b"Not subtitles"})
    assert "WebVTT or SRT" in site.client(CATALOGUER).get("/records/waishengren/named?lang=en").text
    give(site, "waishengren", "named", {"a.srt": SUBTITLES})
    assert (finds(site, "親口", "named"), finds(site, "綠島", "named")) == (True, False)
    site.change("waishengren", "named", {"數位檔連結-檔案名稱": "a.wma"})
    assert (finds(site, "親口", "named"), finds(site, "綠島", "named")) == (False, True)


def test_listed_subtitles_download_as_staff_have_left_them(site):
    original = "1\n0:01,000 --> 0:02,000\n告密的是甲\n\n2\n0:03,000 --> 0:04,000\n鄰居乙也在\n".encode()
    interview(site, "listed", 9, names="a.wma\na.srt")
    give(site, "waishengren", "listed", {"a.srt": original})
    site.add("dc", {"識別碼": "alone", "題名": "逐字稿", "檔案名稱": "稿.txt"})
    give(site, "dc", "alone", {"稿.txt": original})

    def download(address="waishengren/listed/a.srt", *viewer, **headers):
        return site.client(*viewer).get(f"/files/{address}", headers=headers, buffered=True)

    whole = download()
    assert whole.data == original
    save(site, "waishengren/listed/a.wma?part=3000", text="鄰居也在", revision=0)
    assert "甲" in download().text and "乙" not in download().text
    site.client(CATALOGUER).post("/staff/transcript/waishengren/listed/a.wma", data={"part": 1000})
    again = download(**{"If-None-Match": whole.headers["ETag"]})
    for answer in (download(), download("dc/alone/稿.txt", MEMBER), again):
        assert answer.text == "WEBVTT\n\n00:00:03.000 --> 00:00:04.000\n鄰居也在\n"
        assert answer.headers["Content-Disposition"].endswith(".vtt")
    assert download("waishengren/listed/a.srt", CATALOGUER).data == original


def test_staff_correct_hide_and_restore_a_passage(site):
    interview(site, "mended", 24)
    passage = "waishengren/mended/a.wma?part=15000"
    assert save(site, passage, MEMBER, text="竄改").status_code == 403
    assert save(site, passage, text="後來他被送到火燒島。", revision=0).status_code == 303
    found = match(site, "送到火燒島", "mended")
    assert (found["seconds"], found["machine_read"], finds(site, "「綠島」", "mended")) == (15, False, False)
    late = save(site, passage, text="慢了一步", revision=0)
    assert late.status_code == 409 and "慢了一步" in late.text
    site.client(CATALOGUER).post(
        "/staff/transcript/waishengren/mended/a.wma", data={"part": [12_000, 15_000]}
    )
    for url in ("/captions/waishengren/mended/a.wma", "/records/waishengren/mended"):
        assert "哥哥" in (shown := site.client().get(url).text) and "火" not in shown
    assert not finds(site, "陳火土 OR 火燒島", "mended")
    save(site, passage, restore=0, revision=2)
    assert finds(site, "「綠島」", "mended")
    assert "火燒島" in site.client(CATALOGUER).get(f"/staff/text/{passage}").text


def test_a_pages_correction_outlasts_conversion_and_needs_every_collection_that_shares_it(site):
    letter = pdf("告密者是林某人", "第二頁的文字")
    site.add("dc", {"識別碼": "page", "題名": "信", "檔案名稱": "a.pdf"})
    site.add("tahr", {"識別碼": "twin", "標題": "信", "數位檔連結-檔案名稱": "a.pdf"})
    give(site, "dc", "page", {"a.pdf": letter})
    give(site, "tahr", "twin", {"a.pdf": letter})
    limited = Viewer("limited", Role.CATALOGUER, frozenset({"dc"}))
    assert save(site, "dc/page/a.pdf?part=1", limited, text="改").status_code == 403
    save(site, "dc/page/a.pdf?part=1", text="告密者是某甲")
    save(site, "dc/page/a.pdf?part=2", text="第二頁的文字", hidden="on")
    requeue(site.archive, everything=True)
    convert_waiting(site.archive)
    site.archive.index.catch_up()
    assert [finds(site, q, "page") for q in ("某甲", "林某人", "第二頁")] == [True, False, False]
    assert "林某人" not in site.client().get("/view/dc/page").text
    assert site.page("/view/dc/page", CATALOGUER).xpath("//a[@href='/staff/text/dc/page/a.pdf?part=1']")


def test_in_a_browser_a_hit_plays_from_there_and_the_transcript_follows(site, page):
    with served(site.app) as address:
        page.goto(f"{address}/search?q=陳火土+identifier:heard&in_files=1")
        page.get_by_role("link", name="a.wma 00:00:12").click()
        page.locator(".transcript [aria-current]", has_text="綠島").wait_for()
        assert page.locator("audio").evaluate("player => player.played.start(0)") == pytest.approx(
            12, abs=0.5
        )
        page.locator("audio").evaluate("player => { player.pause(); player.currentTime = 6; }")
        page.locator(".caption", has_text="哥哥").wait_for()
        page.locator(".transcript [aria-current]", has_text="哥哥").wait_for()
        for size in (DESKTOP, PHONE):
            page.set_viewport_size(size)
            assert barriers(page) == []


def test_in_a_browser_a_cataloguer_goes_through_a_transcript(site, page):
    interview(site, "proofread", 25)

    def as_cataloguer(environ, start):
        return site.app(environ | {"test.viewer": CATALOGUER}, start)

    with served(as_cataloguer) as address:
        page.goto(f"{address}/records/waishengren/proofread")
        page.get_by_role("link", name="校訂逐字稿").click()
        assert barriers(page) == []
        page.get_by_role("link", name="00:00:01").last.click()
        page.get_by_label("本段文字").fill("那一年夏天")
        page.get_by_role("button", name="儲存並校訂下一個").click()
        assert page.get_by_label("本段文字").input_value() == "把我的哥哥帶走了。"
        page.go_back()
        page.reload()
        assert barriers(page) == []
    assert finds(site, "夏天把我", "proofread")
