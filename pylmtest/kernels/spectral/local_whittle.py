"""The local Whittle objective, for plain and tapered periodograms."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import Floats, Ints
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.numerical.roots import find_roots
from pylmtest.kernels.spectral.fourier import (
    centred_log_frequencies,
    fourier,
    periodogram,
    power,
    require_power,
)

VELASCO_ORDER = 3
_PLAIN_STEPS = 7

# The tuning constants below are conventions of this package, unless a source is named.

# The objective is convex, so the start and the cap on a step affect only the speed.
_START = 0.2
_LARGEST_STEP = 0.75
# Keeps a step finite where the objective is flat.
_LEAST_SLOPE = 1e-9
# Halley's method cubes the error, so after a step this short d has converged.
_LAST_STEP = 1e-4


def minimise(ordinates: Floats, logs: Floats, low: float, high: float) -> Floats:
    """Minimise log mean(I_j exp(2 d logs_j)) over d, for centred ``logs``. It is convex."""
    require_power(ordinates)
    doubled = 2 * logs
    squared = doubled * doubled
    powers = np.array([np.ones(logs.size), doubled, squared, squared * doubled]).T

    def cumulants(d: Floats, rows: Ints | slice) -> tuple[Floats, Floats, Floats]:
        """Return the objective's first three derivatives, at one d or at one for each row."""
        weights = np.exp(d[:, None] * doubled)
        total, first, second, third = ((weights * ordinates[rows]) @ powers).T
        mean, square = first / total, second / total
        variance = square - mean * mean
        return mean, variance, third / total - mean * (square + 2 * variance)

    # Plain steps of Halley's method nearly always settle it; the safeguarded search is for when
    # they do not.
    d = np.array([_START])
    for _ in range(_PLAIN_STEPS):
        value, slope, bend = cumulants(d, slice(None))
        slope = slope - value * bend / (2 * slope + _LEAST_SLOPE)
        step = value / np.maximum(slope, abs(value) + _LEAST_SLOPE)
        before, d = d, np.minimum(np.maximum(d - step, low), high)
        if max(abs(d - before).tolist()) < _LAST_STEP:
            return np.asarray(d)
    return find_roots(
        lambda d, rows: cumulants(d, rows)[:2], d, low, high, largest_step=_LARGEST_STEP
    )


def plain(x: Floats, count: int, bounds: tuple[float, float]) -> Floats:
    return minimise(periodogram(detrend(x), count), centred_log_frequencies(count), *bounds)


def hurvich_chen_ordinates(x: Floats, count: int) -> Floats:
    """Return the differences' periodogram under the taper (1 - exp(2 pi i (t - 1/2) / n)) / 2."""
    n = x.shape[-1] - 1
    # The taper only mixes each Fourier coefficient with the next.
    transform = fourier(detrend(np.diff(x)), count + 1)
    return power(transform[:, :-1] - np.exp(-1j * np.pi / n) * transform[:, 1:], n)


def hurvich_chen(x: Floats, count: int, bounds: tuple[float, float]) -> Floats:
    ordinates, n = hurvich_chen_ordinates(x, count), x.shape[-1] - 1
    logs = np.log(np.sin(np.pi * (np.arange(1, count + 1) + 0.5) / n))
    low, high = bounds
    d = minimise(ordinates, logs - logs.mean(), low - 1, high - 1)
    return np.where(d == low - 1, low, np.where(d == high - 1, high, d + 1))


def velasco(x: Floats, count: int, bounds: tuple[float, float]) -> Floats:
    """Estimate d from every third ordinate, under the Zhurbenko-Kolmogorov taper of order 3."""
    width = x.shape[-1] // VELASCO_ORDER
    taper = np.zeros(x.shape[-1])
    taper[:width] = 1.0
    for _ in range(VELASCO_ORDER - 1):
        sums = taper.cumsum()
        taper = np.r_[sums[:width], sums[width:] - sums[:-width]] / width
    ordinates = periodogram(detrend(x) * taper, count)[:, VELASCO_ORDER - 1 :: VELASCO_ORDER]
    return minimise(ordinates, centred_log_frequencies(ordinates.shape[-1]), *bounds)
