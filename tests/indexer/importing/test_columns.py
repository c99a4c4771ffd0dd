import pytest

from indexer.errors import BadInput
from indexer.importing.remembered import recall_choices, remember_choices
from indexer.shipped import MAPPINGS
from tests.support.sheets import as_xlsx, letter, said, table_of

FOREIGN = [["Export of 2024"], ["ref", "name", "shelf", "來源"], ["a", "甲", "3F", "捐贈"]]
MATCHED = {"ref": "識別碼", "name": "title"}


def test_an_unknown_column_with_data_is_named_with_the_nearest_known_one(empty_desk):
    report = empty_desk.run(
        [["識別碼", "題名", "關健字"], ["a", "甲", ""], ["b", "乙", "戒嚴"]], skip_invalid=True
    )
    assert report.refused
    assert "關健字 戒嚴 This column holds data but is not known. The nearest known column is 關鍵字" in said(
        report
    )


def test_an_unknown_column_with_no_data_is_harmless(empty_desk):
    assert len(empty_desk.read([["識別碼", "題名", "備忘"], ["a", "甲", " "]])) == 1


def test_data_under_no_header_is_a_column_named_by_its_position(empty_desk):
    content = as_xlsx([["識別碼", "題名"], ["a", "甲", "捐贈"]])
    assert "#3 捐贈" in said(empty_desk.run(content))
    assert empty_desk.read(content, columns={"#3": "來源"})[0]["來源"] == ["捐贈"]


def test_a_file_of_another_collection_says_which(empty_desk):
    report = empty_desk.run((MAPPINGS / "sample" / "council.csv").read_bytes(), collection="tahr")
    assert report.refused
    assert "those of the collection council" in said(report)


def test_another_systems_columns_are_offered_for_matching(empty_desk):
    columns = empty_desk.run(FOREIGN).columns
    assert [(column.name, column.example, column.target) for column in columns] == [
        ("ref", "a", None),
        ("name", "甲", None),
        ("shelf", "3F", None),
        ("來源", "捐贈", "來源"),
    ]


def test_columns_can_be_matched_and_ignored_one_by_one(empty_desk):
    records = empty_desk.read(FOREIGN, columns=MATCHED | {"shelf": ""})
    assert records == [{"識別碼": ["a"], "題名": ["甲"], "來源": ["捐贈"]}]


def test_only_columns_ignores_all_that_were_not_named_and_says_so(empty_desk):
    assert empty_desk.read(FOREIGN, columns=MATCHED, only_columns=True) == [{"識別碼": ["a"], "題名": ["甲"]}]
    report = empty_desk.run(FOREIGN, columns=MATCHED, only_columns=True, dry_run=True)
    assert "Columns ignored: shelf, 來源." in said(report)


def test_only_columns_keeps_a_named_column_whose_header_is_spelt_loosely(empty_desk):
    rows = [["ref", "TITLE", "來 源"], ["a", "甲", "捐贈"]]
    columns = {"ref": "識別碼", "Title": "題名", "來源": "來源"}
    assert empty_desk.read(rows, columns=columns, only_columns=True) == [
        {"識別碼": ["a"], "題名": ["甲"], "來源": ["捐贈"]}
    ]


def test_only_columns_never_drops_a_restriction(empty_desk):
    rows = [["館藏號", "name", "使用限制"], ["a", "甲", "限閱"]]
    (record,) = empty_desk.read(rows, "council", columns={"name": "題名"}, only_columns=True)
    assert record["使用限制"] == ["限閱"]


def test_a_misspelt_choice_is_refused_on_either_side(empty_desk):
    with pytest.raises(BadInput, match="The nearest is 題名"):
        empty_desk.run(FOREIGN, columns={"name": "titel"})
    report = empty_desk.run(FOREIGN, columns=MATCHED | {"shelve": "來源"}, only_columns=True)
    assert report.refused
    assert "No file has the column shelve" in said(report)


def test_choices_are_recalled_only_for_the_same_system_and_collection(desk):
    database, profile = desk.archive.database, desk.archive.profile("dc")
    choices = {"ref": "識別碼", "shelf": "", "來源": "關聯"}
    remember_choices(database, profile, choices)
    assert recall_choices(database, profile, ["ref", "shelf", "來源", "new"]) == choices
    assert recall_choices(database, profile, ["識別碼", "來源", "other"]) == {}
    assert recall_choices(database, desk.archive.profile("council"), ["ref"]) == {}


def test_a_group_above_a_column_decides_which_field_it_is(desk):
    desk.run(table_of(letter("000001")), collection="waishengren")
    (record,) = desk.read([["", "涵蓋範圍-時間"], ["識別碼", "日期"], ["000001", "1949"]], "waishengren")
    assert (record["涵蓋範圍-時間-日期"], record["日期"]) == (["1949"], ["2009-04-16"])


def test_a_second_header_in_english_is_no_record(empty_desk):
    rows = [["識別碼", "題名"], ["Identifier", "Title"], ["a", "甲"]]
    assert empty_desk.read(rows) == [{"識別碼": ["a"], "題名": ["甲"]}]


def test_a_record_with_no_identifier_key_is_reported_though_later_ones_have_it(empty_desk):
    report = empty_desk.run('{"題名": "甲"}\n{"識別碼": "b", "題名": "乙"}')
    assert report.refused
    assert "row 1 識別碼" in said(report)


def test_a_second_table_with_its_columns_in_another_order_is_refused(empty_desk):
    joined = "館藏號,題名,使用限制,備註\na,甲,限閱,\n館藏號,題名,備註,使用限制\nb,乙,,限閱\n"
    report = empty_desk.run(joined, collection="council", skip_invalid=True)
    assert report.refused
    assert "Row 3 is a second header" in said(report)


def test_ignoring_the_restrictions_of_one_file_is_not_recalled_for_the_next(desk):
    database, profile = desk.archive.database, desk.archive.profile("council")
    choices = {"ref": "館藏號", "使用限制": "", "diancang:withheld": ""}
    remember_choices(database, profile, choices)
    assert recall_choices(database, profile, list(choices)) == {"ref": "館藏號"}
