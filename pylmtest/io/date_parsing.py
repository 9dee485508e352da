"""From a column of text to dates."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.errors import InputError
from pylmtest.io.cells import CLOCK

# Spellings of a date once its parts are set apart by single spaces.
_ORDERS = (
    *("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%Y %m", "%m %Y"),
    *("%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y", "%b %d %y", "%b %Y", "%Y %b", "%b %y"),
)
ISO_DATE = re.compile(r"\d{4}-\d{2}-\d{2}")
_LAST_TWO_DIGIT_YEAR = 2035
_TRIED_ON = 200

# The tuning constants below are conventions of this package, unless a source is named.

# Two-digit years that would span more than this are not one run of dates.
_LONGEST_SPAN = 250
# One reading of the dates must be this many times more even than the other, or the user is asked.
_CLEARLY_MORE_EVEN = 5


def parse_dates(
    cells: pd.Series[Any], label: str, date_format: str | None, notes: list[str]
) -> pd.DatetimeIndex:
    if cells.dtype.kind == "M":
        return pd.DatetimeIndex(cells)
    text = cells.astype(str).str.strip()
    if date_format is not None:
        readings = [_read(text, date_format)]
    elif ISO_DATE.match(text.iloc[0]):
        readings = [read_iso(text)]
    else:
        readings = _every_reading(text)
    best = min(readings, key=lambda dates: np.count_nonzero(dates.isna()))
    if best.hasnans:
        position = int(np.argmax(best.isna()))
        raise InputError(
            f"Line {cells.index[position]} of column {label!r} holds {text.iloc[position]!r:.40}, "
            "which is not a date like the others; correct or delete that line, or give "
            "--date-format if it is the others that were misread."
        )
    dates = _likeliest([dates for dates in readings if not dates.hasnans], text.iloc[0])
    if not re.search(r"\d{4}", text.iloc[0]):
        years = f"{dates.min().year} to {dates.max().year}"
        notes.append(f"The years have two digits, and were read as {years}.")
    return dates


def read_iso(text: pd.Series[Any]) -> pd.DatetimeIndex:
    return _read(text, "ISO8601")


def _read(text: pd.Series[Any], spelling: str) -> pd.DatetimeIndex:
    try:
        dates = pd.to_datetime(text, format=spelling, errors="coerce", utc=True, cache=False)
    except (ValueError, re.error) as error:
        raise InputError(f"The date format {spelling!r} cannot be used: {error}") from None
    found = pd.DatetimeIndex(dates).tz_localize(None)
    return _in_one_run(found) if "%y" in spelling and not found.hasnans else found


def _in_one_run(dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """Assign centuries to two-digit years, so that they run on and end by a fixed year."""
    years = np.unwrap(dates.year.to_numpy(), period=100)
    steps = np.diff(years)
    if ((steps > 0).any() and (steps < 0).any()) or np.ptp(years) > _LONGEST_SPAN:
        return dates
    years += (_LAST_TWO_DIGIT_YEAR - years.max()) // 100 * 100
    shifts, moved = years - dates.year.to_numpy(), dates.to_numpy().copy()
    for shift in np.unique(shifts).tolist():
        moved[shifts == shift] = dates[shifts == shift] + pd.DateOffset(years=shift)
    return pd.DatetimeIndex(moved)


def _every_reading(text: pd.Series[Any]) -> list[pd.DatetimeIndex]:
    text = text.str.lower()
    clock = text.str.extract(f"({CLOCK})$", expand=False).fillna("0:00")
    times = {value: _time_of_day(value) for value in clock.unique()}
    day = text.str.replace(f"[t ]*{CLOCK}$", "", regex=True)
    day = day.str.replace(r"q([1-4])", lambda match: f" {3 * int(match[1]) - 2} ", regex=True)
    day = day.str.replace(r"([a-z]{3})[a-z]*", r" \1 ", regex=True)
    day = day.str.replace(r"(?<=\d)m(?=\d)|[-/.,:\s]+", " ", regex=True).str.strip()
    offset = pd.TimedeltaIndex(clock.map(times))
    which, distinct = pd.factorize(day)
    days = pd.Series(distinct)
    sample = days[:: len(days) // _TRIED_ON + 1]
    misses = [np.count_nonzero(_read(sample, order).isna()) for order in _ORDERS]
    orders = [order for order, count in zip(_ORDERS, misses, strict=True) if count == min(misses)]
    return [_read(days, order)[which] + offset for order in orders]


def _time_of_day(clock: str) -> Any:
    moment: Any = pd.to_datetime(f"2000-01-01 {clock.upper()}", errors="coerce", utc=True)
    return moment - pd.Timestamp("2000-01-01", tz="UTC")


def _likeliest(readings: list[pd.DatetimeIndex], example: str) -> pd.DatetimeIndex:
    """Tell day-first from month-first by which is in order and evenly spaced."""

    def unevenness(dates: pd.DatetimeIndex) -> float:
        dates = dates.unique()  # A long table repeats its dates.
        steps = np.abs(np.diff(dates.values) / np.timedelta64(1, "s"))
        ordered = dates.is_monotonic_increasing or dates.is_monotonic_decreasing
        return (
            float(steps.max() / steps.min()) if ordered and steps.size and steps.all() else np.inf
        )

    if len(readings) == 1:
        return readings[0]
    best, *others = sorted(readings, key=unevenness)
    if any(
        not other.equals(best) and unevenness(other) < _CLEARLY_MORE_EVEN * unevenness(best)
        for other in others
    ):
        raise InputError(
            f"Dates such as {example!r} could have the day or the month first; give "
            "--date-format, for example %d/%m/%Y."
        )
    return best
