import re
from collections import defaultdict

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from indexer.shipped import TEMPLATES
from portal.language import TRANSLATIONS, chinese

ROOT = TEMPLATES.parent
KEYWORDS = {"_": None, "gettext": None, "Message": None, "ngettext": (1, 2)}


@pytest.fixture(scope="module")
def source_strings():
    """Each translatable string, and one place where it stands."""
    found = {}
    for folder, pattern, method in (
        ("indexer", "**.py", "python"),
        ("portal", "**.py", "python"),
        ("templates", "**.html", "jinja2"),
    ):
        options = {pattern: {"silent": "false"}}
        for name, line, text, *_ in extract_from_dir(ROOT / folder, [(pattern, method)], options, KEYWORDS):
            for one in [text] if isinstance(text, str) else text:
                found[one] = f"{folder}/{name}:{line}"
    return found


def test_every_string_has_a_chinese_translation(source_strings):
    missing = [f"{place} {text}" for text, place in source_strings.items() if text not in chinese()]
    assert len(source_strings) > 100
    assert not missing, "\n".join(missing)


def test_no_translation_is_left_over(source_strings):
    assert sorted(chinese().keys() - source_strings.keys()) == []


def test_a_translation_has_the_placeholders_of_its_source():
    def placeholders(text):
        return set(re.findall(r"%(?:\(\w+\)\w|.|$)", text))

    assert [
        text for text, translated in chinese().items() if placeholders(text) != placeholders(translated)
    ] == []


def test_no_two_files_translate_one_string_differently():
    translations = defaultdict(dict)
    for path in TRANSLATIONS.glob("*.po"):
        with path.open("rb") as file:
            for entry in read_po(file):
                translations[entry.id][entry.string] = path.name
    assert {text: found for text, found in translations.items() if text and len(found) > 1} == {}
