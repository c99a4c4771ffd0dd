"""The first peer: the same engine with its standard analyzer, asked directly."""

import time
from pathlib import Path
from typing import Any

import orjson
from elasticsearch import Elasticsearch
from elasticsearch.helpers import bulk

from benchmarks.speed.calling import Caller
from benchmarks.speed.corpus import COLUMNS, read_corpus
from benchmarks.speed.queries import PEER_FACETS, Question

SEARCHED = ["題名", "關鍵字", "描述"]
_CLAUSES = {"AND": ("must", "must"), "OR": ("should", "should"), "NOT": ("must", "must_not")}


def load(client: Elasticsearch, index: str, corpus: Path) -> float:
    """Seconds for a plain bulk load with the client's own helper, until the records are searchable."""
    start = time.perf_counter()
    fields = {column: {"type": "text" if column in SEARCHED else "keyword"} for column in COLUMNS}
    client.indices.create(
        index=index,
        settings={"number_of_replicas": 0},
        mappings={"properties": fields | {"year": {"type": "integer"}}},
    )
    actions = (
        {"_index": index, "_id": row["識別碼"], "_source": _document(row)} for row in read_corpus(corpus)
    )
    bulk(client, actions, chunk_size=1000)
    client.indices.refresh(index=index)
    return time.perf_counter() - start


def _document(row: dict[str, str]) -> dict[str, Any]:
    lists = {column: row[column].split("、") for column in ("議題", "關鍵字", "著作者")}
    return row | lists | {"year": int(row["日期"][:4]) if row["日期"] else None}


def ask(engine: Caller, index: str, question: Question) -> tuple[float, int]:
    query: dict[str, list[object]] = {}
    for clause, term in zip(_CLAUSES[question.operator], question.terms, strict=False):
        query.setdefault(clause, []).append(
            {"multi_match": {"query": term, "type": "phrase", "fields": SEARCHED}}
        )
    if question.filter:
        query["filter"] = [{"term": {PEER_FACETS[question.filter[0]]: question.filter[1]}}]
    facets = {name: {"terms": {"field": column}} for name, column in PEER_FACETS.items()}
    body = {
        "query": {"bool": query},
        "from": (question.page - 1) * 20,
        "size": 20,
        "track_total_hits": True,
        "aggs": facets | {"years": {"histogram": {"field": "year", "interval": 10}}},
    }
    seconds, answer = engine.timed(f"/{index}/_search?request_cache=false", orjson.dumps(body), "POST")
    return seconds, orjson.loads(answer)["hits"]["total"]["value"]
