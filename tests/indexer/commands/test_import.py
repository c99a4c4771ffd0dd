import pytest
from click.testing import CliRunner
from PIL import Image

from portal.commands.main import main
from tests.support.processes import variables_of
from tests.support.relay import Relay
from tests.support.shared import shared_file


@pytest.fixture
def diancang(site):
    def run(*arguments, **variables):
        env = variables_of(site.archive.settings) | variables
        return CliRunner().invoke(main, list(map(str, arguments)), env=env, catch_exceptions=False)

    return run


@pytest.fixture
def save(tmp_path):
    def write(text):
        (tmp_path / "list.csv").write_text(text, encoding="utf-8")
        return tmp_path / "list.csv"

    return write


def test_when_import_exits_0_the_records_are_searchable(site, diancang, save):
    path = save("ref,name,shelf\na,戒嚴令,3F\nb,,2F\n")
    choices = ["--column", "ref=識別碼", "--column", "name=題名", "--only-columns"]
    result = diancang("import", path, "--collection", "dc", *choices, "--skip-invalid")
    assert result.exit_code == 0
    assert "skipped: list.csv, row 3, record b, column 題名" in result.stderr
    assert "1 added" in result.stdout
    assert site.found({"q": "戒嚴"}) == ["a"]


def test_a_refusal_and_a_dry_run_build_no_index(site, diancang, save):
    refused = diancang("import", save("識別碼,題名\na,\n"), "--collection", "dc")
    assert refused.exit_code == 1
    assert "Nothing was imported" in refused.stderr
    site.add("dc", {"識別碼": "a", "題名": "甲"}, index=False)
    dry = diancang("import", save("識別碼,題名\na,乙\x1b[0m\nb,丙\n"), "--collection", "dc", "--dry-run")
    assert dry.exit_code == 0
    assert "add: b 丙" in dry.stdout
    assert "題名: “甲” → “乙\\x1b[0m”" in dry.stdout
    assert site.archive.index.state() is None


def test_with_the_engine_down_the_records_are_saved_and_found_later(site, diancang, save, engine_url):
    arguments = "import", save("識別碼,題名\na,戒嚴令\n"), "--collection", "dc"
    with Relay(engine_url) as relay:
        relay.cut()
        result = diancang(*arguments, DIANCANG_ELASTICSEARCH_URL=relay.url)
    assert result.exit_code == 1
    assert "The records are saved" in result.stderr
    assert "1 unchanged" in diancang(*arguments).stdout
    assert site.found({"q": "戒嚴"}) == ["a"]


def test_files_are_attached_to_unchanged_records_too_and_missing_ones_are_named(diancang, save, tmp_path):
    arguments = "import", save("識別碼,題名,檔案名稱\na,甲,a.png\nb,乙,b.png\n"), "--collection", "dc"
    (tmp_path / "scans").mkdir()
    Image.new("L", (20, 20)).save(tmp_path / "scans" / "a.png")
    diancang(*arguments)
    assert "record b, file b.png" in diancang(*arguments, "--files", tmp_path / "scans", "--dry-run").stderr
    result = diancang(*arguments, "--files", tmp_path / "scans", DIANCANG_OCR="off")
    assert result.exit_code == 0
    assert "1 attached" in result.stdout
    assert "record b, file b.png" in result.stderr


def test_an_export_by_command_imports_again(site, diancang, tmp_path):
    site.add("dc", {"識別碼": "a", "題名": "=甲"}, index=False)
    out = tmp_path / "new" / "all.xlsx"
    assert diancang("export", "--collection", "dc", "--format", "xlsx", "--out", out).exit_code == 0
    assert "0 changed, 1 unchanged" in diancang("import", out, "--collection", "dc", "--dry-run").stdout
    assert diancang("export", "--collection", "dc", "--format", "csv", "--out", tmp_path).exit_code == 1


def test_the_corpus_is_taken_but_for_the_record_with_no_title(diancang):
    paths = [shared_file(f"corpus/{name}.csv") for name in ("memory-bank", "palace-museum")]
    result = diancang("import", *paths, "--collection", "dc", "--skip-invalid", "--dry-run")
    assert result.exit_code == 0
    assert "14,806 added, 0 changed, 0 unchanged, 1 invalid" in result.stdout
