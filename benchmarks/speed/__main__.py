"""Builds the corpus, loads it into every side, replays the queries and prints the ratios."""

import dataclasses
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import click
from elasticsearch import Elasticsearch

from benchmarks.speed import datasette_peer, ours, report, stock
from benchmarks.speed.calling import Caller
from benchmarks.speed.corpus import Material, read_material, write_corpus
from benchmarks.speed.queries import Question, questions
from benchmarks.speed.throughput import answers_a_second
from indexer.engine.client import connect
from indexer.engine.local import LocalNode
from indexer.settings import Settings

#: Past this, Datasette's scans take minutes each.
_MOST_FOR_DATASETTE = 200_000
_DATASETTE_QUESTIONS = 120
_SLOW_SECONDS = 1800


@click.command()
@click.option("--records", default=100_000, type=click.IntRange(min=1000), show_default=True)
@click.option(
    "--queries", default=400, type=click.IntRange(min=20), show_default=True, help="Rounded down to 20s."
)
@click.option(
    "--corpus", default="../shared/corpus", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
def main(records: int, queries: int, corpus: Path) -> None:
    """Uses the cluster of DIANCANG_ELASTICSEARCH_URL, or else a local node with a 2 GB heap."""
    material = read_material(corpus, records)
    mix = questions(material, 4 * (queries // 20))
    # Half warm the engine's compiler up, on queries that are not asked again.
    asked, crowded, warming = mix[0::4], mix[1::4], mix[2::4] + mix[3::4]
    spare = [warming.pop() for _ in range(len(warming) // 8)]
    print(f"{records:,} synthetic records, {len(asked)} queries, {os.cpu_count()} cores", flush=True)
    with (
        tempfile.TemporaryDirectory(prefix="diancang-bench-") as name,
        _engine(Path(name)) as (url, client, index),
    ):
        folder = Path(name)
        settings = _load(folder, material, records, url, client, index)
        with ours.served(settings) as portal:
            timings = _replay(portal, Caller(url), index, warming, asked)
            sides = (
                (portal.url, ours.ask),
                (url, lambda engine, one: stock.ask(engine, f"{index}-stock", one)),
            )
            for side in sides:
                # One client has met only one of the portal's workers.
                answers_a_second(*side, spare)
            report.print_throughput(*(answers_a_second(*side, crowded) for side in sides))
        if records <= _MOST_FOR_DATASETTE:
            timings["datasette"] = _replay_on_datasette(folder, asked)
        report.print_searches(timings)


@contextmanager
def _engine(folder: Path) -> Iterator[tuple[str, Elasticsearch, str]]:
    """The engine's address, a client, and a name for this run's indexes."""
    settings = dataclasses.replace(Settings.from_environment(), home=folder, elasticsearch_heap="2g")
    node = LocalNode(settings)
    index = f"bench-{secrets.token_hex(4)}"
    try:
        url = settings.elasticsearch_url or node.join()
        with closing(connect(url, settings)) as client:
            try:
                yield url, client.options(request_timeout=_SLOW_SECONDS), index
            finally:
                for name in client.indices.get_alias(index=f"{index}*"):
                    client.indices.delete(index=name)
    finally:
        node.leave()


def _load(
    folder: Path, material: Material, records: int, url: str, client: Elasticsearch, index: str
) -> dict[str, str]:
    """Loads a tenth, which also warms the engine up, and then the whole. Returns the portal's environment."""
    costs = []
    for suffix, count in (("-tenth", records // 10), ("", records)):
        write_corpus(folder / "records.csv", material, count)
        stock_seconds = stock.load(client, f"{index}-stock{suffix}", folder / "records.csv")
        settings = ours.environment(folder / f"home{suffix}", url, f"{index}{suffix}")
        costs.append(ours.load(settings, folder / "records.csv"))
    report.print_imports(costs[0], costs[1], stock_seconds)
    # Only waits for the merges that loading left running, so that no search shares its cores with one.
    client.indices.forcemerge(index=f"{index}*")
    client.indices.put_settings(index=f"{index}*", settings={"requests.cache.enable": False})
    return settings


def _replay(
    portal: Caller, engine: Caller, index: str, warming: list[Question], asked: list[Question]
) -> dict[str, dict[Question, tuple[float, int]]]:
    for at, question in enumerate(warming):
        stock.ask(engine, f"{index}-stock", question)
        (ours.ask if at % 4 else ours.ask_for_page)(portal, question)
    timings: dict[str, dict[Question, tuple[float, int]]] = {"api": {}, "page": {}, "stock": {}}
    # The sides take turns, so that the machine's ups and downs fall on all. Half of the questions
    # meet the API first and half the page, with the engine's cache cleared in between.
    for lap in range(2):
        for at, question in enumerate(asked):
            if at % 2 == lap:
                timings["api"][question] = ours.ask(portal, question)
                timings["stock"][question] = stock.ask(engine, f"{index}-stock", question)
            else:
                timings["page"][question] = ours.ask_for_page(portal, question)
        engine.timed(f"/{index}*/_cache/clear?query=true", method="POST")
    opened = ((question, ours.ask_for_record(portal, question)) for question in asked)
    return timings | {"record": {question: timing for question, timing in opened if timing}}


def _replay_on_datasette(folder: Path, asked: list[Question]) -> dict[Question, tuple[float, int]]:
    database = folder / "records.db"
    datasette_peer.build(database, folder / "records.csv")
    single = [question for question in asked if len(question.terms) == 1][:_DATASETTE_QUESTIONS]
    with datasette_peer.served(database) as datasette:
        for term in ("預熱", "預熱查詢"):
            datasette_peer.ask(datasette, database, Question("warming", (term,)))
        return {question: datasette_peer.ask(datasette, database, question) for question in single}


if __name__ == "__main__":
    main()
