"""Checks on the dates of a series: their direction, repeats and gaps."""

from __future__ import annotations

import re
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from pylmtest.core.errors import InputError, warn

Labelled = TypeVar("Labelled", "pd.Series[Any]", pd.DataFrame)

REVERSED = "The series was newest first; it was put in time order."
_TIME_NAMES = {"year", "date", "time", "period"}
_ISO_DATE = re.compile(r"\d{4}-\d{2}(-\d{2}\b|$)")
_LONGEST_HOLIDAY_DAYS = 12


def order_in_time(x: Labelled, gaps: bool = False) -> tuple[Labelled, tuple[str, ...]]:
    """Put a dated series or table oldest first, with notes on its dates.

    A caller that allows for ``gaps`` gets no note on them.
    """
    dates: pd.Index[Any] | None = as_dates(x.index)
    if dates is None or len(dates) < 2:
        return x, ()
    _require_order(dates, x.index)
    if dates.is_monotonic_increasing:
        return x, () if gaps else _gap_notes(dates, x.index)
    warn(REVERSED)
    notes: tuple[str, ...] = () if gaps else _gap_notes(dates[::-1], x.index[::-1])
    return x.iloc[::-1], (REVERSED, *notes)


def label_text(label: object) -> str:
    if isinstance(label, float) and abs(label) < 1e4:
        return f"{label:.7g}"
    return str(label).removesuffix(" 00:00:00")


def _require_order(dates: pd.Index[Any], labels: pd.Index[Any]) -> None:
    if dates.hasnans:
        raise InputError(
            f"A date is missing, at position {int(np.argmax(dates.isna()))}; fill it in, or "
            "delete the row if it is a total."
        )
    if not dates.is_unique:
        repeated = label_text(labels[int(np.argmax(dates.duplicated()))])
        raise InputError(f"The dates are repeated, first {repeated}; each must occur once.")
    if not (dates.is_monotonic_increasing or dates.is_monotonic_decreasing):
        rising = np.asarray(dates[1:] > dates[:-1])
        turn = label_text(labels[int(np.argmax(rising != rising[0])) + 1])
        raise InputError(f"The dates are out of order, first at {turn}; sort the series by date.")


def _gap_notes(dates: pd.Index[Any], labels: pd.Index[Any]) -> tuple[str, ...]:
    ticks = dates.astype("int64") if isinstance(dates, pd.PeriodIndex) else dates
    steps = np.asarray(ticks[1:] - ticks[:-1])
    in_days = steps.dtype.kind == "m"
    steps = steps / np.timedelta64(1, "D") if in_days else steps.astype(float)
    usual = np.median(steps)
    # Nights, weekends and holidays are ordinary in daily and finer data.
    daily = usual < 2 if in_days else getattr(dates, "freqstr", None) in ("D", "B")
    gaps = steps > (_LONGEST_HOLIDAY_DAYS if daily else 1.6 * usual)
    if not gaps.any():
        return ()
    count, first = int(gaps.sum()), label_text(labels[int(gaps.argmax())])
    return (
        f"The dates have {count} gap{'s' * (count > 1)}, the first after {first}; the values "
        "were treated as equally spaced.",
    )


def as_dates(labels: pd.Index[Any]) -> pd.Index[Any] | None:
    # Bare integers may be the row numbers of a series that its owner has already reversed.
    if isinstance(labels, pd.DatetimeIndex | pd.PeriodIndex | pd.TimedeltaIndex):
        return labels
    if labels.dtype.kind in "iuf":
        return labels if str(labels.name).lower() in _TIME_NAMES else None
    if len(labels) and (hasattr(labels[0], "year") or _ISO_DATE.match(str(labels[0]))):
        try:
            return pd.DatetimeIndex(pd.to_datetime(labels.astype(str), format="ISO8601", utc=True))
        except ValueError:
            return None
    return None
