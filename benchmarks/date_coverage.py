"""Measures how many of a corpus's date cells are understood, and lists the others."""

import csv
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import click

from indexer.dates import DateStatus, read_date


@dataclass(frozen=True, slots=True)
class Coverage:
    dated: int
    undated: int
    #: How often each cell that was not understood occurs.
    others: Counter[str]

    @property
    def filled(self) -> int:
        return self.dated + self.undated + self.others.total()

    @property
    def share(self) -> float:
        return (self.dated + self.undated) / self.filled


def date_coverage(paths: Iterable[Path], column: str = "日期") -> Coverage:
    cells: list[str] = []
    for path in paths:
        with path.open(encoding="utf-8-sig", newline="") as file:
            cells += filter(None, ((row.get(column) or "").strip() for row in csv.DictReader(file)))
    statuses = Counter(read_date(cell).status for cell in cells)
    others = Counter(cell for cell in cells if read_date(cell).cause)
    return Coverage(statuses[DateStatus.DATED], statuses[DateStatus.UNDATED], others)


@click.command()
@click.argument(
    "files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)
@click.option("--column", default="日期", show_default=True)
def main(files: tuple[Path, ...], column: str) -> None:
    """Print the share of the filled date cells of some CSV files that get a span or say "undated"."""
    coverage = date_coverage(files, column)
    if not coverage.filled:
        raise click.ClickException(f"The files have no filled cell under {column}.")
    click.echo(
        f"{coverage.share:.2%} of {coverage.filled:,} filled cells: "
        f"{coverage.dated:,} dated, {coverage.undated:,} undated. The others:"
    )
    for cell, count in coverage.others.most_common():
        click.echo(f"{count:5}  {cell}  ({read_date(cell).cause})")


if __name__ == "__main__":
    main()
