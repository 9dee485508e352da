"""Statistics for one change in the mean, at every date at once, in O(n log n).

Column k - 1 is for a change after k values, for k = 1, ..., n - 1. The series are centred.
"""

from __future__ import annotations

import math

import numpy as np
from scipy import fft, special

from pylmtest.core.arrays import Floats, dot
from pylmtest.kernels.spectral.fourier import periodogram, require_power

# A sum of squares found by subtraction is rounding error below this share of the larger term.
_ROUNDING = 1e-14

# The Bartlett bandwidth as a share of n. The tables of the Wald statistic are simulated with it.
_FIXED_B = 0.1


def mean_variance_factor(d: Floats) -> Floats:
    """Return p(d): with a spectrum of G / lambda^2d, the mean has variance G p(d) n^(2d - 1)."""
    return np.asarray(2 * np.pi * special.gamma(1 - 2 * d) * np.sinc(d) / (1 + 2 * d))


def spectral_scale(x: Floats, d: Floats, count: int) -> Floats:
    """Estimate G in a spectrum of G / lambda^2d, from the first ``count`` frequencies."""
    logs = np.log(np.arange(1, count + 1) * (2 * np.pi / x.shape[-1]))
    return dot(require_power(periodogram(x, count)), np.exp(2 * d[:, None] * logs)) / count


def cusum(x: Floats, d: Floats) -> Floats:
    """Return the absolute CUSUM statistics, divided by n^(d + 1/2)."""
    return np.asarray(np.abs(x[:, :-1].cumsum(axis=1)) / x.shape[-1] ** (d[:, None] + 0.5))


def _partial_sum_squares(sums: Floats) -> Floats:
    """Return the sum of squared partial sums of the first k values, less their own mean."""
    k = np.arange(1.0, sums.shape[-1] + 1)
    squares, slope = (sums * sums).cumsum(axis=1), sums / k
    line = slope * (k * (k + 1) * (2 * k + 1) / 6) - 2 * (sums * k).cumsum(axis=1)
    return np.asarray(np.maximum(squares + slope * line, _ROUNDING * squares[:, -1:]))


def self_normalised_cusum(x: Floats) -> Floats:
    """Return the self-normalised CUSUM statistics, sqrt(n) |C_k| / sqrt(V_k)."""
    sums = x[:, :-1].cumsum(axis=1)
    spread = _partial_sum_squares(sums) + _partial_sum_squares(sums[:, ::-1])[:, ::-1]
    return np.asarray(np.abs(sums) * np.sqrt(x.shape[-1] / spread))


def shao_weights(n: int) -> Floats:
    """Return the factor that turns `self_normalised_cusum` into Shao's statistic."""
    k = np.arange(1.0, n)
    return np.asarray(n * n / (k * (n - k)))


def fixed_b_wald(x: Floats) -> Floats:
    """Return the Wald statistic, with a Bartlett variance over a tenth of the series."""
    n = x.shape[-1]
    k, width = np.arange(1.0, n), _FIXED_B * n + 1
    weights = np.maximum(1 - np.arange(n) / width, 0)
    size = fft.next_fast_len(n + math.ceil(width), real=True)
    gain = 2 * fft.rfft(weights, size).real - 1
    smoothed = fft.irfft(fft.rfft(x, size) * gain, size)[:, :n]
    # The residuals are x - change * step, so their quadratic form has three terms.
    among_first = (2 * weights.cumsum() - 1).cumsum()
    with_all = (weights.cumsum() + weights.cumsum()[::-1] - 1).cumsum()
    of_step = among_first[:-1] - k / n * (2 * with_all[:-1] - k / n * with_all[-1])
    running = smoothed.cumsum(axis=1)
    mixed, whole = running[:, :-1] - k / n * running[:, -1:], dot(x, smoothed)[:, None]
    length = k * (n - k) / n
    change = x[:, :-1].cumsum(axis=1) / length
    form = np.maximum(whole - change * (2 * mixed - change * of_step), _ROUNDING * whole)
    return np.asarray(n * length * change**2 / form)
