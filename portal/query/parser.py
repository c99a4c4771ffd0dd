"""Reads any text as a query. What is malformed gets a best reading and a notice; only size is refused.

The grammar is parsed by hand because most of the work is that recovery.
"""

from dataclasses import dataclass

from indexer.errors import BadInput
from indexer.messages import Message
from indexer.text import fold_key
from indexer.text.characters import stands_alone
from portal.query.lexer import Token, lex
from portal.query.tree import And, Node, Or, Term, depth, joined, leaves, negated, with_field

MOST_CHARACTERS = 1000
MOST_TERMS = 100
#: The engine refuses a request nested 30 deep, and a term and the filters take up to nine of those.
MOST_LEVELS = 20

_OPERATORS = ("AND", "OR", "NOT", "NOR")
_STRAY_QUOTE = Message("A quotation mark had no partner and was ignored.")
_UNCLOSED = Message("A bracket was left open; it was closed at the end.")
_UNOPENED = Message("A closing bracket had no partner and was ignored.")
_IN_SMALL_LETTERS = Message("AND, OR, NOT and NOR are operators only in capitals; yours was taken as a word.")
_NOTHING = Message("There is nothing to search for: punctuation and symbols are not searched.")


@dataclass(frozen=True, slots=True)
class Query:
    text: str
    #: None for a blank text (which lists everything) and one with nothing searchable (which finds nothing).
    tree: Node | None
    notices: tuple[Message, ...] = ()


def parse(text: str) -> Query:
    if len(text) > MOST_CHARACTERS:
        raise BadInput(Message("A query may have up to %(most)s characters.", most=MOST_CHARACTERS))
    parser = _Parser(list(lex(text)))
    tree = parser.query()
    if sum(len(term.phrases()) for term, _ in leaves(tree)) > MOST_TERMS:
        raise BadInput(Message("A query may have up to %(most)s terms.", most=MOST_TERMS))
    if tree and depth(tree) > MOST_LEVELS:
        raise _too_deep()
    notices = [_NOTHING] if tree is None and text.strip() else parser.notices
    return Query(text.strip(), tree, tuple(dict.fromkeys(notices)))


def _too_deep() -> BadInput:
    return BadInput(Message("Brackets and operators may be nested up to %(most)s deep.", most=MOST_LEVELS))


def _has_small_operator(tokens: list[Token]) -> bool:
    """Such as 死刑 or 掃黑. Among English words it is taken to be one of them."""
    if not any(fold_key(token.text).upper() in _OPERATORS for token in tokens if token.kind == "word"):
        return False
    folded = "".join(fold_key(token.text) for token in tokens if token.kind in ("word", "phrase"))
    return any(map(stands_alone, folded))


class _Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.notices: list[Message] = []
        self._tokens = self._tidied(tokens)
        self._at = 0

    def query(self) -> Node | None:
        return self._alternatives()

    def _tidied(self, tokens: list[Token]) -> list[Token]:
        """Balances the brackets, so that the grammar below need not."""
        if tokens and all(token.kind in _OPERATORS and token.text for token in tokens):
            self.notices.append(Message("There were only operators, so they were searched as words."))
            return [Token("phrase", token.text) for token in tokens]
        if _has_small_operator(tokens):
            self.notices.append(_IN_SMALL_LETTERS)
        kept = []
        level = 0
        for token in tokens:
            if token.kind == "stray quote":
                self.notices.append(_STRAY_QUOTE)
            elif token.kind == ")" and not level:
                self.notices.append(_UNOPENED)
            else:
                level += (token.kind == "(") - (token.kind == ")")
                if level > MOST_LEVELS:
                    raise _too_deep()
                kept.append(token)
        if level:
            self.notices.append(_UNCLOSED)
        return kept + [Token(")")] * level

    def _take(self, *kinds: str) -> Token | None:
        if not self._sees(*kinds):
            return None
        self._at += 1
        return self._tokens[self._at - 1]

    def _sees(self, *kinds: str) -> bool:
        return self._at < len(self._tokens) and self._tokens[self._at].kind in kinds

    def _alternatives(self) -> Node | None:
        """OR and NOR, from the left. A run of NORs means none of them; a leading one is NOT."""
        parts = [first] if (first := self._conjunction()) else []
        neither = False
        while operator := self._take("OR", "NOR"):
            part = self._conjunction()
            if part is None or not (parts or operator.kind == "NOR"):
                self._note_idle(operator)
            if part is None:
                continue
            if neither and operator.kind == "OR":
                parts = [negated(Or(tuple(parts)) if len(parts) > 1 else parts[0])]
            neither = operator.kind == "NOR"
            parts.append(part)
        either = joined(Or, parts)
        return negated(either) if either and neither else either

    def _conjunction(self) -> Node | None:
        parts: list[Node] = []
        while self._sees("AND", "NOT", "field", "word", "phrase", "("):
            operator = self._take("AND")
            part = self._operand()
            if operator and not (parts and part):
                self._note_idle(operator)
            if part:
                parts.append(part)
        return joined(And, parts)

    def _operand(self) -> Node | None:
        prefixes = []
        while prefix := self._take("NOT", "field"):
            prefixes.append(prefix)
        node = self._primary()
        for prefix in reversed(prefixes):
            if node:
                node = negated(node) if prefix.kind == "NOT" else with_field(node, prefix.text)
            elif prefix.text:
                self._note_idle(prefix)
        return node

    def _primary(self) -> Node | None:
        if self._take("("):
            node = self._alternatives()
            self._take(")")
            return node
        token = self._take("word", "phrase")
        term = token and Term(token.text, quoted=token.kind == "phrase")
        return term if term and term.phrases() else None

    def _note_idle(self, operator: Token) -> None:
        self.notices.append(
            Message("%(operator)s had no term to work on and was ignored.", operator=operator.text)
        )
