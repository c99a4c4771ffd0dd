"""A command's lease on the local node: joining starts it if need be, and the last to leave stops it."""

import logging
import re
import secrets
import socket
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO
from urllib.parse import urlsplit

from elastic_transport import TransportError
from elasticsearch import ApiError

from indexer.engine.client import connect
from indexer.engine.local.account import Account
from indexer.engine.local.configuration import USER, configure, free_port
from indexer.engine.local.distribution import find_distribution
from indexer.engine.local.keeper import start_keeper
from indexer.engine.local.locks import is_free, lock, try_lock
from indexer.engine.local.places import Control, make_folder, node_folder, write_private
from indexer.engine.local.process import end_strays
from indexer.errors import Unavailable
from indexer.messages import Message
from indexer.settings import Settings

_log = logging.getLogger(__name__)

_START_SECONDS = 600
_STOP_SECONDS = 30


class LocalNode:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._control = Control(settings.home.resolve() / "engine")
        self._lease: BinaryIO | None = None

    @property
    def url(self) -> str:
        """With name and password. Empty until a node has been started for this data folder."""
        try:
            return self._control.address.read_text()
        except FileNotFoundError:
            return ""

    def join(self) -> str:
        """Returns the node's address once it answers. The lease ends with `leave`, or with this object."""
        if self._lease is None:
            self._settings.home.mkdir(0o700, parents=True, exist_ok=True)
            make_folder(self._control.folder, 0o711)
            self._lease = lock(self._control.leases, shared=True)
            try:
                self._wait_until_ready()
            except BaseException:
                self.leave()
                raise
        return self.url

    def revive(self) -> bool:
        """Starts the node unless a keeper has it, and says whether it did. Does not wait for an answer."""
        keeper_lock = try_lock(self._control.keeper) if self._lease else None
        if keeper_lock is None:
            return False
        with keeper_lock:
            self._start(keeper_lock)
        return True

    def leave(self) -> None:
        """Waits for the node to stop if nobody else uses it, so that a command leaves nothing behind."""
        if self._lease is None:
            return
        self._lease.close()
        self._lease = None
        deadline = time.monotonic() + _STOP_SECONDS
        with suppress(FileNotFoundError):
            while self._is_kept() and not self._is_leased() and time.monotonic() < deadline:
                time.sleep(0.05)

    def _is_kept(self) -> bool:
        return not is_free(self._control.keeper)

    def _is_leased(self) -> bool:
        # A keeper that is stopping holds the same file, but alone.
        return not is_free(self._control.leases) and is_free(self._control.leases, shared=True)

    def _start(self, keeper_lock: BinaryIO) -> None:
        distribution = find_distribution(self._settings)
        _log.info("Starting the local Elasticsearch.")
        folder = node_folder(self._control, Account.for_servers())
        end_strays(folder)
        # The same address as before, where possible, so that running commands carry on.
        before = urlsplit(self.url)
        password, port = before.password or secrets.token_hex(24), free_port(before.port or 0)
        launch = configure(
            folder,
            distribution,
            password=password,
            heap=self._settings.elasticsearch_heap,
            options={"discovery.type": "single-node", "http.port": port, "transport.port": 0},
        )
        write_private(self._control.address, f"http://{USER}:{password}@127.0.0.1:{port}")
        start_keeper(self._control, launch, keeper_lock)

    def _wait_until_ready(self) -> None:
        deadline = time.monotonic() + _START_SECONDS
        started = self.revive()
        while not self._answers():
            if time.monotonic() > deadline or (started and not self._is_kept()):
                raise Unavailable(
                    Message(
                        "The local Elasticsearch did not start: %(cause)s See %(log)s.",
                        cause=_cause_in(self._control.log),
                        log=self._control.log,
                    )
                )
            time.sleep(0.2)
            started = started or self.revive()

    def _answers(self) -> bool:
        url = self.url
        if not url:
            return False
        try:
            # Knocking is cheap; making a client five times a second would slow the start.
            socket.create_connection(("127.0.0.1", urlsplit(url).port), timeout=5).close()
            with connect(url, self._settings) as client:
                # An index that stays red (408) is let through, or `reindex` could never repair it.
                patient = client.options(request_timeout=40, max_retries=0, ignore_status=408)
                patient.cluster.health(wait_for_status="yellow", timeout="30s")
        except (OSError, TransportError, ApiError):
            return False
        return True


def _cause_in(log: Path) -> str:
    text = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
    causes = re.findall(r"^(?:Caused by: |[\w.]+(?:Exception|Error): |ERROR: )(.+)", text, re.MULTILINE)
    lines = causes or text.strip().splitlines()[-1:] or ["no output"]
    return str(lines[0])[:300].rstrip(".") + "."
