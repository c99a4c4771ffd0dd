"""Reads the region, size, rotation, quality and format of an Image API request."""

import math
import re
from dataclasses import dataclass

from indexer.errors import BadInput
from indexer.messages import Message

Box = tuple[int, int, int, int]

#: By extension: Pillow's name for the format, and its media type.
FORMATS = {"jpg": ("JPEG", "image/jpeg"), "png": ("PNG", "image/png")}
QUALITIES = ("default", "color", "gray", "bitonal")
_WHOLE = r"([0-9]{1,9})"
_DECIMAL = r"([0-9]{1,9}(?:\.[0-9]{1,20})?)"


class Unsupported(Exception):
    """The request asks for an enlargement, the one refusal that the Image API makes a 501."""


@dataclass(frozen=True, slots=True)
class ImageRequest:
    #: Left, top, right and bottom, in the full image.
    box: Box
    size: tuple[int, int]
    is_mirrored: bool
    #: Clockwise: 0, 90, 180 or 270.
    degrees: int
    quality: str
    extension: str


def read_request(
    full: tuple[int, int], region: str, size: str, rotation: str, quality: str, extension: str
) -> ImageRequest:
    box = _box(region, *full)
    turn = re.fullmatch(rf"(!?){_DECIMAL}", rotation)
    if not turn or float(turn[2]) not in (0, 90, 180, 270, 360):
        raise _wrong("rotation", rotation)
    if quality not in QUALITIES:
        raise _wrong("quality", quality)
    if extension not in FORMATS:
        raise _wrong("format", extension)
    scaled = _size(size, box[2] - box[0], box[3] - box[1])
    return ImageRequest(box, scaled, bool(turn[1]), int(float(turn[2])) % 360, quality, extension)


def _box(region: str, width: int, height: int) -> Box:
    if region == "full":
        return 0, 0, width, height
    if region == "square":
        w = h = min(width, height)
        x, y = (width - w) // 2, (height - h) // 2
    elif found := re.fullmatch(",".join([_WHOLE] * 4), region):
        x, y, w, h = map(int, found.groups())
    elif found := re.fullmatch("pct:" + ",".join([_DECIMAL] * 4), region):
        shares = zip(found.groups(), (width, height) * 2, strict=True)
        x, y, w, h = (round(float(share) * side / 100) for share, side in shares)
    else:
        raise _wrong("region", region)
    if not (w and h and x < width and y < height):
        raise _wrong("region", region)
    return x, y, min(x + w, width), min(y + h, height)


def _size(size: str, width: int, height: int) -> tuple[int, int]:
    w, h = _asked(size.removeprefix("^"), width, height, may_grow=size.startswith("^"))
    if w > width or h > height:
        raise Unsupported if size.startswith("^") else _wrong("size", size)
    if not (w and h):
        raise _wrong("size", size)
    return w, h


def _asked(size: str, width: int, height: int, *, may_grow: bool) -> tuple[int, int]:
    if found := re.fullmatch(f"{_WHOLE},{_WHOLE}", size):
        return int(found[1]), int(found[2])
    if size == "max":
        factor = 1.0
    elif found := re.fullmatch(f"{_WHOLE},", size):
        factor = int(found[1]) / width
    elif found := re.fullmatch(f",{_WHOLE}", size):
        factor = int(found[1]) / height
    elif found := re.fullmatch(f"pct:{_DECIMAL}", size):
        factor = float(found[1]) / 100
    elif found := re.fullmatch(f"!{_WHOLE},{_WHOLE}", size):
        factor = min(int(found[1]) / width, int(found[2]) / height, math.inf if may_grow else 1)
    else:
        raise _wrong("size", size)
    # The last tile of a row can be a sliver.
    least = 1 if factor else 0
    return max(least, round(width * factor)), max(least, round(height * factor))


def _wrong(parameter: str, value: str) -> BadInput:
    return BadInput(
        Message(
            "%(value)s is not a valid IIIF %(parameter)s for this image.", value=value, parameter=parameter
        )
    )
