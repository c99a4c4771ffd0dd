"""A seventh collection, added by a profile file alone."""

import pytest

from tests.support.oai import ask
from tests.support.processes import run
from tests.support.profiles import write_profile
from tests.support.site import CATALOGUER

PROFILE = """
name: {zh: 運動歌謠, en: Movement songs}
identifier: 編號
title: 歌名
date: 年份
access: {field: 開放, public: 是}
fields:
  編號: ▲
  歌名: {en: Song, marks: ○●△▲}
  作者: {en: Writer, marks: ○●△▲, search: creator, split: names, facet: person}
  議題: {en: Cause, marks: ▲, split: terms, facet: issue}
  歌詞: {en: Lyrics, marks: ○▲, multiline: true}
  年份: {en: Year, marks: ●▲}
  開放:
  內部備註:
"""
SHEET = """編號,歌名,作者,議題,歌詞,年份,開放,內部備註
S1,溪流,林甲;陳乙,環境權,工廠邊的臺灣溪流,民國76年,是,勿外流
S2,工廠,林甲,生存/勞動權,夜班,1989,是,
S3,工廠之二,王丙,環境權,,1990,,
"""


@pytest.fixture(scope="module")
def songs(module_site, tmp_path_factory):
    module_site.page("/")
    write_profile(module_site.archive.settings.home, "songs", PROFILE)
    sheet = tmp_path_factory.mktemp("sheets") / "songs.csv"
    sheet.write_text(SHEET, encoding="utf-8")
    result = run(module_site.archive.settings, "import", sheet, "--collection", "songs")
    assert result.exit_code == 0, result.output
    return module_site


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ("q=工廠", ["S2", "S1"]),
        ("q=台湾", ["S1"]),
        ("q=creator:陳乙", ["S1"]),
        ("q=勿外流", []),
        ("issue=生存權/勞動權", ["S2"]),
        ("from=1987&to=1987", ["S1"]),
    ],
)
def test_it_is_searched_by_its_marks(songs, parameters, expected):
    assert songs.found(parameters) == expected


def test_it_is_faceted(songs):
    facets = songs.client().get("/api/v1/search").json["facets"]
    assert {each["value"]: each["count"] for each in facets["person"]} == {"林甲": 2, "陳乙": 1}
    assert [(each["value"], each["count"]) for each in facets["collection"]] == [("songs", 2)]


def test_it_is_displayed_under_its_own_labels_with_no_restart(songs):
    assert "運動歌謠" in songs.page("/").text_content()
    shown = songs.page("/records/songs/S1?lang=en").text_content()
    assert all(text in shown for text in ("Movement songs", "Lyrics", "工廠邊的臺灣溪流"))
    assert "勿外流" not in shown
    assert "勿外流" in songs.page("/records/songs/S1", CATALOGUER).text_content()


def test_its_access_rule_holds_for_readers_and_harvesters(songs):
    songs.page("/records/songs/S3", status=404)
    assert ask(songs, "ListRecords", metadataPrefix="oai_dc", set="songs").names == ["S1", "S2"]
