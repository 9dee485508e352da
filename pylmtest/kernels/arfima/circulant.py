"""Exact draws of stationary Gaussian series, by circulant embedding."""

from __future__ import annotations

import math
from typing import Protocol

import numpy as np
from scipy import fft

from pylmtest.core.arrays import Floats
from pylmtest.kernels.arfima import algebra

# Series are drawn in blocks of about this size, to stay in the processor's cache.
_VALUES_PER_BLOCK = 2**16


class Normals(Protocol):
    """A source of standard normal variates, such as numpy's Generator."""

    def standard_normal(self, size: tuple[int, int], /) -> Floats: ...


def from_circulant(eigenvalues: Floats, n: int, count: int, rng: Normals) -> Floats:
    """Draw from the first half of the eigenvalues of an even-sized circulant covariance."""
    # Rounding can leave an eigenvalue that is truly zero just below it.
    spread = np.sqrt(np.maximum(eigenvalues, 0) * (eigenvalues.size - 1))
    spread[[0, -1]] *= math.sqrt(2)
    series = np.empty((count, n))
    step = max(1, _VALUES_PER_BLOCK // eigenvalues.size)
    for first in range(0, count, step):
        shocks = rng.standard_normal((min(step, count - first), 2 * eigenvalues.size))
        series[first : first + step] = fft.irfft(shocks.view(complex) * spread)[:, :n]
    return series


def arma_filter(shocks: Floats, ar: Floats, ma: Floats) -> Floats:
    """Run the ARMA recursion from zero."""
    if not ar.size + ma.size:
        return shocks
    if not ar.size:  # lfilter would convolve one row at a time.
        x = shocks.copy()
        for lag, weight in enumerate(ma, start=1):
            x[..., lag:] += weight * shocks[..., :-lag]
        return x
    from scipy.signal import lfilter  # Slow to import, and needed only to simulate.

    return np.asarray(lfilter(np.r_[1.0, ma], np.r_[1.0, -ar], shocks))


def draw_arfima(n: int, d: float, ar: Floats, ma: Floats, count: int, rng: Normals) -> Floats:
    """Draw a stationary ARFIMA series, or for d >= 1/2 the running sums of one."""
    order = math.floor(d + 0.5)
    length = n - min(order, 0)
    if d == order:
        start = algebra.transient_length(ar) + ma.size
        x = arma_filter(rng.standard_normal((count, start + length)), ar, ma)[:, start:]
    else:
        x = from_circulant(
            algebra.circulant_spectrum(length, d - order, ar, ma), length, count, rng
        )
    for _ in range(abs(order)):
        x = x.cumsum(axis=-1) if order > 0 else np.diff(x)
    return x
