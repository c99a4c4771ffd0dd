"""What all endpoints share: checked parameters, problem+json, CORS and ETags."""

import re

import pytest

from portal.api.views import ENDPOINTS
from tests.support.api import answer, refusal
from tests.support.relay import Relay
from tests.support.site import CATALOGUER, open_site

FILLING = {"collection": "tahr", "identifier": "A001", "facet": "issue"}
PATHS = [re.sub(r"<(?:\w+:)?(\w+)>", lambda name: FILLING[name[1]], endpoint.rule) for endpoint in ENDPOINTS]


@pytest.mark.parametrize("path", PATHS)
def test_every_endpoint_refuses_an_unknown_parameter_by_name(sample_site, path):
    problem = refusal(sample_site, f"{path}?langg=en")
    assert (problem["parameter"], problem["nearest"]) == ("langg", "lang")
    assert problem["detail"] == "There is no parameter langg here. The nearest is lang."


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("perpage", "per_page"),
        ("Q", "q"),
        ("query", "q"),
        ("isue", "issue"),
        ("issue[]", "issue"),
        ("form", "from"),
    ],
)
def test_a_misspelt_parameter_is_told_the_one_meant(sample_site, typed, meant):
    assert refusal(sample_site, f"/search?{typed}=1")["nearest"] == meant


@pytest.mark.parametrize(
    "given",
    [
        *(f"search?per_page={value}" for value in ("0", "101", "1_0", "５", "1.5", "", "9" * 5000)),
        *(f"search?page={value}" for value in ("0", "-1", "two", "501")),
        *(f"search?{pair}" for pair in ("sort=title", "exact=maybe", "in_files=", "lang=fr", "q=a&q=b")),
        *(f"search?{pair}" for pair in ("from=soon", "from=1990&to=1980", "to=1990-02-30", "cursor=abc")),
        *(f"search?{pair}" for pair in ("collection=nowhere", "q=" + "字" * 5000)),
        *(f"facets/person?{pair}" for pair in ("size=10001", "containing=" + "x" * 51, "page=2")),
    ],
    ids=lambda given: given[:30],
)
def test_a_wrong_parameter_is_named(sample_site, given):
    name = re.split("[?=]", given)[1]
    problem = refusal(sample_site, f"/{given}")
    assert problem["parameter"] == name
    assert name in problem["detail"]


def test_a_query_past_a_limit_is_blamed_on_q(sample_site):
    assert refusal(sample_site, "/search?q=" + "(" * 100 + "a")["parameter"] == "q"


@pytest.mark.parametrize("text", ["臺北)", "AND", "\\", "*", "？", "\0", "😀", " "])
def test_any_text_is_a_query_a_filter_and_a_search_inside_a_facet(sample_site, text):
    assert answer(sample_site, "/search", q=text, person=f"{text}無此人")["total"] == 0
    assert answer(sample_site, "/facets/person", containing=f"{text}無此人")["values"] == []


def test_an_unknown_address_or_method_is_a_problem_too(sample_site):
    assert refusal(sample_site, "/nothing", 404)["title"] == "Not Found"
    response = sample_site.client().post("/api/v1/search")
    assert (response.status_code, response.mimetype) == (405, "application/problem+json")
    assert "GET" in response.headers["Allow"]


def test_with_the_engine_down_a_search_says_when_to_retry_and_records_still_answer(engine_url, tmp_path):
    with Relay(engine_url) as relay, open_site(engine_url, tmp_path, elasticsearch_url=relay.url) as site:
        site.add("dc", {"識別碼": "1", "題名": "信"})
        relay.cut()
        assert "127.0.0.1" not in refusal(site, "/search", 503)["detail"]
        assert int(site.client().get("/api/v1/search").headers["Retry-After"]) > 0
        assert answer(site, "/records/dc/1")["title"] == "信"


@pytest.mark.parametrize("path", [*PATHS, "/search?x=1", "/nothing"])
def test_any_origin_may_read_answers_and_errors_but_never_with_credentials(sample_site, path):
    client, origin = sample_site.client(), {"Origin": "https://partner.example"}
    asking = {"Access-Control-Request-Method": "GET", "Access-Control-Request-Headers": "if-none-match"}
    read = client.get(f"/api/v1{path}", headers=origin)
    preflight = client.options(f"/api/v1{path}", headers=origin | asking)
    for response in (read, preflight):
        assert response.headers["Access-Control-Allow-Origin"] == "*"
        assert "Access-Control-Allow-Credentials" not in response.headers
        assert "Set-Cookie" not in response.headers
    assert {"ETag", "Retry-After"} <= set(read.access_control_expose_headers)
    assert preflight.status_code == 204
    assert set(preflight.access_control_allow_methods) == {"GET", "HEAD", "OPTIONS"}
    assert "if-none-match" in preflight.access_control_allow_headers


def test_pages_are_not_open_to_other_origins(sample_site):
    assert "Access-Control-Allow-Origin" not in sample_site.client().get("/search").headers


@pytest.mark.parametrize("path", PATHS)
def test_an_unchanged_answer_is_not_sent_again(sample_site, path):
    client = sample_site.client()
    etag = client.get(f"/api/v1{path}").headers["ETag"]
    again = client.get(f"/api/v1{path}", headers={"If-None-Match": etag})
    assert (again.status_code, again.data, again.headers["ETag"]) == (304, b"", etag)
    assert again.headers["Access-Control-Allow-Origin"] == "*"


def test_an_etag_does_not_outlive_an_edit_or_a_closing(site):
    site.add("dc", {"識別碼": "1", "題名": "舊題"})
    client, url = site.client(), "/api/v1/records/dc/1"
    first = client.get(url)
    assert first.headers["Cache-Control"] == "no-cache"
    site.change("dc", "1", {"題名": "新題"})
    second = client.get(url, headers={"If-None-Match": first.headers["ETag"]})
    assert second.json["title"] == "新題"
    site.change("dc", "1", withheld=True, index=False)
    assert client.get(url, headers={"If-None-Match": second.headers["ETag"]}).status_code == 404
    assert "no-store" in site.client(CATALOGUER).get(url).headers["Cache-Control"]
