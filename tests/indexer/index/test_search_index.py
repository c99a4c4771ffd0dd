import pytest

from indexer.access import VISITOR
from indexer.archive import Archive
from indexer.errors import BadInput, Unavailable
from indexer.index import search_index
from indexer.index.document import years_key
from indexer.settings import Settings
from tests.support.processes import eventually
from tests.support.site import Site


def records(*identifiers):
    return [{"識別碼": identifier, "題名": "甲"} for identifier in identifiers]


def indexes(site):
    return list(site.archive.engine.client.indices.get_alias(index=f"{site.archive.index.alias}*"))


def test_a_rebuild_swaps_the_alias_and_leaves_one_index(site):
    site.add("dc", *records("1", "2"))
    [old] = indexes(site)
    status = site.archive.index.rebuild()
    assert indexes(site) == [status.name] != [old]
    assert (status.in_catalogue, status.in_index, status.waiting) == (2, 2, 0)
    assert site.found("q=甲") == ["1", "2"]


def test_a_large_load_and_a_rebuild_leave_one_segment_and_a_small_load_is_not_merged(site, monkeypatch):
    def segments():
        return len(site.archive.engine.client.cat.segments(index=site.archive.index.alias, format="json"))

    monkeypatch.setattr(search_index, "LARGE_LOAD", 3)
    site.add("dc", *records("1"))
    site.add("dc", *records("2"))
    assert segments() == 2
    site.add("dc", *records("3", "4", "5"))
    eventually(lambda: segments() == 1)
    site.archive.index.rebuild()
    assert (segments(), len(site.found())) == (1, 5)


def test_a_new_index_that_lacks_records_never_serves(site, monkeypatch):
    site.add("dc", *records("1", "2"))
    serving = site.archive.index.state().name
    fill = search_index.fill

    def lossy_fill(engine, target, *arguments):
        state = fill(engine, target, *arguments)
        engine.client.options(ignore_status=404).delete(index=target, id="1", refresh=True)
        return state

    monkeypatch.setattr(search_index, "fill", lossy_fill)
    with pytest.raises(Unavailable, match="holds 1 records in place of 2"):
        site.archive.index.rebuild()
    assert site.archive.index.status().name == serving
    assert site.found() == ["1", "2"]


def test_a_lost_index_is_never_taken_for_an_empty_one_and_is_built_again(site):
    site.add("dc", *records("1"))
    site.archive.engine.client.indices.delete(index=indexes(site)[0])
    with pytest.raises(Unavailable):
        site.found()
    site.add("dc", *records("2"))
    assert site.found() == ["1", "2"]


def test_another_catalogues_index_is_left_alone_unless_a_reindex_takes_it(site, engine_url, tmp_path):
    site.add("dc", *records("1"))
    with Archive(Settings(tmp_path / "other", engine_url, index=site.archive.index.alias)) as archive:
        other = Site(archive)
        with pytest.raises(BadInput, match="belongs to another catalogue"):
            other.add("dc", *records("9"))
        assert site.found() == ["1"]
        archive.index.rebuild()
        assert other.found() == ["9"]


def test_an_index_that_we_did_not_make_is_never_replaced(site):
    site.archive.engine.client.indices.create(index=site.archive.index.alias)
    with pytest.raises(BadInput, match="did not make"):
        site.archive.index.rebuild()
    assert indexes(site) == [site.archive.index.alias]


def test_a_stricter_profile_holds_at_once_and_a_removed_one_hides_its_records(site):
    path = site.archive.settings.home / "profiles" / "letters.yaml"
    path.parent.mkdir(exist_ok=True)
    path.write_text("extends: dc\nname: 書信\n", encoding="utf-8")
    site.add(
        "letters",
        {"識別碼": "1", "題名": "甲", "管理權": "公開"},
        {"識別碼": "2", "題名": "甲", "管理權": "家屬"},
    )
    assert (site.found("q=甲"), site.archive.index.reasons_to_reindex()) == (["1", "2"], [])

    path.write_text("extends: dc\nname: 書信\naccess:\n  field: 管理權\n  public: 公開\n", encoding="utf-8")
    assert site.search("q=甲").results().total == 1
    assert site.archive.catalogue.find(VISITOR, "letters", "2") is None
    assert "letters" in str(site.archive.index.reasons_to_reindex()[0])

    path.rename(path.with_suffix(".away"))
    assert site.search("q=甲").results().total == 0
    path.with_suffix(".away").rename(path)
    assert site.found("q=甲") == ["1"]


def test_a_records_years_are_merged_into_one_key():
    assert years_key([(1990, 1990), (1985, 1987), (1988, 1988), (1986, 1986)]) == "1985:1988,1990:1990"
