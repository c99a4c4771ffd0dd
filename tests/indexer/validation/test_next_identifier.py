import pytest

from indexer.validation.identifiers import next_identifier
from tests.support.profiles import PROFILES

IN_USE = ["A001", "A001-007", "A003-001", "B002", "000009", "000065", "R0004", "R12x"]


@pytest.mark.parametrize(
    ("key", "values", "expected"),
    [
        ("tahr", {"資源類型": ["人權報告書"], "藏品單位": ["本"]}, "A004"),
        ("tahr", {"資源類型": ["電子報"]}, "B003"),
        ("tahr", {"藏品單位": ["篇"], "關聯-連結": ["A001"]}, "A001-008"),
        ("tahr", {"關聯-連結": ["B002"]}, "B002-001"),
        ("tahr", {"資源類型": ["電子報"], "藏品單位": ["篇"]}, None),
        ("tahr", {}, None),
        ("waishengren", {}, "000066"),
        ("awakening", {}, "R0005"),
        ("tainan", {}, "chupb001"),
        ("council", {}, None),
    ],
)
def test_the_next_identifier_follows_the_highest_of_its_kind(key, values, expected):
    assert next_identifier(PROFILES[key], iter(IN_USE), values) == expected


def test_no_identifier_is_proposed_past_a_fixed_width():
    assert next_identifier(PROFILES["waishengren"], ["999999"], {}) is None
