"""Keeps each upload, its state and its findings in a folder of its own, for a week."""

import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import cache
from itertools import islice
from pathlib import Path
from typing import IO

import filelock
import orjson
from werkzeug.datastructures import FileStorage

from indexer.errors import NotFound
from indexer.importing import Finding, ImportOptions, Kind
from indexer.messages import Message
from indexer.whole_files import written_whole
from portal.staff.imports.job import Job, dump, load_finding, load_job

_KEPT_SECONDS = 7 * 24 * 3600
_NAME_CHARACTERS = 60


class JobFolder:
    """Files and not tables, so that progress and findings never take a turn at the write lock."""

    def __init__(self, home: Path, token: str) -> None:
        if not re.fullmatch(r"[0-9a-f]{32}", token):
            raise _gone()
        self._path = home / "imports" / token
        self._state = self._path / "job.json"
        self.scans = self._path / "uploads" / "scans"

    @classmethod
    def create(cls, home: Path, collection: str, author: str, uploads: Sequence[FileStorage]) -> "JobFolder":
        names = [_safe_name(upload.filename or "") for upload in uploads]
        folder = cls.begin(home, Job("", collection, names, ImportOptions(author=author, dry_run=True)))
        for upload, path in zip(uploads, folder.uploads(folder.load()), strict=True):
            path.parent.mkdir(parents=True)
            upload.save(path)
        return folder

    @classmethod
    def begin(cls, home: Path, job: Job) -> "JobFolder":
        """Gives the job its token."""
        token = secrets.token_hex(16)
        folder = cls(home, token)
        folder._path.mkdir(0o700, parents=True)
        folder.save(replace(job, token=token))
        return folder

    def load(self) -> Job:
        try:
            return load_job(self._state.read_bytes())
        except FileNotFoundError:
            raise _gone() from None

    def save(self, job: Job) -> None:
        with written_whole(self._state) as file:
            file.write(dump(job))

    def uploads(self, job: Job) -> list[Path]:
        return [self._path / "uploads" / str(number) / name for number, name in enumerate(job.files)]

    def keep_selection(self, record_ids: Iterable[int]) -> None:
        (self._path / "selection.json").write_bytes(orjson.dumps(list(record_ids)))

    def selection(self) -> list[int]:
        try:
            return list(orjson.loads((self._path / "selection.json").read_bytes()))
        except (FileNotFoundError, orjson.JSONDecodeError):
            raise NotFound(Message("Start from a search or a list of records.")) from None

    def claim(self) -> filelock.BaseFileLock | None:
        """Held by whoever runs the job, until their process ends at the latest. None if it is running."""
        lock = filelock.FileLock(self._path / "running.lock", thread_local=False)
        # A short wait, since a look at the progress holds the lock for an instant.
        with suppress(filelock.Timeout):
            lock.acquire(timeout=0.1, poll_interval=0.02)
        return lock if lock.is_locked else None

    def is_running(self) -> bool:
        if lock := self.claim():
            lock.release()
        return lock is None

    @contextmanager
    def recording(self) -> Iterator[Callable[[Finding], None]]:
        """Yields a function that keeps a finding, in place of those of the last run."""
        for kind in Kind:
            self._findings(kind).unlink(missing_ok=True)
        with ExitStack() as opened:

            @cache
            def file(kind: Kind) -> IO[bytes]:
                return opened.enter_context(self._findings(kind).open("wb"))

            def record(finding: Finding) -> None:
                file(finding.kind).write(dump(finding))

            yield record

    def findings(self, kind: Kind, start: int, count: int) -> list[Finding]:
        with suppress(FileNotFoundError), self._findings(kind).open("rb") as lines:
            return [load_finding(line) for line in islice(lines, start, start + count)]
        return []

    def remove_uploads(self) -> None:
        shutil.rmtree(self._path / "uploads", ignore_errors=True)

    def remove(self) -> None:
        shutil.rmtree(self._path, ignore_errors=True)

    def _findings(self, kind: Kind) -> Path:
        return self._path / f"{kind}.jsonl"


def recent_jobs(home: Path) -> list[Job]:
    """Newest first."""
    jobs = []
    for _, path in sorted(_folders(home), reverse=True):
        with suppress(NotFound):
            jobs.append(JobFolder(home, path.name).load())
    return jobs


def remove_old_jobs(home: Path) -> None:
    for touched, path in _folders(home):
        if touched < time.time() - _KEPT_SECONDS:
            shutil.rmtree(path, ignore_errors=True)


def _folders(home: Path) -> Iterator[tuple[float, Path]]:
    for path in home.glob("imports/*"):
        with suppress(FileNotFoundError):
            yield path.stat().st_mtime, path


def _safe_name(name: str) -> str:
    """Keeps Chinese, which Werkzeug's ``secure_filename`` would drop."""
    last = re.split(r"[/\\]", name)[-1]
    return re.sub(r"[^\w .()\-]", "_", last)[-_NAME_CHARACTERS:].strip(". ") or "upload"


def _gone() -> NotFound:
    return NotFound(Message("There is no such upload. Uploads are kept for a week."))
