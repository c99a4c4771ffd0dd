import pytest

from indexer.media.addresses import icon_paths
from indexer.media.holdings import holdings_of
from portal.media import downloads
from tests.support.media import give, pdf, picture
from tests.support.site import CATALOGUER, MEMBER


def addresses(identifier, stem, collection="waishengren"):
    record = f"{collection}/{identifier}"
    return [
        f"/files/{record}/{stem}.pdf",
        *(f"/images/{record}/{stem}.pdf/1/{size}.jpg" for size in ("thumbnail", "screen", "full")),
        f"/view/{record}",
        f"/overview/{record}",
        f"/iiif/{record}/manifest.json",
        f"/iiif-image/{record}/{stem}.pdf/1/info.json",
        f"/iiif-image/{record}/{stem}.pdf/1/full/50,/0/default.jpg",
    ]


@pytest.mark.parametrize(
    ("identifier", "viewer", "status"),
    [
        ("members", None, 403),
        ("members", MEMBER, 200),
        ("closed", None, 404),
        ("closed", MEMBER, 404),
        ("closed", CATALOGUER, 200),
    ],
)
def test_every_form_of_a_restricted_file_obeys_the_rule_and_is_never_stored(room, identifier, viewer, status):
    stem = identifier[0]
    for url in [*addresses(identifier, stem), f"/streams/waishengren/{identifier}/{stem}.wmv"]:
        with room.client(viewer).get(url) as response:
            assert (url, response.status_code) == (url, status)
            assert response.cache_control.no_store and not response.cache_control.public


def test_a_closed_records_files_answer_as_those_of_no_record_do(room):
    for closed, unknown in zip(addresses("closed", "c"), addresses("absent", "c"), strict=True):
        assert room.client().get(closed).text == room.client().get(unknown).text


def test_a_cached_copy_must_be_revalidated_and_a_closing_refuses_it_at_once(room):
    room.add("dc", {"識別碼": "closing", "題名": "信", "檔案名稱": "x.pdf"})
    give(room, "dc", "closing", {"x.pdf": pdf("即將關閉")})
    client, tags = room.client(), {}
    for url in addresses("closing", "x", "dc"):
        with client.get(url) as response:
            assert (response.status_code, response.headers["Cache-Control"]) == (200, "no-cache")
            tags[url] = {"If-None-Match": response.headers.get("ETag", "")}
        with client.get(url, headers=tags[url]) as again:
            assert again.status_code == (200 if response.mimetype == "text/html" else 304)
    room.change("dc", "closing", withheld=True, index=False)
    assert {client.get(url, headers=tag).status_code for url, tag in tags.items()} == {404}
    assert room.found("q=即將關閉&in_files=1") == []


def test_naming_a_closed_records_file_does_not_open_it(room):
    room.add(
        "waishengren",
        {"識別碼": "borrower", "標題": "信", "數位檔連結-檔案名稱": "c.pdf", "權限-授權狀況": "完全開放"},
    )
    assert room.client().get("/files/waishengren/borrower/c.pdf").status_code == 404


def test_a_file_that_the_record_no_longer_names_is_neither_served_nor_searched(room):
    room.add("dc", {"識別碼": "dropping", "題名": "信", "檔案名稱": "x.pdf"})
    give(room, "dc", "dropping", {"x.pdf": pdf("誤附的文件")})
    room.change("dc", "dropping", {"檔案名稱": "y.pdf"})
    assert {room.client().get(url).status_code for url in addresses("dropping", "x", "dc")} == {404}
    assert room.found("q=誤附&in_files=1") == []
    room.change("dc", "dropping", {"檔案名稱": "x.pdf"})
    assert room.found("q=誤附&in_files=1") == ["dropping"]


def test_only_public_files_have_icons_for_other_sites(room):
    records = [room.record("waishengren", identifier) for identifier in ("diary", "members", "closed")]
    diary, members, closed = map(icon_paths, holdings_of(room.archive, records).values())
    assert (len(diary), members, closed) == (5, [], [])
    with room.client().get(diary[0]) as response:
        assert response.mimetype == "image/jpeg"


def test_html_and_svg_are_only_ever_downloads_whatever_they_are_called(room):
    script = b"<svg xmlns='http://www.w3.org/2000/svg'><script>alert(1)</script></svg>"
    files = dict.fromkeys(("a.html", "a.svg", "a.jpg", "a.pdf"), script)
    room.add("dc", {"識別碼": "markup", "題名": "信", "檔案名稱": "\n".join(files)})
    give(room, "dc", "markup", files)
    for name in files:
        with room.client().get(f"/files/dc/markup/{name}") as response:
            assert (response.data, response.mimetype) == (script, "application/octet-stream")
            assert response.headers["Content-Disposition"].startswith("attachment")
            assert "sandbox" in response.headers["Content-Security-Policy"]
            assert response.headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize("identifier", ["oai:x.org:1/2", "http://hdl.example/1765/308", "甲 #1?%"])
def test_any_identifier_and_file_name_make_links_that_work(room, identifier):
    name = '盒一/信 #1?"%;.jpg'
    room.add("dc", {"識別碼": identifier, "題名": identifier, "檔案名稱": name})
    give(room, "dc", identifier, {name: picture((40, 40))})
    client = room.client()
    found = client.get("/api/v1/search", query_string={"q": f'identifier:"{identifier}"'}).json["results"][0]
    urls = room.page(found["url"]).xpath("//*[@id='files']//@href | //*[@id='files']//@src")
    canvas = client.get(next(url for url in urls if url.endswith("manifest.json"))).json["items"][0]
    image = canvas["items"][0]["items"][0]["body"]
    for url in [*urls, found["thumbnail_url"], image["id"], image["service"][0]["id"]]:
        with client.get(url, follow_redirects=True) as response:
            assert (url, response.status_code) == (url, 200)


def test_a_recording_is_served_in_ranges_of_bounded_length(room, monkeypatch):
    monkeypatch.setattr(downloads, "_LONGEST_PIECE", 1000)

    def get(wanted):
        with room.client().get(
            "/streams/waishengren/interview/talk.wmv", headers={"Range": wanted}
        ) as response:
            return response.status_code, response.data

    status, whole = get("bytes=0-1,5-9")
    assert status == 200
    assert get("bytes=10-19") == (206, whole[10:20])
    assert get("bytes=-5") == get(f"bytes={len(whole) - 5}-") == (206, whole[-5:])
    assert get("bytes=100-") == (206, whole[100:1100])
    assert get(f"bytes={len(whole)}-")[0] == 416


@pytest.mark.parametrize(
    "url",
    [
        "/files/waishengren/letter/..%2F..%2Fcatalogue.sqlite",
        "/files/waishengren/letter/%00",
        "/images/waishengren/letter/a.jpg/0/full.jpg",
        f"/images/waishengren/letter/a.jpg/{'9' * 30}/full.jpg",
        "/streams/waishengren/letter/a.jpg",
        "/view/waishengren/letter?page=7",
        "/view/waishengren/letter?page=x",
        "/view/waishengren/letter?file=other.jpg",
        "/view/waishengren/interview",
        "/overview/waishengren/letter?sheet=2",
    ],
)
def test_an_address_of_nothing_is_not_found(room, url):
    assert room.client().get(url).status_code == 404
