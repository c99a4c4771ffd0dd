import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from indexer.archive import Archive
from indexer.settings import Settings
from portal.api import answers
from portal.app import create_app

URL = "/api/v1/collections/dc"


@pytest.fixture
def archive(tmp_path):
    with Archive(Settings(home=tmp_path, rate_limit="3/hour")) as opened:
        yield opened


def statuses(app, *addresses, url=URL):
    return [app.test_client().get(url, environ_base={"REMOTE_ADDR": one}).status_code for one in addresses]


def test_a_client_past_the_limit_is_told_the_limit_and_when_to_return(archive):
    client = create_app(archive).test_client()
    allowed = [client.get(url) for url in (URL, "/api/v1/collections", "/api/v1/records/dc/none")]
    assert [response.headers["X-RateLimit-Remaining"] for response in allowed] == ["2", "1", "0"]
    assert not any("Retry-After" in response.headers for response in allowed)
    refused = client.get(URL)
    assert (refused.status_code, refused.mimetype) == (429, "application/problem+json")
    assert answers.Problem().validate(refused.json) == {}
    assert "3 per 1 hour" in refused.json["detail"]
    assert 0 < int(refused.headers["Retry-After"]) <= 3600
    assert refused.headers["Access-Control-Allow-Origin"] == "*"


def test_waiting_as_long_as_told_is_enough(archive, monkeypatch):
    client = create_app(archive).test_client()
    *_, refused = (client.get(URL) for _ in range(4))
    later = time.time() + int(refused.headers["Retry-After"])
    monkeypatch.setattr(time, "time", lambda: later)
    assert [client.get(URL).status_code for _ in range(4)] == [200, 200, 200, 429]


def test_the_workers_of_a_machine_share_one_count(tmp_path):
    with Archive(Settings(home=tmp_path, rate_limit="25/hour")) as archive, ThreadPoolExecutor(8) as threads:
        workers = [create_app(archive) for _ in range(3)]
        answered = threads.map(lambda app: app.test_client().get(URL).status_code, workers * 20)
        assert Counter(answered) == {200: 25, 429: 35}


def test_each_address_has_its_own_count_and_an_ipv6_network_has_one(archive):
    app = create_app(archive)
    assert statuses(app, *["192.0.2.1"] * 3, "::ffff:192.0.2.1", "192.0.2.2") == [200, 200, 200, 429, 200]
    neighbours = [f"2001:db8::{n}" for n in range(4)]
    assert statuses(app, *neighbours, "2001:db8:0:1::1") == [200, 200, 200, 429, 200]
    assert not any(b"192.0.2" in file.read_bytes() for file in (archive.settings.home / "locks").iterdir())


def test_a_forwarded_header_does_not_make_a_new_client(archive):
    client = create_app(archive).test_client()
    *_, last = (client.get(URL, headers={"X-Forwarded-For": f"192.0.2.{n}"}) for n in range(4))
    assert last.status_code == 429


def test_pages_and_preflights_are_not_counted(archive):
    client = create_app(archive).test_client()
    for _ in range(4):
        assert client.get("/api/v1/docs").status_code == client.get("/robots.txt").status_code == 200
        assert client.options(URL, headers={"Access-Control-Request-Method": "GET"}).status_code == 204
    assert client.get(URL).headers["X-RateLimit-Remaining"] == "2"


def test_the_api_answers_when_the_counts_cannot_be_kept(archive):
    assert statuses(create_app(archive), "192.0.2.1") == [200]
    for file in (archive.settings.home / "locks").glob("requests-*.sqlite*"):
        file.unlink()
        file.mkdir()
    assert statuses(create_app(archive), *["192.0.2.1"] * 4) == [200] * 4


def test_off_turns_it_off(tmp_path):
    settings = Settings.from_environment({"DIANCANG_HOME": str(tmp_path), "DIANCANG_RATE_LIMIT": "off"})
    with Archive(settings) as archive:
        client = create_app(archive).test_client()
        assert "X-RateLimit-Limit" not in client.get(URL).headers
        assert "no rate limit" in client.get("/api/v1/openapi.json").json["info"]["description"]
