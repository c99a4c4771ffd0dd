import pytest

from indexer.access import Role, Viewer
from portal.writings.store import MOST_CHARACTERS
from tests.support.forms import Form
from tests.support.site import ADMIN, CATALOGUER, MEMBER

EDITOR = "/staff/writings/edit?"
ESSAY = "kind=series&collection=waishengren&series=返鄉運動"
ESSAY_PAGE = "/collections/waishengren/series/返鄉運動"


@pytest.fixture(scope="module")
def site(module_site):
    shared = {"主題-主題類別": "返鄉運動、個人返鄉", "主題-內容類別": "文宣品"}
    module_site.add(
        "waishengren",
        {
            "識別碼": "000001",
            "標題": "晚會傳單",
            "貢獻者-名稱": "張臺生",
            "權限-授權狀況": "完全開放",
            **shared,
        },
        {"識別碼": "000002", "標題": "密件", "貢獻者-名稱": "密友", "權限-授權狀況": "不開放", **shared},
    )
    return module_site


def write(site, topic, text, published=True):
    form = Form.at(site.client(ADMIN), EDITOR + topic).fill({"text": text, "published": ["on"] * published})
    assert form.send().status_code == 303


def essay(site, text, viewer=None):
    write(site, ESSAY, text)
    return site.page(ESSAY_PAGE, viewer).find_class("writing")[0]


@pytest.mark.parametrize(
    ("topic", "url"),
    [
        ("kind=collection&collection=tainan", "/collections/tainan"),
        (ESSAY, ESSAY_PAGE),
        (
            "kind=contributor&collection=waishengren&series=個人返鄉&name=張台生",
            "/collections/waishengren/series/個人返鄉?person=張臺生",
        ),
        ("kind=issue&name=生存/勞動權", "/issues/生存權/勞動權"),
        ("kind=person&name=张台生", "/people/張臺生"),
    ],
)
def test_a_text_stands_on_its_page_under_any_spelling_of_its_name(site, topic, url):
    write(site, topic, f"# 緣起\n**{topic}**")
    assert site.page(url).xpath("//*[contains(@class, 'writing')]/*[self::h2 or self::p]//text()") == [
        "緣起",
        topic,
    ]
    assert not site.page(url).xpath("//a[contains(@href, '/staff/writings')]")
    editor = site.page(url, CATALOGUER).xpath("//a[contains(@href, '/staff/writings')]/@href")[0]
    assert topic in Form.at(site.client(CATALOGUER), editor).data["text"]


def test_a_reader_gets_their_own_language_or_else_the_other(site):
    def shown():
        writing = site.page("/collections/council?lang=en").find_class("writing")[0]
        return writing.get("lang"), writing.text_content().strip()

    write(site, "kind=collection&collection=council", "簡介")
    assert shown() == ("zh-Hant-TW", "簡介")
    write(site, "kind=collection&collection=council&language=en", "About")
    assert shown() == ("en", "About")


def test_a_draft_is_seen_only_in_the_editor(site):
    write(site, "kind=person&name=草稿人", "未定稿", published=False)
    site.page("/people/草稿人", status=404)
    assert "草稿人" in site.page("/staff/writings", CATALOGUER).text_content()
    write(site, "kind=person&name=草稿人", "定稿")
    assert "未定稿" not in site.page("/people/草稿人").text_content()
    assert "未定稿" in site.page(f"{EDITOR}kind=person&name=草稿人", ADMIN).text_content()


def test_links_lead_to_people_events_and_records(site):
    text = "[張台生](person:) [密友](person:) [那一夜](event:晚會) [](record:waishengren/000001)"
    writing = essay(site, text)
    assert writing.text_content().split() == ["張台生", "密友", "那一夜", "晚會傳單"]
    links = writing.xpath(".//a/@href")
    assert len(links) == 3
    assert all("晚會傳單" in site.page(link).text_content() for link in links)


@pytest.mark.parametrize(
    "link",
    [
        "[**密件**](record:waishengren/{})",
        '[](RECORD:waishengren/{} "密件")',
        "<record:waishengren/{}>",
        "[密件][a]\n\n[a]: record:waishengren/{}",
        "[密件](/records/waishengren/{}?lang=en#files)",
        "[密件](http://localhost/view/waishengren/{})",
        "[密件](/files/waishengren/{}/a.pdf?download=1)",
        "![密件](/images/waishengren/{}/a.jpg/1/screen.jpg)",
        "[密件](/streams/waishengren/{}/a.wmv)",
        "[密件](/iiif/waishengren/{}/manifest.json)",
        "[密件](/cite/ris/waishengren/{})",
        "[密件](/api/v1/records/waishengren/{})",
        "[<http://example.org/密件>](record:waishengren/{})",
    ],
)
def test_a_link_to_a_closed_record_looks_like_one_to_no_record(site, link):
    closed, absent = (essay(site, link.format(number), MEMBER) for number in ("000002", "000099"))
    assert closed.text_content() == absent.text_content()
    assert "密件" not in closed.text_content()
    assert not closed.xpath(".//a")
    assert essay(site, link.format("000002"), ADMIN).xpath(".//a[contains(@href, '000002')]")


def test_a_text_can_run_no_script_and_load_nothing(site):
    writing = essay(
        site,
        "<script>alert(1)</script> <img src=x onerror=alert(1)>\n\n[a](javascript:alert(1)) <vbscript:x>"
        ' [b](JaVa&#9;Script:alert(1)) [c](data:image/png;base64,AA) ![d](https://example.org/d.png "\\" x")',
    )
    assert {element.tag for element in writing.iterdescendants()} == {"p", "a"}
    assert writing.xpath(".//a/@href") == ["https://example.org/d.png"]
    assert "<script>alert(1)</script>" in writing.text_content()


def test_a_preview_shows_the_visitors_view_and_saves_nothing(site):
    url = f"{EDITOR}kind=collection&collection=awakening"
    typed = "*試寫*[密件](record:waishengren/000002)"
    form = Form.at(site.client(ADMIN), url).fill({"text": typed}).again(200, preview="1")
    assert form.data["text"] == typed
    assert form.page.xpath("//*[@id='preview']//em/text()") == ["試寫"]
    assert "密件" not in form.page.get_element_by_id("preview").text_content()
    assert Form.at(site.client(ADMIN), url).data["text"] == ""


def test_a_save_over_a_newer_one_is_refused_and_shows_both(site):
    url = f"{EDITOR}kind=issue&name=環境權"
    first, second = (Form.at(site.client(viewer), url) for viewer in (ADMIN, CATALOGUER))
    first.fill({"text": "甲稿"}).send()
    refused = second.fill({"text": "乙稿"}).again(409)
    assert (refused.data["text"], refused.page.xpath("//*[@id='newer']/pre/text()")) == ("乙稿", ["甲稿"])
    assert "甲稿" in site.page("/issues/環境權").text_content()
    refused.fill({"text": "合稿"}).send()
    assert "合稿" in site.page("/issues/環境權").text_content()


def test_the_longest_text_is_saved_and_a_longer_one_is_kept_in_the_form(site):
    write(site, "kind=collection&collection=dc", "長" * MOST_CHARACTERS)
    text = "長" * (MOST_CHARACTERS + 1)
    refused = Form.at(site.client(ADMIN), EDITOR + ESSAY).fill({"text": text}).again(400)
    assert refused.data["text"] == text
    assert "50,000" in refused.alerts


def test_only_the_staff_of_a_collection_write_for_it(site):
    outsider = Viewer("outsider", Role.CATALOGUER, frozenset({"tahr"}))
    statuses = [site.client(viewer).get(EDITOR + ESSAY).status_code for viewer in (None, MEMBER, outsider)]
    assert statuses == [302, 403, 403]
    form = Form.at(site.client(outsider), f"{EDITOR}kind=collection&collection=tahr").fill({"text": "越權"})
    assert form.client.post(EDITOR + ESSAY, data=form.data).status_code == 403
    assert "返鄉運動" not in site.page("/staff/writings", outsider).text_content()


@pytest.mark.parametrize(
    "topic",
    [
        "",
        "kind=person",
        "kind=person&name=%00",
        "kind=series&collection=tahr&series=x",
        f"{ESSAY}&language=x",
    ],
)
def test_there_is_no_editor_for_a_page_that_cannot_exist(site, topic):
    site.page(EDITOR + topic, ADMIN, status=404)
