"""Runs the Flask application on gunicorn, with one log line for each request."""

import gc
import logging
import re
import socket
import sys
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from string import punctuation
from typing import Any
from urllib.parse import quote

from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger
from gunicorn.http import RequestParser
from gunicorn.util import close_graceful
from gunicorn.workers.gthread import TConn, ThreadWorker

from indexer.archive import Archive
from indexer.errors import DiancangError
from indexer.settings import Settings
from portal.app import create_app
from portal.server.incoming import BoundedRequest
from portal.server.proxy import behind_proxy

_log = logging.getLogger("portal.requests")

#: How long running requests may take to finish when the server is told to stop.
GRACE_SECONDS = 5
_ALLOCATIONS_PER_COLLECTION = 20_000
_TOKEN = re.compile(r"[0-9a-f]{32,}")


class _RequestLog(Logger):
    def access(self, resp: Any, req: Any, environ: Mapping[str, Any], request_time: timedelta) -> None:
        # No query and no header: they hold tokens, and what a reader looks for is their own affair.
        _log.info(
            "%s %s %s %s %s %dms",
            datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
            _printable(environ.get("REMOTE_ADDR")),
            _printable(req.method),
            _printable(_TOKEN.sub("...", req.path)),
            str(resp.status)[:3],
            request_time / timedelta(milliseconds=1),
        )

    def exception(self, msg: object, *args: Any, **kwargs: Any) -> None:
        error = sys.exception()
        if isinstance(error, DiancangError | TimeoutError):
            _log.warning("An answer was broken off: %s", error)
        else:
            # Without gunicorn's arguments, which quote the query.
            super().exception(str(msg).partition(" %")[0])


def _printable(text: str | None) -> str:
    return quote((text or "-")[:500], safe=punctuation, encoding="latin-1", errors="replace")


class _Threads(ThreadWorker):
    def handle(self, conn: TConn) -> Any:
        """Gunicorn waits for a client's goodbye in the worker's main loop, and takes no request meanwhile."""
        is_kept = super().handle(conn)
        if not is_kept:
            with suppress(OSError):
                close_graceful(conn.sock.dup())
                conn.sock.shutdown(socket.SHUT_RD)
        return is_kept


class _Gunicorn(BaseApplication):
    def __init__(self, settings: Settings, listener: socket.socket) -> None:
        self._settings = settings
        self._descriptor = listener.detach()
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{self._descriptor}",
            "workers": self._settings.workers,
            # Threads, so that a slow download or a long import keeps nobody else waiting.
            "worker_class": _Threads,
            "threads": 8,
            "timeout": 120,
            "graceful_timeout": GRACE_SECONDS,
            # The C parser is no quicker, and would pass by BoundedRequest's reading of the request line.
            "http_parser": "python",
            "forwarded_allow_ips": "",
            "control_socket_disable": True,
            "logger_class": _RequestLog,
            "loglevel": "error",
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        app = behind_proxy(create_app(Archive(self._settings)), self._settings)
        # Else the collector walks all that was loaded, in the middle of some reader's request.
        gc.freeze()
        gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
        return app


def serve_requests(settings: Settings, listener: socket.socket) -> None:
    RequestParser.mesg_class = BoundedRequest
    _Gunicorn(settings, listener).run()
