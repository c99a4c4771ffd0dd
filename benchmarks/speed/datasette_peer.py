"""The second peer: Datasette over a trigram FTS5 index, scanning with LIKE where trigrams cannot answer."""

import sqlite3
import sys
from contextlib import AbstractContextManager, closing
from pathlib import Path
from urllib.parse import urlencode

import orjson

from benchmarks.speed.calling import Caller, serving
from benchmarks.speed.corpus import COLUMNS, read_corpus
from benchmarks.speed.queries import PEER_FACETS, Question
from benchmarks.speed.stock import SEARCHED


def build(database: Path, corpus: Path) -> None:
    # Datasette counts one value a cell, so a record keeps its first 議題 here.
    rows = (row | {"議題": row["議題"].partition("、")[0]} for row in read_corpus(corpus))
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute(f"CREATE TABLE records ({', '.join(COLUMNS)})")
        marks = ", ".join("?" * len(COLUMNS))
        connection.executemany(f"INSERT INTO records VALUES ({marks})", (list(row.values()) for row in rows))
        connection.execute(
            f"CREATE VIRTUAL TABLE records_fts USING fts5({', '.join(SEARCHED)}, "
            'content="records", tokenize="trigram")'
        )
        connection.execute("INSERT INTO records_fts (records_fts) VALUES ('rebuild')")


def served(database: Path) -> AbstractContextManager[Caller]:
    # Its own time limits would cut counts and facets short, and suggesting facets is work that we do not do.
    settings = {"sql_time_limit_ms": "600000", "facet_time_limit_ms": "600000", "suggest_facets": "off"}
    flags = [part for name, value in settings.items() for part in ("--setting", name, value)]
    return serving([sys.executable, "-m", "datasette", "serve", str(database), *flags], "/-/versions.json")


def ask(datasette: Caller, database: Path, question: Question) -> tuple[float, int]:
    """For a question of one term."""
    [term] = question.terms
    parameters = [("_size", "20"), *(("_facet", column) for column in PEER_FACETS.values())]
    if question.is_short:
        parameters.append(
            ("_where", " OR ".join(f"{column} LIKE '%{term}%'" for column in SEARCHED).join("()"))
        )
    else:
        parameters.append(("_search", term))
    if question.filter:
        parameters.append((PEER_FACETS[question.filter[0]], question.filter[1]))
    seconds, answer = datasette.timed(f"/{database.stem}/records.json?{urlencode(parameters)}")
    return seconds, orjson.loads(answer)["filtered_table_rows_count"]
