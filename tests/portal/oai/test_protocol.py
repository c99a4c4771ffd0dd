import base64
import json
from datetime import UTC, datetime

import pytest
from lxml import etree

from portal.oai import repository
from tests.support.oai import Answer, ask, backdate, official_schema
from tests.support.profiles import sample
from tests.support.site import ADMIN, open_site

ID = "oai:diancang.localhost:"
AWKWARD = "http://x.example/檔 1?a=%41&b#c"
LIST = "verb=ListRecords&metadataPrefix=oai_dc"


def forged(*parts):
    packed = json.dumps(parts, separators=(",", ":")).encode()
    return "verb=ListRecords&resumptionToken=" + base64.urlsafe_b64encode(packed).decode().rstrip("=")


ERRORS = {
    "": "badVerb",
    "verb=identify": "badVerb",
    "verb=Identify&verb=Identify": "badVerb",
    "verb=Identify&set=dc": "badArgument",
    "verb=Identify&%03=%00": "badArgument",
    "verb=ListRecords": "badArgument",
    "verb=ListRecords&metadataPrefix=a+b": "badArgument",
    "verb=GetRecord&metadataPrefix=oai_dc": "badArgument",
    "verb=GetRecord&metadataPrefix=oai_dc&identifier=%00": "badArgument",
    f"{LIST}&set=dc&set=tahr": "badArgument",
    f"{LIST}&set=": "badArgument",
    f"{LIST}&from=2020-02-30": "badArgument",
    f"{LIST}&from=0000-01-01": "badArgument",
    f"{LIST}&from=2020-01-01T00:00:00": "badArgument",
    f"{LIST}&from=2020-01-01&until=2021-01-01T00:00:00Z": "badArgument",
    f"{LIST}&from=2021-01-01&until=2020-01-01": "badArgument",
    f"{LIST}&resumptionToken=x": "badArgument",
    "verb=ListRecords&resumptionToken=junk": "badResumptionToken",
    "verb=ListRecords&resumptionToken=": "badResumptionToken",
    "verb=ListRecords&resumptionToken=檔": "badResumptionToken",
    forged({"metadataPrefix": "oai_dc"}, "1", 0, 0): "badResumptionToken",
    forged({"metadataPrefix": "oai_dc"}, 2**63, 0, 0): "badResumptionToken",
    forged({"metadataPrefix": 7}, 0, 0, 0): "badResumptionToken",
    forged(None): "badResumptionToken",
    "verb=ListSets&resumptionToken=x": "badResumptionToken",
    "verb=ListIdentifiers&metadataPrefix=marc": "cannotDisseminateFormat",
    f"verb=GetRecord&metadataPrefix=dacatalog&identifier={ID}dc:bare": "cannotDisseminateFormat",
    f"verb=GetRecord&metadataPrefix=oai_dc&identifier={ID}dc:none": "idDoesNotExist",
    f"verb=GetRecord&metadataPrefix=oai_dc&identifier={ID}dc:%2500": "idDoesNotExist",
    "verb=GetRecord&metadataPrefix=oai_dc&identifier=%25%22[<": "idDoesNotExist",
    f"verb=GetRecord&metadataPrefix=oai_dc&identifier={ID}waishengren:000008": "idDoesNotExist",
    f"verb=ListMetadataFormats&identifier={ID}waishengren:000008": "idDoesNotExist",
    f"verb=ListMetadataFormats&identifier={ID}dc:gone": "noMetadataFormats",
    f"{LIST}&set=nothing": "noRecordsMatch",
    f"{LIST}&until=1999-01-01": "noRecordsMatch",
    f"{LIST}&from=9999-12-31&until=9999-12-31": "noRecordsMatch",
}
GOOD = [
    "verb=Identify",
    "verb=ListSets",
    "verb=ListMetadataFormats",
    f"verb=ListMetadataFormats&identifier={ID}dc:bare",
    f"verb=GetRecord&metadataPrefix=oai_dc&identifier={ID}tahr:A001",
    f"verb=GetRecord&metadataPrefix=oai_dc&identifier={ID}dc:gone",
    "verb=ListIdentifiers&metadataPrefix=dacatalog",
    f"{LIST}&from=0001-01-01&until=9999-12-31",
]


@pytest.fixture(scope="module")
def filled(module_site):
    module_site.add("tahr", sample("tahr", "A001"), index=False)
    module_site.add("waishengren", sample("waishengren", "000008"), index=False)
    titles = {"bare": "甲\x03乙\x0b𠮷 <b>&", AWKWARD: "丙", "gone": "丁"}
    module_site.add("dc", *({"識別碼": key, "題名": title} for key, title in titles.items()), index=False)
    module_site.change("dc", "gone", deleted=True, index=False)
    return module_site


def add_numbered(site, numbers):
    site.add("dc", *({"識別碼": str(number), "題名": "題"} for number in numbers), index=False)


@pytest.mark.parametrize(("query", "code"), [*ERRORS.items(), *((query, "") for query in GOOD)])
def test_get_and_post_give_the_same_verdict(filled, query, code):
    form = "application/x-www-form-urlencoded"
    for response in (
        filled.client().get(f"/oai?{query}"),
        filled.client().post("/oai", data=query, content_type=form),
    ):
        answer = Answer(response)
        assert answer.error == code
        assert bool(answer.all("o:request/@verb")) is (code not in ("badVerb", "badArgument"))


def test_every_answer_is_valid_against_the_official_schemas(filled, monkeypatch):
    schema = official_schema()
    answers = [Answer(filled.client().get(f"/oai?{query}")) for query in (*GOOD, *ERRORS)]
    monkeypatch.setattr(repository, "PAGE_SIZE", 3)
    answers.append(ask(filled, "ListRecords", metadataPrefix="oai_dc"))
    answers.append(ask(filled, "ListRecords", resumptionToken=answers[-1].token))
    for answer in answers:
        schema.assertValid(answer.root)
    answers[0].root.remove(answers[0].root[0])
    assert not schema.validate(answers[0].root)


def test_a_record_is_its_crosswalk_and_its_address(filled):
    answer = ask(filled, "GetRecord", metadataPrefix="oai_dc", identifier=f"{ID}tahr:A001")
    assert answer.all("//dc:format/text()") == ["藏品單位：一本", "材質：紙"]
    assert answer.all("//dc:identifier/text()") == ["A001", "http://localhost/records/tahr/A001"]
    assert answer.all("//o:setSpec/text()") == ["tahr"]


def test_every_listed_identifier_can_be_fetched(filled):
    listed = ask(filled, "ListIdentifiers", metadataPrefix="oai_dc", set="dc").all("//o:identifier/text()")
    answers = [ask(filled, "GetRecord", metadataPrefix="oai_dc", identifier=each) for each in listed]
    assert [answer.all("//dc:title/text()") for answer in answers] == [["甲乙 𠮷 <b>&"], ["丙"], []]


def test_staff_get_no_more_than_anyone(filled):
    assert (
        ask(filled, "ListRecords", ADMIN, metadataPrefix="oai_dc", set="waishengren").error
        == "noRecordsMatch"
    )


def test_dacatalog_stays_out_of_the_envelope_s_namespace_and_fits_its_schema(filled):
    answer = ask(filled, "ListRecords", metadataPrefix="dacatalog")
    (document,) = answer.all("//o:metadata/DACatalog")
    address = ask(filled, "ListMetadataFormats").all("//o:schema/text()")[1]
    with filled.client().get(address) as response:
        etree.XMLSchema(etree.fromstring(response.data)).assertValid(document)
    assert answer.names == ["A001", "gone"]


def test_tokens_keep_their_filters_can_be_replayed_and_end_empty(site, monkeypatch):
    monkeypatch.setattr(repository, "PAGE_SIZE", 2)
    add_numbered(site, range(3))
    site.add("tahr", sample("tahr", "A001"), index=False)
    add_numbered(site, [3])
    first = ask(site, "ListIdentifiers", metadataPrefix="oai_dc", set="dc")
    site.change("dc", "0", {"題名": "改"}, index=False)
    site.change("dc", "2", {"題名": "改"}, index=False)
    last, again = (ask(site, "ListIdentifiers", resumptionToken=first.token) for _ in range(2))
    assert (first.names, last.names, again.names) == (["0", "1"], ["2", "3"], ["2", "3"])
    (ending,) = last.all("//o:resumptionToken")
    assert (ending.text, dict(ending.attrib)) == (None, {"cursor": "2", "completeListSize": "4"})


def test_a_long_run_of_records_outside_a_format_does_not_end_its_list(site, monkeypatch):
    monkeypatch.setattr(repository, "LONGEST_SEARCH", 3)
    add_numbered(site, range(10))
    site.add("tahr", sample("tahr", "A001"), index=False)
    answers = [ask(site, "ListRecords", metadataPrefix="dacatalog")]
    while answers[-1].token:
        answers.append(ask(site, "ListRecords", resumptionToken=answers[-1].token))
    assert len(answers) > 1
    assert [text for answer in answers for text in answer.all("//Identifier/text()")] == ["A001"]


@pytest.mark.parametrize(
    ("period", "names"),
    [
        ({"until": "2020-05-05"}, ["1"]),
        ({"from": "2020-05-06"}, ["2"]),
        ({"from": "2020-05-05", "until": "2020-05-06"}, ["1", "2"]),
        ({"from": "2020-05-05T23:59:59Z", "until": "2020-05-05T23:59:59Z"}, ["1"]),
        ({"until": "2020-05-05T23:59:58Z"}, []),
    ],
)
def test_a_period_includes_both_its_ends(site, period, names):
    add_numbered(site, [1])
    backdate(site, datetime(2020, 5, 5, 23, 59, 59, 500_000, UTC))
    add_numbered(site, [2])
    backdate(site, datetime(2020, 5, 6, tzinfo=UTC))
    assert ask(site, "ListIdentifiers", metadataPrefix="oai_dc", **period).names == names


@pytest.mark.parametrize("prefix", ["oai_dc", "dacatalog"])
def test_what_is_no_longer_public_is_a_deleted_header_with_a_new_datestamp(site, prefix):
    site.add("tahr", *(sample("tahr", each) for each in ("A001", "A001-007", "B001", "B002")), index=False)
    site.add("waishengren", sample("waishengren", "000001"), index=False)
    backdate(site, datetime(2020, 1, 1, tzinfo=UTC))
    site.change("tahr", "A001", withheld=True, index=False)
    site.change("tahr", "B001", deleted=True, index=False)
    site.change("waishengren", "000001", {"權限-授權狀況": "不開放"}, index=False)
    answer = ask(site, "ListRecords", metadataPrefix=prefix, from_="2020-01-02")
    assert answer.names == ["A001", "A001-007", "B001", "000001"]
    assert (answer.all("//o:header/@status"), answer.all("//o:metadata")) == (["deleted"] * 4, [])


def test_lists_periods_and_odd_identifiers_work_on_postgresql(
    engine_url, postgres_url, tmp_path, monkeypatch
):
    monkeypatch.setattr(repository, "PAGE_SIZE", 2)
    with open_site(engine_url, tmp_path, database_url=postgres_url) as site:
        add_numbered(site, [0])
        backdate(site, datetime(2020, 1, 1, tzinfo=UTC))
        add_numbered(site, [1, 2, 3])
        first = ask(site, "ListRecords", metadataPrefix="oai_dc", from_="2020-01-02", until="9999-12-31")
        assert (first.names, ask(site, "ListRecords", resumptionToken=first.token).names) == (
            ["1", "2"],
            ["3"],
        )
        assert ask(site, "ListMetadataFormats", identifier=f"{ID}dc:%00").error == "idDoesNotExist"
