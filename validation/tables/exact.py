"""Tabulate the distributions that are infinite weighted sums of chi-squares.

Run ``python -m validation.tables.exact [TABLE ...]``. All of them take about
twenty minutes.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy.special import expit, gamma, ndtr, ndtri

from pylmtest.core.arrays import Floats
from pylmtest.distributions import tabulated
from pylmtest.distributions.chi_square_sum import ChiSquareSum
from pylmtest.distributions.named import DIFFERENCED_RANGE, STATIONARY_RANGE
from validation.tables import legendre
from validation.tables.storage import save_table

EIGENVALUES = 200
_SCORES = (2 * np.sinh(np.linspace(np.arcsinh(-6), np.arcsinh(18.8), 150))).round(6)
_CHECKED_SCORES = np.sinh(np.linspace(-1, 1, 41) * np.arcsinh(-ndtri(1e-30)))


def _complete(eigenvalues: Floats, d: float = 0.0, trace: float | None = None) -> ChiSquareSum:
    """Continue the leading eigenvalues by their asymptote, c / (k + offset)^(2d + 2).

    Far eigenvalues are pooled into chi-squares with the same mean and variance, and the last of
    them into a constant. They matter: near d = -1/2 they carry almost all of the mean.
    """
    decay = 2 * d + 2
    constant = np.cos(np.pi * d) * gamma(decay) / np.pi**decay
    # Odd and even eigenfunctions have their own offsets, so take the mean of the last two.
    first = np.mean((constant / eigenvalues[-2:]) ** (1 / decay)) + 1
    edges = first * np.exp(np.expm1(np.linspace(0, 3, 70)))

    def beyond(power: float) -> Floats:
        # The midpoint rule's own correction turns the integral into the sum.
        return np.asarray(edges ** (1 - power) / (power - 1) - power * edges ** (-1 - power) / 24)

    sums = -constant * np.diff(beyond(decay))
    squares = -(constant**2) * np.diff(beyond(2 * decay))
    weights = np.r_[eigenvalues, squares / sums]
    degrees = np.r_[np.ones(eigenvalues.size), sums**2 / squares]
    shift = constant * beyond(decay)[-1]
    if trace is not None:
        # Near a d at which the process obeys a constraint, one eigenvalue strays into the tail.
        stray = trace - shift - weights @ degrees
        weights, degrees = np.r_[weights, max(stray, 0)], np.r_[degrees, 1]
        shift += min(stray, 0)
    return ChiSquareSum("exact", weights, degrees, shift)


def _leading(covariance: Floats, count: int) -> Floats:
    return np.linalg.eigvalsh(covariance)[::-1][:count]


def kpss_distribution(trend: str, d: float = 0.0, count: int = EIGENVALUES) -> ChiSquareSum:
    """Build a KPSS distribution at d = 0 from its known eigenvalues."""
    k = np.arange(1.0, count + 1)
    roots = np.pi * (k - 0.5 if trend == "n" else k)
    if trend == "ct":
        # With a trend, the roots are 2 pi k and twice the solutions of tan x = x.
        solutions = np.pi * k
        for _ in range(40):
            solutions = np.pi * k + np.arctan(solutions)
        roots = np.sort(np.r_[2 * np.pi * k, 2 * solutions])[:count]
    return _complete(roots**-2.0)


def fractional_distribution(statistic: str, d: float, count: int = EIGENVALUES) -> ChiSquareSum:
    """Build the distribution of the V/S or KPSS functional of a fractional bridge."""
    covariance = legendre.fractional_bridge_covariance(d, 4 * count)
    # Removing the bridge's mean, as V/S does, drops the constant polynomial.
    return _complete(_leading(covariance[1:, 1:] if statistic == "vs" else covariance, count), d)


def differenced_distribution(trend: str, d: float, count: int = EIGENVALUES) -> ChiSquareSum:
    """Build Shimotsu's distribution K."""
    covariance, trace = legendre.differenced_bridge_covariance(d, trend, 4 * count)
    return _complete(_leading(covariance, count), trace=trace)


def _tabulate(
    name: str, build: Callable[..., ChiSquareSum], axis: tabulated.Axis, grid: Floats
) -> None:
    def log_quantiles(distribution: ChiSquareSum) -> Floats:
        return np.log(distribution._quantile(_SCORES, slice(None)))

    table = tabulated.Table(grid, _SCORES, np.array([log_quantiles(build(d)) for d in grid]))
    errors = []
    for d in (grid[1:] + grid[:-1]) / 2 if grid.size > 1 else grid:
        distribution = tabulated.LogTabulatedDistribution(name, table, axis, d)
        x = distribution._quantile(_CHECKED_SCORES, slice(None))
        exact = build(d, 2 * EIGENVALUES)._score(x, slice(None))
        errors.append(np.abs(ndtr(-np.abs(_CHECKED_SCORES)) / ndtr(-np.abs(exact)) - 1))
    worst = np.max(errors, axis=0)
    remarks = [
        "Logarithms of quantiles, written by validation.tables.exact.",
        "Largest relative error in p down to 1e-30, between the rows, against twice the "
        f"eigenvalues: upper tail {worst[_CHECKED_SCORES >= 0].max():.0e}, "
        f"lower tail {worst[_CHECKED_SCORES < 0].max():.0e}.",
    ]
    save_table(name, table, 11, remarks)


def _stationary_grid() -> Floats:
    """Return values of d, crowded at both ends and at 0, where the top V/S eigenvalues cross."""
    end = float(tabulated.STATIONARY_MEMORY.coordinate(np.array(STATIONARY_RANGE[1])))
    logits = np.linspace(-end, end, 100_001)
    stretched = np.arcsinh(logits / 0.2) + 0.45 * logits
    even = np.linspace(stretched[0], stretched[-1], 131)
    return np.asarray(expit(np.interp(even, stretched, logits)) - 0.5).round(12)


def _differenced_grid() -> Floats:
    """Return values of d, crowded where eigenvalues cross or the far lower tail turns quickly."""
    pieces = [
        np.geomspace(DIFFERENCED_RANGE[0] + 0.5, 0.08, 19) - 0.5,
        np.linspace(-0.42, 0.5, 70),
        0.5 + 0.25 * np.linspace(0, 1, 41) ** 2,
        np.linspace(0.75, DIFFERENCED_RANGE[1], 27),
    ]
    return np.unique(np.concatenate(pieces).round(10))


def main(names: Sequence[str]) -> None:
    plans: dict[str, tuple[Callable[..., ChiSquareSum], tabulated.Axis, Floats]] = {}
    for trend in ("n", "c", "ct"):
        plans[f"kpss_{trend}"] = (
            partial(kpss_distribution, trend),
            tabulated.NO_PARAMETER,
            np.zeros(1),
        )
    for statistic in ("vs", "kpss"):
        build = partial(fractional_distribution, statistic)
        plans[f"{statistic}_fractional"] = build, tabulated.STATIONARY_MEMORY, _stationary_grid()
    for trend in ("c", "ct"):
        build = partial(differenced_distribution, trend)
        plans[f"differenced_kpss_{trend}"] = build, tabulated.ANY_MEMORY, _differenced_grid()
    for name in names or plans:
        _tabulate(name, *plans[name])


if __name__ == "__main__":
    main(sys.argv[1:])
