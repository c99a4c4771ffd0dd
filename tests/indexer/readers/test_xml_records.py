import pytest

from indexer.importing import Kind, import_files
from tests.support.shared import shared_file
from tests.support.sheets import said, zipped

NAMES = (
    'xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"'
)


def bare(elements):
    return f"<oai_dc:dc {NAMES}>{elements}</oai_dc:dc>"


def response(body):
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">{body}</OAI-PMH>'


def dacatalog(identifier, title, encoding="UTF-8"):
    return (
        f'<?xml version="1.0" encoding="{encoding}"?><DACatalog><AdminDesc>'
        f"<DigiArchiveID>x-{identifier}</DigiArchiveID></AdminDesc><MetaDesc><Title>{title}</Title>"
        f"<Creator>甲\n乙</Creator><Identifier>識別碼：{identifier}</Identifier></MetaDesc></DACatalog>"
    )


RECORD = (
    "<record><header><identifier>oai:x:1</identifier></header><metadata>"
    + bare(
        "<dc:title>甲 &amp; 乙</dc:title><dc:identifier>ISSN 1</dc:identifier><dc:date>1987</dc:date>"
        "<dc:date>1987</dc:date><dcterms:abstract>摘要</dcterms:abstract>"
    )
    + "</metadata></record>"
)
DELETED = '<record><header status="deleted"><identifier>oai:x:2</identifier></header></record>'


def test_an_oai_response_gives_its_records_and_tells_what_it_lacks(empty_desk):
    content = response(f"<ListRecords>{RECORD}{DELETED}<resumptionToken>2</resumptionToken></ListRecords>")
    assert empty_desk.read(content) == [
        {
            "識別碼": ["oai:x:1"],
            "題名": ["甲 & 乙"],
            "描述": ["摘要"],
            "日期": ["1987"],
            "其他識別碼": ["ISSN 1"],
        }
    ]
    told = said(empty_desk.run(content, dry_run=True))
    assert "oai:x:2 is marked as deleted" in told
    assert "one page of a longer list" in told


def test_a_bare_record_is_named_by_its_first_identifier(empty_desk):
    content = bare("<dc:identifier>a</dc:identifier><dc:title>甲</dc:title>").encode("utf-16")
    assert empty_desk.read(content) == [{"識別碼": ["a"], "題名": ["甲"]}]


def test_dacatalog_is_read_in_big5_with_character_references(empty_desk):
    content = dacatalog("007", "許功蓋碁𠮷", "Big5").encode("cp950", "xmlcharrefreplace")
    assert empty_desk.read(content) == [
        {"識別碼": ["007"], "題名": ["許功蓋碁𠮷"], "著作者": ["甲", "乙"], "其他識別碼": ["x-007"]}
    ]


def test_a_zip_or_a_folder_of_records_is_one_import(desk, tmp_path):
    members = {"1.xml": dacatalog("1", "甲"), "2.xml": dacatalog("2", "乙")}
    assert len(desk.read(zipped(members))) == 2
    (tmp_path / "export").mkdir()
    for name, content in members.items():
        (tmp_path / "export" / name).write_text(content, encoding="utf-8")
    import_files(desk.archive, desk.archive.profile("dc"), [tmp_path / "export"])
    assert list(desk.records()) == ["1", "2"]


@pytest.mark.parametrize(
    "declaration", ['[<!ENTITY e SYSTEM "{uri}">]', '[<!ENTITY e "text">]', 'SYSTEM "{uri}"']
)
def test_no_entity_is_expanded(empty_desk, declaration):
    uri = empty_desk.save('<!ENTITY e "private">').as_uri()
    content = f"<!DOCTYPE dc {declaration.format(uri=uri)}>"
    report = empty_desk.run(content + bare("<dc:identifier>a</dc:identifier><dc:title>&e;</dc:title>"))
    assert report.refused
    assert "entities" in said(report)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (response(f"<ListRecords>{RECORD}</ListRecords>")[:-15], "damaged or cut short"),
        (response('<error code="badArgument">from</error>'), "badArgument from"),
        ("<books><book/></books>", "no oai_dc or DACatalog record"),
        (dacatalog("1", "人權").encode("cp950"), "not valid UTF-8"),
    ],
    ids=["cut short", "error", "other xml", "wrong declaration"],
)
def test_other_xml_is_refused_with_its_cause(empty_desk, content, cause):
    report = empty_desk.run(content, skip_invalid=True)
    assert report.refused
    assert cause in said(report)


@pytest.mark.parametrize(("name", "count"), [("erasmus_2004", 79), ("sldr", 1)])
def test_real_responses_import(empty_desk, name, count):
    report = empty_desk.run(shared_file(f"oai/{name}_ListRecords.xml").read_bytes(), dry_run=True)
    assert (report.refused, report.counts[Kind.ADDED]) == (False, count)
