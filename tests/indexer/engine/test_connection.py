import base64
import multiprocessing
import secrets
import threading
from contextlib import closing
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from elasticsearch import NotFoundError

from indexer.engine import Engine
from indexer.engine.connection import require_complete
from indexer.engine.local.configuration import free_port
from indexer.errors import BadInput, Unavailable
from indexer.settings import Settings
from tests.support.relay import Relay, make_certificate


@pytest.fixture
def engine_at(tmp_path):
    engines = []

    def make(url, **settings):
        engines.append(Engine(Settings(home=tmp_path, elasticsearch_url=url, **settings)))
        return engines[-1]

    yield make
    for engine in engines:
        engine.close()


def test_an_unreachable_cluster_is_named_without_its_password(engine_at):
    host = f"127.0.0.1:{free_port()}"
    with pytest.raises(Unavailable, match=f"cannot be reached at {host}") as failure:
        engine_at(f"http://me:hunter2@{host}").require_healthy()
    assert "hunter2" not in str(failure.value)


def test_a_web_server_that_is_not_elasticsearch_is_called_so(engine_at):
    with HTTPServer(("127.0.0.1", 0), SimpleHTTPRequestHandler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with pytest.raises(Unavailable, match="is not Elasticsearch"):
            engine_at(f"http://127.0.0.1:{server.server_port}").require_healthy()
        server.shutdown()


def test_a_wrong_request_is_not_blamed_on_the_engine(engine_at, engine_url):
    engine = engine_at(engine_url)
    with pytest.raises(NotFoundError), engine.answering():
        engine.client.search(index="no-such-index")


def test_with_several_hosts_a_dead_one_costs_no_request(engine_at, engine_url):
    with Relay(engine_url) as first, Relay(engine_url) as second:
        engine = engine_at(f"{first.url},{second.url}")
        first.cut()
        assert all(engine.is_healthy() for _ in range(6))
        second.cut()
        assert not engine.is_healthy()
        first.mend()
        assert engine.is_healthy()


def test_a_call_that_gets_no_answer_times_out(engine_at, engine_url):
    with Relay(engine_url) as relay:
        _, released = relay.hold_at(b"/_cluster/health")
        with pytest.raises(Unavailable, match="did not answer in time"):
            engine_at(relay.url, elasticsearch_timeout=1).require_healthy()
        released.set()


@pytest.mark.parametrize(
    ("credentials", "settings", "header"),
    [
        ("me:p%40ss,word@", {}, b"Basic " + base64.b64encode(b"me:p@ss,word")),
        ("me:ignored@", {"elasticsearch_api_key": "aWQ6a2V5"}, b"ApiKey aWQ6a2V5"),
    ],
)
def test_the_password_or_api_key_is_sent(engine_at, engine_url, credentials, settings, header):
    sent = []
    with Relay(engine_url) as relay:
        relay.on_request = sent.append
        host = relay.url.removeprefix("http://").rpartition("@")[2]
        engine_at(f"http://{credentials}{host}", **settings).is_healthy()
    values = [line.split(b": ")[1] for line in sent[0].splitlines() if line.lower().startswith(b"author")]
    assert values == [header]


def test_tls_trusts_the_given_authority_and_no_stranger(engine_at, engine_url, tmp_path):
    certificate, key, both = make_certificate(tmp_path)
    with Relay(engine_url, certificate=both) as relay:
        assert engine_at(relay.url, elasticsearch_ca_file=certificate).is_healthy()
        with pytest.raises(Unavailable, match="DIANCANG_ELASTICSEARCH_CA_FILE"):
            engine_at(relay.url).require_healthy()
        with pytest.raises(Unavailable, match="secure connection"):
            other_name = relay.url.replace("127.0.0.1", "localhost")
            engine_at(other_name, elasticsearch_ca_file=certificate).require_healthy()
        with pytest.raises(BadInput, match="no certificate"):
            engine_at(relay.url, elasticsearch_ca_file=key).require_healthy()


def test_a_search_that_lost_a_shard_or_ran_out_of_time_is_refused(engine_at, engine_url):
    engine, name = engine_at(engine_url), f"test-{secrets.token_hex(4)}"
    client = engine.client
    nodes = client.cluster.health()["number_of_data_nodes"]
    one_too_many = {"number_of_shards": nodes + 1, "routing.allocation.total_shards_per_node": 1}
    client.indices.create(
        index=name, settings=one_too_many | {"number_of_replicas": 0}, wait_for_active_shards=0
    )
    try:
        client.cluster.health(index=name, wait_for_active_shards=nodes)
        with pytest.raises(Unavailable):
            engine.search(name, {})
        partial = client.search(index=name, allow_partial_search_results=True)
        client.indices.put_settings(index=name, settings={"routing.allocation.total_shards_per_node": -1})
        client.cluster.health(index=name, wait_for_status="green")
        whole = client.search(index=name)
    finally:
        client.indices.delete(index=name)
    with pytest.raises(Unavailable, match="incomplete"):
        require_complete(partial)
    assert require_complete(whole)["hits"]["hits"] == []
    whole.body["timed_out"] = True
    with pytest.raises(Unavailable, match="incomplete"):
        require_complete(whole)


def test_a_search_whose_index_goes_missing_under_it_is_asked_again(engine_at, engine_url):
    indices, name = engine_at(engine_url).client.indices, f"test-{secrets.token_hex(4)}"
    tries = []

    def create_before_the_second_try(piece):
        if b"/_search" in piece:
            tries.append(piece)
            if len(tries) == 2:
                indices.create(index=name)

    with Relay(engine_url) as relay:
        relay.on_request = create_before_the_second_try
        answer = engine_at(relay.url, elasticsearch_timeout=60).search(name, {"size": 0})
    indices.delete(index=name)
    assert (len(tries), answer["hits"]["total"]["value"]) == (2, 0)


def test_a_forked_child_gets_a_client_of_its_own(engine_at, engine_url):
    engine = engine_at(engine_url)
    parents = engine.client

    def child():
        with closing(engine):
            assert engine.client is not parents
            assert engine.is_healthy()

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    assert process.exitcode == 0
    assert engine.client is parents
    assert engine.is_healthy()
