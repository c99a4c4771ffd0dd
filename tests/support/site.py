"""A whole portal on a data folder and an index of its own."""

import secrets
from contextlib import contextmanager
from functools import cached_property
from urllib.parse import parse_qsl

import lxml.html
import pytest
from flask import g, request
from werkzeug.datastructures import MultiDict

from indexer.access import OPERATOR, VISITOR, Role, Viewer
from indexer.archive import Archive
from indexer.engine import Engine
from indexer.importing import ImportOptions, import_files
from indexer.settings import Settings
from indexer.shipped import MAPPINGS
from indexer.validation import entries
from portal.app import create_app
from portal.search.parameters import read_state
from portal.search.service import Search
from tests.support.shared import shared_file

MEMBER = Viewer("member", Role.MEMBER)
CATALOGUER = Viewer("cataloguer", Role.CATALOGUER)
ADMIN = Viewer("admin", Role.ADMIN)
FIVE = ("tahr", "council", "awakening", "waishengren", "tainan")


def values_of(profile, cells):
    """Spreadsheet cells by column, as the catalogue holds them. A list is a repeated column."""
    read = {
        column: entries(profile.field(column), [cell] if isinstance(cell, str) else cell)
        for column, cell in cells.items()
    }
    return {column: found for column, found in read.items() if found}


class Site:
    def __init__(self, archive):
        self.archive = archive

    @cached_property
    def app(self):
        app = create_app(self.archive)
        app.testing = True

        @app.before_request
        def look_as():
            if viewer := request.environ.get("test.viewer"):
                g.viewer = viewer

        return app

    def client(self, viewer=None):
        """With a viewer, a client that is taken for them without signing in."""
        client = self.app.test_client()
        client.environ_base["test.viewer"] = viewer
        return client

    def page(self, url, viewer=None, status=200):
        response = self.client(viewer).get(url)
        assert response.status_code == status, response.text
        return lxml.html.fromstring(response.text)

    def add(self, collection, *rows, index=True):
        """Stores rows of cells without validating them, so a test gives only the columns it is about."""
        profile = self.archive.profiles[collection]
        with self.archive.catalogue.writing("test") as writer:
            writer.add_many(profile, [values_of(profile, row) for row in rows])
        if index:
            self.archive.index.catch_up()

    def record(self, collection, identifier):
        return self.archive.catalogue.get(OPERATOR, collection, identifier, deleted=True)

    def change(self, collection, identifier, cells=None, *, index=True, **flags):
        """Changes some cells, or ``withheld`` or ``deleted``."""
        record = self.record(collection, identifier)
        kept = {column: found for column, found in record.values.items() if column not in (cells or {})}
        values = kept | values_of(self.archive.profiles[collection], cells or {})
        with self.archive.catalogue.writing("test") as writer:
            writer.update(record, values, **flags)
        if index:
            self.archive.index.catch_up()

    def load(self, collection, *paths, **options):
        report = import_files(
            self.archive, self.archive.profiles[collection], paths, ImportOptions(**options)
        )
        assert not report.refused, report
        self.archive.index.catch_up()
        return report

    def search(self, parameters="", viewer=VISITOR):
        """``parameters`` is a query string or a dict."""
        arguments = MultiDict(parse_qsl(parameters) if isinstance(parameters, str) else parameters)
        return Search(self.archive, viewer, read_state(arguments, self.archive.profiles))

    def found(self, parameters="", viewer=VISITOR):
        """The identifiers of all hits, in order."""
        return [record.identifier for record in self.search(parameters, viewer).all_records()]


@contextmanager
def open_site(engine_url, home, **settings):
    index = f"test-{secrets.token_hex(6)}"
    given = {"home": home, "elasticsearch_url": engine_url, "index": index, "rate_limit": None} | settings
    try:
        with Archive(Settings(**given)) as archive:
            yield Site(archive)
    finally:
        engine = Engine(Settings(home=home, elasticsearch_url=engine_url))
        for name in engine.client.indices.get_alias(index=f"{given['index']}*"):
            engine.client.indices.delete(index=name)
        engine.close()


@pytest.fixture
def site(engine_url, tmp_path):
    with open_site(engine_url, tmp_path / "home") as opened:
        yield opened


@pytest.fixture(scope="module")
def module_site(engine_url, tmp_path_factory):
    with open_site(engine_url, tmp_path_factory.mktemp("home")) as opened:
        yield opened


@pytest.fixture(scope="session")
def sample_site(engine_url, tmp_path_factory):
    """The project's own sample. Shared between tests: do not change it."""
    with open_site(engine_url, tmp_path_factory.mktemp("sample")) as opened:
        for key in FIVE:
            opened.load(key, MAPPINGS / "sample" / f"{key}.csv")
        yield opened


@pytest.fixture(scope="session")
def examples_site(engine_url, tmp_path_factory):
    """The reports' example records. Shared between tests: do not change it."""
    paths = {key: shared_file(f"examples/{key}.csv") for key in FIVE}
    with open_site(engine_url, tmp_path_factory.mktemp("examples")) as opened:
        for key, path in paths.items():
            opened.load(key, path)
        yield opened
