"""What a query means, apart from how it was written."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from indexer.text import Phrase, sentences


@dataclass(frozen=True, slots=True)
class Term:
    text: str
    field: str | None = None
    #: Quotes turn equivalents off.
    quoted: bool = False

    @property
    def is_prefix(self) -> bool:
        return self.text.endswith(("*", "＊"))

    def phrases(self, *, exact: bool = False) -> tuple[Phrase, ...]:
        """All must occur. There are several only where a quoted term holds a 。"""
        runs = sentences(self.text, exact=exact)
        return tuple(Phrase(tuple(run), prefix=self.is_prefix and run is runs[-1]) for run in runs)


@dataclass(frozen=True, slots=True)
class And:
    parts: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Or:
    parts: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Not:
    part: "Node"


Node = Term | And | Or | Not


def joined(kind: type[And] | type[Or], parts: list[Node]) -> Node | None:
    return kind(tuple(parts)) if len(parts) > 1 else next(iter(parts), None)


def negated(node: Node) -> Node:
    return node.part if isinstance(node, Not) else Not(node)


def leaves(node: Node | None, wanted: bool = True) -> Iterator[tuple[Term, bool]]:
    """Each term, and whether a record is wanted for holding it rather than for lacking it."""
    if isinstance(node, Term):
        yield node, wanted
    elif isinstance(node, Not):
        yield from leaves(node.part, not wanted)
    elif node:
        for part in node.parts:
            yield from leaves(part, wanted)


def depth(node: Node) -> int:
    if isinstance(node, Term):
        return 0
    return 1 + (depth(node.part) if isinstance(node, Not) else max(map(depth, node.parts)))


def with_field(node: Node, field: str | None, *, replacing: str | None = None) -> Node:
    """The same tree, its terms that have no field (or the field ``replacing``) moved to ``field``."""
    if isinstance(node, Term):
        return replace(node, field=field) if node.field == replacing else node
    if isinstance(node, Not):
        return Not(with_field(node.part, field, replacing=replacing))
    return type(node)(tuple(with_field(part, field, replacing=replacing) for part in node.parts))
