import subprocess
import sys

import pytest

from indexer.access import Audience
from indexer.crosswalk import dublin_core
from indexer.errors import BadInput
from indexer.profiles import Heading, access_of, headings, load_profiles
from tests.support.profiles import PROFILES, write_profile

MINIMAL = """
name: 海報
identifier: 編號
title: 題名
fields:
  編號: ▲
  題名: ○●△▲
"""


def load(home, text, key="posters"):
    write_profile(home, key, text)
    return load_profiles(home)[key]


def test_a_few_lines_make_a_profile(tmp_path):
    profile = load(tmp_path, MINIMAL + "  地點: {marks: advanced full, search: place}\n  備註:\n")
    assert (profile.name.en, profile.title_field.boost, profile.title_field.search) == ("海報", 8, "title")
    assert not profile.field("備註").public
    values = {"編號": ["1"], "題名": ["遊行"], "地點": ["台北"], "備註": ["內部"]}
    assert dublin_core(profile, values) == {"title": ["遊行"], "identifier": ["1"], "coverage": ["台北"]}


def test_a_field_with_no_keys_takes_the_marks_of_its_group(tmp_path):
    profile = load(tmp_path, MINIMAL + "  權利:\n    marks: ▲\n    help: null\n    fields:\n      所有人:\n")
    assert (profile.field("權利-所有人").full, bool(profile.layout[-1].help)) == (True, False)


def test_a_new_collection_comes_after_the_five_and_before_dc(tmp_path):
    load(tmp_path, MINIMAL)
    assert list(load_profiles(tmp_path)) == [
        "tahr",
        "council",
        "awakening",
        "waishengren",
        "tainan",
        "posters",
        "dc",
    ]


def test_a_profile_extends_another_key_by_key(tmp_path):
    profile = load(tmp_path, "extends: dc\nname: 海報\nfields:\n  題名: {boost: 20}\n  格式: ○▲\n  尺寸: ▲\n")
    assert (profile.title_field.boost, profile.title_field.simple) == (20, True)
    assert profile.field_named("format").simple
    assert profile.fields[-1].column == "尺寸"
    assert not profile.description


def test_null_removes_an_inherited_key(tmp_path):
    profile = load(tmp_path, "extends: dc\nname: 海報\nfields: {來源: null}\ncrosswalk: {source: null}\n")
    assert profile.field_named("來源") is None


def test_a_local_file_can_amend_the_shipped_profile_of_its_own_name(tmp_path):
    profile = load(
        tmp_path, "extends: tahr\nunion_catalog_paths: [內容主題:檔案:人權, 典藏機構與計畫:甲:乙]\n", "tahr"
    )
    assert profile.name == PROFILES["tahr"].name
    assert profile.union_catalog_paths == ("內容主題:檔案:人權", "典藏機構與計畫:甲:乙")
    assert profile.fingerprint == PROFILES["tahr"].fingerprint


def test_values_stay_text_whatever_yaml_would_make_of_them(tmp_path):
    profile = load(tmp_path, MINIMAL + "  代碼: {codes: [007, no, 1.10], default: 007}\n")
    assert profile.field("代碼").codes.values == ("007", "no", "1.10")


def test_an_access_rule_closes_what_it_does_not_name(tmp_path):
    profile = load(tmp_path, MINIMAL + "  開放: ▲\naccess: {field: 開放, public: 是}\n")
    seen = [access_of(profile, values).description for values in ({"開放": ["是"]}, {"開放": ["再議"]}, {})]
    assert seen == [Audience.PUBLIC, Audience.STAFF, Audience.STAFF]


def test_a_second_spelling_holds_in_every_collection_of_the_facet(tmp_path):
    profile = load(tmp_path, MINIMAL + "  類: {marks: ▲, facet: type, spellings: {相片: 照片}}\n")
    assert headings(profile, {"類": ["傳記"]}) == [Heading("type", "自傳")]
    assert headings(load_profiles(tmp_path)["dc"], {"資料類型": ["相片"]}) == [Heading("type", "照片")]


@pytest.mark.parametrize(
    ("addition", "key", "words"),
    [
        ("acess: {field: 題名}", "acess", "Did you mean access?"),
        ("  類: {facett: type}", "fields.類.facett", "Did you mean facet?"),
        ("  類: {marks: ▲, facet: colour}", "fields.類.facet", "colour is not known"),
        ("  類: {facet: type}", "fields.類.marks", "would publish"),
        ("  類: ●", "fields.類.search", "query field"),
        ("  類: ★", "fields.類.marks", "★ is not known"),
        ("  類: {boost: nan}", "fields.類.boost", "A number"),
        ("  類: {required: perhaps}", "fields.類.required", "true, false"),
        ("  類: {closed: true}", "fields.類.codes", "required"),
        ("  類: {codes: [甲], closed: true, default: 乙}", "fields.類.default", "乙 is not known"),
        ("  類: {aliases: [題名]}", "fields.類", "already a name of fields.題名"),
        ("  類: {qualifier: true}", "fields.類", "in a group"),
        ("  類: [a, b]", "fields.類", "Keys with values"),
        (
            "  組: {repeatable: true, fields: {文: {multiline: true}}}",
            "fields.組.fields.文",
            "repeated group",
        ),
        ("date: 日期", "date.field", "日期 is not known"),
        ("access: {field: 提名}", "access.field", "Did you mean 題名?"),
        ("access:", "access.field", "required"),
        ("crosswalk: {title: '{標題}'}", "crosswalk.title", "標題 is not known"),
        ("crosswalk:\n  title: {題名}", "crosswalk.title.題名", "not known"),
        ("files: {name: 題名, upload_name: '../{identifier}'}", "files.upload_name", "no folder"),
        ("files: {name: 題名, upload_name: '{serial}'}", "files.upload_name", "{identifier}"),
        ("union_catalog_paths: [內容主題:檔案]", "union_catalog_paths", "three or more levels"),
        ("extends: dublin", "extends", "dublin is not known"),
        ("extends: posters", "extends", "circle"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_key(tmp_path, addition, key, words):
    with pytest.raises(BadInput) as refusal:
        load(tmp_path, MINIMAL + addition)
    assert f"posters.yaml, key {key}: " in str(refusal.value)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (MINIMAL.encode() + "  題名: ▲\n".encode(), "line 8: repeated key 題名"),
        (b"name: [", "not valid YAML at line"),
        (b"", "must hold keys"),
        (b"name: \x00", "cannot be read"),
        (MINIMAL.encode("big5"), "UTF-8"),
    ],
)
def test_a_file_that_is_no_profile_is_named(tmp_path, content, words):
    write_profile(tmp_path, "posters", "").write_bytes(content)
    with pytest.raises(BadInput, match=rf"posters\.yaml.*{words}"):
        load_profiles(tmp_path)


def test_a_file_name_that_cannot_be_a_key_is_refused(tmp_path):
    with pytest.raises(BadInput, match="Rename the profile"):
        load(tmp_path, MINIMAL, "My Posters")


@pytest.mark.parametrize(
    ("change", "matters"),
    [
        ("fields: {題名: {en: Heading, help: 說明}}", False),
        ("fields: {題名: {boost: 3}}", True),
        ("fields: {備註: ○}", True),
        ("fields: {人名: {split: terms}}", True),
        ("fields: {版本: {facet: type}}", True),
        ("access: {public: 開放}", True),
        ("access: {otherwise: hide_record}", True),
        ("headings: {facet: unit, value: 卷}", True),
    ],
)
def test_the_fingerprint_follows_what_reaches_the_index_or_decides_access(tmp_path, change, matters):
    changed = load(tmp_path, f"extends: council\n{change}", "council")
    assert (changed.fingerprint != PROFILES["council"].fingerprint) is matters


def test_the_fingerprint_is_the_same_in_another_process():
    code = "from tests.support.profiles import PROFILES; print(*(p.fingerprint for p in PROFILES.values()))"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed.split() == [profile.fingerprint for profile in PROFILES.values()]
