import io
import zipfile

import pytest

from indexer.access import Role, Viewer
from tests.support.site import CATALOGUER, MEMBER

HOME = "/staff/union-catalog"
ELSEWHERE = Viewer("other", Role.CATALOGUER, frozenset({"tahr"}))


@pytest.mark.parametrize("path", ["", "/export.zip", "/records/000008"])
def test_only_the_collection_s_staff_get_in(sample_site, path):
    url = f"{HOME}/waishengren{path}"
    assert [sample_site.client(viewer).get(url).status_code for viewer in (MEMBER, ELSEWHERE)] == [403, 403]
    assert sample_site.client().get(url).status_code in (302, 401)


def test_a_cataloguer_is_offered_their_own_collections(sample_site):
    assert sample_site.page(HOME, ELSEWHERE).xpath("//ul[@class='cards']//a/@href") == [f"{HOME}/tahr"]


def test_the_preview_lays_a_record_out_under_the_union_catalog_s_names(sample_site):
    page = sample_site.page(f"{HOME}/council/records/0030180561011", CATALOGUER)
    assert page.xpath("//main//dt/text()")[:4] == ["資料識別：", "資料類型：", "著作者：", "主題與關鍵字："]
    assert "人名：蔡鴻文、謝東閔" in page.xpath("//main//dd/text()")
    assert not page.find_class("warning")


def test_the_preview_of_a_closed_record_says_that_it_is_left_out(sample_site):
    page = sample_site.page(f"{HOME}/waishengren/records/000008?lang=en", CATALOGUER)
    assert "not public" in page.find_class("warning")[0].text_content()


def test_the_overview_lists_what_is_left_out_and_why(site):
    site.add("dc", {"識別碼": "a/1", "題名": "<s>甲</s>"}, index=False)
    (item,) = site.page(f"{HOME}/dc", CATALOGUER).xpath("//ul[@class='union-list']/li")
    assert "出版者 (publisher)" in item.text_content()
    assert site.page(item.find("a").get("href"), CATALOGUER).findtext(".//h1") == "<s>甲</s>"


@pytest.mark.parametrize(("query", "count"), [("encoding=big5&since=", 10), ("since=2999-01-01", 0)])
def test_the_download_holds_the_public_records(sample_site, query, count):
    with sample_site.client(CATALOGUER).get(f"{HOME}/waishengren/export.zip?{query}") as response:
        package = zipfile.ZipFile(io.BytesIO(response.data))
    assert len(package.namelist()) == count
    assert all(
        b'encoding="Big5"' in package.read(name) and "000008" not in name for name in package.namelist()
    )


@pytest.mark.parametrize("query", ["encoding=latin-1", "since=yesterday", "since=2020-02-30"])
def test_a_wrong_choice_is_refused(sample_site, query):
    sample_site.page(f"{HOME}/tahr/export.zip?{query}", CATALOGUER, status=400)
