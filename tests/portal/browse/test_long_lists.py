from portal.browse import entries


def test_a_persons_page_says_at_its_head_that_it_is_cut_and_leads_to_the_rest(site):
    works = [
        {"識別碼": f"w{n}", "題名": f"作品{n}", "著作者": "多產", "日期": f"{1400 + n}"} for n in range(502)
    ]
    site.add("dc", *works[:500])
    assert not site.page("/people/多產").find_class("notice")
    site.add("dc", *works[500:])
    page = site.page("/people/多產?lang=en")
    (notice,) = page.xpath("//*[@class='role']/preceding-sibling::*[@class='notice']")
    assert notice.text.strip() == "Only the earliest 500 records are listed here."
    assert page.xpath("//*[@class='role']//a/text()")[-1] == "作品499"
    rest = site.page(notice.find("a").get("href")).find_class("hit-title")
    assert [title.text_content().strip() for title in rest] == ["作品500", "作品501"]


def test_a_series_says_when_it_cuts_the_records_that_belong_to_nobody(site, monkeypatch):
    monkeypatch.setattr(entries, "MOST_ENTRIES", 1)
    letter = {"標題": "信", "主題-內容類別": "家書", "權限-授權狀況": "完全開放"}
    site.add("waishengren", letter | {"識別碼": "000001"}, letter | {"識別碼": "000002"})
    assert "Only the earliest 1 " in site.page("/collections/waishengren/series/家書?lang=en").text_content()
