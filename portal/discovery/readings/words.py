"""Cuts a run of Chinese into its words, and leaves out those that say nothing of the topic."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import islice

from indexer.text import fold_key, tokens
from indexer.text.characters import stands_alone
from indexer.text.lexicon.other_names import is_listed_name
from indexer.text.lexicon.segmenting import Segmenter
from portal.discovery.headings import held_headings
from portal.discovery.questions import ASKING
from portal.discovery.readings.guesses import Guess, Reason, paths
from portal.discovery.readings.years import is_numbered_date
from portal.query.tree import Node, Term
from portal.search.scope import Scope

#: More words than this are a sentence, which the closest records answer.
_MOST_WORDS = 8
_LONGEST_WORD = 32
_MOST_CUTS = 3
_LONGEST_FINE_WORD = 3

# What a word costs, by who knows it. The cheapest cut has few words, and those the catalogue's own.
_OURS, _LIKELIEST, _IN_DICTIONARY, _ONE_CHARACTER, _LEFT_OUT = 1.0, 1.25, 1.5, 1.7, 0.3
#: A cut that costs this much more than the best is not worth asking about.
_WORSE = 0.55
_WORDS, _OTHER_CUT, _FINER_CUT, _UNFRAMED = 1.0, 0.2, 1.1, 0.35

_PARTICLES = "的 之 與 和 及 以及 跟 在 於 了 是 有 被 對 從 或 裡 中的 裡的 時的 上的 下的 們 這 那 些"
_FRAMES = (
    "時期 時代 年間 期間 相關 有關 關於 資料 史料 檔案 紀錄 文獻 歷史 沿革 介紹 簡介 研究 故事 問題 "
    "議題 地區 一帶 附近 情形 情況 概況 發展 經過 始末 由來 生平 事蹟 作品 先生 女士"
)


def as_words(scope: Scope, term: Term) -> list[Guess]:
    """The parts keep the reader's own spelling."""
    places = [at for at, character in enumerate(term.text) if tokens(character)]
    letters = "".join(term.text[at] for at in places)
    length = len(places)
    if length < 2 or letters.isdecimal() or is_numbered_date(term.text):
        return []
    # The commonest query. Two characters are two words only where one of them is a heading.
    pair = list(map(fold_key, letters)) if length == 2 else []
    if pair and all(len(key) == 1 and stands_alone(key) for key in pair) and not held_headings(scope, pair):
        return []
    texts = {
        (start, end): term.text[places[start] : places[end - 1] + 1]
        for start in range(length)
        for end in range(start + 1, min(start + _LONGEST_WORD, length) + 1)
    }
    keys = {span: fold_key(text) for span, text in texts.items()}
    ours = {heading.key for heading in held_headings(scope, set(keys.values()))}
    cutter = _Cutter(scope, letters, texts, keys, ours)

    def cuts(*, fine: bool) -> Iterator[Guess]:
        lattice = {
            span: [Guess(() if cost == _LEFT_OUT else (Term(text, term.field),), cost)]
            for span, text in texts.items()
            if (cost := cutter.cost(*span, fine=fine))
        }
        return (cut for cut in paths(length, lattice) if cutter.is_sensible(cut))

    best = list(islice(cuts(fine=False), _MOST_CUTS))
    found = [
        replace(cut, cost=_WORDS + (cut.cost - best[0].cost + _OTHER_CUT if number else 0))
        for number, cut in enumerate(best)
        if cut.cost - best[0].cost <= _WORSE
    ]
    if length > _LONGEST_FINE_WORD + 1:
        found += [replace(cut, cost=_WORDS + _FINER_CUT) for cut in islice(cuts(fine=True), 1)]
    return [cut.at(0, Reason.WORDS) for cut in found]


def is_particle(term: Term) -> bool:
    return fold_key(term.text) in _particles()


def unframed(guess: Guess) -> Guess:
    """日治時期 糖廠 歷史 is 日治 糖廠."""
    parts = tuple(bare for part in guess.parts if (bare := _without_frame(part)))
    if len(parts) == 1 and isinstance(parts[0], Term) and len(parts[0].text) == 1:
        # What is left of 縣 文獻 is no topic.
        return guess
    return replace(guess, parts=parts).at(_UNFRAMED, Reason.WORDS)


def _without_frame(part: Node) -> Node | None:
    if not isinstance(part, Term) or part.quoted or part.field in ("date", "identifier", "filename"):
        return part
    if fold_key(part.text) in _frames():
        return None
    is_framed = len(part.text) > 3 and fold_key(part.text[-2:]) in _frames() and tokens(part.text[:-2])
    return replace(part, text=part.text[:-2]) if is_framed else part


class _Cutter:
    def __init__(
        self,
        scope: Scope,
        letters: str,
        texts: dict[tuple[int, int], str],
        keys: dict[tuple[int, int], str],
        headings: set[str],
    ) -> None:
        self._synonyms = scope.archive.synonyms.keys()
        self._texts, self._keys, self._headings = texts, keys, headings
        self._length = len(letters)
        self._is_chinese = [stands_alone(keys[at, at + 1][0]) for at in range(self._length)]
        self._letters = letters
        self._segmenter = Segmenter(letters) if any(self._is_chinese) else None
        whole = (0, self._length)
        self._is_one_word = whole in keys and (
            self._is_ours(*whole) or self._in_dictionary(*whole) is not None
        )

    def cost(self, start: int, end: int, *, fine: bool) -> float | None:
        """None where that stretch is no word. A fine cut also takes long names and keywords apart."""
        if (start, end) == (0, self._length):
            return None
        if self._keys[start, end] in _particles():
            return _LEFT_OUT
        if not (fine and end - start > _LONGEST_FINE_WORD) and self._is_ours(start, end):
            return _OURS + self._inside_word(start) + self._inside_word(end)
        if self._inside_word(start) or self._inside_word(end):
            return None
        if is_numbered_date(self._texts[start, end]):
            return _OURS
        if not any(self._is_chinese[start:end]):
            return None if any(not self._inside_word(at) for at in range(start + 1, end)) else _OURS
        if end - start == 1:
            return _ONE_CHARACTER
        return None if fine and end - start > _LONGEST_FINE_WORD else self._in_dictionary(start, end)

    def is_sensible(self, cut: Guess) -> bool:
        """A word or an unknown name must not fall apart into characters, which any record may hold."""
        keys = [fold_key(part.text) for part in cut.parts if isinstance(part, Term)]
        lone = sum(len(key) == 1 and stands_alone(key) and key not in self._headings for key in keys)
        if self._is_one_word and (lone or len(keys) < 2):
            return False
        return 0 < len(keys) <= _MOST_WORDS and lone * 2 <= len(keys)

    def _is_ours(self, start: int, end: int) -> bool:
        key = self._keys[start, end]
        return key in self._headings or (
            end - start > 1 and (is_listed_name(key) or key in _frames() or key in self._synonyms)
        )

    def _in_dictionary(self, start: int, end: int) -> float | None:
        if self._segmenter is None or not all(self._is_chinese[start:end]):
            return None
        if (start, end) in self._segmenter.words:
            return _LIKELIEST
        return _IN_DICTIONARY if self._segmenter.knows(start, end) else None

    def _inside_word(self, at: int) -> bool:
        """Between two Latin letters or two digits, typed with nothing between."""
        if at in (0, self._length) or self._is_chinese[at - 1] or self._is_chinese[at]:
            return False
        return len(self._texts[at - 1, at + 1]) == 2


def _folded(words: Iterable[str]) -> frozenset[str]:
    return frozenset(map(fold_key, words))


@cache
def _particles() -> frozenset[str]:
    return _folded([*_PARTICLES.split(), *ASKING])


@cache
def _frames() -> frozenset[str]:
    return _folded(_FRAMES.split())
