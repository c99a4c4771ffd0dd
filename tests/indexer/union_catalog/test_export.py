import json
import zipfile
from datetime import UTC, datetime
from pathlib import Path

import pytest
from lxml import etree

import portal
from indexer.union_catalog.document import serialise
from indexer.union_catalog.export import export_union_catalog
from tests.support.media import give, picture
from tests.support.oai import backdate
from tests.support.profiles import sample
from tests.support.shared import shared_file
from tests.support.site import FIVE, open_site

SCHEMA = etree.XMLSchema(file=str(Path(portal.__file__).parent / "static" / "dacatalog.xsd"))
COMPLETE = {"題名": "題", "主題": "主", "出版者": "出", "格式": "格", "管理權": "權"}


@pytest.fixture
def site(engine_url, tmp_path):
    with open_site(engine_url, tmp_path / "home", base_url="https://archive.example/a", ocr=False) as opened:
        yield opened


def export(site, key, out, **choices):
    return export_union_catalog(site.archive, site.archive.profiles[key], out, **choices)


def documents(folder):
    found = [etree.parse(path).getroot() for path in folder.iterdir()]
    return {document.findtext("AdminDesc/DigiArchiveID"): document for document in found}


@pytest.mark.parametrize("encoding", ["utf-8", "big5"])
def test_the_reports_records_are_exported_with_their_expected_lines(examples_site, tmp_path, encoding):
    expected = json.loads(shared_file("examples/union-catalog.json").read_text(encoding="utf-8"))
    assert sum(export(examples_site, key, tmp_path, encoding=encoding).exported for key in FIVE) == 22
    found = documents(tmp_path)
    for key, records in expected.items():
        for identifier, elements in records.items():
            written = {
                child.tag.lower(): child.text for child in found[f"{key}:{identifier}"].find("MetaDesc")
            }
            assert written == {name: "\n".join(lines) for name, lines in elements.items()}


def test_a_document_names_its_project_its_paths_and_its_page(site, tmp_path):
    site.add("tainan", sample("tainan", "chupb001", {"標題": "甲\x03乙<&"}), index=False)
    export(site, "tainan", tmp_path / "out")
    (document,) = documents(tmp_path / "out").values()
    SCHEMA.assertValid(document)
    assert document.findtext("MetaDesc/Title") == "甲乙<&"
    assert document.findtext("AdminDesc/Hyperlink") == "https://archive.example/a/records/tainan/chupb001"
    assert document.xpath("//Record/text()") == [
        "內容主題:檔案:文化協會在台南",
        "典藏機構與計畫:國立臺南大學:文化協會在台南數位典藏詮釋計畫",
    ]
    assert datetime.strptime(document.xpath("//@GenDate")[0], "%Y-%m-%d %H:%M:%S").year >= 2025


def test_big5_keeps_every_character_whichever_reader_takes_it():
    document = etree.Element("a")
    document.text = "".join(map(chr, [*range(0xA0, 0xD800), *range(0xE000, 0xFFFE), 0x20BB7]))
    written = serialise(document, "big5")
    assert all(character.encode("big5") in written for character in "許－％ㄅ")
    assert etree.fromstring(written).text == document.text
    for codec in ("big5", "cp950"):
        assert etree.fromstring(written.decode(codec).partition("\n")[2]).text == document.text


def test_a_record_that_lacks_a_mandatory_element_is_listed_with_the_reason(site, tmp_path):
    site.add(
        "dc",
        COMPLETE | {"識別碼": "1"},
        COMPLETE | {"識別碼": "2", "主題": "", "管理權": "\x03"},
        index=False,
    )
    report = export(site, "dc", tmp_path / "out")
    assert list(documents(tmp_path / "out")) == ["dc:1"]
    assert [(each.identifier, each.cause.values["names"]) for each in report.refusals] == [
        ("2", "主題與關鍵字 (subject), 管理權 (rights)")
    ]


def test_a_closed_record_is_never_exported_and_its_earlier_file_is_removed(site, tmp_path):
    site.add("waishengren", *(sample("waishengren", f"00000{n}") for n in (1, 2, 8)), index=False)
    assert export(site, "waishengren", tmp_path / "out").exported == 2
    site.change("waishengren", "000002", withheld=True, index=False)
    report = export(site, "waishengren", tmp_path / "out")
    assert list(documents(tmp_path / "out")) == ["waishengren:000001"]
    assert (report.withdrawn, report.refusals) == (["000002"], [])


def test_only_public_files_are_linked(site, tmp_path):
    site.add("waishengren", sample("waishengren", "000001"), index=False)
    give(site, "waishengren", "000001", {f"J005_A_00{number}.jpg": picture() for number in (1, 2, 3)})
    export(site, "waishengren", tmp_path / "out")
    icons = documents(tmp_path / "out")["waishengren:000001"].xpath("//ICON/text()")
    with site.client().get(icons[0].removeprefix("https://archive.example/a")) as response:
        assert (len(icons), response.mimetype) == (3, "image/jpeg")
    site.change("waishengren", "000001", {"權限-授權狀況": "會員開放"}, index=False)
    export(site, "waishengren", tmp_path / "out")
    assert documents(tmp_path / "out")["waishengren:000001"].xpath("//ICON") == []


def test_since_takes_only_what_has_changed(site, tmp_path):
    site.add("dc", COMPLETE | {"識別碼": "1"}, COMPLETE | {"識別碼": "2"}, index=False)
    backdate(site, datetime(2020, 1, 1, tzinfo=UTC))
    site.change("dc", "2", {"題名": "新"}, index=False)
    export(site, "dc", tmp_path / "out", since=datetime(2020, 1, 2, tzinfo=UTC))
    assert list(documents(tmp_path / "out")) == ["dc:2"]


def test_any_identifier_gets_a_plain_file_name_of_its_own(site, tmp_path):
    identifiers = ["a1", "A1", "a/1", "a:1", "..a", "甲", "乙", "x" * 400]
    site.add("dc", *(COMPLETE | {"識別碼": each} for each in identifiers), index=False)
    export(site, "dc", tmp_path / "new" / "out.zip")
    with zipfile.ZipFile(tmp_path / "new" / "out.zip") as package:
        names = {name.lower() for name in package.namelist()}
    assert len(names) == len(identifiers)
    assert all(name.isascii() and "/" not in name and len(name) < 150 for name in names)
