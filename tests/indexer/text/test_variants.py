from collections import Counter

import opencc
import pytest

from indexer.errors import Unavailable
from indexer.text import fold_key
from indexer.text.variants import opencc_tables, table
from indexer.text.variants.classes import Corrections, links
from tests.support.shared import shared_file

CONVERTERS = ["t2s", "tw2s", "t2jp"]


def parted(converter, texts):
    convert = opencc.OpenCC(converter).convert
    return [text for text in texts if fold_key(convert(text)) != fold_key(text)]


@pytest.mark.parametrize(
    "spellings",
    ["衛生 卫生 衞生", "計畫 计划 計劃", "勞動 劳动 労働", "戶籍 戸籍 户籍", "姊妹 姐妹 姉妹", "吉田 𠮷田",
     "青年 靑年", "教育 敎育", "著作 着作", "裡面 裏面 里面", "人民 人⺠", "高雄 髙雄", "砲臺 炮台"],
)  # fmt: skip
def test_spellings_of_one_word_fold_alike(spellings):
    assert len(set(map(fold_key, spellings.split()))) == 1


@pytest.mark.parametrize("pair", ["坐座", "象像", "待呆", "援掩", "體件", "網絡", "他她", "士土", "張章"])
def test_different_words_stay_apart(pair):
    assert fold_key(pair[0]) != fold_key(pair[1])


def test_no_class_grows_by_chaining(tmp_path):
    assert max(Counter(table.load_table(tmp_path)[1::2]).values()) < 9


def test_a_class_is_named_by_a_common_taiwanese_form():
    assert fold_key("国语卫学体権戸靑") == "國語衛學體權戶青"


@pytest.mark.parametrize("converter", CONVERTERS)
def test_no_character_or_word_of_opencc_is_parted_from_its_respelling(converter):
    words = {word for pair in opencc_tables.respellings() for word in pair if len(word) > 1}
    ideographs = [*map(chr, range(0x3400, 0xA000)), *map(chr, range(0x20000, 0x323B0))]
    in_bulk = [
        "。".join(texts[at : at + 500])
        for texts in (sorted(words), ideographs)
        for at in range(0, len(texts), 500)
    ]
    assert (
        parted(converter, [text for batch in parted(converter, in_bulk) for text in batch.split("。")]) == []
    )


@pytest.mark.parametrize("converter", CONVERTERS)
def test_no_character_of_the_corpus_is_parted_from_its_respelling(converter):
    names = ("memory-bank", "palace-museum", "drcd-dev")
    text = "".join(shared_file(f"corpus/{name}.csv").read_text(encoding="utf-8") for name in names)
    assert parted(converter, {*text, *text.splitlines()[::20]}) == []


def test_every_cut_is_a_link_that_opencc_has():
    corrections = Corrections.read(table.CORRECTIONS.read_text(encoding="utf-8"))
    assert corrections.cut <= links(opencc_tables.respellings())


def test_the_table_is_the_same_from_a_good_a_damaged_and_an_unwritable_cache(tmp_path):
    derived = table.load_table(tmp_path)
    [cached] = tmp_path.iterdir()
    written = cached.stat().st_ino
    assert (table.load_table(tmp_path), cached.stat().st_ino) == (derived, written)
    cached.write_bytes(cached.read_bytes()[:-6])
    assert table.load_table(tmp_path) == derived
    assert table.load_table(cached / "below a file") == derived


def test_a_missing_table_is_an_error_and_never_a_smaller_table(tmp_path, monkeypatch):
    monkeypatch.setattr(opencc_tables, "_SPELLING_TABLES", ("STCharacters", "Gone"))
    with pytest.raises(Unavailable, match="Gone"):
        table.load_table(tmp_path)
