"""Joins OpenCC's respellings and our own into classes of characters that count as one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import yaml

from indexer.text.characters import plain, stands_alone

Link = frozenset[str]

_BIG5_COMMON = (b"\xa4\x40", b"\xc6\x7e")


@dataclass(frozen=True)
class Corrections:
    added: frozenset[Link]
    cut: frozenset[Link]

    @classmethod
    def read(cls, text: str) -> "Corrections":
        listed = yaml.safe_load(text)
        added, cut = (" ".join(listed[key]).split() for key in ("added", "cut"))
        return cls(
            frozenset(frozenset(pair) for group in added for pair in pairwise(group)),
            frozenset(map(frozenset, cut)),
        )


def representatives(respellings: list[tuple[str, str]], corrections: Corrections) -> dict[str, str]:
    """Each character that has variants, but for the one that stands for its class, mapped to that one."""
    uses = Counter("".join(target for _, target in respellings))
    table: dict[str, str] = {}
    for members in _connected((links(respellings) - corrections.cut) | corrections.added):
        first = max(members, key=lambda member: (_is_common_in_taiwan(member), uses[member], -ord(member)))
        table |= dict.fromkeys(members - {first}, first)
    return table


def links(respellings: Iterable[tuple[str, str]]) -> set[Link]:
    """The characters that take each other's place, alone or inside a word."""
    pairs = {
        pair
        for source, target in respellings
        if len(source) == len(target)
        for pair in zip(source, target, strict=True)
        if pair[0] != pair[1]
    }
    found = {frozenset(map(plain, pair)) for pair in pairs}
    return {link for link in found if len(link) == 2 and all(len(c) == 1 and stands_alone(c) for c in link)}


def _connected(all_links: Iterable[Link]) -> Iterator[set[str]]:
    neighbours: defaultdict[str, set[str]] = defaultdict(set)
    for link in all_links:
        for character in link:
            neighbours[character] |= link
    while neighbours:
        members: set[str] = set()
        waiting = {next(iter(neighbours))}
        while waiting:
            members.add(character := waiting.pop())
            waiting |= neighbours.pop(character) - members
        yield members


def _is_common_in_taiwan(character: str) -> bool:
    """Big5's first level is the Ministry of Education's list of common characters, and few besides."""
    return _BIG5_COMMON[0] <= character.encode("big5", "ignore") <= _BIG5_COMMON[1]
