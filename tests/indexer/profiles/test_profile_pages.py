import re
from dataclasses import fields, is_dataclass

from indexer.profiles import load_profiles
from indexer.profiles.lines import CONVERSIONS
from indexer.profiles.loading.shapes import Section
from indexer.profiles.loading.syntax import PROFILE
from tests.support import collection_tables
from tests.support.profiles import write_profile

GUIDE = (collection_tables.PAGE.parent / "adding-a-collection.md").read_text(encoding="utf-8")


def keys_of(reader):
    if isinstance(reader, Section):
        for key, inner in reader.keys.items():
            yield key
            yield from keys_of(inner)
    elif is_dataclass(reader):
        for part in fields(reader):
            yield from keys_of(getattr(reader, part.name))


def test_the_tables_of_the_collections_are_current():
    assert collection_tables.PAGE.read_text(encoding="utf-8") == collection_tables.page()


def test_every_profile_key_is_documented():
    keys = {*keys_of(PROFILE), *CONVERSIONS}
    assert {"extends", "by_qualifier", "number_suffix"} <= keys
    assert sorted(key for key in keys if f"`{key}`" not in GUIDE) == []


def test_every_profile_in_the_guide_loads(tmp_path):
    examples = re.findall(r"```yaml\n# profiles/(\w+)\.yaml\n(.*?)```", GUIDE, re.DOTALL)
    for key, text in examples:
        write_profile(tmp_path, key, text)
    assert len(examples) == GUIDE.count("```yaml")
    assert dict(examples).keys() <= load_profiles(tmp_path).keys()
