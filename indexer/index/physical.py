"""Creates, finds, swaps and removes the indexes behind the alias."""

import logging
import re
import secrets
from datetime import UTC, datetime

import orjson

from indexer.engine import Engine
from indexer.errors import BadInput, Unavailable
from indexer.index.fingerprints import INDEX_MAPPING
from indexer.messages import Message
from indexer.settings import Settings

_SLOW_SECONDS = 120
_MERGE_SECONDS = 1800
#: Keeps a segment below the 5 GB past which the engine stops merging it with others.
_DOCUMENTS_PER_SEGMENT = 2_000_000

_log = logging.getLogger(__name__)


class PhysicalIndexes:
    """Names are alias, catalogue and time, so that no portal on a shared cluster removes another's index."""

    def __init__(self, engine: Engine, settings: Settings, catalogue_id: str) -> None:
        self._engine = engine
        self._settings = settings
        self._alias = settings.index
        self._prefix = f"{self._alias}-{catalogue_id}-"

    def is_ours(self, name: str) -> bool:
        return name.startswith(self._prefix)

    def current(self) -> str | None:
        """The index that the alias points to."""
        with self._engine.answering():
            found = self._engine.client.indices.get_alias(index=self._alias, ignore_unavailable=True)
        names: list[str] = list(found)
        made_by_us = re.escape(self._alias) + r"-[0-9a-f]{8}-\d{14}-[0-9a-f]{4}"
        if len(names) > 1 or (names and not re.fullmatch(made_by_us, names[0])):
            raise BadInput(
                Message(
                    "%(alias)s already names something on the cluster that diancang did not make. "
                    "Set DIANCANG_INDEX to another name.",
                    alias=self._alias,
                )
            )
        return names[0] if names else None

    def create(self) -> str:
        name = f"{self._prefix}{datetime.now(UTC):%Y%m%d%H%M%S}-{secrets.token_hex(2)}"
        body = orjson.loads(INDEX_MAPPING.read_bytes())
        body["settings"]["number_of_shards"] = self._settings.shards
        if self._settings.replicas is None:
            body["settings"]["auto_expand_replicas"] = "0-1"
        else:
            body["settings"]["number_of_replicas"] = self._settings.replicas
        with self._engine.answering():
            self._engine.client.options(request_timeout=_SLOW_SECONDS).indices.create(index=name, **body)
        return name

    def swap(self, new: str) -> None:
        old = self.current()
        actions = [{"remove": {"index": old, "alias": self._alias}}] if old else []
        actions.append({"add": {"index": new, "alias": self._alias}})
        with self._engine.answering():
            self._engine.client.indices.update_aliases(actions=actions)

    def remove_unused(self) -> None:
        """Our own indexes that the alias does not point to: replaced ones, and those of a killed rebuild."""
        current = self.current()
        with self._engine.answering():
            client = self._engine.client.options(request_timeout=_SLOW_SECONDS)
            for name in client.indices.get_alias(index=f"{self._prefix}*"):
                if name != current:
                    client.indices.delete(index=name, ignore_unavailable=True)

    def compact(self, name: str, documents: int, *, wait: bool) -> None:
        """A search pays for each segment, and a large load leaves dozens. The index serves meanwhile."""
        segments = 1 + documents // self._settings.shards // _DOCUMENTS_PER_SEGMENT
        try:
            with self._engine.answering():
                client = self._engine.client.options(request_timeout=_MERGE_SECONDS, ignore_status=404)
                client.indices.forcemerge(index=name, max_num_segments=segments, wait_for_completion=wait)
        except Unavailable as error:
            _log.warning("The index is whole, but was not compacted: %s", error)

    def contents(self, name: str) -> tuple[int, int]:
        """The number of documents, tombstones included, and the last change among them."""
        last = {"last": {"max": {"field": "change"}}}
        answer = self._engine.search(name, {"size": 0, "track_total_hits": True, "aggs": last})
        return answer["hits"]["total"]["value"], int(answer["aggregations"]["last"]["value"] or 0)
