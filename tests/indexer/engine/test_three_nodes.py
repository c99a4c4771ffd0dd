"""A real cluster of three nodes on loopback, with passwords and TLS, loses one of them."""

import os
import secrets
import shutil
import signal
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

import pytest

from indexer.archive import Archive
from indexer.audit import audit_index
from indexer.engine import Engine
from indexer.engine.local import process
from indexer.engine.local.account import Account
from indexer.engine.local.configuration import USER, configure, free_port
from indexer.engine.local.distribution import find_distribution
from indexer.engine.local.places import make_folder
from indexer.settings import Settings
from tests.support.engine import local_settings
from tests.support.processes import eventually, running
from tests.support.relay import make_certificate
from tests.support.site import Site

pytestmark = pytest.mark.slow

NAMES = ("first", "second", "third")
BEFORE, IMPORTED = 500, 30_000


@dataclass
class Cluster:
    settings: Settings
    launchers: dict


def node_options(name, transport_ports, http_port):
    return {
        "node.name": name,
        "http.port": http_port,
        "transport.port": transport_ports[name],
        "discovery.seed_hosts": [f"127.0.0.1:{port}" for port in transport_ports.values()],
        "cluster.initial_master_nodes": NAMES,
        "xpack.security.http.ssl.enabled": True,
        "xpack.security.http.ssl.certificate": "certificate.pem",
        "xpack.security.http.ssl.key": "key.pem",
    }


@pytest.fixture
def cluster(tmp_path):
    distribution, password = find_distribution(local_settings(tmp_path)), secrets.token_hex(12)
    certificate, key, _ = make_certificate(tmp_path)
    transport_ports = {name: free_port() for name in NAMES}
    launchers, urls = {}, []
    with tempfile.TemporaryDirectory(prefix="diancang-cluster-", dir="/tmp") as root, ExitStack() as nodes:
        Path(root).chmod(0o711)
        for name in NAMES:
            folder, port = Path(root, name), free_port()
            make_folder(folder, 0o711)
            options = node_options(name, transport_ports, port)
            launch = configure(folder, distribution, password=password, heap="512m", options=options)
            for file in (certificate, key):
                Account.for_servers().take(Path(shutil.copy(file, folder / "config")))
            launchers[name] = process.start(launch, tmp_path / f"{name}.log")
            nodes.callback(process.stop, launchers[name])
            urls.append(f"https://{USER}:{password}@127.0.0.1:{port}")
        where = {"elasticsearch_url": ",".join(urls), "elasticsearch_ca_file": certificate}
        settings = Settings(home=tmp_path / "home", shards=3, replicas=1, elasticsearch_timeout=30, **where)
        with closing(Engine(settings)) as engine:
            eventually(lambda: engine.is_healthy() and health(engine)["number_of_nodes"] == 3, seconds=900)
        yield Cluster(settings, launchers)


def health(engine):
    return engine.client.cluster.health()


def test_killing_the_master_during_searching_and_importing_fails_no_search_and_loses_no_record(
    cluster, tmp_path
):
    sheet = tmp_path / "diaries.csv"
    sheet.write_text(
        "識別碼,題名\n" + "".join(f"D{n},高雄日記 {n}\n" for n in range(IMPORTED)), encoding="utf-8"
    )
    finished = threading.Event()
    with Archive(cluster.settings) as archive, ThreadPoolExecutor(2) as pool:
        site, client = Site(archive), archive.engine.client
        site.add("dc", *({"識別碼": f"L{n}", "題名": "臺北來信"} for n in range(BEFORE)))
        eventually(lambda: health(archive.engine)["status"] == "green")
        assert health(archive.engine)["active_shards"] == 6
        master = client.cat.master(format="json")[0]["node"]

        def keep_searching():
            seen = []
            while not finished.is_set():
                seen.append(site.search({"q": "臺北"}).results().total)
            return seen

        def indexed():
            return client.indices.stats(index=archive.index.alias)["_all"]["primaries"]["indexing"][
                "index_total"
            ]

        searchers = [pool.submit(keep_searching) for _ in range(2)]
        try:
            with running(cluster.settings, "import", sheet, "--collection", "dc") as importing:
                eventually(lambda: indexed() > BEFORE + 2000, seconds=600)
                os.killpg(cluster.launchers[master].pid, signal.SIGKILL)
                assert importing.poll() is None
                output, _ = importing.communicate()
        finally:
            finished.set()

        assert importing.returncode == 0, output
        assert [set(searcher.result()) for searcher in searchers] == [{BEFORE}] * 2
        assert health(archive.engine)["number_of_nodes"] == 2
        assert site.search({"q": "高雄"}).results().total == IMPORTED
        assert audit_index(archive).findings == []
