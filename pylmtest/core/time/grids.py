"""The grid on which times lie: its step, and the seasonal periods that it suggests."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Ints
from pylmtest.core.time import zones

YEAR = 365.25
AGE = "age"  # The name of an index of ages, such as years before the present.

# The tuning constants below are conventions of this package, unless a source is named.

_OFF_GRID = 0.3  # A time difference further than this from a whole number of steps is off the grid.
_MOST_OFF_GRID = 0.05  # The share of differences that may be off it, as when a clock is reset.
# With more steps than this for each value, the times are irregular, and not a series with gaps.
_MOST_STEPS_PER_VALUE = 20
# A period is taken as whole within this relative error, as from rounded times, and within this many
# steps, so that a year of 365.25 days is not rounded to 365.
_NEARLY_WHOLE = 2e-3
_MOST_ROUNDING = 0.1
# Monthly dates are at least this many days apart on average, and four-weekly ones are not.
_MONTH_DAYS = 29
# A future time is the median of extrapolations from this many rows, in case the last is misdated.
_ANCHOR_ROWS = 5
_MONTHS_EXAMINED = 48  # Enough to tell apart rules such as the month's end and its last Friday.
_DAY, _HOUR, _SECOND = np.timedelta64(1, "D"), np.timedelta64(1, "h"), np.timedelta64(1, "s")


@dataclass(frozen=True)
class Grid:
    """The regular grid of times on which a series lies.

    Attributes
    ----------
    ticks
        The number of steps from the first time to each.
    periods
        The seasonal periods that the step suggests, in steps.
    later
        Given rows and numbers of steps, it returns the times that many steps after those rows.
    per_day
        The number of steps in a day, or 0 if that is not a whole number.
    on_the_wall
        It converts ticks to steps of local clock time, which daylight saving may shift.
    """

    ticks: Ints
    periods: tuple[float, ...]
    later: Callable[[Ints, Ints], pd.Index[Any]]
    per_day: int = 0
    on_the_wall: Callable[[Ints], Ints] = np.asarray


def _ticks(times: Any) -> tuple[Ints, float] | None:
    """Count the steps, and return their mean length, if the times keep to a grid."""
    steps = np.diff(times) / np.median(np.diff(times))
    whole = np.rint(steps)
    if (
        whole.min() < 1
        or np.mean(np.abs(steps - whole) > _OFF_GRID) > _MOST_OFF_GRID
        or whole.sum() > _MOST_STEPS_PER_VALUE * steps.size
    ):
        return None
    return np.r_[0, whole.cumsum()].astype(int), float(times[-1] - times[0]) / whole.sum()


def seasonal_periods(*lengths: float) -> tuple[float, ...]:
    """Return the periods of two steps or more, with the nearly whole ones rounded."""
    exact = (
        round(p) if abs(p - round(p)) < min(_NEARLY_WHOLE * p, _MOST_ROUNDING) else p
        for p in lengths
    )
    return tuple(float(period) for period in exact if period >= 2)


def grid_of(dates: pd.Index[Any]) -> Grid | None:
    """Return the grid of rising times, or None if they are uneven."""
    if isinstance(dates, pd.DatetimeIndex):
        return _monthly_grid(dates) or _zoned_grid(dates)
    if isinstance(dates, pd.TimedeltaIndex):
        return _clock_grid(dates.values, pd.Index)
    found = _ticks(times := dates.to_numpy())
    if found is None:
        return None
    step = round(found[1]) if times.dtype.kind in "iu" else found[1]
    # If the unit of time is a week, as in R's half-hourly series, the day is a period too.
    periods = () if dates.name == AGE else seasonal_periods(1 / step)
    periods = seasonal_periods(*(p / 7 for p in periods if p % (7 * 24) == 0), *periods)
    return Grid(found[0], periods, lambda rows, k: pd.Index(times[rows] + k * step))


def _mode(values: Any) -> Any:
    distinct, counts = np.unique(values, return_counts=True)
    return distinct[counts.argmax()]


def _day_of_month(days: pd.DatetimeIndex) -> Callable[[pd.Timestamp], pd.Timestamp]:
    """Return the calendar rule that most often maps the first of a month to its observed date."""
    offsets, day, weekday = pd.offsets, int(_mode(days.day)), int(_mode(days.day_of_week))
    week = min(int(_mode((days.day - 1) // 7)), 3)

    def fixed(first: pd.Timestamp) -> pd.Timestamp:
        return first.replace(day=min(day, first.days_in_month))

    rules: list[Callable[[pd.Timestamp], pd.Timestamp]] = [
        offsets.MonthEnd().rollforward,
        fixed,
        offsets.BMonthEnd().rollforward,
        lambda first: offsets.BDay().rollforward(fixed(first)),
        lambda first: offsets.BDay().rollback(fixed(first)),
        offsets.LastWeekOfMonth(weekday=weekday).rollforward,  # type: ignore[arg-type]
        offsets.WeekOfMonth(week=week, weekday=weekday).rollforward,
    ]
    pairs = [(date.replace(day=1), date) for date in days]
    return max(rules, key=lambda rule: sum(rule(first) == date for first, date in pairs))


def _monthly_grid(dates: pd.DatetimeIndex) -> Grid | None:
    wall = zones.wall_clock(dates).values
    if (wall[-1] - wall[0]) / _DAY < _MONTH_DAYS * (len(dates) - 1):
        return None
    months, days = wall.astype("datetime64[M]"), wall.astype("datetime64[D]")
    found = _ticks(months.astype(int))
    if found is None or found[1] % 1:
        return None
    step = int(found[1])

    def later(rows: Ints, steps: Ints) -> pd.Index[Any]:
        found = (months[rows] + steps * step).astype(wall.dtype)
        if (days != months).any():
            rule = _day_of_month(pd.DatetimeIndex(days[-_MONTHS_EXAMINED:].astype(wall.dtype)))
            found = np.array([rule(first).asm8 for first in pd.DatetimeIndex(found)], wall.dtype)
        return zones.from_wall_clock(pd.DatetimeIndex(found + _mode(wall - days)), dates.tz)

    return Grid(found[0], seasonal_periods(12 / step), later)


def _usual_step(times: Any) -> Any:
    return np.sort(np.diff(times))[(len(times) - 2) // 2]


def _zoned_grid(dates: pd.DatetimeIndex) -> Grid | None:
    """Return a grid in elapsed time, or in local clock time if long steps keep to that clock.

    The two differ when daylight saving skips or repeats an hour.
    """
    zone, instants, wall = dates.tz, zones.instants_of(dates), zones.wall_clock(dates).values
    if zone is None:
        return _clock_grid(wall, pd.Index)
    step = _usual_step(instants)

    def share_on_grid(times: Any) -> float:
        phases = (times - times[0]) % step
        return float(np.mean(phases == _mode(phases)))

    # A gauge that reports every six hours of UTC keeps to no wall clock.
    if step > _HOUR and share_on_grid(wall) >= share_on_grid(instants):
        return _clock_grid(wall, lambda times: zones.from_wall_clock(pd.Index(times), zone))
    grid = _clock_grid(instants, lambda times: zones.from_utc(pd.Index(times), zone))
    if grid is None or step > _HOUR or not grid.per_day:
        return grid
    length, first = (
        np.timedelta64(86_400_000_000 // grid.per_day, "us"),
        zones.offsets_of(dates[:1]),
    )

    def on_the_wall(ticks: Ints) -> Ints:
        times = zones.from_utc(pd.DatetimeIndex(instants[0] + length * ticks), zone)
        moves = (zones.offsets_of(times) - first) * (_SECOND / length)
        return np.asarray(ticks + np.rint(moves).astype(int))

    return Grid(grid.ticks, grid.periods, grid.later, grid.per_day, on_the_wall)


def _clock_grid(times: Any, as_index: Callable[[Any], Any]) -> Grid | None:
    """Return the grid of times whose steps have a fixed length, unlike months."""
    found = _ticks((times - times[0]) / _DAY)
    if found is None:
        return None
    ticks, daily, step = found[0], 1 / found[1], _usual_step(times)
    per_day = round(daily) if abs(daily - round(daily)) < _NEARLY_WHOLE * daily else 0
    daily = per_day or daily

    def later(rows: Ints, steps: Ints) -> Any:
        near = np.maximum(rows - np.arange(_ANCHOR_ROWS)[:, None], 0)
        each = times[near] + step * (ticks[rows] - ticks[near] + steps)
        return as_index(np.sort(each, axis=0)[_ANCHOR_ROWS // 2])

    return Grid(ticks, seasonal_periods(daily, 7 * daily, YEAR * daily), later, per_day)
