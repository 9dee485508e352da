"""A file or a bundled data set, with the options that say which series to take from it."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any, TypeAlias

import pandas as pd

from pylmtest import datasets
from pylmtest.core.errors import InputError
from pylmtest.core.series import as_sample
from pylmtest.core.time.dates import label_text
from pylmtest.io import groups
from pylmtest.io.binary import from_frame
from pylmtest.io.cell_grid import Grid
from pylmtest.io.decoding import read_limited
from pylmtest.io.reader import read_bytes, with_grid
from pylmtest.io.series_table import Read, Table
from pylmtest.io.settings import Settings
from pylmtest.io.transforms import transform
from pylmtest.preprocess.timeline import lay_out

Ready: TypeAlias = "tuple[pd.Series[float], tuple[str, ...]]"


@dataclass(frozen=True)
class Source:
    """A way to use a table of data, where it came from, and what to take from it."""

    with_grid: Callable[[Callable[[Grid], Any]], Any]
    origin: str
    column: str | None
    transform: str | None
    options: dict[str, Any]  # Those that `of` was given, for a report's provenance.

    @classmethod
    def of(cls, options: dict[str, Any]) -> Source:
        """Fetch a ``file`` or a ``dataset``, given `read_series`' options and a ``transform``."""
        given = {k: v for k, v in options.items() if v is not None and v not in ((), {})}
        names = given.keys() & {field.name for field in fields(Settings)}
        settings = Settings(**{name: given[name] for name in names})
        file, dataset = given.get("file"), given.get("dataset")
        taken = given.get("column"), given.get("transform"), given
        if (file is None) == (dataset is None):
            raise InputError(
                "Give one source of data: a file, - for standard input, or --dataset NAME."
            )
        if dataset is not None:
            grid = groups.select(from_frame(pd.DataFrame(datasets.load(dataset)), settings))
            return cls(lambda use: use(grid), "the bundled data", *taken)
        content = read_limited(sys.stdin.buffer) if file == "-" else read_bytes(str(file))
        origin = "standard input" if file == "-" else str(file)
        return cls(partial(with_grid, content, settings), origin, *taken)

    def regressors(self, names: Iterable[str], series: pd.Series[float]) -> pd.DataFrame:
        """Read other columns of the same table, untransformed."""
        columns = [replace(self, column=name, transform=None).series(True)[0] for name in names]
        if series.name in [column.name for column in columns]:
            raise InputError(f"{series.name!r} is both the series and a regressor; give --column.")
        return pd.concat(columns, axis=1)

    def series(self, allow_gaps: bool = False) -> Ready:
        """Return the chosen series, with the notes from reading it."""
        read = self.with_grid(lambda grid: Table.of(grid, self.column).series(self.column))
        return self._ready(read, allow_gaps)

    def _ready(self, read: Read, allow_gaps: bool) -> Ready:
        series, notes = read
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
                f"{where} of the data; if those rows are holidays or only spacing, give "
                "--drop-missing. The command diagnose allows for gaps."
            )
        return transform(series, self.transform) if self.transform else series, tuple(notes)

    def several(
        self, names: Sequence[str], by: str | None
    ) -> tuple[dict[str, pd.Series[float]], tuple[str, ...]]:
        """Return the named columns, or every column or group; and the notes from reading them."""
        found: Mapping[str, Ready | InputError]
        if by is not None and len(names) > 1:
            raise InputError("With --by, each group is a series; give --column at most once.")
        if by is None and names:
            read = [replace(self, column=name).series(allow_gaps=True) for name in names]
            if len(found := {str(ready[0].name): ready for ready in read}) < len(names):
                raise InputError("--column names the same column twice.")
        else:
            chosen = replace(self, column=next(iter(names), None))
            found = chosen.every_series(by is None, by, allow_gaps=True)
        series: dict[str, pd.Series[float]] = {}
        notes: list[str] = []
        for label, item in found.items():
            if isinstance(item, InputError):
                raise InputError(f"{label!r} cannot be used. {item} Choose others with --column.")
            series[label] = item[0]
            notes += item[1]
        return series, tuple(dict.fromkeys(notes))

    def every_series(
        self, all_columns: bool, by: str | None, allow_gaps: bool
    ) -> dict[str, Ready | InputError]:
        """Return a series for each column, each group or both, or why it cannot be used."""
        if all_columns and self.column is not None:
            raise InputError("Give --column or --all-columns, not both.")

        def attempt(table: Table, wanted: str | int | None) -> Ready | InputError:
            try:
                return self._ready(table.series(wanted), allow_gaps)
            except InputError as error:
                return error

        def columns(grid: Grid) -> dict[str, Ready | InputError]:
            grid.columns(range(len(grid.headings)))
            table = Table.of(grid)
            found: dict[str, Ready | InputError] = {}
            for position in table.candidates():
                label = grid.label(position)
                label = f"{label} (column {position + 1})" if label in found else label
                found[label] = attempt(table, position + 1)
            return found

        def by_group(grid: Grid) -> dict[str, Ready | InputError]:
            found: dict[str, Ready | InputError] = {}
            for label, rows in groups.split(grid, str(by)):
                try:
                    if all_columns:
                        found |= {f"{label}: {name}": item for name, item in columns(rows).items()}
                    else:
                        found[label] = attempt(Table.of(rows, self.column), self.column)
                except InputError as error:
                    found[label] = error
            errors = [str(item) for item in found.values() if isinstance(item, InputError)]
            if errors and errors.count(errors[0]) == len(found):
                raise InputError(errors[0])  # The options are at fault, not a group.
            return found

        every: dict[str, Ready | InputError] = self.with_grid(columns if by is None else by_group)
        if not every:
            raise InputError(
                "No series was found: the columns hold only dates, row numbers or text."
            )
        return every
