import pytest

from indexer.whole_files import written_whole


def test_a_failure_leaves_the_earlier_file_and_nothing_else(tmp_path):
    (target := tmp_path / "export").write_bytes(b"earlier")
    with pytest.raises(KeyboardInterrupt), written_whole(target) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [(path, path.read_bytes()) for path in tmp_path.iterdir()] == [(target, b"earlier")]


def test_two_writers_do_not_mix_and_a_private_file_is_so_throughout(tmp_path):
    target = tmp_path / "export"
    with written_whole(target, private=True) as slow:
        slow.write(b"slow")
        assert [path.stat().st_mode & 0o777 for path in tmp_path.iterdir()] == [0o600]
        with written_whole(target) as quick:
            quick.write(b"the quick one")
        assert target.read_bytes() == b"the quick one"
    assert target.read_bytes() == b"slow"
