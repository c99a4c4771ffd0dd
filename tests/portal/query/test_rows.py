import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.query.parser import parse
from portal.query.rows import Row, RowGroup, query_text, row_groups, row_notices
from portal.query.tree import And, Not, Term, leaves


def group(*rows, operator="AND"):
    return RowGroup(operator, tuple(Row(*row) for row in rows))


@pytest.mark.parametrize(
    ("groups", "text"),
    [
        ([group(("AND", "title", "甲"), ("NOT", None, "乙"))], "title:甲 NOT 乙"),
        ([group(("AND", None, "甲"), ("NOR", None, "乙"))], "甲 NOR 乙"),
        ([group(("AND", None, ""), ("NOT", None, "乙"))], "NOT 乙"),
        ([group(("AND", "title", "甲 乙"), ("OR", None, "丙"))], "(title:甲 AND title:乙) OR 丙"),
        ([group(("AND", None, "甲) OR (乙"), ("AND", None, "丙"))], "(甲 OR 乙) AND 丙"),
        ([group(("AND", None, '"甲'), ("OR", None, '乙"'))], "'甲 OR 乙'"),
        (
            [group(("AND", None, "甲"), ("OR", None, "乙")), group(("AND", None, "丙"), operator="NOT")],
            "(甲 OR 乙) NOT 丙",
        ),
        ([group(("AND", None, " "))], ""),
    ],
)
def test_the_form_writes_the_query_that_one_would_type(groups, text):
    assert query_text(groups) == text


def test_a_row_with_nothing_searchable_is_reported():
    assert len(row_notices([group(("AND", None, "甲"), ("AND", None, "？"), ("AND", None, ""))])) == 1


def test_reopening_gives_back_the_rows():
    groups = [
        group(("AND", "title", "甲"), ("OR", None, '"乙 丙"')),
        group(("AND", "creator", "丁"), ("AND", None, "戊"), operator="NOR"),
    ]
    assert query_text(groups) == '(title:甲 OR "乙 丙") NOR (creator:丁 AND 戊)'
    assert row_groups(parse(query_text(groups)).tree) == groups


def sense(term):
    return term.field, term.quoted, term.phrases()


def holds(node, true):
    if isinstance(node, Term):
        return sense(node) in true
    if isinstance(node, Not):
        return not holds(node.part, true)
    return (all if isinstance(node, And) else any)(holds(part, true) for part in node.parts)


PIECES = [
    "甲",
    "乙",
    "a*",
    " ",
    " ",
    " AND ",
    " OR ",
    " NOT ",
    " NOR ",
    "(",
    ")",
    '"',
    "「",
    "」",
    "-",
    "title:",
]


@settings(max_examples=500, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_query_keeps_its_meaning_through_the_form(text):
    before = parse(text).tree
    after = parse(query_text(row_groups(before))).tree
    senses = {sense(term) for term, _ in leaves(before)}
    assert {sense(term) for term, _ in leaves(after)} == senses
    for size in range(len(senses) + 1) if before else ():
        for true in itertools.combinations(senses, size):
            assert holds(before, true) == holds(after, true)
