"""Unpacks a distribution so that every user can run it, and nothing lands outside its folder."""

import shutil
import tarfile
import zipfile
from pathlib import Path
from typing import IO

from indexer.errors import Unavailable
from indexer.messages import Message


def unpack(archive: Path, folder: Path) -> None:
    folder = folder.resolve()
    if archive.suffix == ".zip":
        _unzip(archive, folder)
    else:
        _untar(archive, folder)
    for path in folder.rglob("*"):
        if path.is_dir() and not path.is_symlink():
            path.chmod(0o755)


def _unzip(archive: Path, folder: Path) -> None:
    with zipfile.ZipFile(archive) as opened:
        for member in opened.infolist():
            target = _place(folder, member.filename)
            if member.is_dir():
                target.mkdir(exist_ok=True)
            else:
                _write(opened.open(member), target, mode=member.external_attr >> 16)


def _untar(archive: Path, folder: Path) -> None:
    with tarfile.open(archive) as opened:
        for member in opened:
            target = _place(folder, member.name)
            if member.isdir():
                target.mkdir(exist_ok=True)
            elif member.issym():
                _place(folder, str(target.parent / member.linkname))
                target.symlink_to(member.linkname)
            elif content := opened.extractfile(member):
                _write(content, target, mode=member.mode)


def _place(folder: Path, name: str) -> Path:
    target = (folder / name).resolve()
    if not target.is_relative_to(folder):
        raise Unavailable(Message("The download holds %(name)s, which lies outside its folder.", name=name))
    target.parent.mkdir(parents=True, exist_ok=True)
    return target


def _write(content: IO[bytes], target: Path, mode: int) -> None:
    with content, target.open("wb") as output:
        shutil.copyfileobj(content, output)
    target.chmod(0o755 if mode & 0o100 else 0o644)
