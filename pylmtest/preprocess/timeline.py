"""Give a series a row for each gap in its calendar, and none for a closed day."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Ints
from pylmtest.core.time.calendar import calendar_of
from pylmtest.core.time.dates import UNEVEN, as_dates

MOST_MISSING = 0.3


@dataclass(frozen=True)
class Timeline:
    """The series with a row for each gap, each row's time in steps, and the calendar's periods."""

    series: pd.Series[float]
    clock: Ints
    periods: tuple[float, ...] = ()
    notes: tuple[str, ...] = ()


def lay_out(series: pd.Series[float]) -> Timeline:
    """Lay out a series in time order whose first and last values are present."""
    dates, rows = as_dates(series.index), np.arange(len(series))
    if dates is None:
        return Timeline(series, rows)
    present = series.notna().to_numpy()
    calendar = calendar_of(dates, present)
    if calendar is None:
        return Timeline(series, rows, notes=(UNEVEN,))
    before, absent = calendar.before, calendar.absent
    if absent.any() and 1 - present.sum() / absent.size > MOST_MISSING:
        return Timeline(series, rows, notes=(UNEVEN,))
    laid, closed = series.iloc[before], len(series) - np.count_nonzero(absent == 0)
    if absent.any():
        added = calendar.later(before[absent > 0], absent[absent > 0])
        index = dates[before[absent == 0]].append(added).sort_values()
        if index.dtype != series.index.dtype and isinstance(index, pd.DatetimeIndex):
            index = index.tz_localize(None)  # The dates were text.
        laid = laid.mask(absent > 0).set_axis(index.rename(series.index.name))
    note = f"{closed:,} rows with no value fall on weekends or holidays, and are not gaps."
    return Timeline(laid, calendar.clock, calendar.periods, (note,) if closed else ())
