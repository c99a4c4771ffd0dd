"""Whatever the engine answers to whichever call, readers get a 503 and operators get its reason."""

import time

import pytest

from indexer.engine import connection
from indexer.errors import Unavailable
from indexer.index import bulk, purging
from tests.support.faulty_engine import SEARCHES, faulty_site
from tests.support.processes import run

SNAPSHOT = {"status": 400, "error": ("snapshot_in_progress_exception", "Cannot delete indices")}
NO_MASTER = {"status": 503, "error": ("master_not_discovered_exception", "no master")}
BREAKER = {"status": 429, "error": ("circuit_breaking_exception", "[parent] Data too large")}


def letters(count, prefix="L"):
    return [{"識別碼": f"{prefix}{number}", "題名": "來信"} for number in range(count)]


@pytest.fixture
def site(engine_url, tmp_path, monkeypatch):
    monkeypatch.setattr(bulk, "RETRY_PAUSES", (0.01,) * 7)
    monkeypatch.setattr(connection, "_PATIENT_PAUSES", (0.01,) * 5)
    monkeypatch.setattr(connection, "_SEARCH_PAUSES", (0.01,) * 2)
    with faulty_site(engine_url, tmp_path / "home") as site:
        site.add("dc", *letters(3))
        yield site


def indexes(site):
    return list(site.archive.engine.client.indices.get_alias(index=f"{site.archive.index.alias}-*"))


def assert_only_searching_fails(site, caplog, reason):
    searches = ("/search?q=來信", "/api/v1/search", "/api/v1/suggest?q=來", "/healthz")
    client = site.client()
    answers = {url: client.get(url) for url in (*searches, "/", "/records/dc/L0")}
    assert {url: answer.status_code for url, answer in answers.items()} == {
        url: 503 if url in searches else 200 for url in answers
    }
    assert not any(reason in answer.text for answer in answers.values())
    assert reason in caplog.text
    status = run(site.archive.settings, "status")
    assert (status.exit_code, reason in status.output.splitlines()[-1]) == (1, True)


def test_a_closed_index_stops_only_searching_and_a_reindex_replaces_it(site, caplog):
    site.archive.engine.client.indices.close(index=indexes(site)[0])
    assert_only_searching_fails(site, caplog, "index_closed_exception")
    assert run(site.archive.settings, "reindex").exit_code == 0
    assert (len(indexes(site)), len(site.found())) == (1, 3)


def test_each_kind_of_refused_search_is_a_503_with_its_reason_in_the_log(site, caplog):
    for status in (400, 403, 404, 408, 409, 429, 500, 503):
        with site.faults.failing(SEARCHES, status=status, error=(f"kind_{status}", "two\nlines")):
            assert site.client().get("/api/v1/search").status_code == 503
            with pytest.raises(Unavailable, match=f"{status} kind_{status}: two lines"):
                site.archive.index.status()
    with site.faults.failing(SEARCHES, **BREAKER):
        assert_only_searching_fails(site, caplog, "Data too large")


def test_the_reason_beneath_all_shards_failed_is_given(site):
    with pytest.raises(Unavailable, match=r"all shards failed.*No mapping found for \[nothing\]"):
        site.archive.engine.search(site.archive.index.alias, {"sort": "nothing"})


def test_a_page_in_place_of_the_engines_answer_is_no_traceback(site):
    with site.faults.failing(status=200), pytest.raises(Unavailable, match="is not Elasticsearch"):
        site.found()


def test_health_follows_our_own_index_and_no_other(site):
    client, nowhere = site.archive.engine.client, {"routing.allocation.require._name": "nowhere"}
    other = f"{site.archive.index.alias}-other"
    client.indices.create(index=other, settings=nowhere, wait_for_active_shards=0)
    assert client.cluster.health()["status"] == "red"
    assert site.client().get("/healthz").status_code == 200
    ours = site.archive.index.state().name
    client.indices.delete(index=[other, ours])
    client.indices.create(
        index=ours, settings=nowhere, aliases={site.archive.index.alias: {}}, wait_for_active_shards=0
    )
    assert site.client().get("/healthz").json == {"status": "unavailable", "catalogue": True, "engine": False}


def test_a_reindex_during_a_snapshot_warns_and_the_next_clears_up(site, caplog):
    with site.faults.failing("^DELETE", **SNAPSHOT):
        assert [run(site.archive.settings, "reindex").exit_code for _ in range(2)] == [0, 0]
    assert "snapshot_in_progress_exception" in caplog.text
    assert (len(indexes(site)), len(site.found())) == (3, 3)
    assert run(site.archive.settings, "reindex").exit_code == 0
    assert len(indexes(site)) == 1


def test_a_purge_that_a_snapshot_holds_up_ends_without_a_second_rebuild(site):
    index = site.archive.index
    with site.archive.database.writing() as database:
        purging.demand_purge(database)
    with site.faults.failing("^DELETE", **SNAPSHOT):
        index.catch_up()
        index.catch_up()
    assert (index.is_purge_due(), len(indexes(site))) == (True, 2)
    index.catch_up()
    assert (index.is_purge_due(), len(indexes(site))) == (False, 1)


CREATE = r"^PUT /[^/?]+$"
CALLS = ["/_cluster/health", r"/_alias\b", CREATE, "/_bulk", "/_refresh", "/_search", "/_aliases"]


def test_a_reindex_refused_at_any_call_says_why_in_one_line_and_the_old_index_serves(site):
    for call in CALLS:
        with site.faults.failing(call, status=400, error=("validation_exception", "maximum shards open")):
            result = run(site.archive.settings, "reindex")
        assert (result.exit_code, "maximum shards open" in result.output.splitlines()[-1]) == (1, True), call
        assert len(site.found()) == 3


@pytest.mark.parametrize(
    "fault", [NO_MASTER | {"times": 5}, {"cut": True, "carried_out": True, "times": 1}], ids=["503", "cut"]
)
def test_a_rebuild_outlasts_an_election_or_a_lost_answer_at_every_call(site, fault):
    for call in CALLS[1:]:
        with site.faults.failing(call, **fault) as failing:
            built = site.archive.index.rebuild()
        assert (failing.hits, indexes(site), built.in_index) == (fault["times"], [built.name], 3), call


def test_a_switch_that_the_cluster_did_not_confirm_removes_no_index(site):
    unconfirmed = site.faults.failing("/_aliases", status=200, answer={"acknowledged": False})
    with unconfirmed, pytest.raises(Unavailable, match="did not confirm"):
        site.archive.index.rebuild()
    assert (len(indexes(site)), len(site.found())) == (2, 3)


def test_a_full_disk_is_named(site):
    block = {"blocks.read_only_allow_delete": True}
    site.archive.engine.client.indices.put_settings(index=site.archive.index.alias, settings=block)
    with pytest.raises(Unavailable, match=r"cluster_block_exception.*disk usage exceeded"):
        site.add("dc", *letters(1, "N"))


def test_a_request_that_is_too_large_is_halved_and_a_record_that_is_too_large_is_named(site):
    with site.faults.failing("/_bulk", when=lambda body: len(body) > 5000, status=413) as too_large:
        site.add("dc", *letters(40, "N"))
        assert too_large.hits > 1
        assert len(site.found()) == 43
        with pytest.raises(Unavailable, match=r"the record dc BIG: .*413"):
            site.add("dc", *letters(2, "M"), {"識別碼": "BIG", "題名": "長" * 2000})


def test_a_deadline_covers_all_calls_and_their_retries(site):
    engine = site.archive.engine
    with site.faults.failing(SEARCHES, delay=600) as stalled:
        with engine.within(0.3), pytest.raises(Unavailable, match="in time"):
            site.found()
        assert stalled.hits <= 1
    with engine.within(0.01), pytest.raises(Unavailable, match="in time"):
        time.sleep(0.02)
        site.found()
    assert len(site.found()) == 3
