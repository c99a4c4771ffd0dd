"""The real corpus, imported once for a whole run."""

import pytest

from tests.support.oracle import Oracle
from tests.support.shared import shared_file
from tests.support.site import open_site


def corpus_paths():
    return [shared_file(f"corpus/{name}.csv") for name in ("memory-bank", "palace-museum")]


@pytest.fixture(scope="session")
def corpus_site(engine_url, tmp_path_factory):
    """With the import's report as ``.report``. Shared between tests: do not change it."""
    paths = corpus_paths()
    with open_site(engine_url, tmp_path_factory.mktemp("corpus")) as opened:
        opened.report = opened.load("dc", *paths, skip_invalid=True)
        yield opened


@pytest.fixture(scope="session")
def corpus_oracle(corpus_site):
    return Oracle(corpus_site)
