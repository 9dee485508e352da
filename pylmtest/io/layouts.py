"""Reshape tables in which time does not simply run down the rows. A layout is one function."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pylmtest.io.cell_grid import Cells, Column, Grid, Heading
from pylmtest.io.cells import frequency_of, has_figures, kind_of, month_of
from pylmtest.io.number_parsing import evident_decimal
from pylmtest.io.settings import Settings
from pylmtest.io.splitting import is_comment
from pylmtest.io.table_detection import find_table

_HEADER_WITHIN, _FEWEST_TIMES = 30, 6
_QUARTER = re.compile(r"(?:q|qtr|quarter|t)\s?0?([1-4])")
# As in "1960 [YR1960]", "X1960" or "Y1960".
_WRAPPED_YEAR = re.compile(r"(?:[A-Za-z]{1,2}_?)?(\d{4})(?: ?\[\w+\])?")

# The tuning constants below are conventions of this package, unless a source is named.

# A layout shows in the first cells and rows, so a large table is not read whole to find it.
_CELLS_EXAMINED = 40
_ROWS_FOR_LABELS = 20
_ROWS_FOR_DECIMAL = 200
# With one for each twelve months, yearly rows are 1/13 of a table.
_MOST_YEARLY_ROWS = 0.1


def _as_time(cell: str) -> str:
    return year[1] if (year := _WRAPPED_YEAR.fullmatch(cell.strip())) else cell.strip()


def _times_in(row: list[str]) -> range:
    """Return the positions of the times that fill a row, after its labels."""
    first = next(
        (i for i, cell in enumerate(row[:_CELLS_EXAMINED]) if frequency_of(_as_time(cell))),
        len(row),
    )
    stop = first
    while stop < len(row) and frequency_of(_as_time(row[stop])):
        stop += 1
    times = [*map(_as_time, row[first:stop])]
    in_order = not all(map(str.isdecimal, times)) or sorted(times) in (times, times[::-1])
    is_header = len({*times}) == len(times) >= _FEWEST_TIMES and in_order
    return range(first, stop) if is_header and not has_figures(row[stop:]) else range(0)


def time_along_header(rows: Sequence[list[str]], settings: Settings) -> Grid | None:
    """Turn each row under a header of years or dates into a series, named by its labels."""
    top = next((i for i, row in enumerate(rows[:_HEADER_WITHIN]) if _times_in(row)), None)
    if top is None or settings.header is False or settings.date_format == "none":
        return None
    span = _times_in(header := rows[top])
    filled = [i for i in range(top + 1, len(rows)) if any(rows[i]) and not is_comment(rows[i][0])]
    # Padded notes have no more than their first cell.
    lines = [i for i in filled if any(rows[i][min(1, span.start) :]) and len(rows[i]) > span.start]
    body = [[*rows[i], *[""] * span.stop][: span.stop] for i in lines]
    below_data = any(len(row) >= span.stop and has_figures(row[span.start :]) for row in rows[:top])
    firsts = {row[0].strip() for row in body[:_ROWS_FOR_LABELS]}
    runs_down = span.start and len(firsts) > 2 and all(map(frequency_of, firsts))
    if not body or below_data or runs_down or _times_in(body[0]):
        return None
    keys = [header[i].strip() or f"column {i + 1}" for i in range(span.start)]
    labels = [dict(zip(keys, map(str.strip, row), strict=False)) for row in body]
    varying = [key for key in keys if len({found[key] for found in labels}) > 1] or keys[:1]
    unique = [key for key in varying if len({found[key] for found in labels}) == len(body)]
    headings = [
        Heading(" / ".join(found[k] for k in unique[:1] or varying), (*found.values(),), found)
        for found in labels
    ]
    times = [*map(_as_time, header)]
    name = "year" if frequency_of(times[span.start]) == "yearly" else "date"

    def load(positions: Sequence[int]) -> list[Cells]:
        sources = ((body[p - 1], lines[p - 1]) if p else (times, top) for p in positions)
        return [
            pd.Series(row[span.start : span.stop], [line + 1] * len(span), object)
            for row, line in sources
        ]

    notes = [f"Time runs along line {top + 1}, so each row below it was read as a series."]
    if unread := len(filled) - len(body):
        notes.append(f"{unread} short line{'s' * (unread > 1)} below it went unread, as notes.")
    decimal = evident_decimal(
        cell for row in body[:_ROWS_FOR_DECIMAL] for cell in row[span.start :]
    )
    return Grid([Heading(name), *headings], load, settings, ",", decimal, None, (*notes,))


def grid_of(rows: Sequence[list[str]], settings: Settings, separator: str = ",") -> Grid:
    """Return the table in some rows of cells, with time running down it."""
    return time_along_header(rows, settings) or find_table(rows, settings, separator)[0]


def without_yearly_rows(grid: Grid, months: Column) -> Grid | None:
    """Drop the rows of a monthly table that sum up a year, if it has any."""
    yearly = months.texts().str.lower().isin(["m13", "13", "annual", "year"]).to_numpy()
    if not 0 < yearly.mean() < _MOST_YEARLY_ROWS:
        return None
    note = f"{yearly.sum():,} rows that sum up a year went unread."
    return replace(grid.rows(~yearly), notes=(*grid.notes, note))


@dataclass(frozen=True)
class YearGrid:
    """The columns that hold each year's months or quarters, in order."""

    positions: Sequence[int]
    is_guess: bool = False

    @property
    def name(self) -> str:
        return "monthly" if len(self.positions) == 12 else "quarterly"

    def dates(self, years: pd.Index[int]) -> pd.DatetimeIndex:
        months = 12 * (years.to_numpy()[:, None] - 1970) + np.arange(
            0, 12, 12 // len(self.positions)
        )
        days = months.ravel().astype("datetime64[M]").astype("datetime64[s]")
        return pd.DatetimeIndex(days, name="date")


def row_for_each_year(grid: Grid) -> YearGrid | None:
    """Find twelve months or four quarters side by side, given that the rows are years."""
    words = [heading.name.strip().lower() for heading in grid.headings[:_CELLS_EXAMINED]]
    months = [int(word) if word.isdecimal() else month_of(word) for word in words]
    if {*months} >= {*range(1, 14)}:
        return None  # Numbered columns that go on past 12 are not months.
    quarters = [int(found[1]) if (found := _QUARTER.fullmatch(word)) else 0 for word in words]
    for numbers, count in ((months, 12), (quarters, 4)):
        # Seasons after the months, such as DJF, stand for some of them again.
        if {*numbers} >= {*range(1, count + 1)}:
            return YearGrid([numbers.index(number) for number in range(1, count + 1)])
    # With no header, a year and 12 values, and perhaps their mean.
    if len(words) in (13, 14) and not any(word and kind_of(word) == "text" for word in words):
        return YearGrid(range(1, 13), is_guess=True)
    return None
