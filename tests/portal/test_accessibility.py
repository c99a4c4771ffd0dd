"""Every kind of page, found from the app's routes, at desktop and phone width."""

import pytest

from indexer.shipped import MAPPINGS
from portal.accounts.register import Register
from tests.support.accessibility import barriers
from tests.support.browser import DESKTOP, PHONE, served
from tests.support.media import give, pdf
from tests.support.office import PASSWORD, sign_in
from tests.support.routes import addresses
from tests.support.site import FIVE, open_site

RECORDS = [("tahr", "A001-007"), ("waishengren", "000009"), ("tahr", "B002"), ("tahr", "B002-013")]
NAMES = ["姜思章", "司法人權", "家書", "keeper"]
#: States of a page that its bare address does not show.
FURTHER = [
    "/search?q=1987 OR (台權會&issue=司法人權&from=1980&in_files=1",
    "/search?q=姜思張",
    "/search?sort=size",
    "/advanced?q=(甲 OR 乙) NOT title:丙&issue=返鄉&lang=en",
    "/records/council/0030180162007?lang=en",
    "/records/tahr/A001?lang=zh",
    "/collections/council",
    "/collections/awakening",
    "/collections/waishengren/series/澎湖案",
    "/staff/revision/tahr/B002?revision=1",
    "/staff/restore/tahr/B002?revision=1",
    "/staff/writings/edit?kind=person&name=姜思章",
    "/nowhere",
]


@pytest.fixture(scope="module")
def portal(engine_url, tmp_path_factory):
    """The portal's address, an admin's cookie, and one page for each route that gives a page."""
    with open_site(
        engine_url, tmp_path_factory.mktemp("home"), ocr=False, contact="help@example.org"
    ) as site:
        for key in FIVE:
            site.load(key, MAPPINGS / "sample" / f"{key}.csv")
        give(site, "tahr", "A001-007", {"A001-007.pdf": pdf("1987年的第一頁", "第二頁")})
        site.change("tahr", "B002", {"標題": "電子報"}, withheld=True)
        site.change("tahr", "B002-013", deleted=True)
        Register(site.archive).add("keeper", PASSWORD, "admin")
        client = site.client()
        sign_in(client, "keeper")
        pages = {}
        for endpoint, path in addresses(site.app, "GET", RECORDS, "A001-007.pdf", NAMES):
            if endpoint not in pages and (answer := client.get(path, buffered=True)).status_code == 200:
                pages[endpoint] = path if answer.mimetype == "text/html" else None
        with served(site.app) as address:
            yield address, client.get_cookie("diancang").value, list(filter(None, pages.values()))


@pytest.mark.parametrize("size", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_no_page_breaks_wcag_or_the_content_security_policy(page, portal, size):
    address, cookie, pages = portal
    assert len(pages) > 25
    page.set_viewport_size(size)
    found = {}

    def visit(path):
        status = page.goto(address + path).status
        assert status == {"/search?sort=size": 400, "/nowhere": 404}.get(path, 200), path
        page.evaluate("document.querySelectorAll('details').forEach((part) => (part.open = true))")
        if faults := barriers(page):
            found[path] = faults

    for path in ("/sign-in", "/records/tahr/A001-007"):
        visit(path)
    page.context.add_cookies([{"name": "diancang", "value": cookie, "url": address}])
    for path in pages + FURTHER:
        visit(path)
    assert found == {}
