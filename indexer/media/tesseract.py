"""Runs Tesseract on an image, and gives back its lines with their places."""

import io
import os
import re
import subprocess
import time
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from statistics import fmean

from PIL import Image

ACROSS, DOWN = "chi_tra", "chi_tra_vert"
#: Tesseract's layout modes: to find the blocks itself, or to take the image as one block for that model.
FIND_BLOCKS = "3"
ONE_BLOCK = {ACROSS: "6", DOWN: "5"}

_PATIENCE_SECONDS = 300
_SPACE_IN_CHINESE = re.compile(r"(?<=[^\x00-\u024f]) | (?=[^\x00-\u024f])")


@dataclass(frozen=True, slots=True)
class Line:
    text: str
    #: From 0 to 100.
    confidence: float
    left: int
    top: int
    width: int
    height: int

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
    return [model for model in (ACROSS, DOWN) if model in listing]


def read_lines(image: Image.Image, models: list[str], layout: str) -> list[Line]:
    raw = io.BytesIO()
    image.save(raw, "PPM")
    options = ("-l", "+".join(models), "--psm", layout, "-c", "tessedit_create_tsv=1")
    return _lines(_run("stdin", "stdout", *options, given=raw.getvalue()))


def _lines(table: str) -> list[Line]:
    """A row is: level, page, block, paragraph, line, word, left, top, width, height, confidence, text."""
    places = {}
    words = defaultdict(list)
    for row in (line.split("\t") for line in table.split("\n")):
        if row[0] == "4":
            places[tuple(row[2:5])] = list(map(int, row[6:10]))
        elif row[0] == "5" and row[11].strip():
            words[tuple(row[2:5])].append((row[11].strip(), float(row[10])))
    return [
        Line(
            _SPACE_IN_CHINESE.sub("", " ".join(word for word, _ in line)),
            fmean(confidence for _, confidence in line),
            *places[key],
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
