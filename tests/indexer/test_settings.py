from dataclasses import fields
from pathlib import Path

import limits
import pytest

from indexer import settings as settings_module
from indexer.errors import BadInput
from indexer.settings import Settings


def read(**variables):
    return Settings.from_environment({f"DIANCANG_{name.upper()}": text for name, text in variables.items()})


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("elasticsearch_url", "http://a:9200/ , http://b:9200,", "http://a:9200,http://b:9200"),
        ("elasticsearch_url", "https://me:a,b@host", "https://me:a,b@host"),
        ("base_url", " https://example.org/典藏/ ", "https://example.org/典藏"),
        ("rate_limit", "OFF", None),
        ("rate_limit", "30", "30/minute"),
        ("rate_limit", "5 per second", "5/second"),
        ("replicas", "0", 0),
        ("contact", "archive@example.org", "archive@example.org"),
        ("database_url", "postgres://me@host/archive", "postgres://me@host/archive"),
        ("index", "", "diancang"),
    ],
)
def test_a_setting_is_read_as_people_write_it(name, text, value):
    assert getattr(read(**{name: text}), name) == value


@pytest.mark.parametrize(("text", "amount", "seconds"), [("7", 7, 60), ("10 per 5 minutes", 10, 300)])
def test_a_rate_means_the_same_to_the_limiter(text, amount, seconds):
    rate = limits.parse(read(rate_limit=text).rate_limit)
    assert (rate.amount, rate.get_expiry()) == (amount, seconds)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("home", __file__),
        ("home", f"{__file__}/below"),
        ("elasticsearch_url", "me:hunter2@localhost:9200"),
        ("elasticsearch_url", "http://me:hunter2@localhost:port"),
        ("elasticsearch_url", "http://me:hunter2@a,https://b"),
        ("elasticsearch_url", "http://a:9200,b:9200"),
        ("elasticsearch_url", "http://a,b"),
        ("elasticsearch_url", "http://[::1"),
        ("elasticsearch_api_key", "hunter2"),
        ("elasticsearch_ca_file", "/no/such/file.pem"),
        ("elasticsearch_timeout", "0"),
        ("elasticsearch_heap", "lots"),
        ("index", "Archive"),
        ("index", "a,b*"),
        ("shards", "two"),
        ("replicas", "-1"),
        ("database_url", "mysql://me:hunter2@host/archive"),
        ("base_url", "example.org"),
        ("base_url", "https://me:hunter2@example.org"),
        ("rate_limit", "0"),
        ("contact", "javascript:alert(1)//@x"),
    ],
)
def test_a_bad_value_is_refused_by_name_and_never_repeated(name, text):
    with pytest.raises(BadInput) as refusal:
        read(**{name: text})
    assert str(refusal.value).startswith(f"DIANCANG_{name.upper()} ")
    assert "hunter2" not in str(refusal.value)


def test_secrets_stay_out_of_the_representation():
    settings = read(
        elasticsearch_url="http://me:hunter2@a",
        elasticsearch_api_key="hunter2",
        elasticsearch_mirror="http://me:hunter2@b",
        database_url="postgresql://me:hunter2@c/archive",
    )
    assert "hunter2" not in repr(settings)


def test_every_field_can_be_set_from_the_environment():
    assert {field.name for field in fields(Settings)} == set(settings_module._READERS)


def test_the_data_folder_is_in_the_checkout_or_else_the_users_own(monkeypatch, tmp_path):
    assert read().home == Path(__file__).resolve().parents[2] / "data"
    monkeypatch.setattr(settings_module, "MAPPINGS", tmp_path / "site-packages" / "mappings")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    assert read().home == tmp_path / "share" / "diancang"
