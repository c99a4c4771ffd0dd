from benchmarks.ranking_cases import run_cases
from benchmarks.relevance import missed_titles, reciprocal_rank


def test_every_ranking_case_holds(site):
    outcomes = run_cases(site.archive, "dc")
    assert outcomes
    assert [outcome.why for outcome in outcomes if not outcome.holds] == []


def test_a_full_title_puts_its_record_first_though_it_holds_brackets_quotes_or_a_colon(site):
    titles = ["家書", "家書（一）", "家書 草稿", "信 OR 家書", "題名：家書", "「家書」", "家書。信"]
    site.add("dc", *({"識別碼": str(number), "題名": title} for number, title in enumerate(titles)))
    assert missed_titles(site.archive, len(titles)) == []


def test_a_full_title_puts_its_record_first_in_the_corpus(corpus_site):
    assert missed_titles(corpus_site.archive, 100) == []


def test_a_question_scores_by_the_place_of_its_answer(site):
    site.add(
        "dc",
        {"識別碼": "1", "題名": "解除戒嚴的日期"},
        {"識別碼": "2", "題名": "戒嚴"},
        {"識別碼": "3", "題名": "信"},
    )
    assert [reciprocal_rank(site.archive, "何時解除戒嚴？", answer) for answer in "123"] == [1, 0.5, 0]
