import io
import json

import jsonschema
import pytest
from PIL import Image

from tests.support.media import encoded, give, pdf, tiff
from tests.support.shared import shared_file
from tests.support.site import ADMIN, open_site

MANIFEST = "/iiif/waishengren/1/manifest.json"
SERVICE = "/iiif-image/waishengren/1/a.png/1"
RED, BLUE = pytest.approx((255, 0, 0), abs=12), pytest.approx((0, 0, 255), abs=12)


@pytest.fixture(scope="module")
def gallery(engine_url, tmp_path_factory):
    """Its first page is 2400 by 1600: red on the left, blue on the right."""
    flag = Image.new("RGB", (2400, 1600), "blue")
    flag.paste("red", (0, 0, 1200, 1600))
    files = {"a.png": encoded(flag, "PNG"), "b.tif": tiff([Image.new("L", (30, 40))] * 2), "c.pdf": pdf("文")}
    with open_site(
        engine_url, tmp_path_factory.mktemp("home"), ocr=False, base_url="https://archive.example"
    ) as site:
        cells = {"識別碼": "1", "標題": "<s>家書</s>", "權限-授權狀況": "完全開放", "出版者": "不顯示"}
        site.add("waishengren", cells | {"數位檔連結-檔案名稱": "a.png (信封)\nb.tif\nmissing.jpg\nc.pdf"})
        give(site, "waishengren", "1", files)
        yield site


def fetch(gallery, url):
    response = gallery.client().get(url.removeprefix("https://archive.example"))
    assert response.status_code == 200, url
    image = Image.open(io.BytesIO(response.data))
    assert response.mimetype == image.get_format_mimetype()
    return image


def test_the_manifest_is_valid_against_the_official_schema(gallery):
    schema = json.loads(shared_file("schemas/iiif_3_0.json").read_text("utf-8"))
    validator = jsonschema.Draft7Validator(schema, format_checker=jsonschema.FormatChecker())
    manifest = gallery.client().get(MANIFEST).json
    validator.validate(manifest)
    manifest["items"][0]["width"] = "wide"
    assert not validator.is_valid(manifest)


def test_the_manifest_has_a_canvas_for_each_page_whose_images_are_as_it_says(gallery):
    response = gallery.client().get(MANIFEST)
    assert (response.mimetype, response.headers["Access-Control-Allow-Origin"]) == (
        "application/ld+json",
        "*",
    )
    assert response.json["id"] == f"https://archive.example{MANIFEST}"
    canvases = response.json["items"]
    assert [canvas["label"]["none"][0] for canvas in canvases] == [
        "信封",
        "b.tif，第 1 頁",
        "b.tif，第 2 頁",
        "c.pdf",
    ]
    for canvas in canvases:
        for image in (canvas["items"][0]["items"][0]["body"], *canvas["thumbnail"]):
            assert fetch(gallery, image["id"]).size == (image["width"], image["height"])


def test_the_manifest_holds_only_public_fields_and_its_text_stays_text(gallery):
    values = [row["value"]["none"][0] for row in gallery.client(ADMIN).get(MANIFEST).json["metadata"]]
    assert "<span>&lt;s&gt;家書&lt;/s&gt;</span>" in values
    assert "不顯示" not in values


def test_every_size_and_tile_that_the_service_offers_can_be_fetched(gallery):
    info = gallery.client().get(f"{SERVICE}/info.json").json
    assert gallery.client().get(SERVICE).location == f"{info['id']}/info.json"
    assert (info["type"], info["profile"], info["width"], info["height"]) == (
        "ImageService3",
        "level2",
        2400,
        1600,
    )
    for size in info["sizes"]:
        width, height = size["width"], size["height"]
        assert fetch(gallery, f"{SERVICE}/full/{width},{height}/0/default.jpg").size == (width, height)
    [tiles] = info["tiles"]
    for factor in tiles["scaleFactors"]:
        step = tiles["width"] * factor
        for x, y in ((x, y) for x in range(0, 2400, step) for y in range(0, 1600, step)):
            w, h = min(step, 2400 - x), min(step, 1600 - y)
            tile = fetch(gallery, f"{SERVICE}/{x},{y},{w},{h}/{w // factor},{h // factor}/0/default.jpg")
            assert (tile.size, tile.getpixel((2, 2))) == (
                (w // factor, h // factor),
                RED if x < 1200 else BLUE,
            )


@pytest.mark.parametrize(
    ("parameters", "size", "top_left"),
    [
        ("square/100,/0/default.jpg", (100, 100), RED),
        ("pct:60,0,40,25/max/0/color.jpg", (960, 400), BLUE),
        ("2300,1500,500,500/max/0/default.png", (100, 100), BLUE),
        ("full/,100/0/default.jpg", (150, 100), RED),
        ("full/!120,120/90/default.jpg", (80, 120), RED),
        ("full/pct:5/270/default.jpg", (80, 120), BLUE),
        ("full/^30,90/!0/default.jpg", (30, 90), BLUE),
        ("full/60,/180/default.jpg", (60, 40), BLUE),
        ("full/60,/0/gray.png", (60, 40), pytest.approx(76, abs=3)),
        ("full/60,/0/bitonal.png", (60, 40), 0),
        ("full/60,/0/bitonal.jpg", (60, 40), 0),
    ],
)
def test_level_two_requests_give_what_they_ask_for(gallery, parameters, size, top_left):
    image = fetch(gallery, f"{SERVICE}/{parameters}")
    assert (image.size, image.getpixel((2, 2))) == (size, top_left)


@pytest.mark.parametrize(
    ("parameters", "status"),
    [
        ("2400,0,10,10/max/0/default.jpg", 400),
        ("0,0,0,10/max/0/default.jpg", 400),
        ("pct:nan,0,1,1/max/0/default.jpg", 400),
        ("full/full/0/default.jpg", 400),
        ("full/0,/0/default.jpg", 400),
        ("full/2401,/0/default.jpg", 400),
        ("full/max/361/default.jpg", 400),
        ("full/max/0/sepia.jpg", 400),
        ("full/max/0/default.svg", 400),
        ("full/^999999,/0/default.jpg", 501),
        ("full/max/22.5/default.jpg", 400),
    ],
)
def test_a_wrong_or_unsupported_request_is_refused(gallery, parameters, status):
    assert gallery.client().get(f"{SERVICE}/{parameters}").status_code == status
