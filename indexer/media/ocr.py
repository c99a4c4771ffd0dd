"""Reads a page image with Tesseract, whether its lines run across, down, or both."""

import io
import os
import re
import subprocess
import time
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from statistics import fmean, median

from PIL import Image, ImageOps

#: Tesseract's name for each model, and its layout mode for one block of text in that direction.
_MODELS = {"chi_tra": "6", "chi_tra_vert": "5"}
_FIND_LAYOUT = "3"
_PATIENCE_SECONDS = 300
#: Below this, a line is the grain of a photograph or a hand that Tesseract cannot read.
_LEAST_CONFIDENCE = 45
_LEAST_FORCED_CONFIDENCE = 65
#: In pixels. The models read characters of about this size far better than large ones.
_BEST_THICKNESS = 30
_LEAST_CONTRAST = 16
_SAMPLE_SIDE = 900
_LONE_LINE_SIZE = (1400, 1400)
_SPACE_IN_CHINESE = re.compile(r"(?<=[^\x00-\u024f]) | (?=[^\x00-\u024f])")


@dataclass(frozen=True, slots=True)
class _Line:
    text: str
    confidence: float
    #: Its height if it runs across, its width if it runs down.
    thickness: int

    @property
    def pairs(self) -> int:
        """Read in the wrong direction, a page falls apart into short lines."""
        return max(0, sum(map(str.isalnum, self.text)) - 1)


def installed_models() -> list[str]:
    """Empty where Tesseract or its Traditional Chinese is not installed. Asked anew each minute."""
    return _installed_models(int(time.monotonic() // 60), os.environ.get("PATH"))


@lru_cache(maxsize=1)
def _installed_models(*_moment: object) -> list[str]:
    try:
        listing = _run("--list-langs").split()
    except (OSError, subprocess.SubprocessError):
        return []
    return [model for model in _MODELS if model in listing]


def read_page(path: Path, models: list[str]) -> str:
    """``path`` is one of our own JPEGs."""
    both = "+".join(models)
    with Image.open(path, formats=["JPEG"]) as page:
        image = page.convert("L")
    if _is_blank(image):
        return ""
    # A sample of a full page tells the size of its type, and spares us reading all of it twice.
    if min(image.size) > 1.5 * _SAMPLE_SIDE:
        sample = _read(_middle(image), both, _FIND_LAYOUT)
        image = _shrunk_for(sample, image, least_text=40) or image
    lines = _read(image, both, _FIND_LAYOUT)
    if smaller := _shrunk_for(lines, image, least_text=1):
        image = smaller
        lines = max(lines, _read(image, both, _FIND_LAYOUT), key=_weight)
    kept = [line for line in lines if line.confidence >= _LEAST_CONFIDENCE]
    return "\n".join(line.text for line in (kept if _weight(kept) else _lone_lines(image, models)))


def _middle(image: Image.Image) -> Image.Image:
    left, top = (image.width - _SAMPLE_SIDE) // 2, (image.height - _SAMPLE_SIDE) // 2
    return image.crop((left, top, left + _SAMPLE_SIDE, top + _SAMPLE_SIDE))


def _shrunk_for(lines: list[_Line], image: Image.Image, least_text: int) -> Image.Image | None:
    """None unless the lines are too thick. Each character votes, so that a heading does not decide."""
    sizes = [line.thickness for line in lines for _ in range(line.pairs)]
    if len(sizes) < least_text or (scale := _BEST_THICKNESS / median(sizes)) > 0.75:
        return None
    size = max(1, round(image.width * scale)), max(1, round(image.height * scale))
    return image.resize(size, Image.Resampling.LANCZOS)


def _is_blank(image: Image.Image) -> bool:
    shades = [shade for shade, pixels in enumerate(image.histogram()) if pixels]
    return shades[-1] - shades[0] < _LEAST_CONTRAST


def _lone_lines(image: Image.Image, models: list[str]) -> list[_Line]:
    """Layout analysis can miss a line, as on an envelope. Forced, Tesseract finds words in anything."""
    small = ImageOps.contain(image, _LONE_LINE_SIZE) if max(image.size) > max(_LONE_LINE_SIZE) else image
    readings = (_read(small, model, _MODELS[model]) for model in models)
    sure = (
        [line for line in lines if line.pairs and line.confidence >= _LEAST_FORCED_CONFIDENCE]
        for lines in readings
    )
    return max(sure, key=_weight)


def _weight(lines: list[_Line]) -> float:
    return sum(line.pairs * line.confidence for line in lines)


def _read(image: Image.Image, model: str, layout: str) -> list[_Line]:
    raw = io.BytesIO()
    image.save(raw, "PPM")
    options = ("-l", model, "--psm", layout, "-c", "tessedit_create_tsv=1")
    return _lines(_run("stdin", "stdout", *options, given=raw.getvalue()))


def _lines(table: str) -> list[_Line]:
    """A row is: level, page, block, paragraph, line, word, left, top, width, height, confidence, text."""
    thickness = {}
    words = defaultdict(list)
    for row in (line.split("\t") for line in table.split("\n")):
        if row[0] == "4":
            thickness[tuple(row[2:5])] = max(1, min(int(row[8]), int(row[9])))
        elif row[0] == "5" and row[11].strip():
            words[tuple(row[2:5])].append((row[11].strip(), float(row[10])))
    return [
        _Line(
            _SPACE_IN_CHINESE.sub("", " ".join(word for word, _ in line)),
            fmean(confidence for _, confidence in line),
            thickness[key],
        )
        for key, line in words.items()
    ]


def _run(*arguments: str, given: bytes = b"") -> str:
    return subprocess.run(
        # Readers' requests come first.
        ["nice", "-n", "5", "tesseract", *arguments],
        input=given,
        # Pages are read side by side; Tesseract's own threads would only get in each other's way.
        env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        capture_output=True,
        timeout=_PATIENCE_SECONDS,
        check=True,
    ).stdout.decode(errors="replace")
