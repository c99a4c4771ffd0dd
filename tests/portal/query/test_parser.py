import pytest

from indexer.errors import BadInput
from portal.query.parser import MOST_CHARACTERS, MOST_LEVELS, MOST_TERMS, parse
from portal.query.tree import And, Not, Or, Term

A, B, C = Term("甲"), Term("乙"), Term("丙")


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("甲 乙", And((A, B))),
        ("甲\u3000乙", And((A, B))),
        ("甲。乙", And((A, B))),
        ("甲 AND 乙", And((A, B))),
        ("甲 ＯＲ 乙", Or((A, B))),
        ("甲OR乙", Or((A, B))),
        ("甲 OR 乙 AND 丙", Or((A, And((B, C))))),
        ("甲 NOT 乙 OR 丙", Or((And((A, Not(B))), C))),
        ("甲 AND NOT 乙", And((A, Not(B)))),
        ("甲 OR NOT 乙", Or((A, Not(B)))),
        ("甲 -乙", And((A, Not(B)))),
        ("甲 －乙", And((A, Not(B)))),
        ("-(甲 OR 乙)", Not(Or((A, B)))),
        ("NOT NOT 甲", A),
        ("甲 NOR 乙", Not(Or((A, B)))),
        ("甲 NOR 乙 NOR 丙", Not(Or((A, B, C)))),
        ("甲 NOR 乙 OR 丙", Or((Not(Or((A, B))), C))),
        ("甲 乙 NOR 丙", Not(Or((And((A, B)), C)))),
        ("（甲 OR 乙）丙", And((Or((A, B)), C))),
        ('"甲 OR 乙"', Term("甲 OR 乙", quoted=True)),
        ("“甲 乙”", Term("甲 乙", quoted=True)),
        ("「甲「乙」丙」", Term("甲「乙」丙", quoted=True)),
        ("title:甲", Term("甲", "title")),
        ("Title： 甲", Term("甲", "title")),
        ("标题：甲", Term("甲", "title")),
        ("-title:甲", Not(Term("甲", "title"))),
        ("title:(甲 OR creator:乙)", Or((Term("甲", "title"), Term("乙", "creator")))),
        ("identifier:oai:x:1/2", Term("oai:x:1/2", "identifier")),
        ("identifier:date:1", Term("date:1", "identifier")),
        ("note:甲", Term("note:甲")),
        ("B001-005", Term("B001-005")),
        ("甲 — 乙 - 丙", And((A, B, C))),
        ("ORDER or AND/OR", And((Term("ORDER"), Term("or"), Term("AND/OR")))),
    ],
)
def test_a_well_formed_query_is_read_without_a_notice(text, tree):
    query = parse(text)
    assert (query.tree, query.notices) == (tree, ())


@pytest.mark.parametrize(
    ("text", "tree", "notice"),
    [
        ("甲)", A, "closing bracket"),
        ("甲 (乙 OR 丙", And((A, Or((B, C)))), "left open"),
        ('"甲', Term('"甲'), "quotation mark"),
        ("甲 AND", A, "AND had no term"),
        ("OR 甲", A, "OR had no term"),
        ("甲 NOT", A, "NOT had no term"),
        ("甲 OR OR 乙", Or((A, B)), "OR had no term"),
        ("AND", Term("AND", quoted=True), "only operators"),
        *((f"甲 {word} 乙", And((A, Term(word), B)), "only in capitals") for word in ("or", "And", "ｎｏｔ")),
        *((text, None, "nothing to search") for text in ("*", "\\", "？", "😀", "()", '""')),
    ],
)
def test_a_malformed_query_gets_a_best_reading_and_a_notice(text, tree, notice):
    query = parse(text)
    assert query.tree == tree
    assert notice in str(query.notices[0])


@pytest.mark.parametrize(
    ("within", "past", "cause"),
    [
        ("甲" * MOST_CHARACTERS, "甲" * (MOST_CHARACTERS + 1), "characters"),
        ("甲 " * MOST_TERMS, "甲 " * (MOST_TERMS + 1), "terms"),
        ("(" * MOST_LEVELS + "甲", "(" * (MOST_LEVELS + 1) + "甲", "nested"),
        ("甲" + " NOR 甲 OR 甲" * 3, "甲" + " NOR 甲 OR 甲" * MOST_LEVELS, "nested"),
    ],
    ids=["characters", "terms", "brackets", "operators"],
)
def test_a_query_past_a_limit_is_refused(within, past, cause):
    assert parse(within).tree
    with pytest.raises(BadInput, match=cause):
        parse(past)


@pytest.mark.parametrize("text", ["law and order", '甲 "or" 乙', "甲 order", "甲 OR 乙"])
def test_an_english_word_or_a_quoted_one_is_not_taken_for_a_mistyped_operator(text):
    assert parse(text).notices == ()
