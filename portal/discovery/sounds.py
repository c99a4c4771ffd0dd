"""Tells which characters sound alike in Mandarin, and so are picked for one another when typing."""

import re
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache
from importlib.metadata import distribution
from pathlib import Path

import orjson

from indexer.text import fold_variants

#: Tones, and what Taiwan's speech often merges: zh ch sh with z c s, and -eng -ing with -en -in.
_UNHEARD = re.compile("[\u0300\u0301\u0304\u030c]|(?<=[zcs])h")
_FINAL_G = re.compile("(?<=[ei]n)g$")


@lru_cache(maxsize=10_000)
def same_sounding(character: str) -> str:
    """The folded character, and then the others that share a reading with it, the commonest first."""
    readings, characters = _tables()
    others = {other for sound in readings.get(character, ()) for other in characters[sound]}
    return character + "".join(sorted(others - {character}, key=lambda other: (_big5(other), other)))


def _big5(character: str) -> bytes:
    """Big5 lists the common characters before the rare ones."""
    return character.encode("big5", "ignore") or b"\xff"


@cache
def _tables() -> tuple[dict[str, set[str]], dict[str, set[str]]]:
    # Importing pypinyin would also load its dictionary of words: 50 MB in every worker.
    path = Path(str(distribution("pypinyin").locate_file("pypinyin/pinyin_dict.json")))
    listed = orjson.loads(path.read_bytes())
    readings: defaultdict[str, set[str]] = defaultdict(set)
    characters: defaultdict[str, set[str]] = defaultdict(set)
    for code, spellings in listed.items():
        if chr(int(code)).encode("big5", "ignore"):
            character = fold_variants(chr(int(code)))
            # Readings after the second are nearly all archaic.
            for sound in map(_sound, spellings.split(",")[:2]):
                readings[character].add(sound)
                characters[sound].add(character)
    return dict(readings), dict(characters)


@cache
def _sound(pinyin: str) -> str:
    return _FINAL_G.sub("", _UNHEARD.sub("", unicodedata.normalize("NFD", pinyin)))
