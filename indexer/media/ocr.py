"""Reads a page image with Tesseract, whether its lines run across, down, or both."""

import os
import re
import subprocess
import time
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from statistics import fmean

#: Tesseract's name for each model, and its layout mode for one block of text in that direction.
_MODELS = {"chi_tra": "6", "chi_tra_vert": "5"}
_FIND_LAYOUT = "3"
_PATIENCE_SECONDS = 300
#: Below this, a line is the grain of a photograph or a hand that Tesseract cannot read.
_LEAST_CONFIDENCE = 45
_LEAST_FORCED_CONFIDENCE = 65
_SPACE_IN_CHINESE = re.compile(r"(?<=[^\x00-\u024f]) | (?=[^\x00-\u024f])")


@dataclass(frozen=True, slots=True)
class _Line:
    text: str
    confidence: float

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


def read_page(image: Path, models: list[str]) -> str:
    lines = _read(image, "+".join(models), _FIND_LAYOUT, _LEAST_CONFIDENCE)
    if not _weight(lines):
        # Layout analysis misses a lone line, as on an envelope. Forced, Tesseract finds words in anything.
        forced = (_read(image, model, _MODELS[model], _LEAST_FORCED_CONFIDENCE) for model in models)
        lines = [line for line in max(forced, key=_weight) if line.pairs]
    return "\n".join(line.text for line in lines)


def _weight(lines: list[_Line]) -> float:
    return sum(line.pairs * line.confidence for line in lines)


def _read(image: Path, model: str, layout: str, least_confidence: int) -> list[_Line]:
    table = _run(str(image), "stdout", "-l", model, "--psm", layout, "-c", "tessedit_create_tsv=1")
    words = defaultdict(list)
    for row in table.split("\n")[1:]:
        cells = row.split("\t")
        if len(cells) == 12 and cells[11].strip():
            words[tuple(cells[2:5])].append((cells[11].strip(), float(cells[10])))
    lines = [
        _Line(_SPACE_IN_CHINESE.sub("", " ".join(word for word, _ in line)), fmean(mark for _, mark in line))
        for line in words.values()
    ]
    return [line for line in lines if line.confidence >= least_confidence]


def _run(*arguments: str) -> str:
    return subprocess.run(
        ["tesseract", *arguments],
        # Pages are read side by side; Tesseract's own threads would only get in each other's way.
        env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=_PATIENCE_SECONDS,
        check=True,
    ).stdout
