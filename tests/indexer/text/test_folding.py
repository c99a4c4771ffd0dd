import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer.text import fold_key, fold_variants, sentences, tokens


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A001號 １９８７年", "a001 號 1987 年"),
        ("Tâi-oân o͘ siâⁿ Søren Đà Straße", "tai oan o sian soren da strasse"),
        ("婦\uf981", "婦 女"),
        ("がか\u3099ｶﾞか", "が が ガ か"),
        ("ㄅㄆˊ한\u1112\u1161\u11ab", "ㄅ ㄆ 한 한"),
        ("□○〇々\ue000\U000f0000𠮷\U00031350", "□ 〇 〇 々 \ue000 \U000f0000 𠮷 \U00031350"),
        ("co\u00adop\u200bs葛\U000e0100\ufe00", "coops 葛"),
        ("a_b~c★😀\0\ud800d・e", "a b c d e"),
        ("㍼㈱", "昭 和 株"),
        ("ภาษาไทย हिन्दी", "ภาษาไทย हिन्दी"),
    ],
)
def test_text_is_cut_into_characters_and_words(text, expected):
    assert tokens(text, exact=True) == expected.split()


def test_only_a_full_stop_ends_a_sentence():
    assert sentences("。甲，乙！丙。。丁｡戊", exact=True) == [["甲", "乙", "丙"], ["丁"], ["戊"]]


def test_exact_skips_only_the_variants():
    assert tokens("于Ａ") == tokens("於a")
    assert tokens("于Ａ", exact=True) == ["于", "a"]


def test_any_two_tokens_fit_one_of_the_engines():
    found = tokens("𐐨" * 500)
    assert 2 * max(len(token.encode("utf-16-le")) // 2 for token in found) + 1 <= 255
    assert "".join(found).count("𐐨") == 500


def test_a_key_is_shared_by_all_spellings_and_keeps_words_apart():
    assert fold_key("臺灣 人權、Ａ") == fold_key("台湾人权a")
    assert fold_key("1-23") != fold_key("12-3")
    assert fold_key("？") == fold_key(" ? ") != fold_key("-")


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.text() | st.text("aé\u0301か\u3099ｶﾞㄱㅏ臺台。 ™"))
def test_folding_holds_for_any_text(text):
    found = tokens(text)
    assert all(token.split() == [token] and "_" not in token for token in found)
    assert found == tokens(unicodedata.normalize("NFD", text))
    assert found == [fold_variants(token) for token in tokens(text, exact=True)]
    assert fold_key(text) or not text.strip()
