"""One process's connection to the engine, and the one place where its failures become ours."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from elastic_transport import ConnectionTimeout, ObjectApiResponse, TlsError, TransportError
from elasticsearch import ApiError, Elasticsearch, UnsupportedProductError

from indexer.engine.client import connect, without_secrets
from indexer.engine.local import LocalNode
from indexer.errors import Unavailable
from indexer.messages import Message
from indexer.settings import Settings

_SEARCH_PAUSES = (0.05, 0.5)


class Engine:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._node = LocalNode(settings)
        self._addresses = settings.elasticsearch_url or ""
        self._client: Elasticsearch | None = None
        self._process = os.getpid()
        self._lock = threading.Lock()

    @property
    def client(self) -> Elasticsearch:
        """Made at first use, which joins or starts the local node when no cluster is set."""
        if self._process != os.getpid():
            # A forked child must not share its parent's sockets, nor a lock that a lost thread held.
            self._process, self._client, self._lock = os.getpid(), None, threading.Lock()
        with self._lock:
            if self._client is None:
                self._addresses = self._settings.elasticsearch_url or self._node.join()
                self._client = connect(self._addresses, self._settings)
            return self._client

    @contextmanager
    def answering(self) -> Iterator[None]:
        """Raises `Unavailable` for the failures that are the engine's and not the request's."""
        try:
            yield
        except TransportError as error:
            self._revive_local_node()
            raise Unavailable(self._explain_silence(error)) from error
        except ApiError as error:
            if cause := self._explain_refusal(error):
                raise Unavailable(cause) from error
            raise

    def search(self, index: str, body: dict[str, Any]) -> dict[str, Any]:
        """A complete answer. One that lost its node or its index on the way is asked for again."""
        request: dict[str, Any] = {"index": index, "body": body, "allow_partial_search_results": False}
        with self.answering():
            for pause in _SEARCH_PAUSES:
                try:
                    return require_complete(self.client.search(**request))
                except ApiError as error:
                    # A rebuild removes the old index, and with it any search that is still running there.
                    if error.meta.status != 404 and error.meta.status < 500:
                        raise
                time.sleep(pause)
            return require_complete(self.client.search(**request))

    def require_healthy(self) -> None:
        """Raises `Unavailable`, with the cause, unless the cluster answers."""
        with self.answering():
            # The minimal distribution has no `GET /`, so `ping()` is of no use.
            self.client.cluster.health(filter_path="status")

    def is_healthy(self) -> bool:
        try:
            self.require_healthy()
        except (Unavailable, ApiError):
            return False
        return True

    def close(self) -> None:
        if self._client is not None and self._process == os.getpid():
            self._client.close()
        self._client = None
        self._node.leave()

    def _revive_local_node(self) -> None:
        if not self._settings.elasticsearch_url:
            self._node.revive()
            with self._lock:
                if self._node.url != self._addresses:
                    self._client = None

    def _hosts(self) -> str:
        return without_secrets(self._addresses)

    def _explain_silence(self, error: TransportError) -> Message:
        if isinstance(error, ConnectionTimeout):
            return Message("Elasticsearch at %(hosts)s did not answer in time.", hosts=self._hosts())
        if not self._settings.elasticsearch_url:
            return Message("The local Elasticsearch has stopped. Try again in a minute.")
        if isinstance(error, TlsError):
            return Message(
                "No secure connection to Elasticsearch at %(hosts)s could be made. "
                "Check the address and DIANCANG_ELASTICSEARCH_CA_FILE.",
                hosts=self._hosts(),
            )
        return Message(
            "Elasticsearch cannot be reached at %(hosts)s. "
            "Check that it is running, and DIANCANG_ELASTICSEARCH_URL.",
            hosts=self._hosts(),
        )

    def _explain_refusal(self, error: ApiError) -> Message | None:
        status = error.meta.status
        if status in (401, 403):
            return Message(
                "Elasticsearch at %(hosts)s refused access (%(status)s). "
                "Check the password or API key, and its rights.",
                hosts=self._hosts(),
                status=status,
            )
        if status == 429 or status >= 500:
            return Message(
                "Elasticsearch at %(hosts)s is too busy or not ready (%(status)s).",
                hosts=self._hosts(),
                status=status,
            )
        if isinstance(error, UnsupportedProductError) or "x-elastic-product" not in error.meta.headers:
            return Message("What answers at %(hosts)s is not Elasticsearch 8 or 9.", hosts=self._hosts())
        return None


def require_complete(answer: ObjectApiResponse[Any]) -> dict[str, Any]:
    """The body of a search or count, unless it ran out of time or missed a shard."""
    body: dict[str, Any] = answer.body
    shards = body["_shards"]
    if body.get("timed_out") or shards["failed"] or shards["successful"] < shards["total"]:
        raise Unavailable(Message("Only a part of the index answered, so the results would be incomplete."))
    return body
