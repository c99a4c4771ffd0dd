from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from indexer.catalogue import Database
from indexer.errors import Conflict
from portal.writings.store import Writings
from portal.writings.topic import Kind, Topic


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_of_several_first_saves_at_once_exactly_one_is_kept(backend, request, tmp_path):
    url = request.getfixturevalue("postgres_url") if backend == "postgresql" else None
    with closing(Database(tmp_path, url)) as database:
        writings = Writings(database)

        def save(name):
            try:
                writings.save(Topic(Kind.PERSON, name=name), "zh", name, published=True, over=0, author="a")
            except Conflict:
                return None
            return name

        with ThreadPoolExecutor() as pool:
            (kept,) = filter(None, pool.map(save, ["張臺生", "張台生", "张台生"]))
        assert [writing.text for writing in writings.all()] == [kept]
        assert writings.published(Topic(Kind.PERSON, name="张臺生"), "en").text == kept
