"""Writes a node's configuration, and says how to launch it."""

import json
import os
import shutil
import socket
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import bcrypt

from indexer.engine.local.account import Account
from indexer.engine.local.distribution import Distribution
from indexer.engine.local.places import make_folder

USER = "diancang"


@dataclass(frozen=True, slots=True)
class Launch:
    program: str
    folder: str
    environment: dict[str, str]


def free_port(preferred: int = 0) -> int:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", preferred))
        except OSError:
            probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def configure(
    folder: Path, distribution: Distribution, *, password: str, heap: str, options: Mapping[str, object]
) -> Launch:
    """Prepares `folder` for one node on loopback. `options` go into its elasticsearch.yml."""
    account = Account.for_servers()
    for needed in (distribution.folder, distribution.java or distribution.folder):
        account.require_entry(needed)
    # Made anew and handed over last, so that root never writes where another account could plant a link.
    for name in ("config", "tmp"):
        shutil.rmtree(folder / name, ignore_errors=True)
    own = [folder / name for name in ("config", "data", "logs", "tmp")]
    for path in own:
        make_folder(path, 0o700)
    files = {
        "elasticsearch.yml": _yaml(_base_options(folder, distribution) | dict(options)),
        "jvm.options": _jvm_options(heap),
        "log4j2.properties": distribution.logging.read_text(encoding="utf-8"),
        "users": f"{USER}:{bcrypt.hashpw(password.encode(), bcrypt.gensalt(10, b'2a')).decode()}\n",
        "users_roles": f"superuser:{USER}\n",
    }
    for name, text in files.items():
        (folder / "config" / name).write_text(text, encoding="utf-8")
        account.take(folder / "config" / name)
    for path in own:
        account.take(path)
    return Launch(str(distribution.program), str(folder / "logs"), _environment(folder, distribution))


def _base_options(folder: Path, distribution: Distribution) -> dict[str, object]:
    options: dict[str, object] = {
        "cluster.name": "diancang",
        "network.host": "127.0.0.1",
        # As a list, for a plain value would be split at any comma in the path.
        "path.data": [str(folder / "data")],
        "path.logs": str(folder / "logs"),
        # Otherwise a laptop with a nearly full disk gets a read-only index.
        "cluster.routing.allocation.disk.threshold_enabled": False,
        "xpack.security.enabled": True,
        "xpack.security.autoconfiguration.enabled": False,
        "xpack.ml.enabled": False,
    }
    if (distribution.folder / "modules" / "ingest-geoip").is_dir():
        options["ingest.geoip.downloader.enabled"] = False
    return options


def _yaml(options: Mapping[str, object]) -> str:
    return "".join(f"{name}: {json.dumps(value, ensure_ascii=False)}\n" for name, value in options.items())


def _jvm_options(heap: str) -> str:
    lines = [
        f"-Xms{heap}",
        f"-Xmx{heap}",
        "-XX:+UseG1GC",
        "-XX:+ExitOnOutOfMemoryError",
        "-Djava.io.tmpdir=${ES_TMPDIR}",
    ]
    return "\n".join(lines) + "\n"


def _environment(folder: Path, distribution: Distribution) -> dict[str, str]:
    """Only what the engine needs: ours may hold the database's password."""
    environment = {
        "PATH": os.pathsep.join((os.defpath, os.environ.get("PATH", ""))),
        # Java reads file names in the locale's encoding, and a data folder's name may well be Chinese.
        "LC_ALL": "C.UTF-8",
        "ES_PATH_CONF": str(folder / "config"),
        "ES_TMPDIR": str(folder / "tmp"),
        "ES_JAVA_OPTS": os.environ.get("ES_JAVA_OPTS", ""),
    }
    if distribution.java:
        environment["ES_JAVA_HOME"] = str(distribution.java)
    return environment
