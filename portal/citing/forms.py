"""What kind of thing a record is cited as, and that kind's name in each format."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from indexer.profiles import Heading, Label, Profile, Values, headings
from indexer.shipped import shipped_yaml
from indexer.text import fold_key

_VOLUMES = {Heading("unit", "本"), Heading("unit", "期")}


class Form(Enum):
    VOLUME = auto()
    PART = auto()
    ITEM = auto()
    ISSUE = auto()
    ARTICLE = auto()
    MAGAZINE = auto()
    NEWS = auto()
    INTERVIEW = auto()
    LETTER = auto()
    PHOTOGRAPH = auto()
    MAP = auto()
    PAMPHLET = auto()
    THESIS = auto()
    SOUND = auto()
    FILM = auto()
    ARTWORK = auto()


WHOLES = {Form.VOLUME, Form.ISSUE}
ARTICLES = {Form.ARTICLE, Form.MAGAZINE, Form.NEWS}


@dataclass(frozen=True, slots=True)
class Names:
    ris: str
    bibtex: str
    csl: str
    zotero: str
    #: For what a citation's shape does not tell.
    genre: Label = Label("", "")  # noqa: RUF009 (frozen)


NAMES = {
    Form.VOLUME: Names("BOOK", "book", "book", "book"),
    Form.PART: Names("CHAP", "incollection", "chapter", "bookSection"),
    Form.ITEM: Names("MANSCPT", "misc", "manuscript", "manuscript"),
    Form.ISSUE: Names("JFULL", "misc", "periodical", "book"),
    Form.ARTICLE: Names("JOUR", "article", "article-journal", "journalArticle"),
    Form.MAGAZINE: Names("MGZN", "article", "article-magazine", "magazineArticle"),
    Form.NEWS: Names("NEWS", "article", "article-newspaper", "newspaperArticle"),
    Form.INTERVIEW: Names("PCOMM", "misc", "interview", "interview", Label("訪談", "Interview")),
    Form.LETTER: Names("PCOMM", "misc", "personal_communication", "letter", Label("書信", "Letter")),
    Form.PHOTOGRAPH: Names("ART", "misc", "graphic", "artwork", Label("照片", "Photograph")),
    Form.MAP: Names("MAP", "misc", "map", "map", Label("地圖", "Map")),
    Form.PAMPHLET: Names("PAMP", "booklet", "pamphlet", "document", Label("文宣", "Pamphlet")),
    Form.THESIS: Names("THES", "misc", "thesis", "thesis", Label("學位論文", "Thesis")),
    Form.SOUND: Names("SOUND", "misc", "song", "audioRecording", Label("錄音", "Audio recording")),
    Form.FILM: Names("VIDEO", "misc", "motion_picture", "videoRecording", Label("影片", "Video")),
    Form.ARTWORK: Names("ART", "misc", "graphic", "artwork"),
}


def form_of(profile: Profile, values: Values, *, has_container: bool) -> Form:
    found = headings(profile, values)
    kinds = (_named(heading.value, profile.citation.types) for heading in found if heading.facet == "type")
    form = next(filter(None, kinds), None)
    if not _VOLUMES.isdisjoint(found):
        return Form.ISSUE if form in ARTICLES else Form.VOLUME
    if has_container and form in (None, Form.VOLUME):
        return Form.PART
    return form or Form.ITEM


@lru_cache(maxsize=1000)
def _named(value: str, own: tuple[tuple[str, tuple[str, ...]], ...]) -> Form | None:
    for name, words in (*own, *shipped_yaml("citation_types").items()):
        if any(_has_word(value, word) for word in words):
            return Form[name.upper()]
    return None


def _has_word(value: str, word: str) -> bool:
    if word.isascii():
        return bool(re.search(rf"(?<![a-z]){re.escape(word)}s?(?![a-z])", value, re.IGNORECASE))
    return fold_key(word) in fold_key(value)
