import socket

from tests.support.serving import serving

PATIENT = "import gunicorn.util; gunicorn.util.close_graceful.__defaults__ = (600, 65536)"


def test_a_client_that_is_slow_to_hang_up_keeps_nobody_waiting(site):
    with serving(site.archive.settings, prelude=PATIENT, DIANCANG_WORKERS="1") as server:
        address = ("127.0.0.1", server.client.base_url.port)
        with socket.create_connection(address, timeout=60) as slow:
            slow.sendall(b"GET /robots.txt HTTP/1.0\r\n\r\n")
            assert b"Sitemap:" in slow.makefile("rb").read()
            assert server.client.get("/robots.txt", timeout=30).status_code == 200
