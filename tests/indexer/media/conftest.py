import pytest

from indexer.archive import Archive
from indexer.settings import Settings


@pytest.fixture
def archive(tmp_path):
    """With no engine and no OCR."""
    with Archive(Settings(home=tmp_path / "home", ocr=False, file_size_limit=1_000_000)) as opened:
        yield opened
