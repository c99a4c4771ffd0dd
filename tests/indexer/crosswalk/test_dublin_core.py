import json

import pytest

from indexer.crosswalk import FileFacts, dublin_core
from indexer.crosswalk.conversions import CONVERTERS
from indexer.profiles.lines import CONVERSIONS
from tests.support.profiles import PROFILES, read_sheet, sample
from tests.support.shared import shared_file


def test_the_reports_thirteen_records_convert_line_for_line():
    expected = json.loads(shared_file("examples/union-catalog.json").read_text(encoding="utf-8"))
    found = {}
    for key, records in expected.items():
        sheet = read_sheet(PROFILES[key], shared_file(f"examples/{key}.csv"))
        found[key] = {identifier: dublin_core(PROFILES[key], sheet[identifier]) for identifier in records}
    assert sum(map(len, found.values())) == 13
    assert found == expected


@pytest.mark.parametrize(
    ("key", "values", "element", "lines"),
    [
        (
            "tahr",
            {"貢獻者-角色": ["", "翻譯", "口述"], "貢獻者-名稱": ["甲", "乙、丙"]},
            "contributor",
            ["甲", "翻譯：乙、丙"],
        ),
        ("tahr", {"描述-目次": ["1. 甲\n2. 乙"]}, "description", ["目次：\n1. 甲\n2. 乙"]),
        ("tahr", {"資源類型": ["人權雜誌"], "藏品單位": ["期"]}, "format", ["藏品單位：一期", "材質：紙"]),
        (
            "tahr",
            {"資源類型": ["電子報"], "數位檔連結-檔案名稱": ["B1. pdf"]},
            "format",
            ["檔案格式：application/pdf"],
        ),
        ("council", {"地名": ["台中"]}, "subject", ["議會檔案"]),
        ("council", {"人名": ["甲乙, 丙丁"]}, "subject", ["人名：甲乙、丙丁"]),
        ("council", {"實體描述—數量": ["12"]}, "format", ["數量：12(頁)"]),
        ("council", {"實體描述—數量": ["3冊"]}, "format", ["數量：3冊"]),
        ("council", {"綱名": ["總綱"], "節名": ["大會"]}, "relation", ["總綱-大會"]),
        ("council", {}, "type", ["檔案：件", "型式：文字"]),
        (
            "awakening",
            {"主題類別": ["移民"], "關鍵字": ["甲", "乙"]},
            "subject",
            ["主題類別：移民", "關鍵字：甲、乙"],
        ),
        ("awakening", {"西元年代": ["2004"], "月份": ["2"]}, "date", ["出版日期：2004-02"]),
        ("awakening", {"西元年代": ["民國93年"]}, "date", ["出版日期：2004"]),
        ("awakening", {"西元年代": ["2003~2005"]}, "date", ["出版日期：2003~2005"]),
        (
            "tainan",
            {PROFILES["tainan"].date_field.column: ["昭和6年5月1日"]},
            "date",
            ["演出日期：1931-05-01"],
        ),
        (
            "waishengren",
            {
                "貢獻者-角色": ["受訪者", "拍攝者"],
                "貢獻者-名稱": ["甲", "乙"],
                "貢獻者-族群/祖籍": ["", "台灣"],
            },
            "contributor",
            ["受訪者：甲、拍攝者：乙[台灣]"],
        ),
        ("dc", {"題名": ["甲 {題名}", "<乙>"]}, "title", ["甲 {題名}", "<乙>"]),
    ],
)
def test_a_line_holds_what_the_record_has_and_no_stray_label(key, values, element, lines):
    assert dublin_core(PROFILES[key], values)[element] == lines


def formats(identifier, cells=None, files=()):
    return dublin_core(PROFILES["waishengren"], sample("waishengren", identifier, cells), files)["format"]


def test_a_media_type_follows_the_extension_and_not_a_wrong_label():
    assert formats("000006", {"數位檔連結-檔案格式": "image/jpeg"}) == [
        "檔案格式：video/x-ms-wmv",
        "檔案大小：22,770,123Bytes",
        "時間長度：01:00:00",
    ]


def test_a_held_file_overrules_what_was_catalogued():
    assert formats("000006", files=[FileFacts("J001_D_001.wmv", "video/mp4", 1234, 3725.4)]) == [
        "檔案格式：video/mp4",
        "檔案大小：1,234Bytes",
        "時間長度：01:02:05",
    ]


def test_the_size_sums_held_and_catalogued_files():
    held = [FileFacts("J005_A_002.jpg", "image/jpeg", 10)]
    cells = {"數位檔連結-檔案大小": "1,000 Bytes\n5\n2 KB"}
    assert formats("000001", cells, held) == ["檔案格式：image/jpeg", "檔案大小：3,058Bytes"]


def test_the_catalogued_size_of_a_run_stands_until_all_its_files_are_held():
    run = [FileFacts(f"W031_E_{number:03}.jpg", "image/jpeg", 10) for number in range(1, 188)]
    assert formats("000010", files=run[:-1])[1] == "檔案大小：644,902,881Bytes"
    assert formats("000010", files=run)[1] == "檔案大小：1,870Bytes"


def test_every_conversion_that_a_profile_may_name_exists():
    assert tuple(CONVERTERS) == CONVERSIONS
