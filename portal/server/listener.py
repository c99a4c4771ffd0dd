"""Claims the port before the slow part of starting, so that a taken one is reported at once."""

import errno
import socket

from indexer.errors import BadInput
from indexer.messages import Message


def claim(host: str, port: int) -> socket.socket:
    """Bound but not yet listening: until `open_to_clients`, a client is refused rather than kept waiting."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except (OSError, TypeError) as error:  # TypeError: a host name that cannot be encoded.
        listener.close()
        raise _explain(error, host, port) from error
    return listener


def open_to_clients(listener: socket.socket) -> None:
    try:
        listener.listen(2048)
    except OSError as error:
        raise _explain(error, *listener.getsockname()[:2]) from error


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _explain(error: Exception, host: str, port: int) -> BadInput:
    if isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
        return BadInput(
            Message(
                "Port %(port)s is already in use. Choose another with --port, or with make run PORT=…",
                port=port,
            )
        )
    return BadInput(
        Message(
            "The portal cannot listen on %(host)s, port %(port)s: %(cause)s.",
            host=host,
            port=port,
            cause=getattr(error, "strerror", error),
        )
    )
