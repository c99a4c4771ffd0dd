"""A portal for the staff pages, whose engine is down: none of them needs it."""

import socket
from contextlib import contextmanager

import pytest
from argon2 import PasswordHasher
from jinja2 import FileSystemBytecodeCache

from indexer.archive import Archive
from indexer.settings import Settings
from portal.accounts import passwords
from tests.support.forms import Form
from tests.support.site import Site

PASSWORD = "correct horse"


@contextmanager
def open_office(home, **settings):
    # Bound but not listening, so that the port refuses at once and nothing else can take it.
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{dead.getsockname()[1]}"
        with Archive(Settings(home=home, elasticsearch_url=url, **settings)) as archive:
            yield Site(archive)


@pytest.fixture
def office(tmp_path, tmp_path_factory):
    with open_office(tmp_path / "home") as opened:
        # Compiling the templates anew would be half of each test's time.
        opened.app.jinja_env.bytecode_cache = FileSystemBytecodeCache(str(tmp_path_factory.getbasetemp()))
        yield opened


@pytest.fixture
def quick_hashes(monkeypatch):
    """Argon2 at its lowest cost."""
    monkeypatch.setattr(passwords, "_hasher", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))
    passwords._decoy.cache_clear()


def sign_in(client, name, password=PASSWORD, url="/sign-in"):
    return Form.at(client, url).fill({"name": name, "password": password}).send()
