"""Reads the tables of the installed OpenCC package."""

import subprocess
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from indexer.errors import Unavailable
from indexer.messages import Message

#: The tables that respell. Those that put one word for another (軟件 and 軟體, 援護 and 掩護) are left out.
_SPELLING_TABLES = (
    "STCharacters",
    "STPhrases",
    "TSCharacters",
    "TSCharactersExt",
    "TSPhrases",
    "TWVariants",
    "TWVariantsPhrases",
    "TWVariantsRev",
    "TWVariantsRevPhrases",
    "HKVariants",
    "HKVariantsPhrases",
    "HKVariantsRev",
    "HKVariantsRevPhrases",
    "JPShinjitaiCharacters",
    "JPShinjitaiCharactersRev",
)


def table_files() -> list[Path]:
    files = [_package() / "share" / "opencc" / f"{name}.ocd2" for name in _SPELLING_TABLES]
    for file in files:
        if not file.is_file():
            raise _unreadable(file)
    return files


def respellings() -> Iterator[tuple[str, str]]:
    """Each character or word of the tables, with each spelling that it is converted to."""
    with tempfile.TemporaryDirectory() as folder:
        for file in table_files():
            for line in _as_text(file, Path(folder) / file.stem).splitlines():
                source, _, targets = line.partition("\t")
                yield from ((source, target) for target in targets.split())


def _as_text(table: Path, scratch: Path) -> str:
    program = _package() / "bin" / "opencc_dict"
    try:
        subprocess.run(
            [program, "-f", "ocd2", "-t", "text", "-i", table, "-o", scratch], check=True, capture_output=True
        )
        text = scratch.read_text(encoding="utf-8")
    except (OSError, subprocess.CalledProcessError) as error:
        raise _unreadable(f"{table}: {error}") from error
    if not text:
        raise _unreadable(table)
    return text


def _package() -> Path:
    spec = find_spec("opencc")
    if not spec or not spec.origin:
        raise _unreadable("opencc")
    return Path(spec.origin).parent / "clib"


def _unreadable(what: object) -> Unavailable:
    return Unavailable(
        Message(
            "OpenCC's character tables cannot be read (%(what)s). Install the opencc package again.",
            what=str(what),
        )
    )
