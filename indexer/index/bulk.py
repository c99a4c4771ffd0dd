"""Sends documents to the engine, checks the result of each, and tries again when the engine is busy."""

import time
from collections.abc import Iterator

from indexer.engine import Engine
from indexer.errors import Unavailable
from indexer.messages import Message

#: Seconds before each further try; long enough together for a cluster to replace a lost node.
RETRY_PAUSES = (0.2, 0.5, 1, 2, 4, 8, 15)
_REQUEST_BYTES = 8_000_000
_REQUEST_SECONDS = 120
#: A version conflict means that the index already holds a later state.
_DONE = frozenset({200, 201, 409})


def send(engine: Engine, target: str, entries: list[bytes], *, is_alias: bool) -> None:
    for request in _requests(entries):
        _send_until_done(engine, target, request, is_alias)


def _requests(entries: list[bytes]) -> Iterator[list[bytes]]:
    request: list[bytes] = []
    size = 0
    for entry in entries:
        if request and size + len(entry) > _REQUEST_BYTES:
            yield request
            request, size = [], 0
        request.append(entry)
        size += len(entry)
    if request:
        yield request


def _send_until_done(engine: Engine, target: str, entries: list[bytes], is_alias: bool) -> None:
    for pause in (0, *RETRY_PAUSES):
        time.sleep(pause)
        if not (entries := _left_over(engine, target, entries, is_alias)):
            return
    raise Unavailable(
        Message("The search engine stayed too busy to take %(count)s records.", count=len(entries))
    )


def _left_over(engine: Engine, target: str, entries: list[bytes], is_alias: bool) -> list[bytes]:
    with engine.answering():
        answer = engine.client.options(request_timeout=_REQUEST_SECONDS, ignore_status=429).bulk(
            index=target,
            operations=b"".join(entries),  # type: ignore[arg-type]  # The client passes bytes through.
            # Else a write to a lost index would create one with no mapping.
            require_alias=is_alias,
            filter_path="items.*.status,items.*.error",
        )
    if answer.meta.status == 429:
        return entries
    left = []
    for entry, item in zip(entries, answer["items"], strict=True):
        status = item["index"]["status"]
        if status == 429 or status >= 500:
            left.append(entry)
        elif status not in _DONE:
            raise Unavailable(
                Message(
                    "The search engine refused a record: %(cause)s", cause=item["index"]["error"]["reason"]
                )
            )
    return left
