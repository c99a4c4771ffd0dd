"""Turns a scan or photograph, of any depth, colour space and rotation, into upright sRGB pages."""

import io
from collections.abc import Iterator
from contextlib import suppress
from itertools import count

from PIL import Image, ImageCms, ImageOps, TiffImagePlugin

from indexer.media.decoding.job import Converted, Job, Page, collect_pages
from indexer.media.decoding.page_images import write_page, written_page
from indexer.media.faults import MOST_PAGES, MOST_PIXELS, Fault, FileFault

_SUBFILE_TYPE = 254
_IS_PREVIEW_OR_MASK = 0b101


def convert_picture(job: Job) -> Converted:
    # We check each page ourselves; Pillow's own limit would refuse a large map.
    Image.MAX_IMAGE_PIXELS = None
    with Image.open(job.original, formats=[job.format.decoder]) as image:
        return collect_pages(job, _pages(job, image))


def _pages(job: Job, image: Image.Image) -> Iterator[Page]:
    for number, frame in enumerate(_frames(image), 1):
        if number > MOST_PAGES:
            raise FileFault(Fault.TOO_MANY_PAGES)
        if frame.width * frame.height > MOST_PIXELS:
            raise FileFault(Fault.TOO_MANY_PIXELS)
        width, height = written_page(job, number) or write_page(job, number, _displayable(frame))
        yield Page(number, width, height, awaits_ocr=True)


def _frames(image: Image.Image) -> Iterator[Image.Image]:
    """Only a TIFF has pages: other formats' further frames are animation or a camera's preview."""
    if not isinstance(image, TiffImagePlugin.TiffImageFile):
        yield image
        return
    for index in count():
        # Pillow would carry one page's colour profile over to the next.
        if index:
            image.info.pop("icc_profile", None)
        try:
            image.seek(index)
        except EOFError:
            return
        if index == 0 or not image.tag_v2.get(_SUBFILE_TYPE, 0) & _IS_PREVIEW_OR_MASK:
            yield image


def _displayable(frame: Image.Image) -> Image.Image:
    frame.load()
    image = frame
    # Scanners write broken EXIF; the picture is no worse for it.
    with suppress(SyntaxError, ValueError, TypeError, OSError):
        image = ImageOps.exif_transpose(frame)
    return _square_pixels(_in_srgb(_flattened(image), frame.info.get("icc_profile")), image.info.get("dpi"))


def _flattened(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I") or image.mode == "F":
        return _eight_bits(image)
    if image.has_transparency_data:
        paper = Image.new("RGBA", image.size, "white")
        return Image.alpha_composite(paper, image.convert("RGBA")).convert("RGB")
    if image.mode in ("L", "RGB", "CMYK"):
        return image
    return image.convert("L" if image.mode == "1" else "RGB")


def _eight_bits(image: Image.Image) -> Image.Image:
    """Pillow's own conversion clips at 255, which leaves a 16-bit scan white."""
    values = image.convert("I").convert("F") if image.mode != "F" else image
    brightest = values.getextrema()[1]
    assert isinstance(brightest, float)
    white = next((top for top in (1, 255, 4095, 65535) if brightest <= top), brightest)
    return values.point(lambda value: value * (255 / white)).convert("L")


def _in_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    if profile and image.mode != "L":
        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, io.BytesIO(profile), srgb, outputMode="RGB") or image
    return image.convert("RGB") if image.mode == "CMYK" else image


def _square_pixels(image: Image.Image, dpi: tuple[float, float] | None) -> Image.Image:
    """A fax has half as many rows to the inch as columns."""
    if dpi and dpi[1] > 0 and 1.5 < (stretch := float(dpi[0]) / float(dpi[1])) < 2.5:
        return image.resize((image.width, round(image.height * stretch)))
    return image
