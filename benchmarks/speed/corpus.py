"""Makes seeded, plainly synthetic records by recombining real titles, sentences, keywords and names."""

import csv
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

SOURCES = ("memory-bank.csv", "palace-museum.csv", "drcd-dev.csv")
COLLECTION = "synthetic"
COLUMNS = (
    "識別碼", "題名", "著作者", "關鍵字", "描述", "日期", "範圍", "語言",
    "議題", "主題類別", "藏品單位", "資料類型", "時期", "授權",
)  # fmt: skip

#: Dublin Core with the facets that it lacks, and an access rule, so that the portal does all its work.
PROFILE = """\
extends: dc
name: {zh: 合成測試資料, en: Synthetic records}
access: {field: 授權, public: 開放}
fields:
  議題: {marks: ▲, split: terms, facet: issue}
  藏品單位: {marks: ▲, facet: unit}
  時期: {marks: ▲, facet: period}
  授權: {marks: ▲}
"""
_CLOSED_SHARE = 0.01
_ABOUT_A_PERSON_SHARE = 0.5
_RECORDS_PER_PERSON = 20


class Skewed:
    """Draws as catalogues do: the kth value is k times rarer than the first."""

    def __init__(self, values: Sequence[str]) -> None:
        self.values = values
        self._weights = list(accumulate(1 / rank for rank in range(1, len(values) + 1)))

    def draw(self, dice: random.Random, count: int = 1) -> str:
        return "、".join(dict.fromkeys(dice.choices(self.values, cum_weights=self._weights, k=count)))


@dataclass(frozen=True)
class Material:
    titles: list[str]
    sentences: list[str]
    keywords: Skewed
    people: Skewed
    facets: dict[str, Skewed]


def read_material(folder: Path, records: int) -> Material:
    rows = []
    for name in SOURCES:
        with (folder / name).open(encoding="utf-8", newline="") as file:
            rows += csv.DictReader(file)
    dice = random.Random(1)

    def distinct(column: str, separators: str = "$^") -> list[str]:
        found = sorted({part.strip() for row in rows for part in re.split(separators, row[column])} - {""})
        return dice.sample(found, len(found))

    names = [name for name in distinct("著作者", "[、;/]") if len(name) == 3]
    people = {
        "".join(dice.choice(names)[at] for at in range(3)): 0
        for _ in range(records // _RECORDS_PER_PERSON + 50)
    }
    facets = {
        "範圍": distinct("範圍", "、"),
        "語言": ["中文", "日文", "英文", "台語"],
        "議題": [f"合成議題{number}" for number in range(30)],
        "主題類別": distinct("主題類別", " / "),
        "藏品單位": ["件", "篇", "本", "期", "合集"],
        "資料類型": distinct("資料類型"),
        "時期": [f"合成時期{number}" for number in range(6)],
    }
    return Material(
        titles=distinct("題名"),
        sentences=[sentence for sentence in distinct("描述", "[。\n]") if len(sentence) > 5],
        keywords=Skewed(distinct("關鍵字", "、")),
        people=Skewed(list(people)),
        facets={column: Skewed(values) for column, values in facets.items()},
    )


def synthetic_rows(material: Material, count: int) -> Iterator[dict[str, str]]:
    dice = random.Random(2)
    for number in range(count):
        keywords = material.keywords.draw(dice, dice.randint(1, 5))
        # The peers do not search 著作者, so a name must also stand where they look.
        if dice.random() < _ABOUT_A_PERSON_SHARE:
            keywords += f"、{material.people.draw(dice)}"
        yield {column: values.draw(dice) for column, values in material.facets.items()} | {
            "識別碼": f"SYN{number:08}",
            "題名": dice.choice(material.titles),
            "著作者": material.people.draw(dice, dice.randint(1, 2)),
            "關鍵字": keywords,
            "描述": "".join(f"{text}。" for text in dice.choices(material.sentences, k=dice.randint(1, 4))),
            "日期": _date(dice),
            "議題": material.facets["議題"].draw(dice, dice.randint(1, 3)),
            "授權": "不開放" if dice.random() < _CLOSED_SHARE else "開放",
        }


def _date(dice: random.Random) -> str:
    year, kind = round(dice.triangular(1895, 2020, 1987)), dice.random()
    if kind < 0.1:
        return ""
    if kind < 0.2:
        return f"{year}~{year + dice.randint(1, 5)}"
    return str(year) if kind < 0.5 else f"{year}-{dice.randint(1, 12):02}-{dice.randint(1, 28):02}"


def write_corpus(path: Path, material: Material, count: int) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS)
        writer.writeheader()
        writer.writerows(synthetic_rows(material, count))


def read_corpus(path: Path) -> Iterator[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)
