"""Says what one character is to a search: a token, part of a word, punctuation, or nothing at all."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable

STOP = "。"
#: What all other punctuation, symbols and white space fold to.
GAP = " "
#: The only sequences that fold differently from their characters taken one by one: a kana and its
#: voicing mark, and hangul spelled in letters.
COMPOSING = re.compile("[\u3099\u309a\uff9e\uff9f\u1160-\u11ff\u3131-\u318e]")
#: Any character but those that can fold to an ideograph only by being one of its variants.
UNUSUAL = re.compile("[^\x00-\xff\u2010-\u2027\u3000-\u3011\u3400-\u9fff\uff01-\uff5e]")


def _edges(*ranges: tuple[int, int]) -> tuple[int, ...]:
    return tuple(edge for first, last in ranges for edge in (first, last + 1))


# Whole blocks, so that ideographs newer than this Python's Unicode tables count too.
_STANDS_ALONE = _edges(
    (0x1100, 0x11FF),  # hangul letters
    (0x25A1, 0x25A1),  # □, an illegible character
    (0x2E80, 0x2EFF),  # radicals, which PDFs put in place of whole characters
    (0x3005, 0x3007),  # 々 〆 〇
    (0x3021, 0x3029),  # Suzhou numerals
    (0x3031, 0x3035),  # kana repeat marks
    (0x303B, 0x303C),
    (0x3041, 0x3096),  # hiragana
    (0x309D, 0x309F),
    (0x30A1, 0x30FA),  # katakana
    (0x30FC, 0x312F),  # ー and bopomofo
    (0x31A0, 0x31BF),  # bopomofo for Taiwanese and Hakka
    (0x31F0, 0x31FF),
    (0x3400, 0x4DBF),
    (0x4E00, 0x9FFF),
    (0xA960, 0xA97F),
    (0xAC00, 0xD7FF),  # hangul
    (0xE000, 0xFAFF),  # private use, compatibility ideographs
    (0x1AFF0, 0x1B16F),  # Taiwanese kana tone marks, old kana
    (0x20000, 0x3FFFD),
    (0xF0000, 0x10FFFD),  # private use
)
_VANISHES = _edges(
    (0x0300, 0x036F),  # diacritics
    (0x115F, 0x1160),  # hangul fillers
    (0x180B, 0x180F),  # variation selectors
    (0x1AB0, 0x1AFF),
    (0x1DC0, 0x1DFF),
    (0x20D0, 0x20FF),
    (0x302A, 0x302F),  # tone marks on ideographs
    (0x3099, 0x309A),  # a voicing mark that no kana took
    (0xFE00, 0xFE0F),
    (0xFE20, 0xFE2F),
    (0xE0100, 0xE01EF),
)
#: Apostrophes and bopomofo tone marks, which Unicode files under letters.
_MODIFIERS = range(0x02B0, 0x0300)
_RESPELLED = {"○": "〇", "æ": "ae", "œ": "oe", "ð": "d", "ı": "i"}
#: Strokes and hooks (ø, đ, ʉ) are diacritics that Unicode does not decompose.
_MARKED_LATIN = re.compile(r"LATIN SMALL LETTER ([A-Z]) (?:WITH|BAR)\b")


def stands_alone(character: str) -> bool:
    """Whether a folded character is a token by itself."""
    return _within(_STANDS_ALONE, character)


def in_word(character: str) -> bool:
    """Whether a folded character is one of a run of letters and digits."""
    return character not in (GAP, STOP) and not stands_alone(character)


def plain(character: str) -> str:
    """The character with its width, case and diacritics folded: none, one or several characters."""
    normal = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", character).casefold())
    return "".join(map(_plain_part, normal))


def _plain_part(character: str) -> str:
    if character == STOP or stands_alone(character):
        return character
    return "".join(map(_undecorated, unicodedata.normalize("NFD", character)))


def _undecorated(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Cf" or _within(_VANISHES, character):
        return ""
    if character in _RESPELLED:
        return _RESPELLED[character]
    if category[0] not in "LNM" or ord(character) in _MODIFIERS:
        return GAP
    marked = _MARKED_LATIN.match(unicodedata.name(character, ""))
    return marked[1].lower() if marked else character


def _within(edges: tuple[int, ...], character: str) -> bool:
    return bisect_right(edges, ord(character)) % 2 == 1


class Translation(dict[str, str]):
    """Applies a rule to each character of a text, and works a character out when it first meets it."""

    #: Far more than real text holds; it keeps made-up text from filling the memory.
    _LARGEST = 100_000

    def __init__(self, rule: Callable[[str], str]) -> None:
        super().__init__()
        self._rule = rule

    def __call__(self, text: str) -> str:
        # Twice as fast as str.translate, outside ASCII.
        return "".join(map(self.__getitem__, text))

    def __missing__(self, character: str) -> str:
        if len(self) >= self._LARGEST:
            self.clear()
        self[character] = result = self._rule(character)
        return result
