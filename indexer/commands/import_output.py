"""Words an import's findings and totals for a terminal."""

import re
from collections import Counter
from collections.abc import Iterable

import click

from indexer.importing import Finding, ImportOptions, Kind, Report
from indexer.media.faults import FileProblem
from indexer.profiles import Profile

_PROBLEMS = {
    Kind.FAULT: "error",
    Kind.INVALID: "error",
    Kind.OPENED: "opens",
    Kind.DELETED: "skipped",
    Kind.WARNING: "warning",
}
_PREVIEWS = {Kind.ADDED: "add", Kind.CHANGED: "change", Kind.RESTORED: "restore"}
_OTHER_TOTALS = {
    Kind.RESTORED: "restored",
    Kind.OPENED: "opened more widely",
    Kind.DELETED: "left deleted",
    Kind.INVALID: "invalid",
    Kind.WARNING: "warning(s)",
}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def print_finding(finding: Finding, options: ImportOptions) -> None:
    if finding.kind in _PROBLEMS:
        skipped = finding.kind is Kind.INVALID and options.skip_invalid
        _echo(f"{'skipped' if skipped else _PROBLEMS[finding.kind]}: {_problem(finding)}", err=True)
    elif options.dry_run:
        _echo(f"{_PREVIEWS[finding.kind]}: {finding.identifier} {finding.value} ({finding.place.describe()})")
        for column, before, after in finding.changes:
            _echo(f"    {column}: {_quoted(before)} → {_quoted(after)}")


def print_file_problems(problems: Iterable[FileProblem]) -> None:
    for problem in problems:
        _echo(f"warning: record {problem.identifier}, file {problem.name}: {problem.cause}", err=True)


def summary(report: Report, profile: Profile, options: ImportOptions) -> str:
    opening = "Dry run, nothing written. " if options.dry_run else ""
    return f"{opening}{profile.key}: {totals(report.counts)}."


def totals(counts: Counter[Kind]) -> str:
    parts = [f"{counts[kind]:,} {kind}" for kind in (Kind.ADDED, Kind.CHANGED, Kind.UNCHANGED)]
    parts += [f"{counts[kind]:,} {words}" for kind, words in _OTHER_TOTALS.items() if counts[kind]]
    return ", ".join(parts)


def _problem(finding: Finding) -> str:
    parts = [
        str(finding.place.describe()),
        finding.identifier and f"record {finding.identifier}",
        finding.column and f"column {finding.column}",
        finding.value and f"“{finding.value}”",
    ]
    return f"{', '.join(filter(None, parts))}: {finding.cause}"


def _quoted(entries: list[str]) -> str:
    return " ".join(f"“{entry}”" for entry in entries) or "(empty)"


def _echo(line: str, *, err: bool = False) -> None:
    """A file's text may hold line breaks and terminal codes."""
    click.echo(_CONTROL.sub(lambda found: ascii(found[0])[1:-1], line), err=err)
