"""The time axis of a series, with a row for each missing value and none for a closed day."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Times
from pylmtest.core.regressors import Regressors, aligned
from pylmtest.core.series import SeriesLike, as_sample, trim
from pylmtest.core.time.calendar import calendar_of
from pylmtest.core.time.dates import as_dates, as_labels, elapsed
from pylmtest.core.time.future import Future, rows_per_year

SHORTEST = 32  # Fewer values cannot tell the models apart.
MOST_MISSING = 0.3  # Beyond this share, the answers would rest on the imputation.
NO_REGRESSORS = pd.DataFrame()  # Even an empty table is slow to make.
_FEWEST_IN_A_YEAR = 3
_UNEVEN = (
    "The dates are not evenly spaced. Seasons and a trend that is asked for follow the dates; "
    "otherwise the values were treated as if they were evenly spaced."
)
_SOLAR = "The daily pattern does not move with summer time, so it was fitted in standard time."


@dataclass(frozen=True)
class Timeline:
    """The series with a row for each gap, each row's time in steps, and the calendar's periods.

    Those are None if the series has no calendar, and empty if its calendar has no seasons. For a
    forecast, ``ahead`` carries the clock on.
    """

    series: pd.Series[float]
    clock: Times
    periods: tuple[float, ...] | None = None
    notes: tuple[str, ...] = ()
    ahead: Times = field(default_factory=lambda: np.empty(0, dtype=int))

    @property
    def is_uneven(self) -> bool:
        """Whether the dates keep to no grid. The clock then counts mean steps, with fractions."""
        return self.clock.dtype.kind == "f"

    def until(self, future: Future) -> Timeline:
        dates = as_dates(self.series.index)
        if dates is None or not self.is_uneven:
            return replace(self, ahead=self.clock[-1] + future.steps)
        times = elapsed(dates[[0, -1]].append(future.dates))
        return replace(self, ahead=times[2:] * self.clock[-1] / times[1])


def _uneven(series: pd.Series[float], dates: pd.Index[Any]) -> Timeline:
    times, per_year = elapsed(dates), rows_per_year(dates)
    # A calendar year is the one season that uneven dates can be trusted to show.
    periods = (per_year,) if per_year and per_year >= _FEWEST_IN_A_YEAR else ()
    clock = times * (times.size - 1) / times[-1]
    return Timeline(series, clock, periods if per_year else None, (_UNEVEN,))


def lay_out(series: pd.Series[float]) -> Timeline:
    """Lay out a series in time order whose first and last values are present."""
    dates, rows = as_dates(series.index), np.arange(len(series))
    if dates is None:
        return Timeline(series, rows)
    present = series.notna().to_numpy()
    calendar = calendar_of(dates, series.to_numpy())
    if calendar is None:
        return _uneven(series, dates)
    before, absent = calendar.before, calendar.absent
    if absent.any() and 1 - present.sum() / absent.size > MOST_MISSING:
        return _uneven(series, dates)
    laid, closed = series.iloc[before], len(series) - np.count_nonzero(absent == 0)
    if absent.any():
        added = calendar.grid.later(before[absent > 0], absent[absent > 0])
        index = dates[before[absent == 0]].append(added).sort_values()
        laid = laid.mask(absent > 0).set_axis(as_labels(index, series.index))
    note = f"{closed:,} rows with no value fall on weekends or holidays, and are not gaps."
    if closed == 1:
        note = "1 row with no value falls on a weekend or holiday, and is not a gap."
    notes = (note,) * bool(closed) + (_SOLAR,) * calendar.is_solar
    return Timeline(laid, calendar.clock, calendar.periods, notes)


def read(
    x: SeriesLike, exog: Regressors = None, shortest: int = SHORTEST
) -> tuple[Timeline, pd.DataFrame]:
    """Return the series with a row for each gap, and the regressors of its observed values."""
    sample = as_sample(x, shortest, gaps=True)
    notes, values, table = sample.notes, sample.values, NO_REGRESSORS
    if exog is not None:
        table = aligned(exog, x, sample)
        if (lost := table.isna().any(axis=1).to_numpy() & ~np.isnan(values)).any():
            notes += (f"Rows with a missing regressor count as gaps: {lost.sum():,} of them.",)
            values = np.where(lost, np.nan, values)
            sample = replace(trim(values, sample.index, shortest, gaps=True), name=sample.name)
        table = table[~np.isnan(values)]
    timeline = lay_out(sample.as_series())
    return replace(timeline, notes=notes + timeline.notes), table
