"""A result is a few lines, and still shows why it matched."""

import re

import pytest

from portal.search.controls import bar_choices
from portal.search.cutting import WIDTH, around_matches
from portal.search.marking import Marked
from portal.search.state import SearchState
from portal.search.timeline import timeline
from tests.support.browser import DESKTOP, PHONE, served

FILLER = "這是一段很長的敘述，寫到許多別的事情。"


def marked(text, *words):
    return Marked(text, tuple(found.span() for found in re.finditer("|".join(words) or "$^", text)))


def marks(cut):
    return [cut.text[start:end] for start, end in cut.spans]


@pytest.fixture(scope="module")
def site(module_site):
    letter = {
        "題名": "眷村的訪談錄",
        "著作者": "王小明",
        "關鍵字": "眷村文化",
        "描述": FILLER * 9 + "眷村" + FILLER * 9,
    }
    module_site.add("dc", *(letter | {"識別碼": f"n{n:02}", "日期": f"{1950 + 2 * n}"} for n in range(25)))
    keywords = "、".join([*(f"第{n}個詞" for n in range(30)), "末尾"])
    module_site.add(
        "tahr",
        {"識別碼": "A001", "標題": "報告", "主題與關鍵字-類型": "議題\n關鍵字"}
        | {"主題與關鍵字-名稱": f"環境權\n{keywords}"},
    )
    return module_site


@pytest.mark.parametrize("gap", range(12))
def test_each_term_is_shown_however_far_apart_they_lie(gap):
    text = (FILLER * gap).join(["起", "甲甲", "乙乙", "丙丙", "迄"])
    cut = around_matches(marked(text, "甲甲", "乙乙", "丙丙"))
    assert marks(cut) == ["甲甲", "乙乙", "丙丙"]
    assert len(cut.text) <= WIDTH + 6
    assert all(piece in text for piece in cut.text.split("…"))


@pytest.mark.parametrize("opening", ["", "起", "起起", FILLER * 5])
def test_no_match_is_cut_in_two(opening):
    assert set(marks(around_matches(marked(opening + "眷村，" * 60, "眷村")))) == {"眷村"}


def test_a_latin_text_gets_as_many_lines_and_is_cut_between_words():
    cut = around_matches(marked("extraordinary " * 30 + "Formosa " + "circumstances " * 30, "Formosa"))
    assert set(cut.text.strip("… ").split()) == {"extraordinary", "Formosa", "circumstances"}
    assert 2 * WIDTH <= len(cut.text) < 2.5 * WIDTH


def test_a_text_with_no_match_gives_its_opening_and_a_short_one_stays_whole():
    assert around_matches(Marked(FILLER * 9)).text == (FILLER * 9)[:WIDTH] + "…"
    assert [around_matches(Marked(text)).text for text in (FILLER, "")] == [FILLER, ""]


def test_a_long_list_is_cut_but_keeps_the_term_that_matched(site):
    [line] = site.page("/search?q=末尾").xpath("//dd[.//mark]")
    assert line.text_content() == "關鍵字 第0個詞、第1個詞、第2個詞、第3個詞、第4個詞、末尾…"


@pytest.mark.parametrize(("size", "most"), [(DESKTOP, 3700), (PHONE, 5600)], ids=["desktop", "phone"])
def test_a_page_of_long_descriptions_stays_short(page, site, size, most):
    page.set_viewport_size(size)
    with served(site.app) as address:
        for language in ("zh", "en"):
            page.goto(f"{address}/search?q=眷村&lang={language}")
            assert page.locator(".hit").count() == 20
            assert page.evaluate("document.documentElement.scrollHeight") < most


def test_the_grid_holds_the_same_page_of_results_and_lasts_through_links_and_forms(site):
    listed = site.page("/search?q=眷村&page=2")
    grid = site.page(listed.xpath("//a[.='縮圖']/@href")[0])
    tiles = [link.replace("&view=grid", "") for link in grid.xpath("//*[@class='tile-title']/@href")]
    assert tiles == listed.xpath("//*[@class='hit-title']/a/@href")
    assert grid.xpath("//*[@class='cover']//mark/text()") == ["眷村"] * 5
    links = grid.xpath("//*[@class='choices' or @class='pager' or @class='bars']//a/@href")
    assert links and all("view=grid" in link for link in links)
    assert grid.xpath("//form[@role='search']//input[@name='view']/@value") == ["grid"]


@pytest.mark.parametrize(
    ("years", "ticks"),
    [
        ((1987, 1989), ["1987", "1988", "1989"]),
        ((1981, 1990), ["1982", "1984", "1986", "1988", "1990"]),
        ((1947, 2026), [str(year) for year in range(1950, 2030, 10)]),
        ((-1045, 1950), ["西元前1001", "西元前1", "1000"]),
    ],
)
def test_the_axis_is_labelled_at_round_years(years, ticks):
    bars = timeline({"{}:{}".format(*years): 1}).bars
    assert [bar.tick.replace(" ", "") for bar in bar_choices(SearchState(), bars) if bar.tick] == ticks


@pytest.mark.parametrize(
    "url", ["/", "/browse", "/search", "/search?issue=環境權&q=無", "/issues/環境權", "/records/tahr/A001"]
)
def test_the_english_pages_translate_a_code_and_keep_the_chinese_beside_it(site, url):
    english = site.page(f"{url}{'&' if '?' in url else '?'}lang=en").text_content()
    assert "Environmental rights 環境權" in english
    assert "Environmental" not in site.page(url).text_content()


def test_a_match_beside_its_english_is_marked(sample_site):
    page = sample_site.page("/search?q=人權&collection=tahr&lang=en")
    assert "人權" in page.xpath("//li[@class='hit']//span[@class='original']/mark/text()")
    assert "<mark>" not in page.text_content()
