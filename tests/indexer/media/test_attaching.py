import hashlib
import io
import os

import pytest

from indexer.access import OPERATOR
from indexer.errors import BadInput
from indexer.media.attaching import attach_folder, store_upload
from indexer.media.attention import verify_originals
from indexer.media.faults import Fault, FileFault
from indexer.media.folder import SourceFolder
from indexer.media.queue import convert_waiting
from indexer.media.store import FileStore
from indexer.media.tables import State
from tests.support.media import add_record, held, picture


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "scans").mkdir()
    return tmp_path / "scans"


def fill(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def take(archive, folder):
    return attach_folder(archive, archive.profile("dc"), ["1"], SourceFolder(folder))


def fault_of(folder, name):
    with pytest.raises(FileFault) as raised:
        SourceFolder(folder).find(name)
    return raised.value.fault


@pytest.mark.parametrize(
    ("name", "on_disk"),
    [
        ("a.jpg", "box 1/deep/a.jpg"),
        ("a.jpg", "A.JPG"),
        ("a.tif", "a.tiff"),
        ("box\\a.jpg", "box/a.jpg"),
        ("Tâi.jpg", "Ta\u0302i.jpg"),
    ],
)
def test_a_name_is_found_at_any_depth_in_any_case_or_spelling(folder, name, on_disk):
    fill(folder, {on_disk: b"x"})
    assert SourceFolder(folder).find(name).samefile(folder / on_disk)


def test_of_two_different_files_with_one_name_none_is_guessed(folder):
    fill(folder, {"one/a.jpg": b"1", "two/a.jpg": b"2", "one/b.jpg": b"same", "two/b.jpg": b"same"})
    assert fault_of(folder, "a.jpg") is Fault.AMBIGUOUS
    assert SourceFolder(folder).find("two/a.jpg").read_bytes() == b"2"
    assert SourceFolder(folder).find("b.jpg").read_bytes() == b"same"


def test_no_name_or_link_leads_out_of_the_folder(folder, tmp_path):
    fill(tmp_path, {"closed.jpg": b"closed", "elsewhere/other.jpg": b"closed", "scans/real.jpg": b"open"})
    (folder / "link.jpg").symlink_to(tmp_path / "closed.jpg")
    (folder / "door").symlink_to(tmp_path / "elsewhere")
    (folder / "inside.jpg").symlink_to("real.jpg")
    (folder / "loop.jpg").symlink_to("loop.jpg")
    os.mkfifo(folder / "pipe.jpg")
    for name in (
        "../closed.jpg",
        "..\\closed.jpg",
        str(tmp_path / "closed.jpg"),
        "C:\\closed.jpg",
        "link.jpg",
    ):
        assert fault_of(folder, name) is Fault.OUTSIDE
    for name in ("door/other.jpg", "other.jpg", "loop.jpg", "pipe.jpg", ".", "a\0.jpg"):
        assert fault_of(folder, name) is Fault.MISSING
    assert SourceFolder(folder).find("inside.jpg").read_bytes() == b"open"


def test_an_original_is_kept_unchanged_and_described_by_its_content(archive, folder):
    content = picture(kind="PNG")
    fill(folder, {"a.jpg": content})
    add_record(archive, "1", ["a.jpg (信封)"])
    assert take(archive, folder).attached == 1
    file = held(archive, "1")["a.jpg"]
    assert (file.media_type, file.size, file.caption) == ("image/png", len(content), "信封")
    assert file.checksum == hashlib.sha256(content).hexdigest()
    assert FileStore(archive.settings.home).original(file.checksum).read_bytes() == content


def test_attaching_again_changes_nothing_and_a_new_scan_replaces_the_old(archive, folder):
    fill(folder, {"a.jpg": picture(), "b.jpg": picture(colour="red")})
    add_record(archive, "1", ["a.jpg", "b.jpg"])
    take(archive, folder)
    before, old = archive.catalogue.get(OPERATOR, "dc", "1").change, held(archive, "1")
    assert take(archive, folder).unchanged == 2
    assert archive.catalogue.get(OPERATOR, "dc", "1").change == before
    (folder / "b.jpg").unlink()
    fill(folder, {"a.jpg": picture(colour="blue")})
    report = take(archive, folder)
    assert (report.replaced, report.problems, held(archive, "1")["b.jpg"]) == (1, [], old["b.jpg"])
    assert FileStore(archive.settings.home).is_intact(old["a.jpg"].checksum)


def test_missing_damaged_and_oversized_files_each_get_their_fault(archive, folder):
    faults = {"gone.jpg": Fault.MISSING, "big.tif": Fault.OVERSIZED, "empty.pdf": Fault.EMPTY}
    faults |= {"text.jpg": Fault.DAMAGED, "cut.jpg": Fault.DAMAGED}
    fill(
        folder,
        {"big.tif": b"x" * 1_000_001, "empty.pdf": b"", "text.jpg": b"<html>", "cut.jpg": picture()[:300]},
    )
    fill(folder, {"good.jpg": picture(), "notes.txt": b"notes"})
    add_record(archive, "1", [*faults, "good.jpg", "notes.txt"])
    assert [problem.name for problem in take(archive, folder).problems] == list(faults)[:4]
    convert_waiting(archive)
    assert {name: file.fault for name, file in held(archive, "1").items() if file.fault} == faults


@pytest.mark.parametrize(
    ("content", "said"), [(b"", "is empty"), (b"x" * 1_000_001, "larger")], ids=["empty", "large"]
)
def test_a_refused_upload_says_why_and_leaves_nothing_behind(archive, content, said):
    with pytest.raises(BadInput, match=f"a.jpg was not attached.*{said}"):
        store_upload(archive, io.BytesIO(content), "a.jpg")
    assert not [path for path in (archive.settings.home / "files").rglob("*") if path.is_file()]


def test_a_decayed_original_is_found_and_attaching_it_again_mends_it(archive, folder):
    fill(folder, {"a.jpg": picture(), "b.jpg": picture(colour="red"), "c.jpg": picture(colour="blue")})
    add_record(archive, "1", ["a.jpg", "b.jpg", "c.jpg"])
    take(archive, folder)
    a, b, _ = (
        FileStore(archive.settings.home).original(file.checksum) for file in held(archive, "1").values()
    )
    a.chmod(0o600)
    a.write_bytes(picture() + b"\0")
    b.unlink()
    convert_waiting(archive)
    found = verify_originals(archive)
    assert (found.checked, sorted(problem.name for problem in found.problems)) == (3, ["a.jpg", "b.jpg"])
    assert [file.has_original for file in held(archive, "1").values()] == [False, False, True]
    take(archive, folder)
    convert_waiting(archive)
    assert verify_originals(archive).problems == []
    assert {(file.state, file.fault) for file in held(archive, "1").values()} == {(State.READY, None)}
