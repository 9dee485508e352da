"""The options that say where a command's series comes from."""

from __future__ import annotations

import sys
from dataclasses import dataclass, fields
from typing import Any

import click
import pandas as pd

from pylmtest import datasets
from pylmtest.cli.signatures import options_of
from pylmtest.core.dates import label_text
from pylmtest.core.errors import InputError
from pylmtest.core.series import as_sample
from pylmtest.diagnosis.timeline import lay_out
from pylmtest.io.binary import from_frame
from pylmtest.io.reader import Table, read_bytes, read_series
from pylmtest.io.settings import LARGEST_FILE, Settings
from pylmtest.io.transforms import TRANSFORMS, transform


def source_parameters() -> list[click.Parameter]:
    return [
        click.Argument(["file"], required=False),
        click.Option(["--dataset"], metavar="|".join(datasets.names()), help="A bundled data set."),
        click.Option(
            ["--transform"], type=click.Choice(TRANSFORMS), help="Change the series first."
        ),
        *options_of(read_series, without=["path"]),
    ]


@dataclass(frozen=True)
class Source:
    """A table of data, where it came from, and what to take from it."""

    table: Table
    origin: str
    column: str | None
    transform: str | None

    @classmethod
    def take(cls, arguments: dict[str, Any]) -> Source:
        """Read the data, and remove the arguments that describe them."""
        file, dataset = arguments.pop("file"), arguments.pop("dataset")
        chosen = {field.name: arguments.pop(field.name) for field in fields(Settings)}
        settings = Settings(**{name: value for name, value in chosen.items() if value is not None})
        if (file is None) == (dataset is None):
            raise InputError(
                "Give one source of data: a file, - for standard input, or --dataset NAME."
            )
        if dataset is not None:
            grid = from_frame(pd.DataFrame(datasets.load(dataset)))
            table, origin = Table.from_grid(grid, settings), "the bundled data"
        elif file == "-":
            table, origin = (
                Table.from_bytes(sys.stdin.buffer.read(LARGEST_FILE + 1), settings),
                "standard input",
            )
        else:
            table, origin = Table.from_bytes(read_bytes(file), settings), file
        return cls(table, origin, arguments.pop("column"), arguments.pop("transform"))

    def series(
        self, position: int | None = None, allow_gaps: bool = False
    ) -> tuple[pd.Series[float], tuple[str, ...]]:
        """Return the chosen column, or the one at a position, with the notes from reading it."""
        series, notes = self.table.series(position or self.column)
        if allow_gaps and self.transform not in (None, "log"):
            # A change is taken across a holiday, but not across a gap.
            sample = as_sample(series, gaps=True)
            timeline = lay_out(sample.as_series())
            series, notes = timeline.series, [*notes, *sample.notes, *timeline.notes]
        present = series.notna().to_numpy()
        gaps = ~present & (present.cumsum() > 0) & (present[::-1].cumsum()[::-1] > 0)
        if gaps.any() and not allow_gaps:
            first = int(gaps.argmax())
            where = label_text(series.index[first]) if series.index.name else f"row {first + 1}"
            raise InputError(
                f"Column {series.name!r} has no value in {gaps.sum()} of its rows, first at "
                f"{where} "
                "of the data; if those rows are holidays or only spacing, give --drop-missing."
            )
        return transform(series, self.transform) if self.transform else series, tuple(notes)

    def every_series(
        self, allow_gaps: bool = False
    ) -> dict[str, tuple[pd.Series[float], tuple[str, ...]] | InputError]:
        """Return each column that could be a series, or why it cannot be used."""
        if self.column is not None:
            raise InputError("Give --column or --all-columns, not both.")
        found: dict[str, tuple[pd.Series[float], tuple[str, ...]] | InputError] = {}
        for position, column in enumerate(self.table.columns, start=1):
            if any(column is candidate for candidate in self.table.candidates):
                label = (
                    f"{column.label} (column {position})" if column.label in found else column.label
                )
                try:
                    found[label] = self.series(position, allow_gaps)
                except InputError as error:
                    found[label] = error
        if not found:
            raise InputError(
                "No series was found: the columns hold only dates, row numbers or text."
            )
        return found
