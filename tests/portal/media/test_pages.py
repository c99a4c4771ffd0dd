import pytest
import sqlalchemy as sa
from click.testing import CliRunner

from indexer.index import feed
from indexer.media import attention, pages
from indexer.media.addresses import icon_paths
from indexer.media.faults import Fault
from indexer.media.holdings import holdings_of
from indexer.media.placeholders import attach_placeholders
from indexer.media.queue import convert_waiting
from indexer.shipped import MAPPINGS
from portal.commands.main import main
from portal.media.times import times_in
from tests.support.media import encoded, give, pdf, picture, printed_page, require_ocr, upload
from tests.support.site import CATALOGUER, MEMBER, open_site


def texts(page, path):
    return [" ".join(element.text_content().split()) for element in page.xpath(path)]


def test_text_inside_files_is_searched_only_when_asked_and_only_for_those_let_in(room):
    assert (room.found("q=解除戒严"), room.found("q=解除戒严&in_files=1")) == ([], ["letter"])
    assert room.found("q=密語&in_files=1") == []
    assert room.found("q=密語&in_files=1", MEMBER) == ["members"]
    assert sorted(room.found("q=密語&in_files=1", CATALOGUER)) == ["closed", "members"]


def test_a_hit_on_the_description_shows_nothing_of_files_that_are_closed(room):
    url = "/search?q=家書members OR 密語&in_files=1"
    shown = "//*[@class='hit']//img | //*[contains(@class, 'in-files')]"
    assert (len(room.page(url).xpath(shown)), len(room.page(url, MEMBER).xpath(shown))) == (0, 2)
    [result] = room.client().get(f"/api/v1{url}").json["results"]
    assert (result["thumbnail_url"], result["file_matches"]) == (None, [])


def test_text_past_a_records_limit_is_listed_for_staff_and_large_batches_lose_nothing(site, monkeypatch):
    for module in (pages, attention):
        monkeypatch.setattr(module, "MOST_CHARACTERS", 6)
    monkeypatch.setattr(feed, "_BATCH_BYTES", 1)
    site.add("dc", *({"識別碼": key, "題名": "書", "檔案名稱": "a.pdf\nb.pdf"} for key in "123"), index=False)
    give(site, "dc", "2", {"a.pdf": pdf("第一冊文"), "b.pdf": pdf("續篇結尾")})
    found = [site.found(f"q={term}&in_files=1") for term in ("書", "第一冊", "續篇", "結尾")]
    assert (sorted(found[0]), found[1:]) == (["1", "2", "3"], [["2"], ["2"], []])
    noted = site.page("/staff/attention/dc?show=file&lang=en", CATALOGUER)
    assert f"b.pdf: {Fault.TOO_MUCH_TEXT.cause}" in noted.text_content()


def test_a_hit_names_its_page_and_opens_there_with_the_words_marked(room):
    [link] = room.page("/search?q=台灣&in_files=1&lang=en").xpath("//*[contains(@class, 'in-files')]//a")
    assert link.text == "report.pdf, page 2"
    viewer = room.page(link.get("href"))
    assert viewer.xpath("//*[@class='sheet']/img/@src") == [
        "/images/waishengren/letter/report.pdf/2/screen.jpg"
    ]
    assert texts(viewer, "//*[@class='page-text']") == ["解除戒嚴與臺灣 <i>人權</i>"]
    assert texts(viewer, "//*[@class='page-text']/*") == ["臺灣"]


def test_the_api_names_the_page_of_a_hit_found_by_a_synonym(room):
    [result] = room.client().get("/api/v1/search?q=台灣人權促進會&in_files=1").json["results"]
    [match] = result["file_matches"]
    assert (match["file"], match["page"], match["machine_read"]) == ("report.pdf", 3, False)
    assert match["html"] == "附錄。<mark>台權會</mark>"
    assert texts(room.page(match["url"]), "//*[@class='page-text']/mark") == ["台權會"]


def test_a_page_of_results_asks_the_catalogue_once_for_all_its_thumbnails(room):
    statements = []

    def note(connection, cursor, statement, *_):
        statements.append(statement)

    sa.event.listen(room.archive.database.engine, "before_cursor_execute", note)
    page = room.page("/search?q=家書")
    sa.event.remove(room.archive.database.engine, "before_cursor_execute", note)
    assert len(page.xpath("//*[@class='hit-thumbnail']/img")) == 3
    assert sum("attachments" in statement for statement in statements) == 1


def test_the_viewer_runs_through_all_files_in_order_with_their_captions(room):
    url, captions = ["/view/waishengren/letter"], []
    while url:
        page = room.page(url[0])
        captions += texts(page, "//figcaption")
        url = page.xpath("//a[@rel='next']/@href")
    assert captions[:4] == [
        "信封 a.jpg",
        "信件內文，第 1 頁 b.tif",
        "信件內文，第 2 頁 b.tif",
        "report.pdf，第 1 頁",
    ]
    assert len(captions) == 6


def test_a_long_diary_loads_few_images_at_a_time_and_every_page_can_be_reached(room):
    assert len(room.page("/records/waishengren/diary").xpath("//img")) < 10
    last = room.page("/view/waishengren/diary?page=187")
    assert (texts(last, "//figcaption"), len(last.xpath("//img")) < 10) == (["W_187.jpg"], True)
    sheets = [room.page(f"/overview/waishengren/diary?sheet={sheet}") for sheet in range(1, 5)]
    assert len({url for sheet in sheets for url in sheet.xpath("//*[@class='leaves']//@href")}) == 187


@pytest.mark.parametrize("q", ['"臺灣', "AND", "%00", "date:1931", "<script>"])
def test_a_malformed_search_in_the_viewer_leaves_the_page_readable(room, q):
    assert room.page(f"/view/waishengren/letter?q={q}").xpath("//*[@class='sheet']/img")


def test_a_record_says_which_files_are_missing_damaged_waiting_or_for_members(room):
    room.add("dc", {"識別碼": "troubled", "題名": "信", "檔案名稱": "gone_1(~9).jpg\ncut.jpg\nnew.jpg"})
    record = room.record("dc", "troubled")
    upload(room.archive, record, {"cut.jpg": picture()[:300]})
    convert_waiting(room.archive)
    upload(room.archive, record, {"new.jpg": picture(colour="pink")})
    notices = "//*[@id='files']/*[contains(@class, 'notice')]"
    assert texts(room.page("/records/dc/troubled?lang=en"), notices) == [
        "The digital file is not available yet. gone_1.jpg, gone_2.jpg, gone_3.jpg and 6 more",
        "The file is damaged and cannot be shown. cut.jpg",
        "Still being prepared for viewing. Please come back in a little while. new.jpg",
    ]
    members = room.page("/records/waishengren/members?lang=en")
    assert "open to members only" in texts(members, notices)[0]
    assert members.xpath("//*[@id='files']//@src") == []


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("(00:03:10-00:12:34)", [190]),
        ("（０１：０２：０３～０１：０５：００）然後 1:10:00 結束", [3723, 4200]),
        ("(03:10-12:34) [75:00]", [190, 4500]),
        ("2009-04-01 10:30:00 開始，下午 3:10:00 結束，約 10:30 休息，比數 3:2", []),
        ("00:61:00 123:00:00", []),
    ],
)
def test_times_in_a_recording_are_told_from_times_of_day(text, seconds):
    assert [time.seconds for time in times_in(text)] == seconds


def test_times_become_links_and_the_rest_of_the_description_stays_text(room):
    page = room.page("/records/waishengren/interview")
    first, second = page.xpath("//a[@data-seconds]")
    assert (first.text, second.get("data-seconds")) == ("00:00:00-00:00:09", "9")
    assert "<b>阻力</b>" in page.text_content()
    jumped = room.page("/records/waishengren/interview" + second.get("href"))
    assert jumped.xpath("//video/@src") == ["/streams/waishengren/interview/talk.wmv#t=9"]


def test_when_import_ends_scans_and_pdfs_are_searchable_and_ocr_is_labelled(site, tmp_path):
    require_ocr()
    (tmp_path / "a.png").write_bytes(encoded(printed_page(["家人多年以後才知道事情的真相"] * 2), "PNG"))
    (tmp_path / "b.pdf").write_bytes(pdf("真相與和解"))
    (tmp_path / "c.pdf").write_bytes(b"%PDF-1.4 cut")
    sheet = tmp_path / "records.csv"
    sheet.write_text("識別碼,題名,檔案名稱\n1,甲,a.png\n2,乙,b.pdf\n3,丙,c.pdf\n4,丁,d.pdf\n", "utf-8")
    settings = site.archive.settings
    environment = {
        f"DIANCANG_{name.upper()}": str(getattr(settings, name))
        for name in ("home", "index", "elasticsearch_url")
    }
    done = CliRunner(env=environment).invoke(
        main, ["import", str(sheet), "--collection", "dc", "--files", str(tmp_path)]
    )
    assert done.exit_code == 0, done.output
    assert (
        "c.pdf: The file is damaged" in done.output and "d.pdf: The file has not been supplied" in done.output
    )
    results = site.client().get("/api/v1/search?q=真相&in_files=1").json["results"]
    assert {hit["identifier"]: hit["file_matches"][0]["machine_read"] for hit in results} == {
        "1": True,
        "2": False,
    }
    assert texts(site.page("/search?q=真相&in_files=1&lang=en"), "//*[@class='badge']") == ["Machine-read"]
    assert "Machine-read text" in texts(site.page("/view/dc/1?lang=en"), "//h2")
    again = CliRunner(env=environment).invoke(main, ["convert", "--retry"])
    assert (again.exit_code, "c.pdf: The file is damaged" in again.output) == (0, True)


def test_the_samples_placeholders_say_so_and_nothing_is_exported_about_them(engine_url, tmp_path):
    with open_site(engine_url, tmp_path, ocr=False) as site:

        def exported():
            holdings = holdings_of(site.archive, [site.record("waishengren", "000001")])
            answer = site.client().get("/api/v1/records/waishengren/000001").json
            return answer["dublin_core"], icon_paths(*holdings.values())

        site.load("waishengren", MAPPINGS / "sample" / "waishengren.csv")
        before = exported()
        attach_placeholders(site.archive)
        assert convert_waiting(site.archive) == set()
        assert 2 <= len(site.page("/search").xpath("//*[@class='hit-thumbnail']")) <= 4
        assert "not the original" in site.page("/records/waishengren/000001?lang=en").text_content()
        assert exported() == before
        give(site, "waishengren", "000001", {"J005_A_001.jpg": picture()})
        assert exported()[1] == ["/images/waishengren/000001/J005_A_001.jpg/1/thumbnail.jpg"]
