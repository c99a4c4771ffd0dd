"""A TCP relay on loopback in front of the real engine, which a test can cut, stall or wrap in TLS."""

import socket
import ssl
import subprocess
import threading
from contextlib import suppress
from urllib.parse import urlsplit


class Relay:
    def __init__(self, engine_url, certificate=None):
        engine = urlsplit(engine_url)
        self._engine = (engine.hostname, engine.port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._sockets = []
        self._is_cut = False
        self._tls = None
        if certificate:
            self._tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            self._tls.load_cert_chain(certificate)
        credentials = "".join(engine.netloc.rpartition("@")[:2])
        port = self._listener.getsockname()[1]
        self.url = f"{'https' if certificate else 'http'}://{credentials}127.0.0.1:{port}"
        #: Is shown each piece of a request before the engine is, and may hold it up.
        self.on_request = lambda piece: None
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.cut()
        _shut(self._listener)

    def cut(self):
        self._is_cut = True
        while self._sockets:
            _shut(self._sockets.pop())

    def mend(self):
        self._is_cut = False

    def hold_at(self, text):
        """Holds up the first request with this text. Returns events: it has come; let it go on."""
        arrived, released = threading.Event(), threading.Event()

        def hold(piece):
            if text in piece and not arrived.is_set():
                arrived.set()
                released.wait(120)

        self.on_request = hold
        return arrived, released

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                threading.Thread(target=self._serve, args=(client,), daemon=True).start()

    def _serve(self, client):
        if self._is_cut:
            return _shut(client)
        with suppress(OSError):
            if self._tls:
                client = self._tls.wrap_socket(client, server_side=True)
            engine = socket.create_connection(self._engine)
            self._sockets += [client, engine]
            threading.Thread(target=_pump, args=(engine, client, len), daemon=True).start()
            _pump(client, engine, lambda piece: self.on_request(piece))
        return None


def _pump(source, sink, watch):
    with suppress(OSError):
        sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while piece := source.recv(65536):
            watch(piece)
            sink.sendall(piece)
    _shut(source)
    _shut(sink)


def _shut(connection):
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()


def make_certificate(folder):
    """A self-signed certificate for 127.0.0.1. Returns the paths of it alone, of its key, and of both."""
    certificate, key, both = (folder / name for name in ("certificate.pem", "key.pem", "both.pem"))
    request = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(
        ["openssl", *request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True
    )
    both.write_bytes(certificate.read_bytes() + key.read_bytes())
    return certificate, key, both
