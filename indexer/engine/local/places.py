"""Where the local node of a data folder keeps its files."""

import hashlib
import os
import secrets
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from indexer.engine.local.account import Account
from indexer.whole_files import written_whole

#: For root, whose own folders the engine's account may not enter.
SYSTEM_STATE = Path("/var/lib/diancang-engines")


@dataclass(frozen=True, slots=True)
class Control:
    """The files through which commands share one node. They are always inside the data folder."""

    folder: Path

    @property
    def leases(self) -> Path:
        """Every command that uses the node holds a shared lock on this."""
        return self.folder / "leases.lock"

    @property
    def keeper(self) -> Path:
        """Locked for as long as a keeper watches over a node."""
        return self.folder / "keeper.lock"

    @property
    def address(self) -> Path:
        return self.folder / "address"

    @property
    def log(self) -> Path:
        return self.folder / "engine.log"


def make_folder(folder: Path, mode: int) -> None:
    """Sets the mode whatever the umask, but only on a folder that this call makes."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with suppress(FileExistsError):
        folder.mkdir(mode)
        folder.chmod(mode)


def write_private(path: Path, text: str) -> None:
    with written_whole(path, private=True) as file:
        file.write(text.encode())


def node_folder(control: Control, account: Account) -> Path:
    """The folder for the node's configuration and data. Call it with the keeper's lock held."""
    if account.can_enter(control.folder):
        folder = control.folder / "node"
        make_folder(folder, 0o711)
        return folder
    # The random mark stops a data folder that was deleted and made again from inheriting the old index.
    if not (control.folder / "mark").exists():
        write_private(control.folder / "mark", secrets.token_hex(16))
    make_folder(SYSTEM_STATE, 0o711)
    _remove_abandoned()
    folder = _system_folder(control.folder)
    make_folder(folder, 0o711)
    if not (folder / "owner").is_symlink():
        (folder / "owner").symlink_to(control.folder)
    return folder


def _system_folder(owner: Path) -> Path:
    name = hashlib.sha256(os.fsencode(owner) + (owner / "mark").read_bytes()).hexdigest()
    return SYSTEM_STATE / name[:20]


def _remove_abandoned() -> None:
    """An index holds closed records, so it must not outlive its data folder for long."""
    for link in SYSTEM_STATE.glob("*/"):
        with suppress(OSError):
            owner = (link / "owner").readlink()
            if not (owner / "mark").exists() or _system_folder(owner) != link:
                shutil.rmtree(link)
