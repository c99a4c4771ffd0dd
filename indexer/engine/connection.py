"""One process's connection to the engine: how long a call may take, and when it is made again."""

import math
import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, cast
from urllib.parse import quote

from elastic_transport import (
    ConnectionTimeout,
    ObjectApiResponse,
    SerializationError,
    TlsError,
    TransportError,
)
from elasticsearch import ApiError, Elasticsearch

from indexer.engine.client import connect, without_secrets
from indexer.engine.local import LocalNode
from indexer.engine.refusals import PASSING, Refused, Unreachable, refusal
from indexer.errors import Unavailable
from indexer.messages import Message
from indexer.settings import Settings
from indexer.turns import Turns

_Answer = ObjectApiResponse[Any]

#: Of a web worker's 8 threads. Two more may wait to sign in, which leaves one that waits for nothing.
MOST_SEARCHES = 5
_SEARCH_PAUSES = (0.05, 0.5)
#: Long enough together for a cluster to elect a master.
_PATIENT_PAUSES = (0.2, 0.5, 1, 2, 4)
_STALLED = Message("Elasticsearch is not answering the searches that it already has.")
_WHOLE = "allow_partial_search_results=false"
_JSON = {"accept": "application/json", "content-type": "application/json"}
_LINES = _JSON | {"content-type": "application/x-ndjson"}

_deadline = ContextVar("deadline", default=math.inf)


class Engine:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._node = LocalNode(settings)
        self._addresses = settings.elasticsearch_url or ""
        self._client: Elasticsearch | None = None
        self._process = os.getpid()
        self._lock = threading.Lock()
        self._turns = Turns(MOST_SEARCHES, _STALLED)

    @property
    def client(self) -> Elasticsearch:
        """Made at first use, which joins or starts the local node when no cluster is set."""
        if self._process != os.getpid():
            # A forked child must not share its parent's sockets, nor a lock that a lost thread held.
            self._process, self._client, self._lock = os.getpid(), None, threading.Lock()
            self._turns = Turns(MOST_SEARCHES, _STALLED)
        with self._lock:
            if self._client is None:
                self._addresses = self._settings.elasticsearch_url or self._node.join()
                self._client = connect(self._addresses, self._settings)
            return self._client

    @contextmanager
    def answering(self) -> Iterator[None]:
        """Raises `Unavailable`, with the cause in one line, for every failure of the client."""
        try:
            yield
        except Unavailable:  # `Missing` is an `ApiError` too.
            raise
        except ConnectionTimeout as error:
            raise self._too_late() from error
        except TransportError as error:
            self._revive_local_node()
            raise Unreachable(self._explain_silence(error)) from error
        except ApiError as error:
            raise refusal(error, self._hosts()) from error

    @contextmanager
    def within(self, seconds: float) -> Iterator[None]:
        """Gives all calls in the block one deadline, with their queueing and retries."""
        before = _deadline.set(min(_deadline.get(), time.monotonic() + seconds))
        try:
            yield
        finally:
            _deadline.reset(before)

    def ask(self, call: Callable[[Elasticsearch], _Answer], seconds: float | None = None) -> _Answer:
        """One call, which may take ``seconds`` on one node, if it needs longer than a search."""
        client, left = self.client, _deadline.get() - time.monotonic()
        if left <= 0:
            raise self._too_late()
        if left < math.inf:
            limit = min(left, seconds or self._settings.elasticsearch_timeout)
            client = client.options(request_timeout=limit, retry_on_timeout=False, retry_on_status=())
        elif seconds:
            client = client.options(request_timeout=seconds)
        with self.answering():
            answer = call(client)
            # The client checks who answers only once, and a proxy may put up a page of its own at any time.
            if not isinstance(answer, ObjectApiResponse):
                raise SerializationError("not JSON")
        return answer

    def insist(self, call: Callable[[Elasticsearch], _Answer], seconds: float | None = None) -> _Answer:
        """As ``ask``, but waits out what passes by itself. The call must be harmless to repeat."""
        return self._repeat(call, seconds, _PATIENT_PAUSES, PASSING.__contains__)

    def pause(self, seconds: float) -> bool:
        """Sleeps before another try, or says at once that the deadline leaves no time for one."""
        if has_time := time.monotonic() + seconds < _deadline.get():
            time.sleep(seconds)
        return has_time

    def search(self, index: str, body: dict[str, Any]) -> dict[str, Any]:
        """A complete answer. One that lost its node or its index on the way is asked for again."""
        return require_complete(self._search(f"/{quote(index, safe=',*')}/_search?{_WHOLE}", _JSON, body))

    def search_at_once(self, index: str, bodies: Sequence[dict[str, Any]]) -> list[dict[str, Any] | None]:
        """In one request. For an answer that failed or is not complete there is None: ``search`` says why."""
        lines = [line for body in bodies for line in ({"allow_partial_search_results": False}, body)]
        answers = self._search(f"/{quote(index, safe=',*')}/_msearch", _LINES, lines)["responses"]
        return [answer if "error" not in answer and _is_complete(answer) else None for answer in answers]

    def require_healthy(self) -> None:
        """Raises `Unavailable`, with the cause, unless the cluster answers. It may be red all the same."""
        # The minimal distribution has no `GET /`, so `ping()` is of no use.
        self.ask(lambda client: client.cluster.health(filter_path="status"))

    def is_healthy(self) -> bool:
        try:
            self.require_healthy()
        except Unavailable:
            return False
        return True

    def close(self) -> None:
        if self._client is not None and self._process == os.getpid():
            self._client.close()
        self._client = None
        self._node.leave()

    def _search(self, target: str, headers: Mapping[str, str], body: object) -> _Answer:
        def call(client: Elasticsearch) -> _Answer:
            # The client's own `search` sorts through some eighty arguments on every call.
            return cast(_Answer, client.perform_request("POST", target, headers=headers, body=body))

        self.client  # noqa: B018 (starting the local node is no stall, so it comes before the turn)
        with self._turns.take(_deadline.get()):
            # A rebuild removes the old index, and with it any search that is still running there.
            return self._repeat(call, None, _SEARCH_PAUSES, lambda status: status == 404 or status >= 500)

    def _repeat(
        self,
        call: Callable[[Elasticsearch], _Answer],
        seconds: float | None,
        pauses: Sequence[float],
        may_pass: Callable[[int], bool],
    ) -> _Answer:
        for pause in pauses:
            try:
                return self.ask(call, seconds)
            except Refused as error:
                if not (may_pass(error.status) and self.pause(pause)):
                    raise
        return self.ask(call, seconds)

    def _revive_local_node(self) -> None:
        if not self._settings.elasticsearch_url:
            self._node.revive()
            with self._lock:
                if self._node.url != self._addresses:
                    self._client = None

    def _hosts(self) -> str:
        return without_secrets(self._addresses)

    def _too_late(self) -> Unavailable:
        return Unavailable(Message("Elasticsearch at %(hosts)s did not answer in time.", hosts=self._hosts()))

    def _explain_silence(self, error: TransportError) -> Message:
        if isinstance(error, SerializationError):
            return Message("What answers at %(hosts)s is not Elasticsearch 8 or 9.", hosts=self._hosts())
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


def require_complete(answer: ObjectApiResponse[Any]) -> dict[str, Any]:
    """The body of a search or count, unless it ran out of time or missed a shard."""
    body: dict[str, Any] = answer.body
    if not _is_complete(body):
        raise Unavailable(Message("Only a part of the index answered, so the results would be incomplete."))
    return body


def _is_complete(body: Mapping[str, Any]) -> bool:
    shards = body["_shards"]
    return not (body.get("timed_out") or shards["failed"] or shards["successful"] < shards["total"])
