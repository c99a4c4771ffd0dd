import pytest
from hypothesis import given
from hypothesis import strategies as st

from indexer.text import Highlighter, Phrase, tokens
from indexer.text.characters import UNUSUAL


def marked(text, *terms, exact=False):
    phrases = [Phrase(tuple(tokens(term, exact=exact)), term.endswith("*")) for term in terms]
    for start, end in reversed(Highlighter(phrases, exact=exact).spans(text)):
        text = f"{text[:start]}[{text[start:end]}]{text[end:]}"
    return text


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        (["台湾"], "在[臺灣]與[台、灣]。臺。灣"),
        (["哈哈"], "[哈哈哈]，哦"),
        (["人權", "權利"], "[人權利]益"),
        (["198"], "1987 a198 [198]年"),
        (["tai-oan"], "[Tâi-oân] taioan [Ta\u0302i oa\u0302n] tai-oanx"),
        (["oa*"], "[Oâ]n goa"),
        (["o"], "[o͘] x"),
        (["葛城"], "ﬁ…[葛\U000e0100城\ufe00]市"),
        (["ガス"], "[ｶﾞｽ]とカス"),
        (["か"], "か\u3099と[か]"),
        (["昭和"], "在[㍼]六年"),
        (["吉田"], "😀[𠮷田]"),
        (["x" * 130], f"[{'x' * 130}] {'x' * 131}"),
    ],
)
def test_exactly_the_matched_characters_are_marked(terms, expected):
    assert marked(expected.replace("[", "").replace("]", ""), *terms) == expected


def test_an_exact_highlighter_leaves_variants_alone():
    assert marked("于右任生於陝西", "于", exact=True) == "[于]右任生於陝西"


@given(
    st.text("台臺湾灣人〇零、。 …a1\xad", max_size=12),
    st.lists(st.text("台臺灣人零", min_size=1, max_size=3), min_size=1, max_size=2),
    st.booleans(),
)
def test_usual_text_is_marked_as_any_other(text, terms, exact):
    assert UNUSUAL.search("😀") and not UNUSUAL.search(text)
    assert marked(text, *terms, exact=exact) + "。😀" == marked(text + "。😀", *terms, exact=exact)


def test_the_quick_look_passes_over_no_character_that_folds_to_an_ideograph():
    for character in map(chr, range(0x110000)):
        for exact in (False, True) if not UNUSUAL.match(character) else ():
            for token in tokens(character, exact=exact):
                assert Highlighter([Phrase((token,))], exact=exact).may_match(character), character
    assert Highlighter([Phrase(tuple(tokens("六")))]).may_match("\uf9d1")
    assert not Highlighter([Phrase(tuple(tokens("臺南")))]).may_match("高雄，1979。")
