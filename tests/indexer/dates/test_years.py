import pytest

from indexer.dates import other_calendar, read_date, year_spellings

YEAR_1931 = {"1931", "一九三一", "昭和6年", "昭和六年", "民國20年", "民國二十年"}


@pytest.mark.parametrize(
    "text", [*sorted(YEAR_1931), "1931年", "西元1931年", "昭和6", "民国二十", "民國廿年"]
)
def test_each_spelling_of_a_year_leads_to_the_others(text):
    assert set(year_spellings(text)) >= YEAR_1931 - {text}
    assert text not in year_spellings(text)


def test_a_year_of_change_has_both_its_reigns():
    assert {"大正15年", "昭和元年"} <= set(year_spellings("1926"))
    assert {"光緒二十一年", "明治28年", "民國前17年"} <= set(year_spellings("1895"))
    assert "1895" in year_spellings("光緒21年")


def test_a_month_is_carried_into_the_reign_that_held_it():
    spellings = year_spellings("1926年6月")
    assert {"民國15年6月", "大正十五年六月", "一九二六年六月"} <= set(spellings)
    assert not any("昭和" in spelling for spelling in spellings)


def test_a_lunar_month_stays_in_its_own_calendar():
    assert set(year_spellings("光緒21年4月")) == {"光緒二十一年四月", "光緒廿一年四月"}
    assert not any("光緒" in spelling for spelling in year_spellings("1895年4月"))


@pytest.mark.parametrize(
    "text", ["198", "228", "713", "二二八", "0056", "5600", "二千", "76年", "昭和70年", "1930年代"]
)
def test_what_is_not_a_year_has_no_spellings(text):
    assert year_spellings(text) == ()


def test_no_spelling_means_another_year_or_lies_inside_one():
    years = {spelling: year for year in range(1600, 2060) for spelling in year_spellings(str(year))}
    assert [text for text, year in years.items() if read_date(text).spans[0].first.year != year] == []
    inside = [
        (text[start:end], text)
        for text in years
        for start in range(len(text))
        for end in range(start + 1, len(text) + 1)
        if years.get(text[start:end], years[text]) != years[text]
    ]
    assert inside == []


@pytest.mark.parametrize(
    ("text", "beside"),
    [
        ("1931-05-01", "民國20年／昭和6年"),
        ("1987", "民國76年"),
        ("1727", "雍正5年"),
        ("1949~2005-08", "民國38年–民國94年"),
        ("民國76年6月", "1987-06"),
        ("076/06/28", "1987-06-28"),
        ("西周", "前1046–前771"),
        ("宋以後", "960–"),
        ("雍正五年（1727）", None),
        ("不詳", None),
    ],
)
def test_a_date_is_shown_with_the_calendar_that_it_lacks(text, beside):
    assert other_calendar(read_date(text)) == beside
