import json
from dataclasses import replace
from datetime import date

import pytest

from indexer.dates import read_date
from indexer.profiles import Label
from portal.citing.references import bibtex, csl_json, ris
from portal.citing.source import Form, Issued, Source
from portal.citing.styles import apa, chicago, taiwanese


def issued(text, **more):
    return Issued(read_date(text).spans[0], **more)


URL = "https://example.org/records/reports/A1"
ARTICLE = Source(
    form=Form.PART,
    title="談人權",
    authors=("王小明", "李小華"),
    container="年報",
    publisher="某社",
    issued=issued("1990-12-10"),
    collection_key="reports",
    collection=Label("報告", "Reports"),
    institution="某會",
    identifier="A1",
    url=URL,
    accessed=date(2024, 1, 2),
)
LETTER = replace(ARTICLE, form=Form.ITEM, title="回家？", authors=(), container="", publisher="", issued=None)


def test_an_article_is_cited_in_three_styles():
    assert [str(style(ARTICLE)) for style in (taiwanese, chicago, apa)] == [
        "王小明、李小華，〈談人權〉，收入《年報》，某社，1990年12月10日，「報告」，某會藏，識別碼：A1，"
        f"{URL}（2024年1月2日檢索）。",
        f"王小明 and 李小華. “談人權.” In 年報. 某社, December 10, 1990. A1, Reports, 某會. {URL}.",
        f"王小明, & 李小華. (1990, December 10). 談人權. In 年報. 某社. A1, Reports, 某會. {URL}",
    ]
    assert chicago(ARTICLE).italic == apa(ARTICLE).italic == "年報"


def test_a_citation_with_no_author_or_date_leaves_no_gap():
    assert [str(style(LETTER)) for style in (taiwanese, chicago, apa)] == [
        f"〈回家？〉，日期不詳，「報告」，某會藏，識別碼：A1，{URL}（2024年1月2日檢索）。",
        f"“回家？” n.d. A1, Reports, 某會. {URL}.",
        f"回家？ (n.d.). A1, Reports, 某會. {URL}",
    ]


@pytest.mark.parametrize(
    ("when", "chinese", "english", "in_ris", "in_csl"),
    [
        (issued("民國76年6月"), "1987年6月", "June 1987", "1987/06//", [[1987, 6]]),
        (issued("1935", is_estimate=True), "約1935年", "ca. 1935", "1935///", [[1935]]),
        (issued("1949~2005"), "1949年至2005年", "1949–2005", "///1949–2005", [[1949], [2005]]),
        (issued("秦"), "西元前221年至西元前206年", "221 BCE–206 BCE", "///221 BCE–206 BCE", [[-221], [-206]]),
    ],
)
def test_a_date_is_cited_no_more_exactly_than_it_is_known(when, chinese, english, in_ris, in_csl):
    source = replace(LETTER, issued=when)
    assert f"，{chinese}，" in str(taiwanese(source))
    assert f" {english}. " in str(chicago(source))
    assert f"\r\nDA  - {in_ris}\r\n" in "".join(ris([source]))
    assert json.loads("".join(csl_json([source])))[0]["issued"]["date-parts"] == in_csl


def test_bibtex_keeps_names_whole_and_special_characters_as_text():
    entry = "".join(bibtex([replace(ARTICLE, title="50% } \\input{x} &_", identifier="甲 1,}")]))
    assert entry.startswith(
        "@incollection{reports:.7532..20.1.2c..7d.,\n  author = {{王小明} and {李小華}},\n"
    )
    assert r"{{50\% \textbraceright{} \textbackslash{}input\textbraceleft{}x\textbraceright{} \&\_}}" in entry
    assert entry.count("{") == entry.count("}")


@pytest.mark.parametrize(
    ("text", "chinese", "english"),
    [("戰後", "1945年以後", "1945 or later"), ("1949年以前", "1949年以前", "1949 or earlier")],
)
def test_no_year_is_cited_for_an_open_end(text, chinese, english):
    source = replace(ARTICLE, issued=issued(text))
    assert f"，{chinese}，" in str(taiwanese(source))
    assert f"({english})" in str(apa(source))
    assert json.loads("".join(csl_json([source])))[0]["issued"] == {"literal": english}


def test_the_word_for_held_is_not_doubled_after_a_name_that_ends_in_it():
    assert "，其他典藏，識別碼" in str(taiwanese(replace(LETTER, institution="其他典藏")))
