"""The mix of distinct queries that every side answers."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass

from benchmarks.speed.corpus import Material

#: The four facets that the peers count, under our parameter and the corpus's column.
PEER_FACETS = {"issue": "議題", "category": "主題類別", "unit": "藏品單位", "type": "資料類型"}


@dataclass(frozen=True)
class Question:
    kind: str
    terms: tuple[str, ...] = ()
    #: Between two terms: AND, OR or NOT.
    operator: str = "AND"
    #: A facet's parameter and a value.
    filter: tuple[str, str] | None = None
    page: int = 1

    @property
    def is_short(self) -> bool:
        """Whether a trigram index cannot answer it."""
        return any(len(term) < 3 for term in self.terms)


def questions(material: Material, scale: int) -> list[Question]:
    """20 × ``scale`` of them, shuffled. Drawn from running text, so common words are common here."""
    dice = random.Random(3)
    runs = re.findall("[\u4e00-\u9fff]{6,}", "。".join(material.sentences))

    def text(length: int) -> str:
        run = dice.choice(runs)
        start = dice.randrange(len(run) - length + 1)
        return run[start : start + length]

    def facet_value() -> tuple[str, str]:
        name = dice.choice(list(PEER_FACETS))
        return name, material.facets[PEER_FACETS[name]].draw(dice)

    makers: list[tuple[int, Callable[[], Question]]] = [
        (2, lambda: Question("one character", (text(1),))),
        (5, lambda: Question("two characters", (text(2),))),
        (3, lambda: Question("name", (material.people.draw(dice),))),
        (4, lambda: Question("phrase", (text(dice.randint(3, 6)),))),
        (2, lambda: Question("Boolean", (text(2), text(2)), dice.choice(["AND", "OR", "NOT"]))),
        (2, lambda: Question("filtered", (text(2),), filter=facet_value())),
        (
            1,
            lambda: Question(
                "empty", filter=dice.choice([None, facet_value()]), page=dice.randint(1, 5 * scale)
            ),
        ),
        (1, lambda: Question("no hit", ("".join(text(1) for _ in range(5)),))),
    ]
    chosen: dict[Question, None] = {}
    for share, make in makers:
        goal = len(chosen) + share * scale
        while len(chosen) < goal:
            chosen[make()] = None
    return dice.sample(list(chosen), len(chosen))
