import pytest

from portal.browse.contents import match_contents


@pytest.mark.parametrize(
    ("line", "title"),
    [
        ("1. 1987 年台灣人權報告書—陳永興", "1987 台灣人權報告書"),
        ("１２．臺灣的監獄／王小明……23", "台灣的監獄"),
        ("（三）社論：還我言論自由", "還我言論自由"),
        ("4、一九八七年人權大事記 王小明", "1987年人權大事記"),
        ("司法改革大對仗", "司法改革大對仗—民間與官方的對話"),
        ("11. 我們將來—想像〈兒童人權公約〉—王小明", "我們將來——想像《兒童人權公約》"),
        ("228 事件的真相", "二二八事件的真相"),
        ("2. Freedom of Speech - A. Writer", "Freedom of speech"),
    ],
)
def test_a_line_finds_its_title_whatever_surrounds_it(line, title):
    assert match_contents(["編者的話", line], ["讀者來信", title]) == {1: 1}


@pytest.mark.parametrize(
    ("line", "title"),
    [
        ("2. 1988 年台灣人權報告書", "1987 台灣人權報告書"),
        ("3. 1988 年台灣人權大事記", "1988 台灣人權報告書"),
        ("戒嚴時期的政治犯與他們的家屬（上）", "戒嚴時期的政治犯與他們的家屬（下）"),
        ("專題—死刑", "專題—勞工"),
        ("", "！"),
    ],
)
def test_a_line_is_not_linked_to_a_title_that_only_resembles_it(line, title):
    assert match_contents([line], [title]) == {}


def test_a_title_goes_to_its_own_line_before_one_that_only_holds_it():
    lines = ["1. 談人權—王小明", "2. 王小明", "3. 短評", "4. 短評"]
    assert match_contents(lines, ["短評", "王小明", "短評", "談人權"]) == {0: 3, 1: 1, 2: 0, 3: 2}
