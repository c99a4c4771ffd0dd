"""Reads a page image, whether its lines run across, down, or both."""

from pathlib import Path
from statistics import median

from PIL import Image, ImageOps, ImageStat

from indexer.media.tesseract import ACROSS, DOWN, FIND_BLOCKS, ONE_BLOCK, Line, read_lines

#: Below this, a line is the grain of a photograph or a hand that Tesseract cannot read.
_LEAST_CONFIDENCE = 45
#: Told that an image is a block of text, Tesseract finds words in anything.
_LEAST_FORCED_CONFIDENCE = 65
#: In pixels. The vertical model reads characters of about this size far better than large ones.
_BEST_THICKNESS = 30
_SAMPLE_SIDE = 900
_LONE_LINE_SIZE = (1400, 1400)
#: Ink is this much darker or lighter than the paper.
_INK = 24
_MOST_INK_UNREAD = 0.08


def read_page(path: Path, models: list[str]) -> str:
    """``path`` is one of our own JPEGs."""
    with Image.open(path, formats=["JPEG"]) as page:
        image = page.convert("L")
    if not _ink(image).getbbox():
        return ""
    image, lines = _read_by_layout(image, models)
    lines = [line for line in lines if line.confidence >= _LEAST_CONFIDENCE]
    # Finding the blocks can lose a lone line, or the ends of lines whose characters stand in a grid.
    if _share_unread(image, lines) > _MOST_INK_UNREAD:
        forced = _read_as_one_block(image, lines, models)
        lines = forced if _weight(forced) > 1.05 * _weight(lines) else lines
    return "\n".join(line.text for line in lines) if _weight(lines) else ""


def _read_by_layout(image: Image.Image, models: list[str]) -> tuple[Image.Image, list[Line]]:
    """The lines, with the image at the size in which they were found."""
    # A sample of a full page tells the size of its type, and spares us reading all of it twice.
    if min(image.size) > 1.5 * _SAMPLE_SIDE:
        left, top = (image.width - _SAMPLE_SIDE) // 2, (image.height - _SAMPLE_SIDE) // 2
        sample = image.crop((left, top, left + _SAMPLE_SIDE, top + _SAMPLE_SIDE))
        image = _shrunk_for(read_lines(sample, models, FIND_BLOCKS), image, least_text=40) or image
    readings = [(image, read_lines(image, models, FIND_BLOCKS))]
    if smaller := _shrunk_for(readings[0][1], image, least_text=1):
        readings.append((smaller, read_lines(smaller, models, FIND_BLOCKS)))
    return max(readings, key=lambda reading: _weight(reading[1]))


def _shrunk_for(lines: list[Line], image: Image.Image, least_text: int) -> Image.Image | None:
    """None unless the lines are too thick. Each character votes, so that a heading does not decide."""
    sizes = [max(1, min(line.width, line.height)) for line in lines for _ in range(line.pairs)]
    if len(sizes) < least_text or (scale := _BEST_THICKNESS / median(sizes)) > 0.75:
        return None
    size = max(1, round(image.width * scale)), max(1, round(image.height * scale))
    return image.resize(size, Image.Resampling.LANCZOS)


def _read_as_one_block(image: Image.Image, found: list[Line], models: list[str]) -> list[Line]:
    """In the direction of the lines that were found, if they are long enough to tell; else in both."""
    if long := [line for line in found if line.pairs > 4]:
        direction = ACROSS if median(line.width - line.height for line in long) > 0 else DOWN
        models = [direction] if direction in models else models
    elif max(image.size) > max(_LONE_LINE_SIZE) and min(image.size) > _BEST_THICKNESS:
        image = ImageOps.contain(image, _LONE_LINE_SIZE)
    readings = (read_lines(image, [model], ONE_BLOCK[model]) for model in models)
    sure = (
        [line for line in lines if line.pairs and line.confidence >= _LEAST_FORCED_CONFIDENCE]
        for lines in readings
    )
    return max(sure, key=_weight)


def _ink(image: Image.Image) -> Image.Image:
    paper = ImageStat.Stat(image).median[0]
    return image.point(lambda shade: 255 * (abs(shade - paper) > _INK))


def _share_unread(image: Image.Image, lines: list[Line]) -> float:
    ink = _ink(image)
    whole = ink.histogram()[255]
    for line in lines:
        if line.pairs:
            ink.paste(0, (line.left, line.top, line.left + line.width, line.top + line.height))
    return ink.histogram()[255] / max(whole, 1)


def _weight(lines: list[Line]) -> float:
    return sum(line.pairs * line.confidence for line in lines)
