"""Builds an Elasticsearch client from addresses and settings."""

import ssl
from dataclasses import replace
from typing import Any
from urllib.parse import unquote, urlsplit

import orjson
from elastic_transport import NodeConfig
from elastic_transport.client_utils import basic_auth_to_header
from elasticsearch import Elasticsearch
from elasticsearch.serializer import NdjsonSerializer, OrjsonSerializer

from indexer.engine.node import LeanNode
from indexer.errors import BadInput
from indexer.messages import Message
from indexer.settings import Settings


class _LinesSerializer(NdjsonSerializer):
    def json_dumps(self, data: Any) -> bytes:
        return orjson.dumps(data, default=self.default)


def connect(addresses: str, settings: Settings) -> Elasticsearch:
    """A client for comma-separated addresses. Nothing is sent until it is used."""
    nodes = [_node(address, settings) for address in _split(addresses)]
    return Elasticsearch(
        nodes,
        node_class=LeanNode,
        api_key=settings.elasticsearch_api_key,
        serializers={
            OrjsonSerializer.mimetype: OrjsonSerializer(),
            _LinesSerializer.mimetype: _LinesSerializer(),
        },
        request_timeout=settings.elasticsearch_timeout,
        # Each retry goes to the next node. Asking a lone, slow node again would only double the wait.
        max_retries=len(nodes) + 1,
        retry_on_timeout=len(nodes) > 1,
        retry_on_status=(429, 502, 503, 504),
    )


def without_secrets(addresses: str) -> str:
    """The hosts and ports alone, fit for a message."""
    return ", ".join(urlsplit(address).netloc.rpartition("@")[2] for address in _split(addresses))


def _split(addresses: str) -> list[str]:
    first, *others = addresses.split(",http")
    return [first, *(f"http{other}" for other in others)]


def _node(address: str, settings: Settings) -> NodeConfig:
    parts = urlsplit(address)
    secure = parts.scheme == "https"
    node = NodeConfig(
        parts.scheme, parts.hostname or "", parts.port or (443 if secure else 80), path_prefix=parts.path
    )
    if parts.username is not None and not settings.elasticsearch_api_key:
        credentials = (unquote(parts.username), unquote(parts.password or ""))
        node = replace(node, headers={"authorization": basic_auth_to_header(credentials)})
    if secure and settings.elasticsearch_ca_file:
        try:
            context = ssl.create_default_context(cafile=settings.elasticsearch_ca_file)
        except OSError:
            raise BadInput(
                Message("%(path)s holds no certificate in PEM form.", path=settings.elasticsearch_ca_file)
            ) from None
        node = replace(node, ssl_context=context)
    return node
