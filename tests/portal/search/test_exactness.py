import random
from urllib.parse import urlencode, urlsplit

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from portal.query.printing import quoted
from portal.search.hits import hits_of
from portal.search.marking import Marker
from tests.support.counts import assert_counts_lead_to_their_hits
from tests.support.oracle import Oracle, scannable

#: Few, so that chance makes them meet, and each awkward in its own way.
PIECES = [
    *"臺台灣湾人民女\uf981𠮷吉\ue000\U000f0001\U00031350□○〇かがガㄅㄆ한。，、 -_~",
    *("か\u3099", "ｶﾞ", "葛\U000e0100", "\u200b", "㈱"),
    *("Tâi", "tai", "oân", "ＯＡＮ", "o͘", "ø", "19", "１９８７", "x" * 70),
]  # fmt: skip
FIELDS = {"title": "題名", "description": "描述", "subject": "關鍵字", "source": "來源"}
DATES = ["1987", "1931-05-01", "民國38年", "1945-1990", "清代", "西周", "1895；1990", "不詳", ""]
WORDS = ["臺", "人", "民", "吉", "□", "tai", "〇", "が", "人民", "湾"]

seeded = settings(derandomize=True, deadline=None, database=None)
texts = st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("".join)
fields = st.sampled_from([None, *FIELDS])
leaves = st.tuples(st.just("term"), fields, st.sampled_from(WORDS))
trees = st.recursive(
    leaves,
    lambda parts: (
        st.tuples(st.just("NOT"), parts) | st.tuples(st.sampled_from(["AND", "OR", "NOR"]), parts, parts)
    ),
    max_leaves=6,
)
operators = st.sampled_from(["AND", "OR", "NOT", "NOR"])


@pytest.fixture(scope="module")
def jumble(module_site):
    chance = random.Random(1987)

    def text():
        return "".join(chance.choices(PIECES, k=chance.randint(1, 14)))

    module_site.add(
        "dc",
        *(
            {"識別碼": f"r{number}", **{column: [text(), text()] for column in FIELDS.values()}}
            | {
                "題名": f"件{text()}",
                "日期": chance.choice(DATES),
                "著作者": "、".join(chance.sample(["陳臺生", "陈台生", "林一", "Ng, A"], 2)),
                "主題類別": chance.choice(["甲", "乙", "甲 / 丙", ""]),
            }
            for number in range(150)
        ),
    )
    return module_site


@pytest.fixture(scope="module")
def oracle(jumble):
    return Oracle(jumble)


def typed(tree):
    match tree:
        case ("term", field, word):
            return f"{field}:{word}" if field else word
        case ("NOT", part):
            return f"NOT ({typed(part)})"
        case (operator, left, right):
            return f"({typed(left)}) {operator} ({typed(right)})"


def by_set_algebra(tree, oracle):
    if tree[0] == "term":
        return oracle.holding(tree[2], tree[1])
    first, *rest = (by_set_algebra(part, oracle) for part in tree[1:])
    either = first.union(*rest)
    return {"AND": first.intersection(*rest), "OR": either}.get(tree[0], oracle.everything - either)


@settings(seeded, max_examples=200)
@given(texts, fields, st.booleans(), st.sampled_from(["", "", "*"]))
@example("件。ㄅ。tai", None, False, "")
def test_a_term_finds_exactly_what_a_scan_finds(jumble, oracle, text, field, exact, star):
    q = f"{field}:{quoted(text + star)}" if field else quoted(text + star)
    found = jumble.found({"q": q, "exact": str(int(exact))})
    assert sorted(found) == sorted(oracle.holding(text + star, field, exact=exact))


@settings(seeded, max_examples=40)
@given(texts, st.booleans())
def test_every_hit_shows_a_mark_and_each_mark_holds_the_term(jumble, text, exact):
    needle = scannable(text, exact=exact)
    assume(needle and "。" not in needle)
    results = jumble.search({"q": quoted(text), "exact": str(int(exact))}).results(facets=())
    for hit in hits_of(results.records, jumble.archive.profiles, Marker(results.reading)):
        values = [value for found in hit.matches.values() for value in found]
        marks = [value.text[start:end] for value in values for start, end in value.spans]
        assert marks
        assert all(needle in scannable(mark, exact=exact) for mark in marks)


@settings(seeded, max_examples=60)
@given(trees)
def test_a_boolean_tree_follows_set_algebra(jumble, oracle, tree):
    assert set(jumble.found({"q": typed(tree)})) == by_set_algebra(tree, oracle)


@settings(seeded, max_examples=40)
@given(
    st.lists(
        st.tuples(operators, st.lists(st.tuples(operators, leaves), min_size=1, max_size=3)),
        min_size=1,
        max_size=3,
    )
)
def test_the_advanced_form_finds_what_the_typed_query_finds(jumble, groups):
    def chain(operands):
        (operator, first), *rest = operands
        start = f"NOT {first}" if operator in ("NOT", "NOR") else first
        return " ".join([start, *map(" ".join, rest)])

    inputs = [("group", operator) for operator, _ in groups]
    for at, (_, rows) in enumerate(groups):
        for operator, (_, field, word) in rows:
            inputs += [(f"op_{at}", operator), (f"field_{at}", field or ""), (f"term_{at}", word)]
    sent_to = urlsplit(jumble.client().get(f"/advanced?{urlencode(inputs)}").location)
    q = chain(
        [(operator, f"({chain([(op, typed(leaf)) for op, leaf in rows])})") for operator, rows in groups]
    )
    assert set(jumble.found(sent_to.query)) == set(jumble.found({"q": q}))


@settings(seeded, max_examples=8)
@given(
    st.fixed_dictionaries(
        {"q": st.sampled_from(["", *WORDS])},
        optional={
            "person": st.sampled_from(["陳台生", "林一"]),
            "category": st.sampled_from(["甲", "丙"]),
            "from": st.sampled_from(["-800", "1700", "1949"]),
            "to": st.sampled_from(["1950", "1987"]),
        },
    )
)
def test_each_facet_count_and_bar_is_the_total_of_its_search(jumble, parameters):
    assert_counts_lead_to_their_hits(jumble, jumble.search(parameters).state)


def test_awkward_text_is_found_and_near_misses_are_not(site):
    long = "ab" * 200
    titles = {
        "oai:x.tw:a/1": "𠮷田家文書",
        "ark:/12 (b)": "符\ue000號",
        "3": "Tâi-oân Hú-siâⁿ Kàu-hōe-pò",
        "4": "共30人。民國38年",
        "5": f"序號 {long} 止",
        "6": "一九四○年",
    }
    site.add("dc", *({"識別碼": identifier, "題名": title} for identifier, title in titles.items()))
    expected = {
        **dict.fromkeys(
            ["𠮷田", "吉田", "書", "文書", "oai:x.tw:a/1", "identifier:oai:x.tw:a/1"], ("oai:x.tw:a/1",)
        ),
        **dict.fromkeys(["\ue000", "符\ue000號", "ark:/12 (b)"], ("ark:/12 (b)",)),
        **dict.fromkeys(["tai-oan", "TÂI-OÂN", "kau-hoe-po", "sia*"], ("3",)),
        **dict.fromkeys([long, f"號{long}止", f"{long[:60]}*", f"{long[:130]}*"], ("5",)),
        "30人。民國": ("4",),
        "四〇年": ("6",),
        **dict.fromkeys(["符號", "\ue001", "人民", "oa", "38人", long[:60], long[:120], long[:-2]], ()),
    }
    assert {q: tuple(site.found({"q": q})) for q in expected} == expected
