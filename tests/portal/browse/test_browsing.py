from urllib.parse import urlsplit

import pytest

from portal.browse import family
from tests.support.site import ADMIN, MEMBER

SERIES = "/collections/waishengren/series"
CONTENTS = "1. 1987 年人權報告—王小明\n2. <b>1988</b> 年人權報告\n3. 編後語\n4. 來函"


def article(identifier, title, **more):
    return {"識別碼": identifier, "標題": title, "關聯-名稱": "年報", "關聯-連結": identifier[:4], **more}


def memory(number, category, kind, role, name, date="", access="完全開放"):
    return {
        **{"識別碼": f"{number:06}", "標題": f"記憶{number}", "權限-授權狀況": access},
        **{"主題-主題類別": category, "主題-內容類別": kind, "涵蓋範圍-時間-日期": date},
        **{"貢獻者-角色": role, "貢獻者-名稱": name},
    }


@pytest.fixture(scope="module")
def site(module_site):
    issue = {"主題與關鍵字-類型": "議題", "主題與關鍵字-名稱": "生存/勞動權"}
    module_site.add(
        "tahr",
        article("A001-009", "編後語"),
        article("A001-002", "1987 人權報告", **{"創作者-角色": "文章作者", "創作者-名稱": "張臺生"}, **issue),
        article("A001-005", "來函"),
        article("A002-001", "尚無本的篇"),
        {"識別碼": "A001", "標題": "年報", "描述-目次": CONTENTS},
        {"識別碼": "B001", "標題": "會訊"},
    )
    module_site.change("tahr", "A001-005", withheld=True)
    module_site.add(
        "council",
        {"館藏號": "1", "題名": "甲", "類名": "總務", "綱名": "總綱", "目名": "會議", "節名": "大會"},
        {"館藏號": "2", "題名": "乙", "類名": "總務", "綱名": "總綱", "目名": "文書", "人名": "張臺生"},
        {"館藏號": "3", "題名": "丙", "類名": "民政", "綱名": "總綱"},
    )
    module_site.add(
        "awakening",
        *(
            {"資料庫流水號": f"R{number}", "主要題名": "冊", "主題類別": category, "主題細分": subcategory}
            for number, (category, subcategory) in enumerate(
                [("政治", "其他"), ("政治", "參政"), ("移民", "其他")]
            )
        ),
    )
    module_site.add(
        "waishengren",
        memory(1, "", "家書", "提供者", "張臺生", "1989-03-02"),
        memory(2, "", "家書", "提供者", "張台生", "民國40年"),
        memory(3, "", "家書", "提供者", "密友", access="不開放"),
        memory(4, "女性寫作班", "創作", "原件作者\n拍攝者", "李小華\n王攝影"),
        memory(5, "女性寫作班", "創作", "拍攝者", "王攝影"),
        memory(6, "澎湖案", "照片", "提供者", "李小華"),
        memory(7, "澎湖山東案", "訪談影音", "受訪者", "張臺生", "1949"),
    )
    return module_site


def texts(page, path):
    return [" ".join(element.text_content().split()) for element in page.xpath(path)]


def follow(site, page, words, status=200):
    return site.page(page.xpath("//main//a[starts-with(., $w)]/@href", w=words)[0], status=status)


def test_a_volume_lists_its_articles_in_order_and_links_those_in_its_contents(site):
    page = site.page("/records/tahr/A001")
    assert texts(page, "//*[@id='children']//a") == ["1987 人權報告", "編後語"]
    links = {a.text: a.get("href") for a in page.xpath("//dl//a[starts-with(@href, '/records/')]")}
    assert links == {
        "1. 1987 年人權報告—王小明": "/records/tahr/A001-002",
        "3. 編後語": "/records/tahr/A001-009",
    }
    assert "2. <b>1988</b> 年人權報告" in page.text_content()


@pytest.mark.parametrize(("viewer", "following"), [(MEMBER, "A001-009"), (ADMIN, "A001-005")])
def test_an_article_links_to_its_parent_and_the_neighbours_that_the_viewer_may_see(site, viewer, following):
    page = site.page("/records/tahr/A001-002", viewer)
    links = {a.get("rel"): a.get("href") for a in page.xpath("//*[@class='place']//a")}
    assert links == {"up": "/records/tahr/A001", "next": f"/records/tahr/{following}"}


def test_an_article_imported_before_its_parent_has_no_dead_link(site):
    assert not site.page("/records/tahr/A002-001").xpath("//a[@href='/records/tahr/A002']")


def test_a_landing_page_leads_through_all_volumes(site, monkeypatch):
    monkeypatch.setattr(family, "VOLUMES_PER_PAGE", 1)
    pages = [site.page(f"/collections/tahr?page={number}") for number in (1, 2)]
    assert [texts(page, "//*[@id='volumes']//li/a") for page in pages] == [["年報"], ["會訊"]]
    assert [len(page.xpath("//a[@rel='next']")) for page in pages] == [1, 0]


@pytest.mark.parametrize(
    ("collection", "tree", "expected"),
    [
        ("council", "class", {"總務": 2, "總務/總綱": 2, "總務/總綱/會議": 1, "總務/總綱/會議/大會": 1}
         | {"總務/總綱/文書": 1, "民政": 1, "民政/總綱": 1}),
        ("awakening", "category", {"政治": 2, "政治/其他": 1, "政治/參政": 1, "移民": 1, "移民/其他": 1}),
    ],
)  # fmt: skip
def test_each_branch_of_a_tree_counts_the_records_that_it_leads_to(site, collection, tree, expected):
    counted = {}
    for link in site.page(f"/collections/{collection}").xpath(f"//*[@id='{tree}-tree']//li/a"):
        path = "/".join(above.text.strip() for above in link.xpath("ancestor::li/a"))
        counted[path] = int(link[0].text)
        assert len(site.found(urlsplit(link.get("href")).query)) == counted[path]
    assert counted == expected


def test_a_series_leads_to_a_contributor_and_on_to_their_records(site):
    series = follow(site, site.page("/collections/waishengren"), "家書")
    assert texts(series, "//*[@id='people']//a") == ["張台生 2"]
    assert texts(follow(site, series, "張台生"), "//ol[@class='entries']//a") == ["記憶2", "記憶1"]


def test_a_series_with_roles_lists_only_those_people_and_loses_no_record(site):
    page = site.page(f"{SERIES}/女性寫作班")
    assert texts(page, "//*[@id='people']//a") == ["李小華 1"]
    assert texts(page, "//ol[@class='entries']//a") == ["記憶5"]
    site.page(f"{SERIES}/女性寫作班?person=王攝影", status=404)


def test_an_essay_series_and_its_events_group_records_by_kind(site):
    assert texts(site.page(f"{SERIES}/澎湖案"), "//*[@class='group']/h2") == ["訪談影音 1", "照片 1"]
    assert texts(site.page(f"{SERIES}/澎湖案?event=記憶6"), "//*[@class='group']//a") == ["記憶6"]


def test_a_persons_page_gathers_all_collections_by_role_with_a_timeline(site):
    page = site.page("/people/张台生")
    roles = {role[0].text.strip(): texts(role, ".//a") for role in page.xpath("//*[@class='role']")}
    assert roles == {
        "受訪者": ["記憶7"],
        "提供者": ["記憶2", "記憶1"],
        "文章作者": ["1987 人權報告"],
        "人名": ["乙"],
    }
    assert texts(page, "//h1") == ["張臺生"]
    assert texts(page, "//*[@class='chronology']//dt")[:3] == ["1949", "1951", "1989"]


def test_someone_named_only_in_a_closed_record_is_as_unknown_as_a_stranger(site):
    closed, stranger = (site.client(MEMBER).get(f"/people/{name}") for name in ("密友", "路人"))
    assert closed.status_code == stranger.status_code == 404
    assert texts(site.page("/people/密友", status=404), "//main") == texts(
        site.page("/people/路人", status=404), "//main"
    )
    site.page(f"{SERIES}/家書?person=密友", MEMBER, status=404)
    assert texts(site.page("/people/密友", ADMIN), "//*[@class='role']//a") == ["記憶3"]


def test_an_issue_has_a_page_under_either_spelling_and_before_it_has_records(site):
    for page in (follow(site, site.page("/browse"), "生存權/勞動權"), site.page("/issues/生存/勞動權")):
        assert texts(page, "//h1 | //*[@class='hit-title']") == ["生存權/勞動權", "1987 人權報告"]
    assert site.page("/issues/環境權").xpath("//main//*[@class='notice']")


@pytest.mark.parametrize(
    "url",
    ["/collections/none", "/collections/tahr/series/家書", "/issues/無此議題", "/people/%00", "/people/%20"],
)
def test_an_unknown_page_is_not_found(site, url):
    site.page(url, status=404)


@pytest.mark.parametrize(
    "url",
    ["/collections/dc", "/collections/tahr?page=99999999999999999999", f"{SERIES}/家書?event=%22(%00"],
)
def test_an_empty_collection_and_odd_parameters_still_get_a_page(site, url):
    assert site.page(url).xpath("//h1")


def test_the_example_volumes_link_the_right_lines(examples_site):
    for volume, line in (("A001", "1. "), ("B001", "4. "), ("B002", "13. ")):
        (link,) = examples_site.page(f"/records/tahr/{volume}").xpath(
            "//dl//a[starts-with(@href, '/records/')]"
        )
        assert link.text.startswith(line)
