"""The account that the engine runs under, for it refuses to run as root."""

import os
import pwd
import stat
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from indexer.errors import BadInput
from indexer.messages import Message

_UNPRIVILEGED = "nobody"


@dataclass(frozen=True, slots=True)
class Account:
    user: int
    group: int

    @classmethod
    def for_servers(cls) -> "Account":
        if os.geteuid() != 0:
            return cls(os.geteuid(), os.getegid())
        try:
            entry = pwd.getpwnam(_UNPRIVILEGED)
        except KeyError:
            raise BadInput(
                Message("Elasticsearch cannot run as root, and this machine has no user named nobody.")
            ) from None
        return cls(entry.pw_uid, entry.pw_gid)

    @property
    def is_borrowed(self) -> bool:
        return self.user != os.geteuid()

    def process_options(self) -> dict[str, Any]:
        """The arguments that make `subprocess` run a program under this account."""
        return {"user": self.user, "group": self.group, "extra_groups": []} if self.is_borrowed else {}

    def can_enter(self, folder: Path) -> bool:
        if not self.is_borrowed:
            return True
        folder = folder.resolve()
        return all(self._may_search(step.stat()) for step in (folder, *folder.parents))

    def require_entry(self, folder: Path) -> None:
        if not self.can_enter(folder):
            raise BadInput(
                Message(
                    "Elasticsearch cannot run as root, and the user nobody may not enter %(folder)s. "
                    "Move it to an open place such as /opt, or run as an ordinary user.",
                    folder=folder,
                )
            )

    def take(self, path: Path) -> None:
        if self.is_borrowed:
            os.chown(path, self.user, self.group, follow_symlinks=False)

    def _may_search(self, facts: os.stat_result) -> bool:
        if facts.st_uid == self.user:
            return bool(facts.st_mode & stat.S_IXUSR)
        return bool(facts.st_mode & (stat.S_IXGRP if facts.st_gid == self.group else stat.S_IXOTH))
