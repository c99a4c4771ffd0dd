import csv
import io

import lxml.html
import pytest

from portal.citing import reading_list
from tests.support.browser import served
from tests.support.forms import Form
from tests.support.site import ADMIN, MEMBER

MANY = 505
ODD = "http://example.org/a?b=1#c"


@pytest.fixture(scope="module")
def site(module_site):
    module_site.add(
        "tahr",
        {
            **{"識別碼": "A001-001", "標題": '談"人權"\nER  - ', "關聯-名稱": "年報", "人權事件": "內部註記"},
            **{"創作者-名稱": "王小明、不詳", "日期-年月日": "1987-11-16\n1990-12-10"},
        },
    )
    people = {"創作者": "數位化計畫", "貢獻者-角色": "提供者\n原件作者", "貢獻者-名稱": "張臺生\n李小華"}
    module_site.add(
        "waishengren",
        {"識別碼": "000001", "標題": "=1+1", "出版者": "內部註記", "權限-授權狀況": "完全開放", **people},
        {"識別碼": "000002", "標題": "密件", "權限-授權狀況": "不開放"},
    )
    module_site.add(
        "dc", {"識別碼": ODD, "題名": "怪號"}, *({"識別碼": f"n{n}", "題名": "眾多"} for n in range(MANY))
    )
    return module_site


def rows(response):
    return list(csv.DictReader(io.StringIO(response.data.decode("utf-8-sig"), newline="")))


def keep(client, url):
    form = Form.at(client, url, holding="add")
    return form.send(add=form.element.xpath(".//button/@value")[0])


def kept(client):
    return lxml.html.fromstring(client.get("/reading-list").text).xpath("//*[@class='hit-title']/a/text()")


def test_a_record_page_carries_its_citation_and_the_tags_that_zotero_reads(site):
    page = site.page("/records/tahr/A001-001")
    assert page.get_element_by_id("citation-1").text.startswith(
        '王小明，〈談"人權" ER -〉，收入《年報》，1990年12月10日'
    )
    assert page.get_element_by_id("permalink").text_content() == "http://localhost/records/tahr/A001-001"
    tags = {meta.get("name"): meta.get("content") for meta in page.xpath("//meta[@name]")}
    assert (tags["citation_author"], tags["citation_publication_date"]) == ("王小明", "1990/12/10")


def test_the_profile_says_who_counts_as_the_author(site):
    (item,) = site.client().get("/cite/json/waishengren/000001").json
    assert item["author"] == [{"literal": "李小華"}]


def test_every_file_that_a_record_page_offers_downloads_whatever_the_identifier(site):
    record = site.page(site.page("/search?q=怪號").xpath("//*[@class='hit-title']/a/@href")[0])
    links = record.xpath("//a[starts-with(@href, '/cite/')]/@href")
    assert ["怪號" in site.client().get(link).text for link in links] == [True] * 3


def test_a_line_break_in_a_title_cannot_end_a_ris_record(site):
    lines = site.client().get("/cite/ris/tahr/A001-001").text.splitlines()
    assert (lines[0], [line for line in lines if line.startswith("ER")]) == ("TY  - CHAP", ["ER  - "])


def test_a_download_holds_every_result_once_whatever_page_was_open(site):
    response = site.client().get("/search/results.csv?q=眾多&page=2")
    assert "Content-Length" not in response.headers
    assert sorted(row["identifier"] for row in rows(response)) == sorted(f"n{n}" for n in range(MANY))
    assert site.client().get("/search/results.ris?q=眾多").text.count("TY  - ") == MANY
    assert rows(site.client().get("/search/results.csv?q=查無此物")) == []


def test_a_download_has_no_formula_no_closed_record_and_no_unmarked_field(site):
    url = "/search/results.csv?collection=waishengren&collection=tahr"
    letter, article = rows(site.client(MEMBER).get(url))
    assert (letter["title"], letter["標題"]) == ("'=1+1", "'=1+1")
    assert (article["first_day"], article["last_day"]) == ("1987-11-16", "1990-12-10")
    assert "內部註記" not in site.client(ADMIN).get(url).text
    site.page("/cite/ris/waishengren/000002", MEMBER, status=404)


def test_with_the_engine_down_a_record_is_cited_and_a_download_fails_before_it_starts(office):
    office.add("dc", {"識別碼": "1", "題名": "甲"}, index=False)
    assert "〈甲〉" in office.page("/records/dc/1").get_element_by_id("citation-1").text
    office.page("/search/results.csv", status=503)


def test_a_visitor_keeps_records_downloads_them_and_empties_the_list(site):
    client = site.client()
    for url in ("/search?q=怪號", "/records/waishengren/000001"):
        assert keep(client, url).status_code == 303
    assert (kept(client), kept(site.client())) == (["怪號", "=1+1"], [])
    assert [row["identifier"] for row in rows(client.get("/reading-list.csv"))] == [ODD, "000001"]
    Form.at(client, "/reading-list", holding="remove").send(remove=f"dc/{ODD}")
    assert kept(client) == ["=1+1"]
    Form.at(client, "/reading-list", holding="clear").send(clear="1")
    assert kept(client) == []


def test_a_made_up_cookie_shows_no_closed_record(site):
    client = site.client(MEMBER)
    ids = [site.record("waishengren", identifier).id for identifier in ("000002", "000001")]
    client.set_cookie("reading-list", f"x.{'9' * 30}.{ids[0]}.{ids[1]}.{ids[1]}")
    assert kept(client) == ["=1+1"]
    assert "密件" not in client.get("/reading-list.bib").text


def test_a_full_list_refuses_one_more_and_loses_nothing(site, monkeypatch):
    monkeypatch.setattr(reading_list, "MOST_RECORDS", 1)
    client = site.client()
    assert [keep(client, f"/records/dc/n{n}").status_code for n in (0, 1)] == [303, 400]
    assert [row["identifier"] for row in rows(client.get("/reading-list.csv"))] == ["n0"]


def test_without_javascript_a_reader_keeps_a_result_and_stays_on_the_page(site, browser):
    with served(site.app) as address, browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{address}/search?q=怪號&lang=en")
        page.get_by_role("button", name="Add to the reading list").click()
        page.get_by_role("button", name="Remove from the reading list").wait_for()
        assert "/search?" in page.url
        page.get_by_role("link", name="Reading list").click()
        page.get_by_role("link", name="怪號").click()
        assert page.locator("#citation-2").is_visible()
        assert page.get_by_role("button", name="Copy").count() == 0


def test_a_reader_copies_a_citation_and_prints_the_page_without_its_controls(site, page):
    with served(site.app) as address:
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.goto(f"{address}/records/dc/n1?lang=en")
        page.get_by_role("button", name="Copy Chicago").click()
        page.get_by_text("Copied").wait_for()
        assert page.evaluate("navigator.clipboard.readText()").startswith("“眾多.” n.d. n1, ")
        page.emulate_media(media="print")
        assert page.locator("#permalink").is_visible()
        assert page.locator("button:visible, input:visible").count() == 0
