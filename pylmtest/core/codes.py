"""Detection of missing-value codes, such as -999, and of outliers that dominate a series."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

import numpy as np

from pylmtest.core.arrays import Floats, dot

_NINES = {
    round(sign * (10**digits - 1) / 10**decimals, decimals)
    for sign in (1, -1)
    for digits in range(2, 10)
    for decimals in range(min(digits, 5) + (digits == 2))
}
# The rest are the usual fill values of 16-bit integers and of gridded data.
_CODES = frozenset(
    {*_NINES, -32768.0, -32767.0, 32767.0, 1e20, -1e20, 1e30, -1e30, -1e34, 9.96921e36, -9.96921e36}
    - {0.99, 0.999, 0.9999, 9.9, 9.99, 9.999}
)
_SMALL_CODES = frozenset({-1.0, -7.0, -8.0, -9.0, -77.0, -88.0, -888.0, -8888.0})
_SUSPECTS = _CODES | _SMALL_CODES
_OUTLIER_SHARE, _OUTLIER_HEIGHT = 1 / 3, 8

# The tuning constants below are conventions of this package, unless a source is named.

# A code of this size or more, such as -999, is seldom a real measurement.
_PLAIN_CODE = 99
# Fewer values than this say too little about the range of the data.
_FEWEST_OTHERS = 10
# How far outside the other values a sure code lies: in interquartile ranges for a large negative
# code, and in whole ranges for any other, which could more easily be data.
_FAR_IQRS = 3
_FAR_RANGES = 2
# Among non-negative values no larger than this, a small negative one may well be data.
_SMALL_SCALE = 5
# An allowance for rounding error in an inner product of values no larger than 1.
_ROUNDING_PER_VALUE = 1e-13


def may_be_code(value: float) -> bool:
    return value in _SUSPECTS


def find_codes(x: Floats) -> tuple[list[float], list[float]]:
    """Return the values that are surely missing-value codes, and those that may be."""
    if not x.size or not (may_be_code(np.fmin.reduce(x)) or may_be_code(np.fmax.reduce(x))):
        return [], []
    distinct = np.unique(x[np.isfinite(x)]).tolist()
    suspects = []
    for end in (0, -1):
        while distinct and may_be_code(distinct[end]):
            suspects.append(distinct.pop(end))
    others = x[np.isfinite(x) & ~np.isin(x, suspects)]
    if not others.size:
        return [code for code in suspects if code <= -_PLAIN_CODE], []
    # Halves, and Python's floats, keep the largest numbers from overflowing.
    low, lower, upper, high = (2 * q for q in np.quantile(others / 2, [0, 0.25, 0.75, 1]).tolist())
    sure, doubtful = [], []
    for code in suspects:
        gap, count = max(low - code, code - high), np.count_nonzero(x == code)
        impossible = code < 0 <= low and others.size >= _FEWEST_OTHERS
        is_far = gap > (
            _FAR_IQRS * (upper - lower) if code <= -_PLAIN_CODE else _FAR_RANGES * (high - low)
        )
        is_far = is_far and others.size >= _FEWEST_OTHERS and (abs(code) > _PLAIN_CODE or count > 1)
        if code in _CODES and (
            is_far or (impossible and (code <= -_PLAIN_CODE or (code % 1 and count > 2)))
        ):
            sure.append(code)
        elif count > 1 and (gap > upper - lower > 0 or (impossible and high > _SMALL_SCALE)):
            doubtful.append(code)
    return sure, doubtful


def _occurrences(x: Floats, code: float) -> str:
    count = np.count_nonzero(x == code)
    return f"{code:.10g} occurs {'once' if count == 1 else f'{count:,} times'}"


def _declared_in(x: Floats, declared: Sequence[float]) -> list[float]:
    """Return the declared codes that a column uses. One such as -1 may be meant for another."""
    others = x[np.isfinite(x) & ~np.isin(x, declared)]
    low, high = others.min(initial=np.inf), others.max(initial=-np.inf)
    return [
        code
        for code in declared
        if (x == code).any() and (not low < code < high or (code < -1 and code in _NINES))
    ]


def without_codes(
    x: Floats, named: Sequence[float], declared: Sequence[float] = ()
) -> tuple[Floats, list[str]]:
    """Blank the codes that the user named or the file declared, and any sure ones, with notes."""
    x = np.where(np.isin(x, named), np.nan, x) if named else x
    used = _declared_in(x, declared) if declared else []
    notes = [
        f"{_occurrences(x, code)}, and was read as missing, as the file's notes declare."
        for code in used
    ]
    x = np.where(np.isin(x, used), np.nan, x) if used else x
    sure, doubtful = find_codes(x)
    notes += [
        f"{_occurrences(x, code)}, far outside the other values, and was read as missing."
        for code in sure
    ] + [
        f"{_occurrences(x, code)}, outside the other values. It was kept; if it stands for no "
        f"value, give --missing={code:.10g}."
        for code in doubtful
    ]
    return np.where(np.isin(x, sure), np.nan, x) if sure else x, notes


def code_warnings(x: Floats) -> list[str]:
    """Say which values of a series look like codes. In an array they are never changed."""
    return [
        f"{_occurrences(x, code)}, outside the other values, and was used as data. If it stands "
        "for no value, make it NaN, or read the file with --missing."
        for codes in find_codes(x)
        for code in codes
    ]


def _dominant_outlier(x: Floats) -> int | None:
    steps = np.diff(x)
    # The smaller of the steps to a value and back, squared. A level shift has only one.
    both = np.minimum(steps[1:] ** 2, steps[:-1] ** 2) * (steps[1:] * steps[:-1] < 0)
    shares = np.concatenate([steps[:1] ** 2, 2 * both, steps[-1:] ** 2])
    peak, total = float(shares.max()), float(dot(steps, steps))
    is_high = x.size * peak > 2 * _OUTLIER_HEIGHT**2 * (total - peak)
    return int(shares.argmax()) if is_high and peak > _OUTLIER_SHARE * total else None


def dominant_outliers(x: Floats, spreads: list[float]) -> dict[int, int]:
    """Return, by row, the position of an outlier that makes a third of the squared differences.

    The rows are scaled to at most 1, and ``spreads`` are their ranges.
    """
    # No step exceeds the range, and two inner products bound the steps' sum of squares from below.
    # That rules out most stationary series. The 2 allows for the first and last values.
    allowance = 2 + _ROUNDING_PER_VALUE * x.shape[-1]
    squares, products, rows = dot(x, x).tolist(), dot(x[:, 1:], x[:, :-1]).tolist(), []
    for row, spread in enumerate(spreads):
        if 2 * spread * spread > _OUTLIER_SHARE * (2 * (squares[row] - products[row]) - allowance):
            rows.append(row)
    if not rows:
        return {}
    # The largest step itself rules out most of the rest, such as random walks.
    left = x if len(rows) == len(x) else x[rows]
    squared = left[:, 1:] - left[:, :-1]
    squared *= squared
    is_large = 2 * squared.max(axis=1) > _OUTLIER_SHARE * squared.sum(axis=1)
    return {
        row: place
        for row in compress(rows, is_large.tolist())
        if (place := _dominant_outlier(x[row])) is not None
    }
