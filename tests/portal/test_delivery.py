import gzip
import re

import pytest

from tests.support.site import ADMIN, MEMBER

GZIP = {"Accept-Encoding": "gzip, br"}


@pytest.mark.parametrize("path", ["/", "/search?q=人權", "/api/v1/search?q=人權", "/static/base.css"])
def test_a_visitors_answer_is_compressed_on_request(sample_site, path):
    plain, packed = (sample_site.client().get(path, headers=headers) for headers in ({}, GZIP))
    token = re.compile(rb'name="csrf_token" value="[^"]+"')
    assert (plain.content_encoding, packed.content_encoding) == (None, "gzip")
    assert token.sub(b"", gzip.decompress(packed.data)) == token.sub(b"", plain.data)
    assert len(packed.data) == packed.content_length < len(plain.data) / 2
    assert "Accept-Encoding" in plain.vary
    assert sample_site.client().get(path, headers={"Accept-Encoding": "gzip;q=0"}).content_encoding is None


@pytest.mark.parametrize("path", ["/api/v1/search?q=人權", "/static/base.css"])
def test_a_compressed_answer_can_be_revalidated(sample_site, path):
    etag = sample_site.client().get(path, headers=GZIP).headers["ETag"]
    assert sample_site.client().get(path, headers=GZIP | {"If-None-Match": etag}).status_code == 304


@pytest.mark.parametrize(
    ("path", "viewer"), [("/search?q=人權", ADMIN), ("/api/v1/search?q=人權", MEMBER), ("/sign-in", None)]
)
def test_an_answer_that_may_hold_a_secret_is_not_compressed(sample_site, path, viewer):
    answer = sample_site.client(viewer).get(path, headers=GZIP)
    assert (answer.status_code, answer.content_encoding) == (200, None)
    assert len(answer.data) > 1400


def test_a_new_cookie_makes_a_browser_fetch_pages_again_but_not_static_files(sample_site):
    client = sample_site.client()
    assert "Cookie" in client.get("/search").vary
    assert client.get_cookie("diancang")
    assert "Cookie" not in client.get("/static/base.css").vary


def test_a_browser_may_keep_a_static_file_only_under_its_own_version(sample_site):
    address = sample_site.page("/").xpath("//link[@rel='stylesheet']/@href")[0]
    client = sample_site.client()
    assert client.get(address).cache_control.max_age > 30 * 86400
    for other in (address.partition("?")[0], address + "0"):
        assert client.get(other).cache_control.no_cache
