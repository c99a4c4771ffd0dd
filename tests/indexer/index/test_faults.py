"""Rebuilds, kills and outages on the real engine. A relay holds a command still at the right moment."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from indexer.access import OPERATOR
from indexer.archive import Archive
from indexer.audit import audit_index
from tests.support.processes import eventually, run, running
from tests.support.relay import Relay
from tests.support.site import open_site

RECORDS = 30
DIE_AFTER_THE_FIRST_BATCH = """
import os
from indexer.catalogue import Writer
add_many = Writer.add_many
Writer.add_many = lambda *arguments, **options: (add_many(*arguments, **options), os.kill(os.getpid(), 9))
"""


def letters(count, prefix="L"):
    return [{"識別碼": f"{prefix}{number}", "題名": f"臺北來信 {number}"} for number in range(count)]


@pytest.fixture(params=["sqlite", "postgresql"])
def site(request, engine_url, tmp_path):
    database_url = request.getfixturevalue("postgres_url") if request.param == "postgresql" else None
    with open_site(engine_url, tmp_path / "home", database_url=database_url) as site:
        site.add("dc", *letters(RECORDS))
        yield site


@pytest.fixture
def relay(engine_url):
    with Relay(engine_url) as relay:
        yield relay


@pytest.fixture
def relayed(site, relay):
    """The site's settings, with the relay in front of its engine."""
    return replace(site.archive.settings, elasticsearch_url=relay.url)


def indexes(site):
    return list(site.archive.engine.client.indices.get_alias(index=f"{site.archive.index.alias}-*"))


def total(site):
    return site.search({"q": "臺北"}).results().total


def rebuild(settings):
    with Archive(settings) as archive:
        return archive.index.rebuild()


def test_searches_all_through_rebuilds_never_fail_or_see_fewer_records(site):
    finished = threading.Event()

    def keep_searching():
        seen = []
        while not finished.is_set():
            seen.append(total(site))
        return seen

    with ThreadPoolExecutor(3) as pool:
        searchers = [pool.submit(keep_searching) for _ in range(3)]
        try:
            names = {site.archive.index.rebuild().name for _ in range(3)}
        finally:
            finished.set()
    assert len(names) == 3
    assert [set(searcher.result()) for searcher in searchers] == [{RECORDS}] * 3


@pytest.mark.parametrize("moment", [b"/_bulk", b"/_aliases"], ids=["while filling", "at the swap"])
def test_an_edit_a_deletion_and_a_closing_made_during_a_rebuild_hold_after_it(site, relay, relayed, moment):
    arrived, released = relay.hold_at(moment)
    with ThreadPoolExecutor(1) as pool:
        rebuilding = pool.submit(rebuild, relayed)
        eventually(arrived.is_set)
        site.change("dc", "L1", {"題名": "高雄來信"}, index=False)
        site.change("dc", "L2", deleted=True, index=False)
        site.change("dc", "L3", withheld=True, index=False)
        site.archive.index.try_catch_up()
        assert not {"L2", "L3"} & set(site.found())
        released.set()
    assert indexes(site) == [rebuilding.result().name]
    assert site.archive.index.waiting() == 0
    assert site.found({"q": "高雄"}) == ["L1"]
    assert total(site) == RECORDS - 3
    assert {"L2", "L3"} & set(site.found(viewer=OPERATOR)) == {"L3"}


def test_a_killed_rebuild_leaves_the_old_index_serving_and_the_next_cleans_up(site, relay, relayed):
    (old,) = indexes(site)
    arrived, _ = relay.hold_at(b"/_bulk")
    with running(relayed, "reindex"):
        eventually(arrived.is_set)
    assert len(indexes(site)) == 2
    assert (site.archive.index.status().name, total(site)) == (old, RECORDS)
    assert run(site.archive.settings, "reindex").exit_code == 0
    assert len(indexes(site)) == 1
    assert total(site) == RECORDS


def test_two_rebuilds_at_once_take_turns(site, relay, relayed):
    arrived, released = relay.hold_at(b"/_bulk")
    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(rebuild, relayed)
        eventually(arrived.is_set)
        second = pool.submit(rebuild, site.archive.settings)
        with pytest.raises(TimeoutError):
            second.result(timeout=1)
        released.set()
    assert first.result().in_index == second.result().in_index == RECORDS
    assert indexes(site) == [second.result().name]


def test_an_import_killed_while_writing_leaves_nothing_and_the_next_does_it_all(site, tmp_path):
    sheet = tmp_path / "more.csv"
    sheet.write_text("識別碼,題名\n" + "".join(f"M{n},臺北日記\n" for n in range(1500)), encoding="utf-8")
    command = ("import", sheet, "--collection", "dc")
    with running(site.archive.settings, *command, prelude=DIE_AFTER_THE_FIRST_BATCH) as killed:
        assert killed.wait() == -9
    assert site.archive.catalogue.counts(OPERATOR)["dc"] == total(site) == RECORDS
    assert run(site.archive.settings, *command).exit_code == 0
    assert total(site) == RECORDS + 1500


def test_an_import_killed_while_indexing_is_finished_by_the_next_catch_up(site, relay, relayed, tmp_path):
    sheet = tmp_path / "more.csv"
    sheet.write_text("識別碼,題名\nM1,臺北日記\n", encoding="utf-8")
    arrived, _ = relay.hold_at(b"/_bulk")
    with running(relayed, "import", sheet, "--collection", "dc"):
        eventually(arrived.is_set)
    assert total(site) == RECORDS
    site.archive.index.catch_up()
    assert total(site) == RECORDS + 1


def test_records_that_the_engine_turns_away_with_429_are_sent_again(site, relay, relayed):
    indices, name = site.archive.engine.client.indices, site.archive.index.alias
    # The block that a full disk sets: each record of a bulk request gets a real 429.
    indices.put_settings(index=name, settings={"blocks.read_only_allow_delete": True})
    tries = []

    def lift_at_the_third_try(piece):
        if b"/_bulk" in piece:
            tries.append(piece)
            if len(tries) == 3:
                indices.put_settings(index=name, settings={"blocks.read_only_allow_delete": None})

    relay.on_request = lift_at_the_third_try
    site.add("dc", *letters(5, "N"), index=False)
    with Archive(relayed) as archive:
        archive.index.catch_up()
    assert len(tries) == 3
    assert total(site) == RECORDS + 5
    assert audit_index(site.archive).findings == []
