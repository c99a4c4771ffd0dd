"""One real worker, alone and behind the manual's nginx block, with long requests and a failing engine."""

import http.client
import socket
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from itertools import islice
from urllib.parse import urlencode

import httpx
import lxml.html
import pytest

from indexer.engine.connection import MOST_SEARCHES
from portal.accounts.register import Register
from portal.server.incoming import LONGEST_REQUEST_LINE
from tests.support.faulty_engine import SEARCHES, faulty_site
from tests.support.nginx import nginx_before
from tests.support.office import PASSWORD
from tests.support.processes import eventually
from tests.support.serving import serving

RECORDS = 1300
#: The last lets a client on a busy machine pause while it sends a line that is too long.
LIMITS = """from portal.server import incoming
incoming.HEAD_SECONDS = incoming.IDLE_SECONDS = 4
incoming._DISCARD_SECONDS, incoming._DISCARD_PAUSE = 60, 1"""


@pytest.fixture(scope="module")
def site(engine_url, tmp_path_factory):
    with faulty_site(engine_url, tmp_path_factory.mktemp("strain") / "home") as site:
        site.add("dc", *({"識別碼": f"L{number}", "題名": "來信"} for number in range(RECORDS)))
        Register(site.archive).add("Mei", PASSWORD, "cataloguer")
        yield site


@pytest.fixture(scope="module")
def server(site):
    variables = {"WORKERS": "1", "TRUSTED_PROXIES": "1", "RATE_LIMIT": "off", "ELASTICSEARCH_TIMEOUT": "600"}
    variables = {f"DIANCANG_{name}": value for name, value in variables.items()}
    variables["DIANCANG_BASE_URL"] = "http://localhost/archive"
    with serving(site.archive.settings, prelude=LIMITS, **variables) as server:
        assert server.total() == RECORDS
        yield server


@pytest.fixture(scope="module")
def nginx(server):
    with (
        nginx_before(server.client.base_url.port) as address,
        httpx.Client(base_url=f"{address}/archive", timeout=120, trust_env=False) as client,
    ):
        yield client


def status_of_line(client, length):
    """httpx refuses addresses this long."""
    with closing(http.client.HTTPConnection("127.0.0.1", client.base_url.port, timeout=120)) as connection:
        connection.request("GET", "/archive/search?x=".ljust(length - len("GET  HTTP/1.1"), "a"))
        return connection.getresponse().status


def test_a_request_line_past_the_limit_gets_414(server):
    lengths = (LONGEST_REQUEST_LINE, LONGEST_REQUEST_LINE + 1, 4_000_000)
    assert [status_of_line(server.client, length) for length in lengths] == [200, 414, 414]


def test_a_request_that_never_ends_is_not_waited_for(server):
    form = b"POST /sign-in HTTP/1.1\r\nHost: a\r\nContent-Type: application/x-www-form-urlencoded\r\n"
    answers = {
        b"GET /search?x=".ljust(2 * LONGEST_REQUEST_LINE, b"a"): b"HTTP/1.1 414",
        b"GET /search?x=": b"",
        form + b"Content-Length: 99\r\n\r\nname=": b"HTTP/1.1 400",
    }

    def send(beginning):
        with socket.create_connection(("127.0.0.1", server.client.base_url.port), timeout=120) as client:
            client.sendall(beginning)
            return client.recv(12)

    with ThreadPoolExecutor() as pool:
        assert list(pool.map(send, answers)) == list(answers.values())


def test_nginx_passes_the_longest_search_and_the_redirect_to_one(nginx):
    assert status_of_line(nginx, LONGEST_REQUEST_LINE) == 200
    people = [("person", f"財團法人台灣民主基金會第{number}工作小組") for number in range(100)]
    assert nginx.get(f"/search?{urlencode([('q', '臺' * 1000), *people])}").status_code == 200
    form = lxml.html.fromstring(nginx.get("/advanced", params={"q": "臺" * 990}).text)
    (fields,) = [found.form_values() for found in form.forms if found.action.endswith("/advanced")]
    sent_on = nginx.get("/advanced", params=[*fields, *people], follow_redirects=True)
    assert (sent_on.status_code, sent_on.url.params["q"]) == (200, "臺" * 990)


def test_behind_nginx_a_download_that_breaks_off_fails_in_the_client(site, server, nginx):
    assert len(nginx.get("/search/results.csv").text.splitlines()) == 1 + RECORDS
    cancelled = {"status": 400, "error": ("task_cancelled_exception", "by user request")}
    later_pages = site.faults.failing("/_search", when=lambda body: b"search_after" in body, **cancelled)
    with later_pages, pytest.raises(httpx.TransportError):
        nginx.get("/search/results.csv")
    eventually(lambda: "broken off: Elasticsearch" in server.log.read_text())
    assert "Traceback" not in server.log.read_text()


def sign_in_form(client):
    page = client.get("/sign-in")
    token = lxml.html.fromstring(page.text).xpath("//input[@name='csrf_token']/@value")[0]
    return page, {"csrf_token": token, "name": "Mei", "password": PASSWORD}


def test_the_session_cookie_keeps_to_the_prefix(nginx):
    page, form = sign_in_form(nginx)
    assert "Path=/archive;" in page.headers["Set-Cookie"]
    assert nginx.post("/sign-in", data=form, follow_redirects=True).url.path.startswith("/archive/staff")
    nginx.cookies.clear()


def assert_all_but_a_few_are_refused_and_the_rest_is_served(server, waiting, few):
    refused = islice(as_completed(waiting, timeout=120), len(waiting) - few)
    assert {answer.result().status_code for answer in refused} == {503}
    for path in ("/robots.txt", "/oai?verb=Identify", "/records/dc/L1"):
        assert server.client.get(path).status_code == 200
    assert sum(not answer.done() for answer in waiting) == few


def test_searches_at_a_stalled_engine_leave_threads_for_all_else(site, server):
    with ThreadPoolExecutor(48) as pool, site.faults.failing(SEARCHES, delay=600):
        searches = [pool.submit(server.client.get, "/api/v1/search") for _ in range(48)]
        assert_all_but_a_few_are_refused_and_the_rest_is_served(server, searches, MOST_SEARCHES)
    assert server.total() == RECORDS


def test_sign_ins_at_a_held_lock_leave_threads_for_all_else(site, server):
    with httpx.Client(base_url=server.client.base_url, timeout=120, trust_env=False) as client:
        _, form = sign_in_form(client)
        with ThreadPoolExecutor(24) as pool, site.archive.database.writing():
            sign_ins = [pool.submit(client.post, "/sign-in", data=form) for _ in range(24)]
            assert_all_but_a_few_are_refused_and_the_rest_is_served(server, sign_ins, 2)
    assert sorted(answer.result().status_code for answer in sign_ins)[:3] == [303, 303, 503]
