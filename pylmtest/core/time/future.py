"""The labels that continue a series' index, and its number of steps in a year."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.errors import InputError
from pylmtest.core.time.calendar import YEAR, calendar_of
from pylmtest.core.time.dates import as_dates

_NO_TIMES = "The index holds no rising times, so the forecasts are labelled by position."

# The tuning constants below are conventions of this package, unless a source is named.

# In years, and just under 1/12: dates this far apart are counted in months.
_NEARLY_A_MONTH = 0.08
# Times in this range are taken for calendar years, and others for a count.
_FIRST_YEAR = 1000
_LAST_YEAR = 2200


def continued(series: pd.Series[float], count: int) -> tuple[pd.Index[Any], tuple[str, ...]]:
    """Return the next labels, and a note if they had to be made up."""
    index, dates = series.index, as_dates(series.index)
    if dates is None and index.dtype.kind in "iuf" and (np.diff(index.astype(float)) > 0).all():
        dates = index
    if dates is None:
        return pd.RangeIndex(len(index), len(index) + count, name="position"), (_NO_TIMES,)
    if dates.dtype != index.dtype and isinstance(dates, pd.DatetimeIndex):
        dates = dates.tz_localize(None)  # The dates were text.
    try:
        return _later(dates, series, count).rename(index.name), ()
    except (OverflowError, pd.errors.OutOfBoundsDatetime, pd.errors.OutOfBoundsTimedelta):
        raise InputError(f"{count:,} more steps pass the last date that pandas can hold.") from None


def _rule(dates: pd.DatetimeIndex) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # pandas warns that the type will change; either will do.
        return dates.freq or pd.infer_freq(dates)


def _later(dates: pd.Index[Any], series: pd.Series[float], count: int) -> pd.Index[Any]:
    if isinstance(dates, pd.DatetimeIndex) and (rule := _rule(dates)):
        return pd.date_range(dates[-1], periods=count + 1, freq=rule)[1:]
    calendar = calendar_of(dates, series.notna().to_numpy())
    if calendar is not None:
        return calendar.later(np.full(count, len(dates) - 1), calendar.next_open(count))
    if isinstance(dates, pd.PeriodIndex):
        return pd.period_range(dates[-1] + 1, periods=count)
    step = (dates[-1] - dates[0]) / (len(dates) - 1)
    uneven: pd.Index[Any] = pd.Index([dates[-1] + k * step for k in range(1, count + 1)])
    return uneven


def rows_per_year(index: pd.Index[Any]) -> float | None:
    """Return None unless the labels are dates, or numbers that are plainly years."""
    dates = as_dates(index)
    if isinstance(dates, pd.PeriodIndex):
        dates = dates.to_timestamp()
    if isinstance(dates, pd.DatetimeIndex):
        years = (dates[-1] - dates[0]) / pd.Timedelta(days=YEAR)
        months = 12 * (dates[-1].year - dates[0].year) + dates[-1].month - dates[0].month
        if months and months % (len(dates) - 1) == 0 and years > _NEARLY_A_MONTH * len(dates):
            years = months / 12
    elif dates is not None and dates.dtype.kind in "iuf":
        is_calendar = (
            str(dates.name).lower() == "time" and _FIRST_YEAR < dates[0] < dates[-1] < _LAST_YEAR
        )
        if not is_calendar and str(dates.name).lower() != "year":
            return None
        years = dates[-1] - dates[0]
    else:
        return None
    return float((len(dates) - 1) / years)
