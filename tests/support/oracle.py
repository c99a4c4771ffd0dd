"""What a search must find, by a plain scan. Of the product's folding it shares the variant table alone."""

import re
import unicodedata
from functools import cache
from itertools import groupby

from indexer.access import VISITOR
from indexer.profiles import terms
from indexer.text import fold_variants

_SCRIPTS = ("CJK ", "HIRAGANA", "KATAKANA", "BOPOMOFO", "HANGUL", "HANGZHOU", "HENTAIGANA")
_LOOKALIKES = str.maketrans({"○": "〇", "ø": "o", "đ": "d", "ł": "l", "ı": "i", "æ": "ae", "œ": "oe"})
_VALUE_END = "。"


@cache
def _kind(character):
    name, category = unicodedata.name(character, ""), unicodedata.category(character)
    if category in ("Mn", "Me", "Cf"):
        return "nothing"
    is_new_ideograph = category == "Cn" and 0x20000 <= ord(character) < 0x3FFFE
    is_written = name.startswith(_SCRIPTS) and (category[0] in "LN" or "RADICAL" in name)
    if character in "。□〇々〆" or category == "Co" or is_new_ideograph or is_written:
        return "character"
    return "word" if category[0] in "LN" and not "\u02b0" <= character <= "\u02ff" else "punctuation"


def scannable(text, *, exact=False):
    """Characters stand for themselves and each word is <bracketed>, so that ``in`` is the whole search."""
    text = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
    parts = "".join(c if _kind(c) == "character" else unicodedata.normalize("NFD", c) for c in text)
    kept = (character for character in parts.translate(_LOOKALIKES) if _kind(character) != "nothing")
    runs = ((kind, "".join(run)) for kind, run in groupby(kept, _kind))
    scanned = "".join(f"<{run}>" if kind == "word" else run for kind, run in runs if kind != "punctuation")
    return scanned if exact else fold_variants(scanned)


def _as_identifier(text):
    return re.sub(r"\s+", " ", unicodedata.normalize("NFKC", text).casefold()).strip()


class Oracle:
    """Answers with sets of identifiers, so its site's collections must not share one."""

    def __init__(self, site, viewer=VISITOR):
        self._profiles = site.archive.profiles
        self.records = list(site.archive.catalogue.scan(viewer))
        self.everything = {record.identifier for record in self.records}
        self._identifiers = {_as_identifier(identifier): identifier for identifier in self.everything}
        self._scans = {}

    def values(self, record, field=None):
        """Those that a simple search, or one query field, searches."""
        searched = [
            term.text
            for own in self._profiles[record.collection].fields
            if (own.advanced and own.search == field if field else own.simple)
            for term in terms(own, record.values)
        ]
        return [*searched, record.identifier] if field == "identifier" else searched

    def holding(self, text, field=None, *, exact=False):
        needles = [needle for needle in scannable(text, exact=exact).split("。") if needle]
        if not needles:
            return set()
        if text.endswith("*"):
            needles[-1] = needles[-1].removesuffix(">")
        scans = self._scanned(field, exact)
        found = set.intersection(*({name for name, scan in scans if needle in scan} for needle in needles))
        if field in (None, "identifier") and _as_identifier(text) in self._identifiers:
            found.add(self._identifiers[_as_identifier(text)])
        return found

    def _scanned(self, field, exact):
        if (field, exact) not in self._scans:
            self._scans[field, exact] = [
                (record.identifier, scannable(_VALUE_END.join(self.values(record, field)), exact=exact))
                for record in self.records
            ]
        return self._scans[field, exact]
