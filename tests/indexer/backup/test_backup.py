import io
import stat
import zipfile
from dataclasses import replace

import orjson
import psycopg
import pytest
import sqlalchemy as sa

from indexer.access import OPERATOR
from indexer.archive import Archive
from indexer.backup import restore_backup, save_backup
from indexer.catalogue import Database, migrations
from indexer.catalogue.tables import metadata
from indexer.errors import BadInput
from indexer.media.attaching import attach, store_upload
from indexer.settings import Settings
from tests.support.media import picture
from tests.support.processes import run
from tests.support.site import Site, open_site

LETTERS = "extends: dc\nname: {zh: 書信, en: Letters}\n"


def add_user(settings, name):
    added = run(
        settings, "user", "add", name, "--role", "admin", "--password-stdin", input="a long pass phrase"
    )
    assert added.exit_code == 0, added.output


@pytest.fixture(scope="module")
def original(module_site):
    site, settings = module_site, module_site.archive.settings
    (settings.home / "profiles").mkdir(exist_ok=True)
    (settings.home / "profiles" / "letters.yaml").write_text(LETTERS, encoding="utf-8")
    site.archive.synonyms.save("家書 = 家信\n")
    site.add("letters", {"識別碼": "0005600", "題名": "家書", "檔案名稱": "信.jpg"})
    site.add("dc", *({"識別碼": name, "題名": "𠮷田\x0b日記"} for name in ("open", "withheld", "deleted")))
    scan = store_upload(site.archive, io.BytesIO(picture()), "信.jpg")
    with site.archive.catalogue.writing("test") as writer:
        attach(writer, site.record("letters", "0005600"), "信.jpg", scan)
    site.change("dc", "withheld", withheld=True)
    site.change("dc", "deleted", deleted=True)
    add_user(settings, "first")
    return site


@pytest.fixture(scope="module")
def backup(original, tmp_path_factory):
    path = tmp_path_factory.mktemp("backups") / "典藏 1.zip"
    assert run(original.archive.settings, "backup", path).exit_code == 0
    return path


def every_row(archive):
    """But for what ties a catalogue to its index."""
    with archive.database.reading() as connection:
        rows = {name: connection.execute(table.select()).all() for name, table in metadata.tables.items()}
    rows["memos"] = [row for row in rows["memos"] if row.name != "catalogue-id"]
    return {name: sorted(map(repr, found)) for name, found in rows.items() if name != "search_indexes"}


def altered(backup, path, changes):
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(path, "w") as target:
        entries = {name: source.read(name) for name in source.namelist()}
        for name, content in (entries | changes(entries)).items():
            if content is not None:
                target.writestr(name, content)
    return path


def manifest(entries, **changes):
    return {"manifest.json": orjson.dumps(orjson.loads(entries["manifest.json"]) | changes)}


def with_file(name):
    return lambda entries: {"home/synonyms.txt": None, f"home/{name}": b"planted"}


def test_a_backup_restores_into_an_empty_folder_ready_to_search(original, backup, engine_url, tmp_path):
    with open_site(engine_url, tmp_path / "placeholder") as cleaner:
        settings = replace(cleaner.archive.settings, home=tmp_path / "new")
        assert run(settings, "restore", backup).exit_code == 0
        with Archive(settings) as archive:
            assert every_row(archive) == every_row(original.archive)
            assert Site(archive).found({"q": "家信"}) == ["0005600"]
            assert Site(archive).found({"q": "日記"}) == ["open"]
        assert "Originals checked: 1. Problems: 0." in run(settings, "status", "--verify-files").output
        (scan,) = (path for path in (settings.home / "files" / "originals").rglob("*") if path.is_file())
        assert stat.S_IMODE(scan.stat().st_mode) == stat.S_IMODE(backup.stat().st_mode) == 0o600
        scan.write_bytes(b"decayed")
        status = run(settings, "status", "--verify-files")
        assert (status.exit_code, "letters 0005600, 信.jpg" in status.output) == (1, True)


def test_an_archive_moves_to_postgresql_and_back_unchanged(original, backup, postgres_url, tmp_path):
    there = Settings(home=tmp_path / "there", database_url=postgres_url)
    back = Settings(home=tmp_path / "back")
    restore_backup(there, backup)
    save_backup(there, tmp_path / "again.zip")
    restore_backup(back, tmp_path / "again.zip")
    for settings in (there, back):
        with Archive(settings) as archive:
            assert every_row(archive) == every_row(original.archive)
            Site(archive).add("letters", {"識別碼": "2", "題名": "回信"}, index=False)
        add_user(settings, "second")


def test_a_trial_restore_beside_the_live_portal_leaves_its_index_alone(original, backup, tmp_path):
    before = original.archive.index.status()
    result = run(replace(original.archive.settings, home=tmp_path / "trial"), "restore", backup)
    assert (result.exit_code, "belongs to another catalogue" in result.stderr) == (0, True)
    assert original.archive.index.status() == before


def test_a_backup_of_an_earlier_schema_is_upgraded_as_it_is_restored(tmp_path):
    old, new = Settings(home=tmp_path / "old"), Settings(home=tmp_path / "new")
    old.home.mkdir()
    with Database(old.home, migrate=False).writing() as connection:
        migrations.upgrade(connection, "records")
        connection.execute(sa.text("INSERT INTO memos VALUES ('kept', '1')"))
    assert save_backup(old, tmp_path / "old.zip").revision == "records"
    restore_backup(new, tmp_path / "old.zip")
    with Database(new.home, migrate=False).reading() as connection:
        assert migrations.is_current(connection)
        assert connection.execute(sa.text("SELECT name FROM memos")).all() == [("kept",)]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (lambda entries: manifest(entries, format=2), "newer diancang"),
        (lambda entries: manifest(entries, revision="future"), "newer diancang"),
        (lambda entries: {"manifest.json": None}, "not a whole"),
        (lambda entries: {"home/synonyms.txt": None}, "not a whole"),
        (lambda entries: {"tables/revisions.jsonl": b""}, "revisions holds 0"),
        (lambda entries: {"tables/records.jsonl": entries["tables/records.jsonl"] * 2}, "UNIQUE"),
        (with_file("../escaped"), "names the file"),
        (with_file("/tmp/escaped"), "names the file"),
        (with_file("engine/address"), "names the file"),
    ],
)
def test_a_damaged_or_newer_backup_restores_nothing(backup, tmp_path, changes, cause):
    damaged = altered(backup, tmp_path / "damaged.zip", changes)
    with pytest.raises(BadInput, match=cause):
        restore_backup(Settings(home=tmp_path / "new"), damaged)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["damaged.zip", "new"]


def test_a_cut_off_backup_is_refused(backup, tmp_path):
    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-100])
    with pytest.raises(BadInput, match="not a whole"):
        restore_backup(Settings(home=tmp_path / "new"), tmp_path / "cut.zip")


def test_restoring_never_overwrites_a_folder_or_a_database(original, backup, postgres_url, tmp_path):
    with pytest.raises(BadInput, match=r"data folder .* is not empty"):
        restore_backup(original.archive.settings, backup)
    assert original.archive.catalogue.counts(OPERATOR)["letters"] == 1
    with psycopg.connect(postgres_url) as connection:
        connection.execute("CREATE TABLE theirs (number int)")
    with pytest.raises(BadInput, match="database is not empty"):
        restore_backup(Settings(home=tmp_path / "new", database_url=postgres_url), backup)


def test_a_backup_that_would_mislead_or_destroy_is_refused(original, backup, tmp_path):
    settings = original.archive.settings
    for wrong_settings, target, cause in [
        (settings, backup, "already exists"),
        (settings, settings.home / "backup.zip", "outside the data folder"),
        (settings, tmp_path / "no" / "backup.zip", "does not exist"),
        (replace(settings, home=tmp_path / "mistyped"), tmp_path / "backup.zip", "no catalogue"),
    ]:
        with pytest.raises(BadInput, match=cause):
            save_backup(wrong_settings, target)
    assert list(tmp_path.iterdir()) == []
