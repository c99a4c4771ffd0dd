"""Cuts the image that a request asks for out of a page's stored JPEGs. It never opens an original."""

import io
import math
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageOps

from indexer.media.sizes import Size, scaled
from portal.iiif.image_request import FORMATS, ImageRequest


def cut(request: ImageRequest, full: tuple[int, int], path_of: Callable[[Size], Path]) -> bytes:
    left, top, right, bottom = request.box
    scale = max(request.size[0] / (right - left), request.size[1] / (bottom - top))
    needed = (min(full[0], math.ceil(full[0] * scale)), min(full[1], math.ceil(full[1] * scale)))
    source = next(size for size in Size if scaled(*full, size)[0] >= needed[0] - 1 or size is Size.FULL)
    is_plain = (request.is_mirrored, request.degrees, request.extension) == (False, 0, "jpg")
    is_whole = request.box == (0, 0, *full) and request.size == scaled(*full, source)
    if is_plain and is_whole and request.quality in ("default", "color"):
        return path_of(source).read_bytes()
    with Image.open(path_of(source), formats=["JPEG"]) as page:
        # JPEG can be decoded at a half, a quarter or an eighth, for much less work.
        page.draft(None, needed)
        width, height = page.size
        box = (
            left * width / full[0],
            top * height / full[1],
            right * width / full[0],
            bottom * height / full[1],
        )
        image = page.resize(request.size, Image.Resampling.LANCZOS, box)
    output = io.BytesIO()
    _finished(image, request).save(output, FORMATS[request.extension][0], quality=85, compress_level=1)
    return output.getvalue()


def _finished(image: Image.Image, request: ImageRequest) -> Image.Image:
    if request.is_mirrored:
        image = ImageOps.mirror(image)
    image = image.rotate(-request.degrees, expand=True)
    if request.quality == "bitonal":
        return image.convert("1", dither=Image.Dither.NONE)
    return image.convert("L") if request.quality == "gray" else image
