import codecs
import csv
import io
import json
from datetime import date, timedelta

import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.styles.cell_style import StyleArray

from indexer.importing import Kind
from indexer.readers import ReadOptions, open_tables
from indexer.shipped import MAPPINGS
from tests.support.shared import shared_file
from tests.support.sheets import as_ods, as_text, as_xls, as_xlsx, letter, ods_of, said, table_of

FIVE = ("tahr", "council", "awakening", "waishengren", "tainan")


def two_tiers(rows):
    upper, lower, group = [], [], None
    for name in rows[0]:
        top, _, rest = name.partition("-")
        upper.append("" if rest and top == group else top)
        lower.append(rest)
        group = top if rest else None
    return [upper, lower, *rows[1:]]


def renamed(rows, rename):
    return [list(map(rename, rows[0])), *rows[1:]]


def literal(cell):
    return f'="{cell}"' if cell.isascii() and cell.isalnum() else cell


def json_line(header, row):
    return json.dumps({name: [c for n, c in zip(header, row, strict=True) if n == name] for name in header})


WAYS = {
    "bom": lambda rows: as_text(rows).encode("utf-8-sig"),
    "two boms": lambda rows: codecs.BOM_UTF8 + as_text(rows, quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "utf-16 tabs": lambda rows: as_text(rows, delimiter="\t").encode("utf-16"),
    "utf-16 unmarked": lambda rows: as_text(rows).encode("utf-16-le"),
    "utf-16 big-endian": lambda rows: as_text(rows).encode("utf-16-be"),
    "gb18030": lambda rows: as_text(rows).encode("gb18030"),
    "semicolons": lambda rows: as_text(rows, delimiter=";"),
    "sep line": lambda rows: "sep=;\n" + as_text(rows, delimiter=";"),
    "crlf": lambda rows: as_text(rows).replace("\n", "\r\n"),
    "cr": lambda rows: as_text(rows).replace("\n", "\r"),
    "no last line end": lambda rows: as_text(rows)[:-1],
    "dos end mark": lambda rows: as_text(rows) + "\x1a",
    "title rows": lambda rows: [["典藏目錄, 第 2 版"], [], ["匯出日期", "2024-01-31"], *rows],
    "blank rows and columns": lambda rows: [line for row in rows for line in (["", *row, ""], ["", " "])],
    "header again": lambda rows: [*rows[:2], rows[0], *rows[2:]],
    "spaced headers": lambda rows: renamed(rows, lambda name: f" {name[0]}\u3000{name[1:]} "),
    "other dashes": lambda rows: renamed(rows, lambda name: name.replace("—", "-").replace("-", "－")),
    "compatibility ideographs": lambda rows: renamed(rows, lambda name: name.replace("類", "\uf9d0")),
    "two header rows": two_tiers,
    "literals": lambda rows: [list(map(literal, row)) for row in rows],
    "every cell a literal": lambda rows: "\n".join(
        ",".join('="{}"'.format(cell.replace('"', '""')) for cell in row) for row in rows
    ),
    "xlsx": as_xlsx,
    "xlsx literals": lambda rows: as_xlsx([list(map(literal, row)) for row in rows]),
    "xlsx two header rows": lambda rows: as_xlsx([["目錄"], [], *two_tiers(rows)]),
    "xls": as_xls,
    "ods": as_ods,
    "json lines": lambda rows: "\n".join(json_line(rows[0], row) for row in rows[1:]),
}


def misread_ways(desk, collection, path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    clean = desk.read(path.read_bytes(), collection)
    assert len(clean) == len(rows) - 1
    return [name for name, save in WAYS.items() if desk.read(save(rows), collection) != clean]


@pytest.mark.parametrize("collection", FIVE)
def test_our_sample_gives_the_same_records_however_it_is_saved(empty_desk, collection):
    assert misread_ways(empty_desk, collection, MAPPINGS / "sample" / f"{collection}.csv") == []


@pytest.mark.parametrize("collection", FIVE)
def test_the_examples_give_the_same_records_however_they_are_saved(empty_desk, collection):
    assert misread_ways(empty_desk, collection, shared_file(f"examples/{collection}.csv")) == []


@settings(deadline=None)
@given(st.lists(st.text('=",\na', max_size=8), min_size=3, max_size=3))
def test_what_looks_like_a_literal_inside_a_quoted_cell_is_left_alone(empty_desk, cells):
    rows = [["識別碼", "題名", "來源"], [f"a{cell}" for cell in cells]]
    with open_tables(empty_desk.save(rows), ReadOptions()) as (table,):
        assert [row.cells for row in table.rows()] == rows


def test_big5_is_found_when_its_hard_characters_first_come_on_row_5000(empty_desk):
    plain = "identifier,title\n" + "".join(f"n{number},Letter\n" for number in range(4998))
    content = (plain + "last,許功蓋 碁裏恒").encode("cp950") + "嘅𠝹\n".encode("big5hkscs")
    assert empty_desk.read(content)[-1]["題名"] == ["許功蓋 碁裏恒嘅𠝹"]


@pytest.mark.parametrize(
    ("title", "encoding"),
    [("台灣人權促進會的成立聲明", "cp950"), ("台湾人权促进会的成立声明", "gbk"), ("臺灣人權促進會", "gbk")],
)
def test_a_legacy_encoding_is_told_from_the_text_alone(empty_desk, title, encoding):
    assert empty_desk.read(f"identifier,title\n1,{title}\n".encode(encoding))[0]["題名"] == [title]


@pytest.mark.parametrize(
    ("title", "encoding"), [("Déclaration générale", "cp1252"), ("たいわんの歴史", "shift_jis")]
)
def test_another_encoding_is_refused_until_it_is_named(empty_desk, title, encoding):
    content = f"identifier,title\n1,{title}\n".encode(encoding)
    assert "--encoding" in said(empty_desk.run(content))
    assert empty_desk.read(content, encoding=encoding)[0]["題名"] == [title]


def test_kana_in_big5_is_read_with_a_warning(empty_desk):
    content = "識別碼,題名\n1,台灣の歷史嘅\n".encode("big5hkscs")
    assert empty_desk.read(content)[0]["題名"] == ["台灣の歷史嘅"]
    assert "kana" in said(empty_desk.run(content, dry_run=True))


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_dates_and_numbers_in_a_workbook_are_read_as_they_were_typed(empty_desk, save):
    rows = [["識別碼", "題名", "日期"], [5600, 1935, date(1987, 6, 28)], ["0005600", 2.5, 1935]]
    assert empty_desk.read(save(rows)) == [
        {"識別碼": ["5600"], "題名": ["1935"], "日期": ["1987-06-28"]},
        {"識別碼": ["0005600"], "題名": ["2.5"], "日期": ["1935"]},
    ]


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (date(1987, 6, 1), "mmm-yy", "1987-06"),
        (date(1987, 6, 1), 'yyyy"年"m"月"d"日"', "1987-06-01"),
        (date(1987, 6, 28), "yyyy-mm", "1987-06-28"),
        (2003.1, "0.00", "2003.10"),
        (30180162007, "0000000000000", "0030180162007"),
        (30180162007, "0.00E+00", "30180162007"),
        (2, '"R"0000', "R0002"),
        (9, r"0\頁", "9頁"),
        (timedelta(minutes=83, seconds=5), "[h]:mm:ss", "01:23:05"),
    ],
)
def test_a_cells_format_tells_which_of_its_digits_were_meant(empty_desk, value, number_format, text):
    def prepare(sheet):
        sheet["B2"].number_format = number_format

    assert empty_desk.read(as_xlsx([["識別碼", "題名"], ["a", value]], prepare))[0]["題名"] == [text]


@pytest.mark.parametrize("built_in", [27, 31, 57])
def test_the_date_formats_of_chinese_excel_are_dates(empty_desk, built_in):
    def prepare(sheet):
        sheet["C2"]._style = StyleArray()
        sheet["C2"]._style.numFmtId = built_in

    content = as_xlsx([["識別碼", "題名", "日期"], ["a", "甲", 31956]], prepare)
    assert empty_desk.read(content)[0]["日期"] == ["1987-06-28"]


def test_a_day_before_1900_in_xls_is_counted_as_libreoffice_writes_it(empty_desk):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("目錄")
    for at, cell in enumerate(["識別碼", "題名", "日期", "a", "甲"]):
        sheet.write(*divmod(at, 3), cell)
    sheet.write(1, 2, -1718, xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    book.save(out)
    assert empty_desk.read(out.getvalue())[0]["日期"] == ["1895-04-17"]


def test_an_ods_number_keeps_the_letters_that_it_shows(empty_desk):
    cell = '<table:table-cell office:value-type="{}" office:value="2"><text:p>{}</text:p></table:table-cell>'
    rows = [[("string", "識別碼"), ("string", "題名")], [("float", "R0002"), ("string", "甲")]]
    markup = "".join(
        f"<table:table-row>{''.join(cell.format(*each) for each in row)}</table:table-row>" for row in rows
    )
    assert empty_desk.read(ods_of(markup))[0]["識別碼"] == ["R0002"]


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_a_value_that_a_spreadsheet_may_have_made_into_a_date_gets_a_warning(empty_desk, save):
    rows = [
        ["識別碼", "題名", "日期", "格式"],
        ["year", "甲", date(1905, 4, 18), ""],
        ["pages", "乙", "", date(2024, 3, 12)],
        ["sound", "丙", date(1935, 4, 18), ""],
    ]
    findings = empty_desk.run(save(rows), dry_run=True).findings
    warned = [(found.identifier, found.column) for found in findings if found.kind is Kind.WARNING]
    assert warned == [("year", "日期"), ("pages", "格式")]


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_an_exported_csv_that_was_saved_as_a_workbook_loses_its_guards(empty_desk, save):
    assert empty_desk.read(save([["識別碼", "題名"], ["a", "'=1+1"]]))[0]["題名"] == ["=1+1"]


def test_a_cell_merged_over_rows_counts_for_each_of_them(empty_desk):
    rows = [["館藏號", "題名", "使用限制"], ["a", "甲", "限閱"], ["b", "乙"], ["c", "丙"]]
    records = empty_desk.read(as_xlsx(rows, lambda sheet: sheet.merge_cells("C2:C3")), "council")
    assert [record.get("使用限制") for record in records] == [["限閱"], ["限閱"], None]


def test_ods_repeats_merges_and_spaces_are_spelt_out(empty_desk):
    def cell(text, more=""):
        return (
            f'<table:table-cell office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>'
        )

    rows = [
        cell("識別碼") + cell("題名") + cell("來源"),
        cell("a") + cell('甲<text:s text:c="2"/>乙') + cell("共用", 'table:number-rows-spanned="2"'),
        cell("b", 'table:number-columns-repeated="2"') + "<table:covered-table-cell/>",
    ]
    padding = '<table:table-cell table:number-columns-repeated="16000"/>'
    markup = "".join(f"<table:table-row>{row}{padding}</table:table-row>" for row in rows)
    markup += f'<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>'
    assert empty_desk.read(ods_of(markup)) == [
        {"識別碼": ["a"], "題名": ["甲  乙"], "來源": ["共用"]},
        {"識別碼": ["b"], "題名": ["b"], "來源": ["共用"]},
    ]


@pytest.mark.parametrize("second", ["貢獻者-{}", "貢獻者-{}.1", "貢獻者2-{}"])
def test_a_repeated_group_may_be_repeated_columns(empty_desk, second):
    lines = table_of(letter("000001", **{"貢獻者-角色": "\n受訪者", "貢獻者-名稱": "甲\n乙"}))
    header, row = table_of(letter("000001", **{"貢獻者-角色": "", "貢獻者-名稱": "甲"}))
    columns = [[*header, second.format("角色"), second.format("名稱")], [*row, "受訪者", "乙"]]
    assert empty_desk.read(columns, "waishengren") == empty_desk.read(lines, "waishengren")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (["貢獻者-角色", "貢獻者-名稱"] * 2, ["", "甲\n乙", "受訪者", "丙"]),
        (["貢獻者1-名稱", "貢獻者2-角色", "貢獻者2-名稱"], ["甲\n乙", "受訪者", "丙"]),
        (["貢獻者-角色", *["貢獻者-名稱"] * 3], ["\n\n受訪者", "甲", "乙", "丙"]),
    ],
)
def test_uneven_repeated_columns_give_nobody_anothers_role(empty_desk, header, cells):
    rest = {name: cell for name, cell in letter("000001").items() if not name.startswith("貢獻者")}
    (values,) = empty_desk.read([[*rest, *header], [*rest.values(), *cells]], "waishengren")
    assert (values["貢獻者-角色"], values["貢獻者-名稱"]) == (["", "", "受訪者"], ["甲", "乙", "丙"])


def test_json_numbers_stay_as_written(empty_desk):
    line = '{"識別碼": 12345678901234567890, "題名": 1E5, "日期": 2003.10, "來源": null}'
    assert empty_desk.read(line) == [
        {"識別碼": ["12345678901234567890"], "題名": ["1E5"], "日期": ["2003.10"]}
    ]


def test_a_json_group_may_be_a_list_of_objects(empty_desk):
    record = {name: cell for name, cell in letter("000001").items() if not name.startswith("貢獻者")}
    record["貢獻者"] = [{"名稱": "甲"}, {"角色": "受訪者", "名稱": "乙"}]
    (values,) = empty_desk.read(json.dumps(record), "waishengren")
    assert (values["貢獻者-角色"], values["貢獻者-名稱"]) == (["", "受訪者"], ["甲", "乙"])
