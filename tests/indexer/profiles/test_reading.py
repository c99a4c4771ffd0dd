import pytest

from indexer.access import Access, Audience
from indexer.profiles import (
    access_of,
    dates_of,
    file_names,
    headings,
    parent_of,
    preferred_heading,
    term_texts,
    terms,
    upload_name,
)
from indexer.shipped import MAPPINGS
from tests.support.profiles import PROFILES, read_sheet, sample

PUBLIC, MEMBERS, STAFF = Audience.PUBLIC, Audience.MEMBERS, Audience.STAFF


def facet(key, values, name):
    return [heading.value for heading in headings(PROFILES[key], values) if heading.facet == name]


def test_boosts_follow_from_the_marks():
    boosts = {field.column: field.boost for field in PROFILES["tahr"].fields if field.simple}
    assert boosts == {
        "標題": 8,
        "創作者-名稱": 4,
        "主題與關鍵字-名稱": 4,
        "貢獻者-名稱": 2,
        "描述-內容描述": 2,
        "描述-目次": 1,
    }


@pytest.mark.parametrize(
    ("key", "hidden"),
    [
        ("tahr", ["人權事件"]),
        ("council", ["備註"]),
        ("awakening", []),
        ("waishengren", ["出版者"]),
        ("tainan", ["原件整理人員", "原件備註", "建檔人員", "建檔日期", "備註"]),
    ],
)
def test_a_field_with_no_mark_is_public_only_if_it_is_exported(key, hidden):
    assert [field.column for field in PROFILES[key].fields if not field.public] == hidden


@pytest.mark.parametrize("header", ["題名", "標題", "Title", "dc:title", " 题名 "])
def test_a_dublin_core_element_is_known_under_each_of_its_names(header):
    assert PROFILES["dc"].field_named(header) is PROFILES["dc"].title_field


@pytest.mark.parametrize(
    ("column", "cell", "expected"),
    [
        ("著作者", "蔡鴻文, 謝東閔", ["蔡鴻文", "謝東閔"]),
        ("著作者", "Campbell, William", ["Campbell, William"]),
        ("著作者", "甲乙/ 丙丁;戊己；𠮷田，庚辛、", ["甲乙", "丙丁", "戊己", "𠮷田", "庚辛"]),
        ("著作者", "N/A", ["N/A"]),
        ("著作者", "Lin/A. Chen", ["Lin", "A. Chen"]),
        ("關鍵字", "想回家，怎麼辦、移工/移民、---", ["想回家，怎麼辦", "移工/移民"]),
        ("主題類別", "空間、地域與遷徙 / 社會與政治", ["空間、地域與遷徙", "社會與政治"]),
        ("題名", "甲、乙 / 丙", ["甲、乙 / 丙"]),
    ],
)
def test_a_field_splits_on_its_own_separators(column, cell, expected):
    assert [term.text for term in terms(PROFILES["dc"].field(column), {column: [cell]})] == expected


def test_a_term_carries_the_role_of_its_own_repeat():
    values = {"貢獻者-角色": ["", "翻譯"], "貢獻者-名稱": ["甲、乙", "丙", "丁"]}
    found = terms(PROFILES["tahr"].field("貢獻者-名稱"), values)
    assert [term[:3] for term in found] == [("甲", "", 0), ("乙", "", 0), ("丙", "翻譯", 1), ("丁", "", 2)]


def test_the_qualifier_chooses_the_facet():
    values = {"主題與關鍵字-類型": ["關鍵字", "議題"], "主題與關鍵字-名稱": ["黑名單", "生存/勞動權、返鄉"]}
    assert facet("tahr", values, "keyword") == ["黑名單"]
    assert facet("tahr", values, "issue") == ["生存權/勞動權", "返鄉"]


@pytest.mark.parametrize(
    ("name", "typed", "shown"),
    [
        ("issue", "請願/訴願權", "請願權/訴願權"),
        ("type", "傳記", "自傳"),
        ("category", "澎湖案", "澎湖山東案"),
        ("language", "国语", "中文"),
        ("unit", "單件", "件"),
        ("keyword", "澎湖案", "澎湖案"),
    ],
)
def test_a_second_spelling_leads_to_the_preferred_one(name, typed, shown):
    assert preferred_heading(PROFILES.values(), name, typed) == shown


def test_an_unknown_name_is_no_person():
    assert facet("dc", {"著作者": ["不詳、林甲", "Unknown"], "貢獻者": ["暫無", "林甲"]}, "person") == [
        "林甲"
    ]


def test_each_level_of_a_hierarchy_is_a_heading_with_its_path():
    values = {"類名": ["總務"], "綱名": ["總綱"], "節名": ["大會"]}
    assert facet("council", values, "class") == ["總務", "總務 › 總綱", "總務 › 總綱 › 大會"]


@pytest.mark.parametrize(
    ("identifier", "series", "unit"),
    [
        ("000001", "家書", "合集"),
        ("000002", "個人返鄉", "合集"),
        ("000003", "女性寫作班", "合集"),
        ("000006", "返鄉運動", "件"),
        ("000009", "澎湖案", "件"),
    ],
)
def test_series_and_unit_follow_from_the_profile_s_rules(identifier, series, unit):
    values = sample("waishengren", identifier)
    assert (facet("waishengren", values, "series"), facet("waishengren", values, "unit")) == (
        [series],
        [unit],
    )


@pytest.mark.parametrize(
    ("key", "entries", "description", "files"),
    [
        ("waishengren", ["完全開放"], PUBLIC, PUBLIC),
        ("waishengren", ["全部开放"], PUBLIC, PUBLIC),
        ("waishengren", ["會員開放"], PUBLIC, MEMBERS),
        ("waishengren", ["不開放"], STAFF, STAFF),
        ("waishengren", [], STAFF, STAFF),
        ("waishengren", ["開放"], STAFF, STAFF),
        ("waishengren", ["完全開放", "不開放"], STAFF, STAFF),
        ("council", [], PUBLIC, PUBLIC),
        ("council", ["無"], PUBLIC, PUBLIC),
        ("council", ["開 放"], PUBLIC, PUBLIC),
        ("council", ["開放？"], PUBLIC, STAFF),
        ("council", ["？"], PUBLIC, STAFF),
        ("tainan", ["限館內閱覽"], PUBLIC, STAFF),
    ],
)
def test_access_fails_closed(key, entries, description, files):
    profile = PROFILES[key]
    assert access_of(profile, {profile.access.field.column: entries}) == Access(description, files)


@pytest.mark.parametrize(
    ("year", "month", "first", "last"),
    [
        ("2003", "3", "2003-03-01", "2003-03-31"),
        ("民國92年", "十二月", "2003-12-01", "2003-12-31"),
        ("2003.7", "3", "2003-07-01", "2003-07-31"),
        ("2003", "不詳", "2003-01-01", "2003-12-31"),
    ],
)
def test_the_month_narrows_a_bare_year(year, month, first, last):
    (reading,) = dates_of(PROFILES["awakening"], {"西元年代": [year], "月份": [month]})
    assert [(span.first.iso(), span.last.iso()) for span in reading.spans] == [(first, last)]


def test_the_day_of_scanning_is_not_the_record_s_date():
    assert [date.text for date in dates_of(PROFILES["waishengren"], sample("waishengren", "000010"))] == [
        "1949"
    ]


def test_an_article_has_its_parent_even_with_a_blank_link():
    assert parent_of(PROFILES["tahr"], {"識別碼": ["A001-007"]}) == "A001"
    assert parent_of(PROFILES["tahr"], {"識別碼": ["A002"], "關聯-連結": ["A001"]}) is None


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("A001-007. pdf", [("A001-007.pdf", "")]),
        ("J005_A_001.jpg (信封一)", [("J005_A_001.jpg", "信封一")]),
        ("J005_A_001.JPG（信封 (正面)）", [("J005_A_001.JPG", "信封 (正面)")]),
        ("scan (2).v1.jpg", [("scan (2).v1.jpg", "")]),
        ("W031_E_098(~100).jpg (日記)", [(f"W031_E_{n}.jpg", "日記") for n in ("098", "099", "100")]),
    ],
)
def test_file_names_are_cleaned_and_runs_expanded(entry, expected):
    found = file_names(PROFILES["waishengren"], {"數位檔連結-檔案名稱": [entry]})
    assert [(file.name, file.caption) for file in found] == expected


def test_the_format_supplies_a_missing_extension():
    found = file_names(PROFILES["tainan"], {"數位化檔名": ["a-0001-u", "b.png"], "數位化格式": ["TIFF 6.0"]})
    assert [file.name for file in found] == ["a-0001-u.tif", "b.png"]


@pytest.mark.parametrize(
    ("key", "values", "expected"),
    [
        ("tahr", {"識別碼": ["A002"]}, "A002.pdf"),
        ("tahr", {"識別碼": ["A002"], "數位檔連結-檔案名稱": ["A002. pdf"]}, "A002_002.pdf"),
        ("waishengren", {"識別碼": ["000012"], "主題-主題類別": ["澎湖案"]}, "000012_E_001.pdf"),
        ("tainan", {"原件編號": ["x1"], "數位化檔名": ["nutn-pr-x1-0001-u"]}, "nutn-pr-x1-0002-u.pdf"),
        ("dc", {"識別碼": ["hdl:1/../2"]}, "hdl_1_2_001.pdf"),
    ],
)
def test_an_upload_gets_the_first_free_name_by_the_collection_s_rule(key, values, expected):
    assert upload_name(PROFILES[key], values, ".PDF") == expected


@pytest.mark.parametrize("path", sorted((MAPPINGS / "sample").glob("*.csv")), ids=lambda path: path.stem)
def test_the_quick_readings_agree_with_the_terms(path):
    profile = PROFILES[path.stem]
    for values in read_sheet(profile, path).values():
        found = {field: terms(field, values) for field in profile.fields}
        assert all(term_texts(field, values) == [term.text for term in found[field]] for field in found)
        linked = {term.heading for own in found.values() for term in own if term.heading}
        ruled = {rule.heading for rule in profile.heading_rules if rule.condition.holds(values)}
        assert set(headings(profile, values)) == linked | ruled
        assert {heading.facet for heading in linked | ruled} <= profile.facets
