import pytest

from indexer.errors import BadInput
from indexer.text.synonyms import Synonyms


def test_the_shipped_list_works_both_ways_and_in_any_spelling(tmp_path):
    synonyms = Synonyms(tmp_path)
    assert synonyms.equivalents("臺权会") == ("台灣人權促進會",)
    assert synonyms.equivalents("２２８") == ("二二八",)
    assert synonyms.equivalents("人權") == ()
    synonyms.save(synonyms.read())
    assert synonyms.equivalents("二二八") == ("228",)


def test_another_process_sees_an_edit_at_once(tmp_path):
    reader = Synonyms(tmp_path)
    assert reader.equivalents("228")
    Synonyms(tmp_path).save("# 註\r\n甲＝乙\r\n\r\n乙 = 丙")
    assert [reader.equivalents(name) for name in ("228", "甲", "乙")] == [(), ("乙",), ("甲", "丙")]


@pytest.mark.parametrize("line", ["甲", "甲 = ", "甲 = ？", "=".join("甲" * 13), f"甲={'乙' * 61}"])
def test_a_wrong_line_is_named_and_nothing_is_saved(tmp_path, line):
    with pytest.raises(BadInput, match="Line 2"):
        Synonyms(tmp_path).save(f"丙 = 丁\n{line}")
    assert list(tmp_path.iterdir()) == []


def test_a_wrong_line_made_in_an_editor_is_logged_and_the_others_work(tmp_path, caplog):
    (tmp_path / "synonyms.txt").write_text("甲\n丙 = 丁\n", encoding="utf-8-sig")
    assert Synonyms(tmp_path).equivalents("丙") == ("丁",)
    assert "Line 1" in caplog.text
