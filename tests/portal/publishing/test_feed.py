from datetime import datetime

import pytest
from lxml import etree

ATOM = {"a": "http://www.w3.org/2005/Atom", "o": "http://a9.com/-/spec/opensearch/1.1/"}


@pytest.fixture(scope="module")
def site(module_site):
    awkward = "\x03<b>&\x0b𠮷\uffff"
    module_site.add("dc", {"識別碼": "x\x03", "題名": f"怪{awkward}", "著作者": awkward, "描述": awkward})
    module_site.add("dc", *({"識別碼": f"n{n}", "題名": "家書", "日期": f"19{n}0"} for n in range(5)))
    module_site.add("waishengren", {"識別碼": "000001", "標題": "家書", "權限-授權狀況": "不開放"})
    return module_site


def read_feed(site, url):
    response = site.client().get(url)
    assert (response.status_code, response.mimetype) == (200, "application/atom+xml")
    feed = etree.fromstring(response.data)
    for element in (feed, *feed.findall("a:entry", ATOM)):
        assert [len(element.findall(f"a:{name}", ATOM)) for name in ("id", "title", "updated")] == [1, 1, 1]
        assert datetime.fromisoformat(element.findtext("a:updated", namespaces=ATOM)).tzinfo
    assert feed.findtext("a:author/a:name", namespaces=ATOM)
    return feed


def entries(feed):
    return [url.rpartition("/")[2] for url in feed.xpath("a:entry/a:link/@href", namespaces=ATOM)]


def test_a_feed_holds_the_public_results_of_its_search_page_by_page(site):
    first = read_feed(site, "/feed.atom?q=家书&from=1910&sort=-date&per_page=3")
    (following,) = first.xpath("a:link[@rel='next']/@href", namespaces=ATOM)
    second = read_feed(site, following)
    assert (entries(first), entries(second)) == (["n4", "n3", "n2"], ["n1"])
    assert not second.xpath("a:link[@rel='next']", namespaces=ATOM)
    assert first.findtext("a:id", namespaces=ATOM) == second.findtext("a:id", namespaces=ATOM)
    assert read_feed(site, "/feed.atom?q=家書").findtext("o:totalResults", namespaces=ATOM) == "5"


def test_control_characters_break_neither_an_entry_nor_the_feeds_title(site):
    feed = read_feed(site, "/feed.atom?q=怪%03")
    assert feed.xpath("a:entry/a:title/text()", namespaces=ATOM) == ["怪<b>& 𠮷"]
    assert entries(read_feed(site, "/feed.atom?q=%00%01%EF%BF%BF無&person=%02%0B人")) == []


def test_the_results_page_offers_its_search_as_a_feed_with_the_newest_first(site):
    (url,) = site.page("/search?q=家書&to=1920&page=2").xpath("//link[@type='application/atom+xml']/@href")
    assert entries(read_feed(site, url)) == ["n2", "n1", "n0"]


def test_an_unchanged_feed_is_not_sent_again(site):
    etag = site.client().get("/feed.atom?q=無").headers["ETag"]
    assert site.client().get("/feed.atom?q=無", headers={"If-None-Match": etag}).status_code == 304


def test_the_templates_of_the_opensearch_description_work(site):
    (url,) = site.page("/").xpath("//link[@rel='search']/@href")
    response = site.client().get(url)
    assert response.mimetype == "application/opensearchdescription+xml"
    description = etree.fromstring(response.data)
    assert 0 < len(description.findtext("o:ShortName", namespaces=ATOM)) <= 16
    filled = {
        element.get("type"): element.get("template")
        .replace("?}", "}")
        .format(searchTerms="家書", startPage="", count=2)
        for element in description.findall("o:Url", ATOM)
    }
    assert len(site.page(filled["text/html"]).find_class("hit")) == 5
    assert len(entries(read_feed(site, filled["application/atom+xml"]))) == 2
