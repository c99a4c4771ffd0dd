"""Reads WebVTT and SRT, and writes WebVTT.

pysubs2 takes the notes of a WebVTT file, which are private, for words that were said.
"""

import html
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from indexer.errors import BadInput
from indexer.media.corrections import Origin
from indexer.media.transcripts import Passage
from indexer.readers.encodings import find_encoding
from indexer.readers.table import ReadOptions

#: A hundred hours of talk are less.
_LARGEST = 20 << 20
_TIME = r"(?:(\d{1,4}):)?(\d{1,3}):(\d\d?)(?:[.,:](\d{1,3})\d*)?"
_TIMING = re.compile(rf"\s*{_TIME}\s*--?>\s*{_TIME}")
_VOICE = re.compile(r"<v(?:\.[^\s<>]*)?\s+([^<>]+)>")
#: Only the tags that these formats have, for people also type <笑> and <laughs>.
_MARKUP = re.compile(
    r"<rt(?:[. ][^<>]*)?>[^<]*|</?(?:[cibusv]|lang|ruby|rt|font|br)(?:[. /][^<>]*)?>"
    r"|<[\d:.]{9,14}>|\{\\[^{}]*\}",
    re.IGNORECASE,
)
_CONTROLS = re.compile("[\0-\x08\x0e-\x1f\x7f\ufeff]")


def read_subtitles(path: Path) -> list[Passage]:
    """Empty if the file holds none."""
    if path.stat().st_size > _LARGEST:
        return []
    with suppress(BadInput), find_encoding(path, ReadOptions()).open(path) as stream:
        return passages_in(stream.read())
    return []


def passages_in(text: str) -> list[Passage]:
    """In the order of their times. Cues that begin together, as for two speakers, become one."""
    by_time: dict[int, Passage] = {}
    speaker = ""

    def named_once(voice: re.Match[str]) -> str:
        # A name before every cue would break the phrases that run from one into the next.
        nonlocal speaker
        before, speaker = speaker, voice[1].strip()
        return f"{speaker}{': ' if speaker.isascii() else '：'}" if speaker != before else ""

    for begins, ends, lines in _cues(text):
        plain = html.unescape(_MARKUP.sub("", _VOICE.sub(named_once, "\n".join(lines))))
        if said := tidied(plain):
            if first := by_time.get(begins):
                by_time[begins] = replace(first, ends=max(first.ends, ends), text=f"{first.text}\n{said}")
            else:
                by_time[begins] = Passage(begins, max(ends, begins + 1), said, origin=Origin.FILE)
    return [by_time[begins] for begins in sorted(by_time)]


def tidied(text: str) -> str:
    """With no empty line, which would end a cue, and no control character."""
    lines = (" ".join(line.split()) for line in _CONTROLS.sub("", text).splitlines())
    return "\n".join(filter(None, lines))


def as_webvtt(passages: Iterable[Passage], note: str = "") -> str:
    cues = (
        f"{_clock(one.begins)} --> {_clock(one.ends)}\n{html.escape(tidied(one.text), quote=False)}"
        for one in passages
        if one.text
    )
    return "\n\n".join(["WEBVTT", *([f"NOTE {note}"] if note else []), *cues]) + "\n"


def _cues(text: str) -> Iterator[tuple[int, int, list[str]]]:
    """What has no time before it in its block is a header, a number, a style or a private note."""
    for block in _blocks(re.sub(r"\r+\n?", "\n", text)):
        lines = block.strip().split("\n")
        timings = [(at, found) for at, line in enumerate(lines) if (found := _TIMING.match(line))]
        if re.match(r"NOTE\b", lines[0]):
            continue
        for (at, found), until in zip(timings, [*(at for at, _ in timings[1:]), None], strict=False):
            said = lines[at + 1 : until]
            # With no empty line between two cues, the second's number follows the first's text.
            is_numbered = until is not None and said and said[-1].strip().isdigit()
            times = found.groups("0")
            yield _milliseconds(*times[:4]), _milliseconds(*times[4:]), said[:-1] if is_numbered else said


def _blocks(text: str) -> Iterator[str]:
    """SRT has no notes or styles, so there the words after an empty line still belong to the cue before."""
    blocks = re.split(r"\n\s*\n", text)
    if "WEBVTT" in text[:100]:
        yield from blocks
    else:
        yield "\n".join(block for block in blocks if not re.match(r"\s*NOTE\b", block))


def _milliseconds(hours: str, minutes: str, seconds: str, fraction: str) -> int:
    return ((int(hours) * 60 + int(minutes)) * 60 + int(seconds)) * 1000 + int(fraction.ljust(3, "0"))


def _clock(time: int) -> str:
    return f"{time // 3_600_000:02}:{time // 60_000 % 60:02}:{time // 1000 % 60:02}.{time % 1000:03}"
