import tracemalloc

import pytest

from indexer.access import Audience
from indexer.archive import Archive
from indexer.importing import Kind, Stage, StalePreview, import_files
from indexer.settings import Settings
from tests.support.sheets import Desk, letter, said, table_of

TWO = [["識別碼", "題名", "來源"], ["a", "甲", "捐贈"], ["b", "乙", "購藏"]]
LINKED = """
extends: dc
name: {zh: 叢書, en: Series}
parent: {field: 關聯}
"""


def letters(desk, *records, **options):
    return desk.run(table_of(*records), collection="waishengren", **options)


def test_importing_twice_changes_nothing(desk):
    assert desk.run(TWO).counts == {Kind.ADDED: 2}
    before = desk.records()
    assert desk.run(TWO).counts == {Kind.UNCHANGED: 2}
    assert desk.records() == before


def test_an_invalid_row_in_any_file_stops_them_all(desk):
    bad = table_of(letter("000002"), letter("000003", access="完全開方"))
    report = desk.run(table_of(letter("000001")), bad, collection="waishengren")
    (finding,) = report.findings
    assert (finding.place, finding.column, finding.value) == (
        ("file2.dat", "", 3),
        "權限-授權狀況",
        "完全開方",
    )
    assert "完全開放" in str(finding.cause)
    assert report.refused
    assert desk.records() == {}


def test_skipping_imports_the_valid_rows(desk):
    report = desk.run([*TWO, ["c", "", ""]], skip_invalid=True)
    assert (report.refused, report.counts) == (False, {Kind.ADDED: 2, Kind.INVALID: 1})
    assert list(desk.records()) == ["a", "b"]


def test_a_dry_run_shows_each_change_and_writes_nothing(desk):
    desk.run(TWO)
    before = desk.records()
    added, changed = desk.run([TWO[0], ["a", "甲二", ""], ["c", "丙", ""]], dry_run=True).findings
    assert (added.kind, added.identifier, added.value) == (Kind.ADDED, "c", "丙")
    assert changed.changes == (("題名", ["甲"], ["甲二"]), ("來源", ["捐贈"], []))
    assert desk.records() == before


@pytest.mark.parametrize(
    "partial",
    ["識別碼,題名\na,甲二\n", "識別碼,題名,來源\na,甲二\n", '{"識別碼": "a", "題名": "甲二"}'],
    ids=["no column", "short row", "no key"],
)
def test_what_a_file_lacks_keeps_its_stored_value(desk, partial):
    desk.run(TWO)
    desk.run(partial)
    assert desk.records()["a"].values == {"識別碼": ["a"], "題名": ["甲二"], "來源": ["捐贈"]}


def test_names_that_no_longer_pair_with_their_stored_roles_get_a_warning(desk):
    letters(desk, letter("000001"))
    assert "lacks 貢獻者-角色" in said(letters(desk, {"識別碼": "000001", "貢獻者-名稱": "乙\n測試者"}))


@pytest.mark.parametrize(("before", "after"), [("不開放", "會員開放"), ("會員開放", "完全開放")])
def test_opening_a_record_or_its_files_is_listed_and_must_be_allowed(desk, before, after):
    letters(desk, letter("000001", access=before))
    report = letters(desk, letter("000001", access=after), skip_invalid=True)
    assert report.refused
    assert [found.identifier for found in report.findings if found.kind is Kind.OPENED] == ["000001"]
    assert desk.records()["000001"].values["權限-授權狀況"] == [before]
    letters(desk, letter("000001", access=after), allow_opening=True)
    assert desk.records()["000001"].values["權限-授權狀況"] == [after]


def test_characters_that_saving_as_big5_destroyed_get_a_warning(desk):
    desk.run("識別碼,題名\na,勞働青年\n")
    assert "question marks" in said(desk.run("識別碼,題名\na,勞働青年\n".encode("cp950", "replace")))


def test_closing_needs_no_permission(desk):
    letters(desk, letter("000001"))
    letters(desk, letter("000001", access="不開放"))
    assert desk.records()["000001"].audience is Audience.STAFF


def test_blanking_a_restriction_is_an_opening(desk):
    desk.run("館藏號,題名,使用限制\na,甲,限閱\n", collection="council")
    assert desk.run("館藏號,題名,使用限制\na,甲,\n", collection="council").counts[Kind.OPENED] == 1


def test_moving_out_from_under_a_withheld_parent_is_an_opening(desk):
    (desk.archive.settings.home / "profiles").mkdir(exist_ok=True)
    (desk.archive.settings.home / "profiles" / "linked.yaml").write_text(LINKED, encoding="utf-8")
    desk.run("識別碼,題名,關聯\na,甲,\nb,乙,a\n", collection="linked")
    desk.change("a", withheld=True)
    assert "no longer be hidden with a" in said(desk.run("識別碼,關聯\nb,\n", collection="linked"))
    assert desk.records()["b"].audience is Audience.STAFF


def test_an_import_never_lifts_a_withholding(desk):
    desk.run(TWO)
    desk.change("a", withheld=True)
    desk.run("識別碼,題名,diancang:withheld\na,甲二,no\n", allow_opening=True)
    assert (desk.records()["a"].withheld, desk.records()["a"].values["題名"]) == (True, ["甲二"])


def test_a_deleted_record_stays_deleted_unless_it_is_restored(desk):
    desk.run(TWO)
    desk.change("a", deleted=True)
    assert desk.run(TWO).counts == {Kind.DELETED: 1, Kind.UNCHANGED: 1}
    assert list(desk.records()) == ["b"]
    assert desk.run(TWO, restore_deleted=True).counts[Kind.RESTORED] == 1
    assert list(desk.records()) == ["a", "b"]


def test_a_preview_that_has_gone_stale_is_not_imported(desk):
    desk.run(TWO)
    renaming = "識別碼,題名\na,甲二\n"
    digest = desk.run(renaming, dry_run=True).digest
    desk.change("a", values={"識別碼": ["a"], "題名": ["館員所改"]})
    with pytest.raises(StalePreview):
        desk.run(renaming, previewed=digest)
    assert desk.records()["a"].values["題名"] == ["館員所改"]
    assert desk.run(renaming, previewed=desk.run(renaming, dry_run=True).digest).counts[Kind.CHANGED] == 1


@pytest.fixture(params=["sqlite", "postgresql"])
def either_desk(request, tmp_path):
    url = request.getfixturevalue("postgres_url") if request.param == "postgresql" else None
    with Archive(Settings(home=tmp_path / "home", database_url=url)) as archive:
        yield Desk(archive, tmp_path)


def test_a_record_closed_while_the_file_is_checked_is_not_opened_again(either_desk):
    desk = either_desk
    letters(desk, letter("000001"))
    closings = [desk.records()["000001"].values | {"權限-授權狀況": ["不開放"]}]

    def close_meanwhile(stage, count):
        if closings:
            desk.change("000001", values=closings.pop())

    path = desk.save(table_of(letter("000001"), letter("000002"), letter("")))
    report = import_files(desk.archive, desk.archive.profile("waishengren"), [path], progress=close_meanwhile)
    assert (report.refused, report.counts[Kind.OPENED]) == (True, 1)
    assert {key: record.audience for key, record in desk.records().items()} == {"000001": Audience.STAFF}


def test_an_interruption_while_saving_leaves_nothing(either_desk):
    def interrupt(stage, count):
        if stage is Stage.SAVING:
            raise KeyboardInterrupt

    archive = either_desk.archive
    with pytest.raises(KeyboardInterrupt):
        import_files(archive, archive.profile("dc"), [either_desk.save(TWO)], progress=interrupt)
    assert either_desk.records() == {}


def test_memory_does_not_grow_with_the_file(desk):
    def peak(prefix, rows):
        path = desk.save([TWO[0], *([f"{prefix}{number}", "題" * 300, ""] for number in range(rows))])
        tracemalloc.start()
        try:
            report = import_files(desk.archive, desk.archive.profile("dc"), [path])
            assert report.counts[Kind.ADDED] == rows
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    desk.run(TWO)
    assert peak("large", 8000) < 1.5 * peak("small", 2000)
