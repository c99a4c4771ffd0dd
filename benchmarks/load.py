"""Many readers at once on the real server, with reindexing and staff edits running beside them."""

import secrets
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path

import click
import httpx
import lxml.html
import psutil

from benchmarks.speed import ours
from benchmarks.speed.corpus import COLLECTION, read_material, write_corpus
from benchmarks.speed.queries import questions
from indexer.access import VISITOR
from indexer.archive import Archive
from indexer.settings import Settings

_COMMAND = str(Path(sys.executable).with_name("diancang"))
_EDITORS = 2
_MEMORY_READINGS = 6


@dataclass(frozen=True)
class Portal:
    address: str
    process: psutil.Process
    environment: dict[str, str]

    def client(self) -> httpx.Client:
        return httpx.Client(base_url=self.address, timeout=120, trust_env=False)

    def command(self, *arguments: str, input: str = "") -> None:
        command = [_COMMAND, *arguments]
        subprocess.run(command, env=self.environment, input=input, text=True, capture_output=True, check=True)

    def megabytes(self) -> int:
        total = 0
        for part in (self.process, *self.process.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                total += part.memory_full_info().pss
        return total >> 20


@click.command()
@click.option("--records", default=20_000, type=click.IntRange(1000, 1_000_000), show_default=True)
@click.option("--clients", default=32, type=click.IntRange(1, 256), show_default=True)
@click.option("--seconds", default=60, type=click.IntRange(1, 3600), show_default=True)
@click.option("--corpus", default="../shared/corpus", type=click.Path(exists=True, path_type=Path))
def main(records: int, clients: int, seconds: int, corpus: Path) -> None:
    """Uses the cluster of DIANCANG_ELASTICSEARCH_URL, or else a local node. Exits 1 on a fault."""
    material = read_material(corpus, records)
    terms = [f" {question.operator} ".join(question.terms) for question in questions(material, 20)]
    with tempfile.TemporaryDirectory(prefix="diancang-load-") as name:
        folder, url = Path(name), Settings.from_environment().elasticsearch_url or ""
        environment = ours.environment(folder / "home", url, f"load-{secrets.token_hex(4)}")
        write_corpus(folder / "records.csv", material, records)
        with _archive(environment) as archive:
            ours.load(environment, folder / "records.csv")
            identifiers = [record.identifier for record in archive.catalogue.scan(VISITOR)]
            with _served(environment) as portal:
                is_sound = _run(portal, terms, identifiers, clients, seconds)
    raise SystemExit(0 if is_sound else 1)


@contextmanager
def _archive(environment: dict[str, str]) -> Iterator[Archive]:
    with Archive(Settings.from_environment(environment)) as archive:
        indices = archive.engine.client.indices
        try:
            yield archive
        finally:
            for name in indices.get_alias(index=f"{archive.index.alias}-*"):
                indices.delete(index=name)


@contextmanager
def _served(environment: dict[str, str]) -> Iterator[Portal]:
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([_COMMAND, "serve", "--port", "0"], env=environment, text=True, **pipes) as server:
        try:
            yield Portal(server.stdout.readline().split()[2], psutil.Process(server.pid), environment)
        finally:
            server.terminate()


def _run(portal: Portal, terms: list[str], identifiers: list[str], clients: int, seconds: int) -> bool:
    editors = [_sign_in(portal, f"editor{number}") for number in range(_EDITORS)]
    end = time.monotonic() + seconds
    with ThreadPoolExecutor(clients + _EDITORS + 1) as pool:
        readers = [
            pool.submit(_read, portal, terms[n::clients], identifiers[n::clients], end)
            for n in range(clients)
        ]
        edits = [
            pool.submit(_edit, editor, identifiers[n::_EDITORS], end) for n, editor in enumerate(editors)
        ]
        rebuilds = pool.submit(_reindex, portal, end)
        memory = []
        for _ in range(_MEMORY_READINGS):
            time.sleep(seconds / _MEMORY_READINGS)
            memory.append(portal.megabytes())
    answers = [answer for reader in readers for answer in reader.result()]
    edited = [identifier for edit in edits for identifier in edit.result()]
    statuses = Counter(status for status, _ in answers)
    cuts = statistics.quantiles((taken * 1000 for _, taken in answers), n=20)
    lost = _lost(editors[0], edited)
    print(f"{clients} clients, {seconds} s: {len(answers):,} requests, by status {dict(statuses)}")
    print(f"median {cuts[9]:.0f} ms, 95th percentile {cuts[18]:.0f} ms")
    print(f"{rebuilds.result()} reindexes, {len(edited)} edits, {len(lost)} lost {' '.join(lost)}")
    print(f"the portal's memory in MB, at even steps: {memory}")
    return set(statuses) == {200} and bool(edited) and not lost


def _read(portal: Portal, terms: list[str], identifiers: list[str], end: float) -> list[tuple[int, float]]:
    answers = []
    with portal.client() as client:
        for term, identifier in zip(cycle(terms), cycle(identifiers)):
            if time.monotonic() > end:
                break
            for response in (
                client.get("/api/v1/search", params={"q": term}),
                client.get("/search", params={"q": term}),
                client.get(f"/records/{COLLECTION}/{identifier}"),
            ):
                answers.append((response.status_code, response.elapsed.total_seconds()))
    return answers


def _reindex(portal: Portal, end: float) -> int:
    count = 0
    while time.monotonic() < end:
        portal.command("reindex")
        count += 1
    return count


def _sign_in(portal: Portal, name: str) -> httpx.Client:
    password, client = secrets.token_hex(12), portal.client()
    portal.command("user", "add", name, "--role", "cataloguer", "--password-stdin", input=password)
    _submit(client, "/sign-in", {"name": name, "password": password})
    return client


def _edit(client: httpx.Client, identifiers: list[str], end: float) -> list[str]:
    """Returns the records whose saves the portal confirmed."""
    edited = []
    for identifier in identifiers:
        if time.monotonic() > end:
            break
        _submit(client, f"/staff/edit/{COLLECTION}/{identifier}", {"題名:0": _new_title(identifier)})
        edited.append(identifier)
    return edited


def _new_title(identifier: str) -> str:
    return f"edited{identifier}"


def _submit(client: httpx.Client, path: str, typed: dict[str, str]) -> None:
    """Sends the page's form as a browser would, with these controls typed over."""
    (form,) = lxml.html.fromstring(client.get(path).raise_for_status().text).xpath(
        "//main//form[@method='post']"
    )
    values: dict[str, list[str]] = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value)
    answer = client.post(path, data=values | {name: [text] for name, text in typed.items()})
    if answer.status_code != 303:
        raise RuntimeError(f"POST {path} answered {answer.status_code}")


def _lost(client: httpx.Client, edited: list[str]) -> list[str]:
    """The edits that a search does not show, even after the index has had time to catch up."""

    def is_found(identifier: str) -> bool:
        results = client.get("/api/v1/search", params={"q": _new_title(identifier)}).json()["results"]
        return [(hit["identifier"], hit["title"]) for hit in results] == [
            (identifier, _new_title(identifier))
        ]

    for _ in range(5):
        if not (edited := [identifier for identifier in edited if not is_found(identifier)]):
            break
        time.sleep(2)
    return edited


if __name__ == "__main__":
    main()
