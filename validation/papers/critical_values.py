"""Shimotsu's Tables 1 and 2 at his own design: 500,000 series of 5,000, with d known.

With d known, the differenced series is the shocks less two fixed sequences, with weights linear
in the shocks. Both statistics, at 0 lags, then follow from a few inner products. The first series
of every run also go through the public tests, which must give the same numbers.
"""

import numpy as np

import pylmtest as lm
from pylmtest.kernels.arfima.fractional import weight_on_mean

N = 5000
_TIME = np.arange(N) - (N - 1) / 2


def _parts(d, trend):
    """Return the two sequences, and the shocks' weights in their multipliers."""
    weight, slope = weight_on_mean(np.array(d)), _TIME / (_TIME @ _TIME) * (trend == "ct")
    level = weight / N + (1 - weight) * ((np.arange(N) == 0) - slope * _TIME[0])
    on_shocks = lm.frac_diff(np.column_stack([level, slope])[::-1], -d)[::-1]
    return lm.frac_diff(np.column_stack([np.ones(N), _TIME]), d), on_shocks


def simulate(designs, draws, rng):
    """Return the draws of (Z_t, KPSS) for each (d, trend)."""
    parts = [_parts(*design) for design in designs]
    on_shocks = np.hstack([np.hstack([weights, shapes]) for shapes, weights in parts])
    on_sums = np.hstack(
        [*(shapes.cumsum(axis=0) for shapes, _ in parts), np.vander(np.arange(1, N + 1) / N, 2)]
    )
    found = np.empty((len(designs), 2, draws))
    for first in range(0, draws, 1000):
        u = rng.standard_normal((min(1000, draws - first), N))
        sums = u.cumsum(axis=1)
        by_shocks, by_sums = u @ on_shocks, sums @ on_sums
        own = (np.einsum("rt,rt->r", u, u), np.einsum("rt,rt->r", sums, sums))
        for i, (shapes, _) in enumerate(parts):
            c, summed = by_shocks[:, 4 * i : 4 * i + 2], on_sums[:, 2 * i : 2 * i + 2]
            uu = own[0] + (
                c * (c @ (shapes.T @ shapes) - 2 * by_shocks[:, 4 * i + 2 : 4 * i + 4])
            ).sum(axis=1)
            ss = own[1] + (c * (c @ (summed.T @ summed) - 2 * by_sums[:, 2 * i : 2 * i + 2])).sum(
                axis=1
            )
            moments = by_sums[:, -2:] - c @ (summed.T @ on_sums[:, -2:])
            ends = sums[:, [0, -1]] - c @ summed[[0, -1]].T
            found[i, :, first : first + len(u)] = _statistics(uu, ss, *moments.T, *ends.T)
        if first == 0:
            _check(designs, u[0], found[:, :, 0])
    return dict(zip(designs, found, strict=True))


def _statistics(uu, ss, with_time, total, start, end):
    bridge = ss - 2 * end * with_time + end**2 * (N + 1) * (2 * N + 1) / (6 * N)
    rows, lagged, change, steps = N - 1, total - end, end - start, uu - start**2
    xx = ss - end**2 - lagged**2 / rows
    xy = (end**2 - start**2 - steps) / 2 - lagged * change / rows
    residual = steps - change**2 / rows - xy**2 / xx
    return xy / np.sqrt(xx * residual / (rows - 2)), bridge / (N * (uu - end**2 / N))


def _check(designs, shocks, found):
    for (d, trend), values in zip(designs, found, strict=True):
        x = lm.frac_diff(shocks, -d)
        tests = (lm.differenced_pp_test, lm.differenced_kpss_test)
        np.testing.assert_allclose(
            [test(x, d=d, trend=trend, lags=0).statistic for test in tests], values, rtol=1e-6
        )
