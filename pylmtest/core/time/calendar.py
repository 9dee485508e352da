"""The grid on which dates lie: its step, its closed times, and the periods that it suggests."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Bools, Ints

YEAR = 365.25
_MOST_HOLIDAYS, _LONGEST_HOLIDAY_DAYS = 0.075, 5
_SELDOM_OPEN = 0.1

# The tuning constants below are conventions of this package, unless a source is named.

# A time difference this far from a whole number of steps is off the grid. A small share may be, as
# when a clock is reset.
_OFF_GRID = 0.3
_MOST_OFF_GRID = 0.05
# A grid emptier than this describes irregular times, and not a series with gaps.
_MOST_STEPS_PER_VALUE = 20
# A period is taken as whole within this relative error, as from rounded times, and within this many
# steps, which keeps the quarter day in a year of 365.25.
_NEARLY_WHOLE = 2e-3
_MOST_ROUNDING = 0.1
# Monthly dates are at least this many days apart on average, and four-weekly ones are not.
_MONTH_DAYS = 29
# How many weeks or days it takes to tell closed times from chance gaps.
_FEWEST_CYCLES = 3
# A gap of this share of a day's open times counts as a whole day.
_WHOLE_DAY = 0.9


@dataclass(frozen=True)
class Calendar:
    """The times at which a value is due: all but nights, weekends and holidays, if it is closed.

    Each is ``absent`` steps after the row ``before`` it, so 0 if it has a row. ``clock`` counts
    open times, holidays included, and ``periods`` are in its steps. ``open_ahead`` marks the open
    times of the week or day after the last date.
    """

    before: Ints
    absent: Ints
    clock: Ints
    periods: tuple[float, ...]
    later: Callable[[Ints, Ints], pd.Index[Any]]
    open_ahead: Bools

    def next_open(self, count: int) -> Ints:
        """Return the steps from the last date to each of the next open times."""
        rounds = count // int(self.open_ahead.sum()) + 1
        return 1 + np.flatnonzero(np.tile(self.open_ahead, rounds))[:count]


@dataclass(frozen=True)
class _Grid:
    """Each date's step from the first, the periods in steps, and the date k steps after a row."""

    ticks: Ints
    periods: tuple[float, ...]
    later: Callable[[Ints, Ints], pd.Index[Any]]
    per_day: int = 0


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


def _periods(*lengths: float) -> tuple[float, ...]:
    """Return the seasonal periods of two steps or more, with the nearly whole ones rounded."""
    exact = (
        round(p) if abs(p - round(p)) < min(_NEARLY_WHOLE * p, _MOST_ROUNDING) else p
        for p in lengths
    )
    return tuple(float(period) for period in exact if period >= 2)


def _grid(dates: pd.Index[Any]) -> _Grid | None:
    if isinstance(dates, pd.PeriodIndex):
        inner = _grid(dates.to_timestamp())
        if inner is None:
            return None
        later = inner.later
        return _Grid(
            inner.ticks,
            inner.periods,
            lambda rows, steps: pd.DatetimeIndex(later(rows, steps)).to_period(dates.freqstr),
            inner.per_day,
        )
    if isinstance(dates, pd.DatetimeIndex | pd.TimedeltaIndex):
        return _monthly_grid(dates) or _clock_grid(dates)
    found = _ticks(times := dates.to_numpy())
    if found is None:
        return None
    step = round(found[1]) if times.dtype.kind in "iu" else found[1]
    # R's half-hourly series, say, count time in weeks.
    periods = _periods(1 / step)
    periods = _periods(*(p / 7 for p in periods if p % (7 * 24) == 0), *periods)
    return _Grid(found[0], periods, lambda rows, k: pd.Index(times[rows] + k * step))


def _monthly_grid(dates: pd.DatetimeIndex | pd.TimedeltaIndex) -> _Grid | None:
    if not isinstance(dates, pd.DatetimeIndex) or (dates[-1] - dates[0]).days < _MONTH_DAYS * (
        len(dates) - 1
    ):
        return None
    found = _ticks(np.asarray(12 * dates.year + dates.month))
    if found is None or found[1] % 1:
        return None
    step = int(found[1])
    offset = pd.offsets.MonthEnd if dates.is_month_end.all() else lambda k: pd.DateOffset(months=k)

    def later(rows: Ints, steps: Ints) -> pd.Index[Any]:
        pairs = zip(dates[rows], steps.tolist(), strict=True)
        return pd.DatetimeIndex([date + offset(k * step) for date, k in pairs])

    return _Grid(found[0], _periods(12 / step), later)


def _clock_grid(dates: pd.DatetimeIndex | pd.TimedeltaIndex) -> _Grid | None:
    times = dates
    if isinstance(dates, pd.DatetimeIndex) and dates.tz is not None:
        # Opening hours follow the wall clock; a gauge that never closes does not.
        wall = dates.tz_localize(None)
        times = wall if len({*wall.time}) < len({*dates.tz_convert(None).time}) else dates
    elapsed = pd.TimedeltaIndex(times - times[0])
    found = _ticks(np.asarray(elapsed / pd.Timedelta(days=1)))
    if found is None:
        return None
    daily, step = 1 / found[1], pd.Series(elapsed).diff().median()
    per_day = round(daily) if abs(daily - round(daily)) < _NEARLY_WHOLE * daily else 0
    daily = per_day or daily
    periods = _periods(daily, 7 * daily, YEAR * daily)
    return _Grid(found[0], periods, lambda rows, k: pd.Index(dates[rows] + step * k), per_day)


def _open_slots(seen: Bools, per_day: int) -> Bools:
    """Mark the times of the week, or of the day, that ever have more than a stray value."""
    for cycle in (7 * per_day, per_day):
        if seen.size >= _FEWEST_CYCLES * cycle:
            slots = np.arange(seen.size) % cycle
            counts = np.bincount(slots, seen)
            return np.asarray(seen | (counts > _SELDOM_OPEN * counts.max())[slots])
    return np.ones(seen.size, dtype=bool)


def _holidays(seen: Bools, per_day: float) -> Bools:
    """Mark short runs of whole missing days, if they are few enough to be holidays."""
    runs = np.cumsum(seen)
    lengths = np.bincount(runs, ~seen)[runs] / per_day
    holidays = ~seen & (lengths >= _WHOLE_DAY) & (lengths <= _LONGEST_HOLIDAY_DAYS)
    return np.asarray(holidays & (holidays.mean() <= _MOST_HOLIDAYS))


def calendar_of(dates: pd.Index[Any], present: Bools) -> Calendar | None:
    """Lay out rising dates, of which those ``present`` have a value. None if they are uneven."""
    grid = _grid(dates)
    if grid is None:
        return None
    seen = np.zeros(grid.ticks[-1] + 1, dtype=bool)
    seen[grid.ticks] = present
    ticks, periods = np.arange(seen.size), grid.periods
    clock, ahead = ticks, np.ones(1, dtype=bool)
    if grid.per_day and not (is_open := _open_slots(seen, grid.per_day)).all():
        week = is_open[: 7 * grid.per_day]
        days = np.bincount(np.arange(week.size) // grid.per_day, week)
        per_day, per_week = float(days.max()), float(week.sum() * 7 * grid.per_day / week.size)
        periods = _periods(per_day, per_week, YEAR / 7 * per_week)
        clock = np.flatnonzero(~_holidays(seen[is_open], per_day))
        cycle = grid.per_day * (7 if seen.size >= _FEWEST_CYCLES * 7 * grid.per_day else 1)
        slots = (ticks - seen.size) % cycle
        ahead = np.bincount(slots, is_open) > np.bincount(slots) / 2
        ticks = ticks[is_open][clock]
    before = np.searchsorted(grid.ticks, ticks, side="right") - 1
    return Calendar(before, ticks - grid.ticks[before], clock, periods, grid.later, ahead)
