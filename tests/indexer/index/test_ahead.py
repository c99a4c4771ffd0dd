import os
import pickle
from dataclasses import replace
from types import SimpleNamespace

import orjson
import pytest

from indexer.access import OPERATOR
from indexer.importing import import_files, spool
from indexer.index.ahead import Ahead
from indexer.index.ahead_worker import has_room
from indexer.index.content import ContentMaker
from indexer.index.feed import changes_after
from indexer.profiles import load_profiles
from indexer.shipped import MAPPINGS
from tests.support.batches import open_desk
from tests.support.profiles import read_sheet

SAMPLE = MAPPINGS / "sample" / "tahr.csv"


@pytest.fixture
def archive(tmp_path, monkeypatch):
    monkeypatch.setattr(spool, "BATCH_SIZE", 1)
    with open_desk(tmp_path) as desk:
        yield desk.archive


@pytest.fixture
def ahead(archive):
    with Ahead(archive.settings.home, archive.profile("tahr")) as ahead:
        yield ahead


def fed(archive, ahead=None):
    with archive.database.reading() as connection:
        (batch,) = changes_after(connection, 0, archive.catalogue.profiles, ahead)
    # With the lengths, since a parser hides a field that stands twice.
    return batch.slots, [(len(entry), list(map(orjson.loads, entry.splitlines()))) for entry in batch.entries]


def test_documents_are_the_same_with_a_head_start_whatever_is_saved_meanwhile(archive, ahead, monkeypatch):
    profile = archive.profile("tahr")
    import_files(archive, profile, [SAMPLE], on_planned=ahead.expect)
    ahead._worker.communicate()
    *_, untouched, renamed, withheld = archive.catalogue.scan(OPERATOR)
    with archive.catalogue.writing("編目員") as writer:
        writer.update(renamed, renamed.values | {profile.title_field.column: ["改過的題名"]})
        writer.update(withheld, withheld=True)
    expected, made_here, content = fed(archive), [], ContentMaker.content
    monkeypatch.setattr(ContentMaker, "content", lambda *given: made_here.append(given[1]) or content(*given))
    assert ahead.take(replace(profile), untouched) is None
    assert fed(archive, ahead) == expected
    assert made_here == [renamed.identifier]
    assert list(archive.settings.home.glob("tmp*")) == []


def test_an_import_outlives_its_second_process(archive, ahead):
    def expect(writes):
        ahead.expect(writes)
        ahead._worker.kill()
        ahead._worker.wait()

    assert not import_files(archive, archive.profile("tahr"), [SAMPLE], on_planned=expect).refused
    assert fed(archive, ahead) == fed(archive)


def test_the_second_process_stops_before_it_fills_the_disk(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fstatvfs", lambda _: SimpleNamespace(f_bavail=2, f_frsize=512))
    with (tmp_path / "made").open("wb", buffering=0) as made:
        made.write(bytes(1000))
        assert has_room(made)
        made.write(bytes(100))
        assert not has_room(made)


@pytest.mark.parametrize("path", sorted(SAMPLE.parent.glob("*.csv")), ids=lambda path: path.stem)
def test_a_profile_that_is_in_use_reaches_the_second_process_whole(path, tmp_path):
    profile = load_profiles(tmp_path)[path.stem]
    records = read_sheet(profile, path).items()
    expected = [ContentMaker(profile).content(*record) for record in records]
    copy = pickle.loads(pickle.dumps(profile))
    assert [ContentMaker(copy).content(*record) for record in records] == expected
