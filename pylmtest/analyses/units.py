"""Dates, durations and amounts as text, in the series' own units."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.display import count, in_words
from pylmtest.core.time.dates import as_dates, label_text
from pylmtest.core.time.future import rows_per_year
from pylmtest.core.time.grids import YEAR

# Each unit, with its length in days. One is used for a duration of at least two of it.
_UNITS = {"year": YEAR, "month": YEAR / 12, "day": 1, "hour": 1 / 24, "minute": 1 / 1440}
_WHOLE_FROM = 20  # A longer duration is given with no decimal.


def place(series: pd.Series[float], row: int) -> str:
    """Write a row's date or label, for use in a sentence."""
    index = series.index
    if index.name is None and isinstance(index, pd.RangeIndex) and index[0] < len(index):
        return f"index {index[row]}"
    label = index[row]
    if index.dtype.kind == "f":
        per_year = round(1 / float(np.median(np.diff(index))), 1)
        year, part = divmod(round(label * per_year), max(per_year, 1))
        if per_year in (4, 12) and abs(label * per_year - round(label * per_year)) < 0.1:
            return f"{year:.0f}{'Q' if per_year == 4 else 'M'}{part + 1:.0f}"
    return f"position {label}" if index.name == "position" else label_text(label)


def _rounded(length: float) -> float:
    tenths = round(length, 1)
    return round(length) if length >= _WHOLE_FROM or tenths % 1 == 0 else tenths


def duration(index: pd.Index[Any], rows: float) -> str:
    """Write a number of observations as a length of time, if the series is dated."""
    per_year = rows_per_year(index) if as_dates(index) is not None else None
    for unit, days in _UNITS.items() if per_year else ():
        if (length := rows / (per_year or 1) * YEAR / days) >= (0.99 if rows <= 1 else 1.99):
            return count(_rounded(length), unit)
    return count(_rounded(rows), "observation")


def cycle_lengths(index: pd.Index[Any], periods: Sequence[float]) -> str:
    """List seasonal periods. One that is not a whole number is given as a length of time too."""
    is_dated = as_dates(index) is not None
    texts = [
        f"{round(period, 2):g}" + f" ({duration(index, period)})" * bool(is_dated and period % 1)
        for period in periods
    ]
    return in_words(texts)


def amounts(values: Sequence[float], spread: float) -> list[str]:
    """Write numbers to three digits of their ``spread``, and at least three of their own."""
    texts = []
    for value in values:
        size = math.floor(math.log10(abs(value))) if value else 0
        digits = size - math.floor(math.log10(spread)) + 3 if 0 < spread < math.inf else 3
        rounded = float(f"{value:.{min(max(digits, 3), 15)}g}")
        texts.append(f"{rounded:,.15g}" if 1e-4 <= abs(rounded) < 1e12 else f"{rounded:.15g}")
    return texts
