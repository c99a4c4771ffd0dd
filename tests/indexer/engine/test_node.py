import socket
import threading
from contextlib import contextmanager

import pytest
from elastic_transport import ConnectionError, ConnectionTimeout, NodeConfig

from indexer.engine.node import LeanNode

OK = b"HTTP/1.1 200 OK\r\n"
PLAIN = OK + b"Content-Length: 2\r\n\r\n{}"


@contextmanager
def node_hearing(*connections, **config):
    """Each connection gives its answers, one to a request, and is then closed."""
    heard, closed = [], threading.Semaphore(0)

    def serve():
        for answers in connections:
            with listener.accept()[0] as client:
                for answer in answers:
                    heard.append(client.recv(65536))
                    client.sendall(answer)
            closed.release()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        node = LeanNode(NodeConfig("http", *listener.getsockname(), **config))
        try:
            yield node, heard, closed
        finally:
            node.close()


@pytest.mark.parametrize(
    ("answer", "body"),
    [
        (PLAIN, b"{}"),
        (OK + b"Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n1\r\nc\r\n0\r\n\r\n", b"abc"),
        (b"HTTP/1.0 200 OK\r\n\r\nuntil the end", b"until the end"),
        (b"HTTP/1.1 103 Early Hints\r\n\r\n" + PLAIN, b"{}"),
        (OK + b"Content-Length: 3000000\r\n\r\n" + b"x" * 3_000_000, b"x" * 3_000_000),
    ],
    ids=["length", "chunks", "closing", "interim", "long"],
)
def test_an_answer_is_read_whole_however_its_end_is_told(answer, body):
    with node_hearing([answer]) as (node, _, _):
        meta, content = node.perform_request("GET", "/")
    assert (meta.status, content) == (200, body)


@pytest.mark.parametrize(
    "answer",
    [b"", OK, PLAIN[:-1], OK + b"Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n", b"SSH-2.0-OpenSSH\r\n"],
)
def test_part_of_an_answer_is_no_answer(answer):
    with node_hearing([answer]) as (node, _, _), pytest.raises(ConnectionError):
        node.perform_request("GET", "/")


@pytest.mark.parametrize("host", ["a..invalid", "典..invalid"])
def test_a_name_that_no_host_can_have_is_a_failed_connection(host):
    with pytest.raises(ConnectionError):
        LeanNode(NodeConfig("http", host, 9200)).perform_request("GET", "/")


def test_a_connection_serves_until_the_other_side_closes_it():
    with node_hearing([PLAIN, PLAIN], [PLAIN], path_prefix="/搜%20é") as (node, heard, closed):
        bodies = [node.perform_request("POST", "/a", body).body for body in (b"1", b"22")]
        closed.acquire()
        bodies.append(node.perform_request("GET", "/b").body)
    assert bodies == [b"{}"] * 3
    assert heard[1].startswith(b"POST /%E6%90%9C%20%C3%A9/a HTTP/1.1\r\nhost: 127.0.0.1:")
    assert b"\r\naccept-encoding: identity\r\n" in heard[1]
    assert heard[1].endswith(b"content-length: 2\r\n\r\n22")


def test_the_answer_to_head_has_no_body_whatever_its_length():
    with node_hearing([PLAIN[:-2], b""]) as (node, _, _):
        meta, content = node.perform_request("HEAD", "/")
    assert (meta.headers["content-length"], content) == ("2", b"")


def test_a_late_answer_is_never_taken_for_the_next_one():
    with node_hearing([b"", b""], [PLAIN]) as (node, heard, _):
        with pytest.raises(ConnectionTimeout):
            node.perform_request("GET", "/slow", request_timeout=0.1)
        assert node.perform_request("GET", "/next").body == b"{}"
    # The first connection heard its own closing, not the second request.
    assert [request[:9] for request in heard] == [b"GET /slow", b"", b"GET /next"]
