from dataclasses import replace

import lxml.html
import pytest
from werkzeug.test import Client
from werkzeug.wrappers import Request, Response

from indexer.settings import Settings
from portal.server.proxy import behind_proxy

FORWARDED = {
    "X-Forwarded-For": "198.51.100.1, 203.0.113.7",
    "X-Forwarded-Proto": "https",
    "X-Forwarded-Host": "example.org",
    "X-Forwarded-Prefix": "/archive",
}


@Request.application
def echo(request):
    return Response(f"{request.remote_addr} {request.root_url} {request.path}")


@pytest.mark.parametrize(
    ("settings", "path", "seen"),
    [
        ({}, "/search", "127.0.0.1 http://localhost/ /search"),
        ({"trusted_proxies": 1}, "/search", "203.0.113.7 https://example.org/archive/ /search"),
        ({"trusted_proxies": 2}, "/search", "198.51.100.1 https://example.org/archive/ /search"),
        ({"base_url": "https://example.org/a"}, "/a/search", "127.0.0.1 http://localhost/a/ /search"),
        ({"base_url": "https://example.org/a"}, "/advanced", "127.0.0.1 http://localhost/a/ /advanced"),
        ({"base_url": "https://example.org/典藏"}, "/典藏/", "127.0.0.1 http://localhost/典藏/ /"),
    ],
)
def test_the_application_sees_the_client_and_the_public_path(tmp_path, settings, path, seen):
    client = Client(behind_proxy(echo, Settings(home=tmp_path, **settings)))
    assert client.get(path, headers=FORWARDED, environ_base={"REMOTE_ADDR": "127.0.0.1"}).text == seen


def test_under_a_prefix_every_link_of_every_kind_of_page_keeps_it(sample_site):
    settings = replace(sample_site.archive.settings, base_url="http://localhost/archive")
    client = Client(behind_proxy(sample_site.app, settings))
    routes = sample_site.app.url_map.bind("localhost", "/archive")
    waiting, visited = ["/archive/", "/archive/search?q=台灣", "/archive/advanced"], set()
    while waiting:
        link = waiting.pop()
        path = link.removeprefix("/archive").partition("?")[0].partition("#")[0]
        kind = routes.match(path)[0], "?" in link
        if kind in visited:
            continue
        visited.add(kind)
        with client.get(link) as response:
            if response.mimetype == "text/html":
                addresses = lxml.html.fromstring(response.text).xpath("//@*[starts-with(., '/')]")
                assert [found for found in addresses if not found.startswith("/archive/")] == [], link
                waiting += [found for found in addresses if found.attrname in ("href", "src")]
            assert response.headers.get("Location", "/archive/").startswith("/archive/"), link
    assert len(visited) > 8
