from dataclasses import replace
from types import SimpleNamespace

import pytest

from indexer import audit
from indexer.engine.local.configuration import free_port
from indexer.index import fingerprints
from tests.support.processes import run


@pytest.fixture
def settings(site):
    site.add("dc", *({"識別碼": f"L{number}", "題名": "臺北來信"} for number in range(3)))
    site.change("dc", "L2", deleted=True)
    return site.archive.settings


def assert_reindex_is_due_and_cures(settings, cause):
    status = run(settings, "status")
    assert (status.exit_code, cause in status.output, "diancang reindex" in status.output) == (1, True, True)
    assert run(settings, "reindex").exit_code == 0
    assert run(settings, "status").exit_code == 0


def test_status_sets_each_collections_counts_side_by_side(settings):
    status = run(settings, "status")
    assert status.exit_code == 0
    assert ["2", "2", "dc"] in [line.split() for line in status.output.splitlines()]


def test_reindex_shows_progress_and_ends_with_a_summary(settings):
    result = run(settings, "reindex")
    assert "Indexing: " in result.stderr
    assert result.stdout.splitlines()[-1].startswith("Indexed 2 records in ")


def test_status_notices_a_change_that_is_not_indexed(site, settings):
    site.change("dc", "L1", {"題名": "高雄來信"}, index=False)
    assert_reindex_is_due_and_cures(settings, "not in the index yet: 1.")


def test_status_raises_no_alarm_for_a_change_that_a_portal_is_about_to_index(site, settings, monkeypatch):
    site.change("dc", "L1", {"題名": "高雄來信"}, index=False)
    monkeypatch.setattr(audit, "time", SimpleNamespace(sleep=lambda _: site.archive.index.catch_up()))
    status = run(settings, "status")
    assert (status.exit_code, status.output.splitlines()[-1]) == (0, "The index is up to date.")


def test_status_notices_a_document_that_the_index_lost(site, settings):
    site.archive.engine.client.delete(index=settings.index, id=str(site.record("dc", "L0").id), refresh=True)
    assert_reindex_is_due_and_cures(settings, "do not hold the same records")


def test_status_notices_a_lost_index(site, settings):
    site.archive.engine.client.indices.delete(index=site.archive.index.status().name)
    assert_reindex_is_due_and_cures(settings, "There is no index")


def test_status_notices_a_changed_profile(site, settings):
    profile = settings.home / "profiles" / "letters.yaml"
    profile.parent.mkdir(exist_ok=True)
    profile.write_text("extends: dc\nname: {zh: 書信, en: Letters}\n", encoding="utf-8")
    site.add("letters", {"識別碼": "1", "題名": "家書"})
    with profile.open("a", encoding="utf-8") as file:
        file.write("fields:\n  收件人: {en: Addressee, marks: ○▲}\n")
    assert_reindex_is_due_and_cures(settings, "The profile of letters has changed")


@pytest.mark.parametrize("cause", ["variants", "eras", "mapping"])
def test_status_notices_a_changed_table_or_mapping(settings, monkeypatch, tmp_path, cause):
    mapping = tmp_path / "index.json"
    mapping.write_bytes(fingerprints.INDEX_MAPPING.read_bytes() + b"\n")
    changes = {
        "variants": ("variants_fingerprint", lambda: "another"),
        "eras": ("dates_fingerprint", lambda: "another"),
        "mapping": ("INDEX_MAPPING", mapping),
    }
    monkeypatch.setattr(fingerprints, *changes[cause])
    fingerprints.shared_fingerprints.cache_clear()
    try:
        assert_reindex_is_due_and_cures(settings, cause)
    finally:
        fingerprints.shared_fingerprints.cache_clear()


def test_with_the_engine_down_status_still_counts_and_reindex_says_one_line(settings):
    cut_off = replace(settings, elasticsearch_url=f"http://me:hunter2@127.0.0.1:{free_port()}")
    status, reindex = run(cut_off, "status"), run(cut_off, "reindex")
    assert (status.exit_code, reindex.exit_code) == (1, 1)
    assert ["2", "?", "dc"] in [line.split() for line in status.output.splitlines()]
    (line,) = reindex.output.splitlines()
    assert "cannot be reached" in line
    assert "hunter2" not in line + status.output
