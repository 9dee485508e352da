"""Statistics for one change in d. Column k - 1 uses the first k values."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Floats, Ints
from pylmtest.kernels.arfima.fractional import (
    causal_filter,
    filter_coefficients,
    fractional_difference,
    fractional_residuals,
)

_TRIAL_D = np.arange(-4, 17) / 10

# A determinant below this share of its larger term is rounding error.
_EXACT_FIT = 1e-12
# Keeps the divisor positive where differencing removes the level altogether.
_LEAST_SQUARE = 1e-30


def harmonic_lag_sum(e: Floats) -> Floats:
    """Return the sum of e_(t-j) / j over past values, the regressor of the score test for d."""
    return causal_filter(e, np.append(0.0, 1 / np.arange(1.0, e.shape[-1])))


def spread_over_steps(x: Floats) -> Floats:
    """Return K_k: the variance of the first k values over the sum of their squared differences."""
    x, k = x - x[:, :1], np.arange(1.0, x.shape[-1] + 1)
    steps = (np.diff(x, prepend=0.0) ** 2).cumsum(axis=1)
    variance = (x * x).cumsum(axis=1) / k - (x.cumsum(axis=1) / k) ** 2
    return np.asarray(variance / np.where(steps > NEGLIGIBLE**2, steps, np.nan))


def squared_t_ratios(e: Floats) -> Floats:
    """Return the squared t ratios of e on its `harmonic_lag_sum`, over t = 2, ..., k."""
    z, e = harmonic_lag_sum(e)[:, 1:], e[:, 1:]
    zz, ze, ee = ((a * b).cumsum(axis=1) for a, b in ((z, z), (z, e), (e, e)))
    left = zz * ee - ze * ze
    left[left <= _EXACT_FIT * zz * ee + NEGLIGIBLE**4] = np.nan
    return np.column_stack([np.full(len(e), np.nan), np.arange(e.shape[-1]) * ze * ze / left])


def _left_by_a_level(e: Floats, level: Floats) -> Floats:
    return np.asarray(
        (e * e).cumsum(axis=1)
        - (e * level).cumsum(axis=1) ** 2 / (level * level + _LEAST_SQUARE).cumsum()
    )


def two_regimes(x: Floats, dates: Ints) -> tuple[Ints, Floats, Floats]:
    """Return the date, and d before and after it, that leave the least sum of squares."""
    n = x.shape[-1]
    least, best = np.full((2, len(x), dates.size), np.inf), np.zeros((2, len(x), dates.size))
    for d in _TRIAL_D.tolist():
        e, level = fractional_difference(x - x[:, :1], d), filter_coefficients(d - 1, n)
        before = _left_by_a_level(e, level)[:, dates - 1]
        after = _left_by_a_level(e[:, ::-1], level[::-1])[:, n - dates - 1]
        best[np.less([before, after], least)] = d
        least = np.minimum(least, [before, after])
    chosen, rows = least.sum(axis=0).argmin(axis=1), np.arange(len(x))
    return dates[chosen], best[0, rows, chosen], best[1, rows, chosen]


def largest_squared_t(x: Floats, d: Floats, dates: Ints) -> Floats:
    """Return Martins and Rodrigues's statistics: a row for forwards, and one for backwards."""
    e = fractional_residuals(x, d, "c")
    return np.array([squared_t_ratios(side)[:, dates - 1].max(axis=1) for side in (e, e[:, ::-1])])
