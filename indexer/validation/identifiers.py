"""Checks a record's identifier and its link to a parent, and proposes the next identifier."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from indexer.messages import Message
from indexer.profiles import Profile, Values, identifier_of, parent_of
from indexer.profiles.reading import first_entry
from indexer.profiles.rules import IdentifierRule
from indexer.validation.problem import Problem

LONGEST_IDENTIFIER = 400

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u200b\u2028\u2029\u2060\ufeff\ufffe\uffff]")
_DOT_SEGMENT = re.compile(r"(?:^|/)\.\.?(?:/|$)")
#: As a spreadsheet prints a long number. 1E5, with no sign, is somebody's identifier.
_ROUNDED = re.compile(r"\d(?:[.,]\d+)?E\+\d+", re.IGNORECASE)


def next_identifier(profile: Profile, existing: Iterable[str], values: Values) -> str | None:
    """One past the highest in use, so that no number is used twice. None if the profile cannot tell."""
    rule = profile.identifier
    parent = first_entry(profile.parent.field, values) if profile.parent else ""
    if rule.child_digits and (parent or _must_be_child(profile, values)):
        stem, digits = (f"{parent}-" if parent else None), rule.child_digits
    else:
        stem, digits = _prefix(rule, values), rule.digits or 0
    if stem is None or not digits:
        return None
    # An article that came before its volume keeps the volume's number from being given away.
    tail = r"(?:-\d+)?" if rule.child_digits else ""
    numbered = re.compile(rf"{re.escape(stem)}([0-9]{{1,30}}){tail}").fullmatch
    highest = max((int(found[1]) for found in map(numbered, existing) if found), default=0)
    number = f"{highest + 1:0{digits}}"
    return None if rule.strict and len(number) > digits else stem + number


def with_zeros(profile: Profile, identifier: str) -> str:
    """Gives back the zeros that a spreadsheet strips from a number of fixed width."""
    rule = profile.identifier
    is_number = rule.strict and all(not prefix for prefix, _ in rule.prefixes)
    if is_number and rule.digits and identifier.isdecimal():
        return unicodedata.normalize("NFKC", identifier).zfill(rule.digits)
    return identifier


def is_rounded(identifier: str) -> bool:
    return _ROUNDED.fullmatch(identifier) is not None


def lost_digits() -> Message:
    return Message(
        "A spreadsheet took this identifier for a number and lost some of its digits. "
        "Format the column as text and enter it again."
    )


def identifier_problems(profile: Profile, values: Values) -> Iterator[Problem]:
    identifier = identifier_of(profile, values)
    if not identifier:
        return
    if cause := _unusable(identifier) or _misshapen(profile, identifier, values):
        yield Problem(profile.identifier_field.column, identifier, cause)
    elif profile.parent and (cause := _wrong_parent(profile, identifier, values)):
        yield Problem(profile.parent.field.column, first_entry(profile.parent.field, values), cause)


def _unusable(identifier: str) -> Message | None:
    if _CONTROL.search(identifier):
        return Message("An identifier cannot hold a line break, a tab or another invisible character.")
    if len(identifier.encode()) > LONGEST_IDENTIFIER:
        return Message("An identifier can be at most %(most)s bytes long.", most=LONGEST_IDENTIFIER)
    if identifier[0] == "/" or _DOT_SEGMENT.search(identifier):
        return Message(
            "An identifier is part of an address: it cannot start with /, or have . or .. as a step."
        )
    return lost_digits() if is_rounded(identifier) else None


def _misshapen(profile: Profile, identifier: str, values: Values) -> Message | None:
    rule = profile.identifier
    if not rule.strict:
        return None
    prefix = _prefix(rule, values)
    prefixes = [text for text, _ in rule.prefixes] if prefix is None else [prefix]
    pattern = f"(?:{'|'.join(map(re.escape, prefixes))})[0-9]{{{rule.digits}}}"
    example = f"{prefixes[0]}{1:0{rule.digits}}"
    if rule.child_digits:
        is_child = _must_be_child(profile, values)
        suffix = f"-[0-9]{{{rule.child_digits}}}"
        pattern += {True: suffix, None: f"(?:{suffix})?", False: ""}[is_child]
        example += f"-{1:0{rule.child_digits}}" if is_child else ""
    if re.fullmatch(pattern, identifier):
        return None
    return Message("The identifier of this kind of record has the form %(example)s.", example=example)


def _wrong_parent(profile: Profile, identifier: str, values: Values) -> Message | None:
    link = first_entry(profile.parent.field if profile.parent else None, values)
    parent = parent_of(profile, values)
    if link == identifier:
        return Message("A record cannot be part of itself.")
    if parent and link != parent:
        return Message("This record is part of %(parent)s, so this field must say so.", parent=parent)
    if not link and _must_be_child(profile, values):
        return Message("Give the identifier of the record that this one is part of.")
    return None


def _prefix(rule: IdentifierRule, values: Values) -> str | None:
    return next((text for text, condition in rule.prefixes if condition.holds(values)), None)


def _must_be_child(profile: Profile, values: Values) -> bool | None:
    """None where the record does not say."""
    children = profile.parent and profile.parent.children
    if not children or any(match.field.column not in values for match in children.when):
        return None
    return children.holds(values)
