import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer.access import VISITOR
from indexer.importing import Kind
from tests.support.fuzzing import SEEDED, damaged_copies
from tests.support.profiles import write_profile
from tests.support.sheets import as_text, as_xlsx, said, table_of, zipped
from tests.support.standards import by_title, public_titles


def atom(key, title, parent="", status="Published", **more):
    return {"legacyId": key, "parentId": parent, "title": title, "publicationStatus": status} | more


ATOM = table_of(
    atom("7", "信", "5", identifier="2", eventDates="NULL|春", eventStartDates="1931-05-00|1932-00-00"),
    atom("5", "全宗", identifier="F1", subjectAccessPoints="茶業|貿易", archivistNote="館內", culture="en"),
    atom("8", "帳", "5", identifier="1", scopeAndContent="甲|乙"),
    atom("9", "草稿", "5", "Draft"),
    atom("10", "草稿之下", "9"),
    atom("11", "未填", "5", ""),
)
DSPACE = [
    ["id", "collection", "dc.title[en]", "dc.title[zh_TW]", "dc.contributor.author[]", "dc.date.issued"],
    ["u1", "1/2", "Canals", "水圳", "甲, 大川::a-1::600||乙春水", "1998-06"],
]
DSPACE = [[*DSPACE[0], "dc.date.accessioned", "dc.description.provenance[en]"], [*DSPACE[1], "2019", "a@b.c"]]
CLASSIC = [
    ["Dublin Core:Title", "Dublin Core:Subject", "Dublin Core:Description", "tags", "public"],
    ["海報", "戲院^^歌仔戲", "<p>一 &amp; <em>二</em></p><p>三</p>", "甲,乙", "1"],
    ["私人", "", "", "", "0"],
]
OMEKA_S = [
    ["o:id", "o:is_public", "dcterms:title @zh", "dcterms:subject", "dcterms:description §private"],
    ["41", "1", "漁歌", "漁業 | 民謠", "館內"],
    ["42", "", "私人", "", ""],
]


@pytest.mark.parametrize("save", [as_text, as_xlsx])
def test_atom_s_rows_become_a_tree_in_the_file_s_order_and_drafts_stay_hidden(desk, save):
    told = said(desk.run(save(ATOM)))
    records = by_title(desk)
    assert public_titles(desk) == {"全宗", "信", "帳"}
    children = desk.archive.catalogue.children(VISITOR, records["全宗"])
    assert [child.identifier for child in children] == ["F1-2", "F1-1"]
    assert (records["信"].values["日期"], records["信"].values["日期原文"]) == (["1931-05", "1932"], ["春"])
    assert (records["全宗"].values["主題"], records["帳"].values["描述"]) == (["茶業", "貿易"], ["甲|乙"])
    assert "withheld here: 3" in told and "Fields not kept: archivistNote." in told
    assert desk.run(save(ATOM)).counts[Kind.UNCHANGED] == 6


def test_an_export_that_has_been_through_other_programs_keeps_its_links(empty_desk):
    rows = [["Legacy ID", "parent_id", "Title", "identifier"], ["1", "", "甲", "F"], ["2", "1.0", "", "a"]]
    assert empty_desk.read(rows)[1]["上層紀錄"] == ["F"]
    assert "Row 3 has no title." in said(empty_desk.run(rows, dry_run=True))


def test_a_row_that_has_lost_a_cell_is_invalid(empty_desk):
    report = empty_desk.run([*DSPACE, ["u2", *DSPACE[1][2:]]])
    assert report.refused
    assert "only 7 of the header's 8 cells" in said(report)


def test_a_translation_row_is_the_same_record(empty_desk):
    rows = table_of(atom("1", "Tea", culture="en"), atom("1", "茶", status="", culture="zh"))
    assert [values["題名"] for values in empty_desk.read(rows)] == [["茶", "Tea"]]


def test_a_circle_of_parents_is_refused_and_a_missing_parent_is_reported(empty_desk):
    circle = empty_desk.run(table_of(atom("1", "甲", "2"), atom("2", "乙", "1"), atom("3", "丙")))
    assert (circle.refused, circle.counts[Kind.INVALID]) == (True, 2)
    assert "parent is not in the file" in said(empty_desk.run(table_of(atom("2", "甲", "1")), dry_run=True))


@settings(SEEDED)
@given(st.lists(st.integers(0, 20), min_size=1, max_size=12), st.randoms())
def test_every_row_finds_its_parent_in_whatever_order_they_come(empty_desk, choices, chance):
    parents = {f"t{at}": f"t{choice % at}" if at else "" for at, choice in enumerate(choices)}
    rows = [atom(key, key, parent, identifier=chance.choice(["", "1"])) for key, parent in parents.items()]
    chance.shuffle(rows)
    records = empty_desk.read(table_of(*rows))
    titles = {values["識別碼"][0]: values["題名"][0] for values in records} | {"": ""}
    assert {values["題名"][0]: titles[values.get("上層紀錄", [""])[0]] for values in records} == parents


def test_dspace_keeps_no_provenance_and_no_date_of_deposit(empty_desk):
    assert empty_desk.read(DSPACE) == [
        {
            "識別碼": ["dspace-u1"],
            "題名": ["水圳", "Canals"],
            "著作者": ["甲大川", "乙春水"],
            "日期": ["1998-06"],
        }
    ]


def test_omeka_classic_s_items_are_split_and_freed_of_markup(desk):
    desk.run(CLASSIC)
    values = by_title(desk)["海報"].values
    assert (values["主題"], values["關鍵字"], values["描述"]) == (
        ["戲院", "歌仔戲"],
        ["甲", "乙"],
        ["一 & 二\n三"],
    )
    assert public_titles(desk) == {"海報"}


def test_an_item_with_no_identifier_is_withheld_when_its_source_makes_it_private(desk):
    desk.run(CLASSIC)
    desk.run([CLASSIC[0], ["新", "", "", "", "1"], ["海報", "改", "", "", "0"]])
    assert (len(desk.records()), public_titles(desk)) == (3, {"新"})


def test_omeka_s_keeps_neither_private_items_nor_private_values(desk):
    desk.run(OMEKA_S)
    assert by_title(desk)["漁歌"].values == {
        "識別碼": ["omeka-s-41"],
        "題名": ["漁歌"],
        "主題": ["漁業", "民謠"],
    }
    assert public_titles(desk) == {"漁歌"}


@settings(SEEDED)
@given(
    st.lists(
        st.text('a甲,"; ', min_size=1, max_size=5).map("x{}x".format), min_size=1, max_size=4, unique=True
    )
)
def test_each_system_s_separator_parts_its_values_and_nothing_else_does(empty_desk, terms):
    for header, separator in (
        (["id", "dc.title", "collection", "dc.subject[zh]"], "||"),
        (["id", "Dublin Core:Title", "public", "Dublin Core:Subject"], "^^"),
        (["o:id", "dcterms:title", "o:is_public", "dcterms:subject"], " | "),
    ):
        assert empty_desk.read([header, ["1", "甲", "1", separator.join(terms)]])[0]["主題"] == terms


def test_omeka_s_s_own_export_is_read_from_its_zip(empty_desk):
    header = ["o:id", "o:is_public", "o:title", "dcterms:title:literal", "dcterms:date:numeric:timestamp"]
    content = zipped({"export/items.csv": as_text([header, ["7", "1", "私人題名", "漁歌", "1978"]])})
    assert empty_desk.read(content) == [{"識別碼": ["omeka-s-7"], "題名": ["漁歌"], "日期": ["1978"]}]


def test_columns_matched_by_hand_are_read_as_before_but_a_draft_is_still_withheld(desk):
    report = desk.run(ATOM, columns={"legacyId": "識別碼", "title": "題名"}, only_columns=True)
    assert "withheld here: 2" in said(report)
    assert by_title(desk)["全宗"].values == {"識別碼": ["5"], "題名": ["全宗"]}
    assert {"草稿", "未填"}.isdisjoint(public_titles(desk))


def test_one_column_can_be_added_to_a_mapping_by_hand(empty_desk):
    records = empty_desk.read(ATOM, columns={"archivistNote": "描述", "subjectAccessPoints": ""})
    assert (records[1]["描述"], "主題" in records[1]) == (["館內"], False)


def test_a_profile_with_its_own_parent_field_takes_the_links_there(desk):
    write_profile(desk.archive.settings.home, "own", "extends: dc\nname: 甲\nparent: 所屬\nfields: {所屬: ▲}")
    values = desk.read(ATOM, "own")[0]
    assert (values["所屬"], "上層紀錄" in values) == (["F1"], False)


@pytest.mark.parametrize("rows", [ATOM, DSPACE, CLASSIC, OMEKA_S], ids=["atom", "dspace", "classic", "s"])
def test_damage_anywhere_ends_in_a_report(empty_desk, rows):
    copies = damaged_copies(as_text(rows).encode(), 30)
    assert {empty_desk.run(copy, dry_run=True).refused for copy in copies} == {True, False}


def test_in_exports_pasted_together_a_part_belongs_to_the_nearest_row_with_its_parent_s_key(desk):
    first = [atom("1", "公開"), atom("2", "公開之下", "1")]
    desk.run(table_of(*first, atom("1", "草稿", status="Draft"), atom("2", "草稿之下", "1")))
    assert public_titles(desk) == {"公開", "公開之下"}


def test_the_parts_of_a_draft_that_cannot_be_read_do_not_go_public(desk):
    rows = table_of(
        atom("1", "草稿", status="Draft"), atom("2", "之下", "1"), atom("3", "再下", "2"), atom("4", "他")
    )
    rows[1] = [*rows[1], "one cell too many"]
    told = said(desk.run(rows, skip_invalid=True))
    assert set(by_title(desk)) == {"他"} and told.count("Its parent may be on a row") == 2


@pytest.mark.parametrize(
    ("header", "subjects", "identifier"),
    [
        ("id,public,Title,Subject,files_count", "茶^^鹽", "omeka-5"),
        ("Internal id,Is public,Dublin Core : Title,Dublin Core : Subject,Owner", "茶 | 鹽", "omeka-5"),
    ],
)
def test_omeka_s_other_exporters_are_known_and_their_private_items_stay_hidden(
    desk, header, subjects, identifier
):
    desk.run([header.split(","), ["5", "True", "海報", subjects, "1"], ["6", "False", "私人", "", "1"]])
    assert public_titles(desk) == {"海報"}
    assert desk.records()[identifier].values["主題"] == ["茶", "鹽"]


def test_a_bare_bar_parts_titles_only_in_a_column_of_the_exports_module(empty_desk):
    for column, titles in (("dcterms:title:literal", ["甲", "乙"]), ("dcterms:title", ["甲|乙"])):
        assert empty_desk.read([["o:id", column], ["1", "甲|乙"]])[0]["題名"] == titles
