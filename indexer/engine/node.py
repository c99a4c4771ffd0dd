"""Carries the client's requests to one node, and leaves the parsing of answers to llhttp.

The client's own node, on urllib3, took a fifth of a search's time in Python.
"""

import select
import socket
import ssl
import time
from collections import deque
from contextlib import suppress
from urllib.parse import quote

import certifi
import httptools
from elastic_transport import (
    ApiResponseMeta,
    BaseNode,
    ConnectionError,
    ConnectionTimeout,
    HttpHeaders,
    NodeConfig,
    TlsError,
)
from elastic_transport._node import NodeApiResponse
from elastic_transport.client_utils import DEFAULT, DefaultType

_AT_ONCE = 1 << 16


class LeanNode(BaseNode):
    _CLIENT_META_HTTP_CLIENT = ("ht", httptools.__version__)

    def __init__(self, config: NodeConfig) -> None:
        super().__init__(config)
        self._idle: deque[socket.socket] = deque()
        self._tls = (config.ssl_context or _usual_trust()) if config.scheme == "https" else None
        host = self.base_url.removesuffix(self.path_prefix).partition("//")[2]
        # A name that cannot be encoded fails when it is looked up.
        with suppress(UnicodeError):
            host = host.encode("idna").decode()
        self._always = {"host": host, "accept-encoding": "identity"} | _by_small_name(self.headers)
        self._prefix = quote(self.path_prefix, safe="/%:@!$&'()*+,;=")

    def perform_request(
        self,
        method: str,
        target: str,
        body: bytes | None = None,
        headers: HttpHeaders | None = None,
        request_timeout: DefaultType | float | None = DEFAULT,
    ) -> NodeApiResponse:
        began, body = time.perf_counter(), body or b""
        seconds = self.config.request_timeout if isinstance(request_timeout, DefaultType) else request_timeout
        fields = {**self._always, **_by_small_name(headers), "content-length": str(len(body))}
        lines = [f"{method} {self._prefix}{target} HTTP/1.1", *map(": ".join, fields.items()), "", ""]
        connection, answer = self._connection(seconds), _Answer(has_body=method != "HEAD")
        try:
            answer.fetch(connection, "\r\n".join(lines).encode("latin-1") + body)
        except TimeoutError as error:
            raise ConnectionTimeout("No answer in time", errors=(error,)) from error
        except (OSError, httptools.HttpParserError, httptools.HttpParserUpgrade) as error:
            raise _failure(error) from error
        finally:
            if answer.leaves_open and len(self._idle) < self.config.connections_per_node:
                self._idle.append(connection)
            else:
                connection.close()
        meta = ApiResponseMeta(answer.status, "1.1", answer.headers, time.perf_counter() - began, self.config)
        return NodeApiResponse(meta, b"".join(answer.pieces))

    def close(self) -> None:
        with suppress(IndexError):
            while True:
                self._idle.pop().close()

    def _connection(self, seconds: float | None) -> socket.socket:
        connection = self._kept() or self._opened(seconds)
        if connection.gettimeout() != seconds:
            connection.settimeout(seconds)
        return connection

    def _kept(self) -> socket.socket | None:
        with suppress(IndexError):
            # One that has something to read was closed by the other side.
            while _is_readable(connection := self._idle.pop()):
                connection.close()
            return connection
        return None

    def _opened(self, seconds: float | None) -> socket.socket:
        try:
            connection = socket.create_connection((self.host, self.port), seconds)
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return self._tls.wrap_socket(connection, server_hostname=self.host) if self._tls else connection
        except TimeoutError as error:
            raise ConnectionTimeout("No connection in time", errors=(error,)) from error
        except (OSError, UnicodeError) as error:
            raise _failure(error) from error


class _Answer:
    """The ``on_`` methods are the parser's."""

    def __init__(self, *, has_body: bool) -> None:
        self.status = 0
        self.headers = HttpHeaders()
        self.pieces: list[bytes] = []
        self.on_body = self.pieces.append
        self.leaves_open = False
        self._has_body = has_body
        self._is_whole = False

    def fetch(self, connection: socket.socket, request: bytes) -> None:
        self._parser = httptools.HttpResponseParser(self)
        try:
            # A proxy that refuses a large request says why, and then stops reading it.
            with suppress(BrokenPipeError, ConnectionResetError):
                connection.sendall(request)
            while not self._is_whole and (piece := connection.recv(_AT_ONCE)):
                self._parser.feed_data(piece)
        finally:
            del self._parser
        has_length = "content-length" in self.headers or "transfer-encoding" in self.headers
        if not self._is_whole and (has_length or not self.status):
            raise ConnectionResetError("The answer was broken off")

    def on_header(self, name: bytes, value: bytes) -> None:
        self.headers[name.decode("latin-1")] = value.decode("latin-1")

    def on_headers_complete(self) -> None:
        self.status = self._parser.get_status_code()
        self._is_whole = not self._has_body

    def on_message_complete(self) -> None:
        self._is_whole = self.status >= 200
        self.leaves_open = self._is_whole and self._has_body and self._parser.should_keep_alive()


def _by_small_name(headers: HttpHeaders | None) -> dict[str, str]:
    return {name.lower(): value for name, value in (headers or {}).items()}


def _usual_trust() -> ssl.SSLContext:
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def _is_readable(connection: socket.socket) -> bool:
    watcher = select.poll()
    watcher.register(connection, select.POLLIN)
    return bool(watcher.poll(0))


def _failure(error: Exception) -> ConnectionError:
    return (TlsError if isinstance(error, ssl.SSLError) else ConnectionError)(str(error), errors=(error,))
