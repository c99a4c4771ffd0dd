import csv
import io
import json

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from indexer.access import Audience
from indexer.archive import Archive
from indexer.errors import BadInput
from indexer.exporting import FORMATS, export_collection, write_template
from indexer.importing import Kind
from indexer.readers.formulas import plain_cell, safe_cell, safe_sheet_cell
from indexer.settings import Settings
from indexer.shipped import MAPPINGS
from tests.support.sheets import Desk

FIVE = ("tahr", "council", "awakening", "waishengren", "tainan")
AWKWARD = [
    *("=1+1", "+886", "-0300", "@home", "＝1", "'", "'tis", "'=1", "''-1", '="007"', '\'="007"', "{=A1}"),
    *("007", "1E5", "#N/A", 'a "b", c;=d', "一\n\n二", "a\x03\x0bb", "_x000D_", "<r>x</r>", "𠮷\ue000"),
]


def exported(desk, collection, file_format):
    out = io.BytesIO()
    export_collection(desk.archive, desk.archive.profile(collection), file_format, out)
    return out.getvalue()


def states(desk):
    return {key: (record.values, record.audience) for key, record in desk.records().items()}


def load_awkward(desk):
    records = [
        {"識別碼": f"-{at}", "題名": text, "描述": [text, "二\n三"]} for at, text in enumerate(AWKWARD)
    ]
    assert desk.run("\n".join(map(json.dumps, records))).counts == {Kind.ADDED: len(AWKWARD)}


@pytest.fixture
def other_desk(tmp_path):
    with Archive(Settings(home=tmp_path / "other")) as archive:
        yield Desk(archive, archive.settings.home)


@pytest.mark.parametrize("file_format", FORMATS)
def test_an_export_imports_with_no_change_here_and_gives_the_same_records_elsewhere(
    desk, other_desk, file_format
):
    load_awkward(desk)
    for key in FIVE:
        desk.run((MAPPINGS / "sample" / f"{key}.csv").read_bytes(), collection=key)
    before = desk.records()
    for key in (*FIVE, "dc"):
        content = exported(desk, key, file_format)
        assert desk.run(content, collection=key).counts[Kind.UNCHANGED] > 0
        other_desk.run(content, collection=key)
    assert desk.records() == before
    assert states(other_desk) == states(desk)


@pytest.mark.parametrize("file_format", FORMATS)
@pytest.mark.parametrize("deleted", [False, True])
def test_what_is_withheld_stays_hidden_in_an_empty_catalogue(desk, other_desk, file_format, deleted):
    desk.run((MAPPINGS / "sample" / "tahr.csv").read_bytes(), collection="tahr")
    desk.change("A001", withheld=True, deleted=deleted)
    content, before = exported(desk, "tahr", file_format), desk.records()
    other_desk.run(content, collection="tahr")
    assert other_desk.records()["A001-007"].audience is Audience.STAFF
    assert states(other_desk) == states(desk)
    desk.run(content, collection="tahr")
    assert desk.records() == before


def test_no_exported_cell_is_a_formula(desk):
    load_awkward(desk)
    rows = csv.reader(io.StringIO(exported(desk, "dc", "csv").decode("utf-8-sig")))
    assert [cell for row in rows for cell in row if cell.startswith(tuple("=+-@＝"))] == []
    sheet = openpyxl.load_workbook(io.BytesIO(exported(desk, "dc", "xlsx"))).active
    assert {cell.data_type for row in sheet.iter_rows() for cell in row if cell.value} == {"s"}


@given(st.text("'=\"+-@ \ta", max_size=7))
def test_a_guarded_cell_reads_back_exactly(text):
    assert plain_cell(safe_cell(text)) == text
    assert plain_cell(safe_sheet_cell(text)) == text


def test_a_value_too_long_for_xlsx_is_refused_and_not_cut(desk):
    desk.run([["識別碼", "題名", "描述"], ["long", "甲", "字" * 40_000]])
    with pytest.raises(BadInput, match="long does not fit in XLSX"):
        exported(desk, "dc", "xlsx")


def test_the_template_has_every_column_as_text_and_its_code_tables_as_lists(empty_desk):
    profile, out = empty_desk.archive.profile("waishengren"), io.BytesIO()
    write_template(profile, out)
    book = openpyxl.load_workbook(out)
    header = {cell.value: cell.column_letter for cell in book.active[1]}
    assert list(header) == [field.column for field in profile.fields]
    assert book.active.column_dimensions["A"].number_format == "@"
    (rule,) = [
        r for r in book.active.data_validations.dataValidation if f"{header['權限-授權狀況']}2" in r.sqref
    ]
    sheet, cells = rule.formula1.split("!")
    assert [cell.value for cell in book[sheet.strip("'")][cells][0]] == ["完全開放", "會員開放", "不開放"]
    assert not empty_desk.run(out.getvalue(), collection="waishengren").refused
