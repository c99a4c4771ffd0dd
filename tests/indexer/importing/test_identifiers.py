from datetime import date

import pytest

from indexer.importing import Kind
from tests.support.shared import shared_file
from tests.support.sheets import as_ods, as_xls, as_xlsx, letter, said, table_of


def titled(*identifiers):
    return [["識別碼", "題名"], *([identifier, f"第{at}件"] for at, identifier in enumerate(identifiers))]


def letters(desk, *records, **options):
    return desk.run(table_of(*records), collection="waishengren", **options)


def titles(desk):
    return {identifier: record.values["標題"][0] for identifier, record in desk.records().items()}


@pytest.mark.parametrize("save", [list, as_xlsx])
def test_identifiers_stay_text(empty_desk, save):
    identifiers = ["0005600", "5600", "1E5", "3-12"]
    assert [record["識別碼"][0] for record in empty_desk.read(save(titled(*identifiers)))] == identifiers


def test_stripped_zeros_are_restored_and_find_the_stored_record(desk):
    letters(desk, letter("000001"))
    report = desk.run(as_xlsx([["識別碼", "標題"], [1, "改題"]]), collection="waishengren")
    assert titles(desk) == {"000001": "改題"}
    assert "leading zeros were restored: 000001" in said(report)


def test_a_new_number_that_is_a_stored_one_without_its_zeros_gets_a_warning(desk):
    desk.run(titled("0030180162007"))
    assert "though 0030180162007 exists" in said(desk.run(titled("30180162007"), dry_run=True))


def as_scientific(sheet):
    sheet["A2"].number_format = "0.00E+00"


def call_numbers(*identifiers):
    return [["館藏號", "題名"], *([identifier, "議案"] for identifier in identifiers)]


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_a_number_cell_just_short_of_the_usual_length_gets_its_zeros_back(empty_desk, save):
    records = empty_desk.read(save(call_numbers(30180162007, 5600, "30180162008")), "council")
    assert [record["館藏號"][0] for record in records] == ["0030180162007", "5600", "30180162008"]


def test_text_just_short_of_the_usual_length_is_padded_only_to_name_a_stored_record(desk):
    desk.run(call_numbers("0030180162007"), collection="council")
    report = desk.run(call_numbers("30180162007", "30180162008"), collection="council")
    assert sorted(desk.records()) == ["0030180162007", "30180162008"]
    assert "zeros were restored: 0030180162007" in said(report)
    assert "30180162008 Identifiers here usually have 13 digits" in said(report)
    assert desk.run(as_xlsx(call_numbers(30180162008)), collection="council").counts == {Kind.UNCHANGED: 1}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (titled("3.01802E+10"), "lost some of its digits"),
        (as_xlsx(titled(1.23456789012345e17)), "lost some of its digits"),
        (as_xlsx(titled(3.01802e10)), "lost some of its digits"),
        (as_xlsx(titled(1e5), as_scientific), "lost some of its digits"),
        (as_xlsx(titled(date(2024, 3, 12))), "for a date"),
        (titled("3月12日"), "for a date"),
    ],
    ids=["scientific", "past 15 digits", "read back", "typed as 1E5", "date cell", "shown as a date"],
)
def test_an_identifier_that_a_spreadsheet_spoilt_is_refused(empty_desk, content, cause):
    report = empty_desk.run(content)
    assert report.refused
    assert cause in said(report)


def test_an_identifier_with_an_invisible_character_is_no_second_record(empty_desk):
    assert "invisible character" in said(empty_desk.run(titled("a", "a\u200b")))


def test_a_duplicate_names_both_rows_however_far_apart(empty_desk):
    report = empty_desk.run(titled(*range(1500), 7))
    assert report.refused
    assert "row 9 and row 1502" in said(report)


def test_a_duplicate_in_another_file_names_that_file(desk):
    assert "file1.dat, row 3 has it too" in said(desk.run(titled("a", "b"), titled("b")))


def test_the_reports_own_clash_is_refused(empty_desk):
    content = shared_file("examples/waishengren-duplicate.csv").read_bytes()
    assert "row 2 and row 3" in said(empty_desk.run(content, collection="waishengren"))


def test_skipping_keeps_the_first_of_a_repeated_identifier(desk):
    desk.run(titled("a", "a"), skip_invalid=True)
    assert desk.records()["a"].values["題名"] == ["第0件"]


def test_blank_identifiers_are_numbered_past_all_in_use_and_only_once(desk):
    rows = letter("", "甲"), letter("000005", "乙"), letter("", "丙")
    letters(desk, *rows)
    assert titles(desk) == {"000005": "乙", "000006": "甲", "000007": "丙"}
    assert letters(desk, *rows).counts == {Kind.UNCHANGED: 3}


def test_a_blank_row_still_finds_its_record_after_staff_filled_another_field(desk):
    letters(desk, letter(""))
    desk.change("000001", values=desk.records()["000001"].values | {"來源": ["捐贈"]})
    assert letters(desk, letter("")).counts == {Kind.UNCHANGED: 1}


def test_an_old_unnumbered_sheet_makes_no_open_copy_of_a_record_that_was_closed_since(desk):
    letters(desk, letter(""))
    desk.change("000001", values=desk.records()["000001"].values | {"權限-授權狀況": ["不開放"]})
    report = letters(desk, letter(""))
    assert (report.refused, report.counts[Kind.OPENED]) == (True, 1)
    assert list(desk.records()) == ["000001"]


def test_blank_rows_of_one_file_that_differ_only_in_access_are_two_records(desk):
    rows = letter(""), letter("", access="不開放")
    assert letters(desk, *rows).counts == {Kind.ADDED: 2}
    assert letters(desk, *rows).counts == {Kind.UNCHANGED: 2}


def test_two_equal_blank_rows_are_one_record(desk):
    assert "is the same record" in said(letters(desk, letter(""), letter("")))
    assert list(desk.records()) == ["000001"]


def test_a_deleted_record_neither_returns_under_a_new_number_nor_gives_its_own_away(desk):
    letters(desk, letter("", "甲"))
    desk.change("000001", deleted=True)
    assert letters(desk, letter("", "甲"), letter("", "乙")).counts[Kind.DELETED] == 1
    assert titles(desk) == {"000002": "乙"}
