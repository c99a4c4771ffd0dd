"""What a profile offers a search: the query fields that reach a field, its text, its codes' spellings."""

from collections import Counter
from functools import lru_cache

from indexer.profiles.field import Field, Values
from indexer.profiles.files import file_names
from indexer.profiles.profile import Profile
from indexer.profiles.splitting import term_texts
from indexer.text import fold_key


def searches(query_field: str, search: str | None) -> bool:
    """Whether a query field reaches the fields that have this ``search``. A period is a date too."""
    return search == query_field or (query_field, search) == ("date", "period")


def searched_texts(profile: Profile, field: Field, values: Values) -> list[str]:
    """A field's terms and, where an entry stands for a run of files, the name of each."""
    texts = term_texts(field, values)
    if profile.files and field is profile.files.name:
        files = file_names(profile, values)
        named = Counter(file.repeat for file in files)
        return texts + [file.name for file in files if named[file.repeat] > 1]
    return texts


def code_spellings(profile: Profile, query_field: str | None, text: str) -> list[str]:
    """All the spellings of a code that has several, in the fields that a term searches."""
    return _spellings(profile, query_field).get(fold_key(text), [])


@lru_cache(maxsize=256)
def _spellings(profile: Profile, query_field: str | None) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for field in profile.fields:
        if field.advanced and searches(query_field, field.search) if query_field else field.simple:
            for vocabulary in field.vocabularies:
                pairs = vocabulary.codes.spellings if vocabulary.codes else ()
                for code in dict.fromkeys(first for _, first in pairs):
                    spellings = [code, *(second for second, first in pairs if first == code)]
                    for spelling in spellings:
                        found.setdefault(fold_key(spelling), []).extend(spellings)
    return found
