"""An HTTP proxy on loopback before the real engine, which can refuse, delay or cut any call."""

import http.client
import json
import math
import re
import socket
import threading
from collections.abc import Callable
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from tests.support.site import open_site

#: The calls that search: alone, or several in one request.
SEARCHES = "/_m?search"
_PER_CONNECTION = {"connection", "content-length", "transfer-encoding", "host"}


@dataclass
class Fault:
    #: A pattern for "METHOD /path?query", and a condition on the body.
    call: str = ""
    when: Callable[[bytes], bool] = lambda body: True
    #: So many matching calls pass first, and then so many are hit.
    after: int = 0
    times: float = math.inf

    #: In seconds. A delay ends when the fault is taken away.
    delay: float = 0
    #: With the engine's ``(type, reason)``, or else with a page as a proxy would send it.
    status: int | None = None
    error: tuple[str, str] | None = None
    answer: dict | None = None
    cut: bool = False
    #: The engine does what was asked, and only its answer is replaced or lost.
    carried_out: bool = False

    seen: int = 0
    lifted: threading.Event = field(default_factory=threading.Event)

    @property
    def hits(self):
        return min(max(self.seen - self.after, 0), self.times)

    def strikes(self, call, body):
        if not (re.search(self.call, call) and self.when(body)):
            return False
        self.seen += 1
        return self.after < self.seen <= self.after + self.times


class FaultyEngine(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self, engine_url):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.engine = urlsplit(engine_url)
        credentials = "".join(self.engine.netloc.rpartition("@")[:2])
        self.url = f"http://{credentials}127.0.0.1:{self.server_port}"
        self._faults = []
        self._lock = threading.Lock()
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    @contextmanager
    def failing(self, call="", **how):
        fault = Fault(call, **how)
        with self._lock:
            self._faults.append(fault)
        try:
            yield fault
        finally:
            with self._lock:
                self._faults = [other for other in self._faults if other is not fault]
            fault.lifted.set()

    def fault_for(self, call, body):
        with self._lock:
            return next((fault for fault in self._faults if fault.strikes(call, body)), Fault())


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        with suppress(ConnectionError):  # The client has stopped waiting.
            super().handle()

    def serve(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        fault = self.server.fault_for(f"{self.command} {self.path}", body)
        fault.lifted.wait(fault.delay)
        if fault.carried_out or not (fault.cut or fault.status):
            reply = self._ask_engine(body)
        if fault.cut:
            self.close_connection = True
            return self.connection.shutdown(socket.SHUT_RDWR)
        return self._send(*(_made_up(fault) if fault.status else reply))

    do_GET = do_POST = do_PUT = do_DELETE = do_HEAD = serve

    def _ask_engine(self, body):
        engine = self.server.engine
        with closing(http.client.HTTPConnection(engine.hostname, engine.port)) as connection:
            connection.request(self.command, self.path, body, _passed_on(self.headers.items()))
            answer = connection.getresponse()
            return answer.status, _passed_on(answer.getheaders()), answer.read()

    def _send(self, status, headers, content):
        self.send_response_only(status)
        for name, value in (headers | {"Content-Length": len(content)}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)


def _passed_on(headers):
    return {name: value for name, value in headers if name.lower() not in _PER_CONNECTION}


def _made_up(fault):
    if not (fault.error or fault.answer):
        return fault.status, {"Content-Type": "text/html"}, b"<html><h1>A proxy's page</h1></html>"
    cause = dict(zip(("type", "reason"), fault.error or (), strict=False))
    answer = fault.answer or {"error": {"root_cause": [cause], **cause}, "status": fault.status}
    headers = {"Content-Type": "application/json", "X-Elastic-Product": "Elasticsearch"}
    return fault.status, headers, json.dumps(answer).encode()


@contextmanager
def faulty_site(engine_url, home, **settings):
    """A site whose engine is behind the proxy, which is its ``faults``."""
    with FaultyEngine(engine_url) as faults, open_site(faults.url, home, **settings) as site:
        site.faults = faults
        yield site
