from urllib.parse import urlencode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer.dates import read_date
from portal.query.parser import MOST_CHARACTERS, parse

SYNTAX = [
    *'()（）"“”「」*＊-:：。\\ .[]{}|?~@#&<>+\0',
    "AND",
    "OR",
    "NOT",
    "NOR",
    "title:",
    "date:",
    "identifier:",
]
WORDS = ["臺北", "戒嚴", "姜思張", "a", "1987", "民國", "年", "元", "世紀", "前", "/", "〇", "十", "😀", "ﷺ"]
anything = st.lists(st.sampled_from(SYNTAX) | st.sampled_from(WORDS) | st.text(max_size=3), max_size=10).map(
    "".join
)
seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    "q", ["臺北)", '"臺北', "AND", "\\", "*", "？", "臺\0北", "😀", "<s>臺北</s>", "a[b.c", "-"]
)
def test_odd_text_gets_results_or_a_notice_and_stays_in_the_box(sample_site, q):
    page = sample_site.page(f"/search?{urlencode({'q': q})}")
    assert page.xpath("//main//input[@type='search']/@value") == [q.replace("\0", " ")]
    assert page.find_class("hit") or page.find_class("notice") or page.find_class("nothing")


@pytest.mark.parametrize(
    "q",
    [
        "".join(chr(0x4E00 + at * 7) for at in range(MOST_CHARACTERS)),
        " ".join(chr(0x4E00 + at) * 9 for at in range(100)),
        "ﷺ" * 200,
        "是" * 4,
        "𝐚" * 200,
        "𐐨" * 200,
    ],
    ids=["longest", "most terms", "expanding", "most homophones", "styled", "wide letters"],
)
def test_the_longest_texts_are_answered(sample_site, q):
    client = sample_site.client()
    assert client.get("/api/v1/search", query_string={"q": q}).json["total"] == 0
    assert client.get("/api/v1/suggest", query_string={"q": q[:200]}).json == {"suggestions": []}


@settings(seeded, max_examples=40)
@given(anything)
def test_any_text_is_answered_by_page_and_api(sample_site, q):
    for path in ("/search", "/api/v1/suggest"):
        assert sample_site.client().get(path, query_string={"q": q}).status_code == 200


@settings(seeded, max_examples=500)
@given(anything)
def test_the_parsers_explain_whatever_they_cannot_read(text):
    query = parse(text)
    assert query.tree or query.notices or not text.strip()
    reading = read_date(text)
    assert all(span.first <= span.last for span in reading.spans)
    assert not (reading.spans and reading.cause)


def test_sentences_inside_quotes_count_towards_the_limit_on_terms(sample_site):
    answer = sample_site.client().get("/api/v1/search", query_string={"q": f'"{"甲。" * 101}"'})
    assert (answer.status_code, "100" in answer.json["detail"]) == (400, True)
