import json

import pytest

from tests.support.media import give, picture
from tests.support.site import CATALOGUER, MEMBER, open_site

TITLE = '報告</script><script>alert("x")</script>'


@pytest.fixture(scope="module")
def site(engine_url, tmp_path_factory):
    with open_site(engine_url, tmp_path_factory.mktemp("home"), ocr=False) as site:
        report = {
            "識別碼": "A001",
            "標題": TITLE,
            "創作者-角色": "編著者",
            "創作者-名稱": "甲、乙、不詳",
            "主題與關鍵字-名稱": "戒嚴",
            "描述-目次": "1. 序",
            "描述-內容描述": "概述\n" + "字" * 500,
            "日期-年月日": "1990-12",
            "人權事件": "內部備忘",
        }
        site.add("tahr", report)
        for identifier, licence in (("000001", "完全開放"), ("000002", "會員開放"), ("000003", "不開放")):
            letter = {
                "識別碼": identifier,
                "標題": "信",
                "數位檔連結-檔案名稱": "a.jpg",
                "權限-授權狀況": licence,
            }
            site.add("waishengren", letter)
            give(site, "waishengren", identifier, {"a.jpg": picture((60, 80))})
        yield site


def published(site, path, viewer=None):
    page = site.page(f"/records/{path}", viewer)
    scripts = [json.loads(text) for text in page.xpath("//script[@type='application/ld+json']/text()")]
    return scripts, {meta.get("property"): meta.get("content") for meta in page.xpath("//meta[@property]")}


def test_a_record_page_describes_itself_from_its_public_fields(site):
    (data,), graph = published(site, "tahr/A001", CATALOGUER)
    assert (data["@context"], data["@type"]) == ("https://schema.org", "ArchiveComponent")
    assert data["name"] == graph["og:title"] == TITLE
    assert data["url"] == graph["og:url"] == "http://localhost/records/tahr/A001"
    assert data["description"] == graph["og:description"] == "概述 " + "字" * 297 + "…"
    assert (data["creator"], data["keywords"]) == (["甲", "乙"], ["戒嚴"])
    assert data["temporal"] == ["1990-12-01/1990-12-31"]
    assert "內部備忘" not in str((data, graph))


def test_only_a_public_file_becomes_the_preview(site):
    (data,), graph = published(site, "waishengren/000001")
    assert data["thumbnailUrl"] == graph["og:image"]
    with site.client().get(graph["og:image"]) as image:
        assert image.mimetype == "image/jpeg"
    (data,), graph = published(site, "waishengren/000002", MEMBER)
    assert not {"thumbnailUrl", "og:image"} & {*data, *graph}


def test_a_closed_record_publishes_nothing_even_to_staff(site):
    assert published(site, "waishengren/000003", CATALOGUER) == ([], {})
