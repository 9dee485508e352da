"""The fractional difference filter (1 - L)^d, started from zero before the sample."""

from __future__ import annotations

import numpy as np
from scipy import fft

from pylmtest.core.arrays import Floats, dot


def filter_coefficients(d: float | Floats, n: int) -> Floats:
    """Return the first n coefficients of (1 - L)^d, for one d or a row for each."""
    lag = np.arange(1.0, n)
    coefficients = np.ones((*np.shape(d), n))
    np.cumprod((lag - 1 - np.asarray(d)[..., None]) / lag, axis=-1, out=coefficients[..., 1:])
    return coefficients


def causal_filter(x: Floats, coefficients: Floats) -> Floats:
    """Convolve by FFT, keeping as many values as x has."""
    n = x.shape[-1]
    size = fft.next_fast_len(n + coefficients.shape[-1] - 1, real=True)
    product = fft.rfft(x, size) * fft.rfft(coefficients, size)
    return np.asarray(fft.irfft(product, size)[..., :n])


def fractional_difference(x: Floats, d: float | Floats) -> Floats:
    """Apply (1 - L)^d to each row, with one d or one per row.

    The whole part of d is applied by exact differences or sums, so the FFT never has to cancel
    large values and an integer d adds no error of its own.
    """
    order = np.rint(np.atleast_1d(d))
    fraction = d - order
    if fraction.all() and not order.any():
        return causal_filter(x, filter_coefficients(fraction, x.shape[-1]))
    result = x.copy()
    for step in range(int(max(order.max(), 0))):
        rows = order > step if order.min() <= step else slice(None)
        result[rows, 1:] = np.diff(result[rows])
    if fraction.any():
        filtered = causal_filter(result, filter_coefficients(fraction, x.shape[-1]))
        result = filtered if fraction.all() else np.where(fraction[:, None] != 0, filtered, result)
    for step in range(int(max(-order.min(), 0))):
        result = np.where(-order[:, None] > step, result.cumsum(axis=-1), result)
    return result


def fractional_residuals(x: Floats, d: Floats, trend: str) -> Floats:
    """Return the residuals of (1 - L)^d x on the same difference of the deterministic terms."""
    e, n = fractional_difference(x if trend == "n" else x - x[:, :1], d), x.shape[-1]
    terms: list[Floats] = []
    for order in range(len(trend) * (trend != "n")):
        term = filter_coefficients(d - 1 - order, n)
        for earlier in terms:
            term = term - dot(term, earlier)[:, None] * earlier
        terms.append(term / np.sqrt(dot(term, term))[:, None])
        e = e - dot(e, terms[-1])[:, None] * terms[-1]
    return e


def weight_on_mean(d: Floats) -> Floats:
    """Return Shimotsu's weight w(d) on the sample mean.

    The level of a series is best estimated by its mean up to d = 1/2 and by its first value from
    d = 3/4; a cosine joins the two.
    """
    return np.asarray((1 + np.cos(4 * np.pi * np.clip(d, 0.5, 0.75))) / 2)
