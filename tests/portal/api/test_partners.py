"""A partner's view, over HTTP and from a second origin: the manual's examples and the search box."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect
from werkzeug.wrappers import Response

from tests.support.accessibility import barriers
from tests.support.browser import served

MANUAL = (Path(__file__).resolve().parents[3] / "docs" / "api.md").read_text(encoding="utf-8")
MARKUP = "人權<img src=x onerror=alert(1)>"
TITLES = [MARKUP, *(f"人權報告{n}" for n in range(120))]


@pytest.fixture(scope="module")
def portal(module_site):
    module_site.add("tahr", *({"識別碼": f"A{n:03}", "標題": title} for n, title in enumerate(TITLES)))
    module_site.add("dc", {"識別碼": "1", "題名": "人權海報"})
    with served(module_site.app) as address:
        yield address


def examples(language, portal):
    blocks = re.findall(rf"^```{language}\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)
    return [block.replace("http://localhost:8000", portal) for block in blocks]


def output_of(*command):
    direct = os.environ | {"no_proxy": "*", "NO_PROXY": "*", "PYTHONUTF8": "1"}
    return subprocess.run(command, env=direct, capture_output=True, encoding="utf-8", check=True).stdout


@contextmanager
def partner_page(page, html, policy=None):
    headers = {"Content-Security-Policy": policy} if policy else {}
    whole = f'<!doctype html><html lang="en"><title>Partner</title><main><h1>Partner</h1>{html}</main>'
    with served(Response(whole, mimetype="text/html", headers=headers)) as address:
        page.goto(address)
        yield


def test_the_curl_examples_work(portal):
    searched, read = (output_of("sh", "-ec", example) for example in examples("sh", portal))
    assert '"total":121' in searched
    assert '"dublin_core"' in read


def test_the_python_example_lists_every_result(portal):
    (example,) = examples("python", portal)
    lines = output_of(sys.executable, "-c", example).splitlines()
    assert sorted(line.split(" ", 1)[1] for line in lines) == sorted([*TITLES, "人權海報"])


def test_the_browser_example_works_from_another_origin(portal, page):
    with partner_page(page, examples("html", portal)[0]):
        expect(page.locator("#found a")).to_have_count(5)


def test_another_origin_can_revalidate_and_read_errors_but_not_send_cookies(portal, page):
    script = """async (url) => {
        const etag = (await fetch(url)).headers.get("ETag");
        return [
            (await fetch(url, {headers: {"If-None-Match": etag}})).status,
            (await (await fetch(url + "?qq=1")).json()).nearest,
            await fetch(url, {credentials: "include"}).then(() => "read", () => "refused"),
        ];
    }"""
    with partner_page(page, ""):
        assert page.evaluate(script, f"{portal}/api/v1/search") == [304, "q", "refused"]


def test_the_manuals_script_tag_gives_a_box_that_searches_one_collection(portal, page):
    policy = f"default-src 'none'; img-src 'self'; script-src {portal}; connect-src {portal}"
    with partner_page(page, examples("html", portal)[1], policy):
        page.get_by_role("searchbox").fill("人权")
        page.keyboard.press("Enter")
        expect(page.get_by_role("status")).to_have_text("Records found: 121")
        expect(page.get_by_role("listitem")).to_have_count(5)
        page.get_by_role("link", name="Go on in the portal").click()
        expect(page.get_by_role("heading", level=1)).to_have_text("Records found: 121")


def test_the_box_shows_titles_as_text_and_leads_to_records(portal, page):
    with partner_page(page, f'<script src="{portal}/embed.js"></script>'):
        page.get_by_role("searchbox").fill("onerror")
        page.get_by_role("button").click()
        link = page.get_by_role("listitem").get_by_role("link")
        expect(link).to_have_text(MARKUP)
        assert barriers(page) == []
        link.click()
        expect(page).to_have_url(f"{portal}/records/tahr/A000")


def test_the_box_says_when_the_search_fails(portal, page):
    with partner_page(page, f'<script src="{portal}/embed.js?lang=en"></script>'):
        page.get_by_role("searchbox").wait_for()
        page.context.set_offline(True)
        page.get_by_role("button").click()
        expect(page.get_by_role("status")).to_have_text("The search is not available just now.")


def test_the_reference_is_not_set_like_a_bibliography(portal, page):
    page.goto(f"{portal}/api/v1/docs")
    expect(page.get_by_role("main").get_by_role("listitem").first).to_have_css("text-indent", "0px")


def test_the_manual_names_every_endpoint(module_site):
    paths = module_site.client().get("/api/v1/openapi.json").json["paths"]
    assert [path for path in paths if f"`{path.removeprefix('/api/v1')}`" not in MANUAL] == []
