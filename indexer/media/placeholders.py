"""Draws a few stand-in scans for the sample, so that the viewer can be seen. Each says what it is."""

import io
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import PurePosixPath

from PIL import Image, ImageDraw, ImageFont

from indexer.access import OPERATOR, VISITOR
from indexer.archive_parts import DataFolder, HasCatalogue
from indexer.catalogue import Record
from indexer.media.attaching import attach_placeholder, store_upload
from indexer.media.holdings import AbsentFile, holdings_of_one

_FORMATS = {".jpg": "JPEG", ".pdf": "PDF"}
_RECORDS_PER_FORMAT = 2
_MOST_FILES = 6
_PDF_PAGES = 3
_SIZE = (1000, 1400)
_CHINESE_FONTS = ("NotoSansCJK-Regular.ttc", "PingFang.ttc", "STHeiti Light.ttc", "wqy-zenhei.ttc")


def attach_placeholders(archive: DataFolder) -> None:
    """Gives stand-ins to the first few public records that name files and have none."""
    for extension, kind in _FORMATS.items():
        for record, names in list(islice(_lacking(archive, extension), _RECORDS_PER_FORMAT)):
            stored = {name: store_upload(archive, _draw(name, kind), name) for name in names}
            with archive.catalogue.writing(OPERATOR.name) as writer:
                for name, original in stored.items():
                    attach_placeholder(writer, record, name, original)


def _lacking(archive: HasCatalogue, extension: str) -> Iterator[tuple[Record, list[str]]]:
    for record in archive.catalogue.scan(VISITOR):
        files = holdings_of_one(archive, record).files
        names = [
            file.name
            for file in files
            if isinstance(file, AbsentFile) and PurePosixPath(file.name).suffix == extension
        ]
        if 0 < len(names) == len(files) <= _MOST_FILES and record.files_are_open_to(VISITOR):
            yield record, names


def _draw(name: str, kind: str) -> io.BytesIO:
    output = io.BytesIO()
    if kind == "PDF":
        first, *rest = (_page(f"{name}, page {number + 1}") for number in range(_PDF_PAGES))
        first.save(output, kind, save_all=True, append_images=rest)
    else:
        _page(name).save(output, kind)
    output.seek(0)
    return output


def _page(label: str) -> Image.Image:
    page = Image.new("RGB", _SIZE, "#e9e4d6")
    pen, middle, ink = ImageDraw.Draw(page), _SIZE[0] / 2, "#4a4f56"
    pen.rectangle((50, 50, _SIZE[0] - 50, _SIZE[1] - 50), outline="#a9a28e", width=4)
    if font := _chinese_font(72):
        pen.text((middle, 480), "示意圖，並非原件", ink, font, "mm")
    for y, size, text in ((640, 96, "PLACEHOLDER"), (760, 44, "This is not the original."), (920, 44, label)):
        pen.text((middle, y), text, ink, ImageFont.load_default(size), "mm")
    return page


def _chinese_font(size: int) -> ImageFont.FreeTypeFont | None:
    for name in _CHINESE_FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, size)
    return None
