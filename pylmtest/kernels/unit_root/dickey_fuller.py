"""The augmented Dickey-Fuller regression, as a triangular factor, without its design matrix.

The columns are the deterministic terms, the lagged level, the lagged differences, and last the
difference to be explained. One factor then gives the residuals for every shorter lag length.
"""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from pylmtest.core.arrays import NEGLIGIBLE, Floats, dot
from pylmtest.core.errors import refuse

DETERMINISTIC_TERMS = {"n": 0, "c": 1, "ct": 2}

# Cross-products lose the digits of a small pivot; below this share of a column, QR takes over.
_SMALLEST_PIVOT = 1e-4
_QR_ROWS = 4096
_MOST_DIRECT_LAGS, _STRETCH = 100, 15_000


def triangular_factor(y: Floats, lags: int, trend: str) -> Floats:
    """Return R, with R'R the cross-products of the columns over the rows that all of them have."""
    steps = np.diff(y)
    level = y[:, lags:-1]
    rows, count = level.shape[-1], DETERMINISTIC_TERMS[trend] + 1
    leading = np.ones((len(y), count, rows))
    leading[:, -1] = level
    if trend == "ct":
        leading[:, 1] = np.linspace(-1, 1, rows)

    sizes = np.empty((len(y), count + lags + 1))
    sizes[:, :count], sizes[:, count:] = dot(leading, leading), dot(steps, steps)[:, None]
    factor = _cholesky(_cross_products(leading, steps, lags))
    fragile = (_pivots(factor) ** 2 <= _SMALLEST_PIVOT * sizes).any(axis=1)
    for row in np.flatnonzero(fragile):
        factor[row] = _blocked_qr(leading[row], steps[row], lags)
    refuse(
        (_pivots(factor) <= NEGLIGIBLE * rows**0.5).any(axis=1),
        f"The regression with {lags} lagged differences is an exact fit, or its columns repeat "
        "one another: the series follows an exact pattern.",
    )
    return factor


def t_ratio(factor: Floats, trend: str, rows: int) -> Floats:
    """Return the t ratio of the lagged level."""
    level, width = DETERMINISTIC_TERMS[trend], factor.shape[-1]
    # With the level as the last regressor, its t ratio can be read off the factor.
    order = [*range(level + 1, width - 1), level, width - 1]
    last = _qr(factor[:, level:, order])
    noise = np.abs(last[:, -1, -1]) / np.sqrt(rows - width + 1)
    return np.asarray(np.sign(last[:, -2, -2]) * last[:, -2, -1] / noise)


def residual_sums(factor: Floats, trend: str) -> Floats:
    """Return the residual sum of squares with 0, 1, ... lagged differences."""
    unexplained = factor[:, DETERMINISTIC_TERMS[trend] + 1 :, -1] ** 2
    return unexplained[:, ::-1].cumsum(axis=1)[:, ::-1]


def _qr(matrix: Floats) -> Floats:
    return np.asarray(np.linalg.qr(matrix, mode="r"))


def _pivots(factor: Floats) -> Floats:
    return np.abs(np.diagonal(factor, axis1=1, axis2=2))


def _with_lags(columns: list[Floats], steps: Floats, lags: int) -> Floats:
    """Return each column's products with the differences at lags 0, 1, ..."""
    total = np.zeros((len(steps), len(columns), lags + 1))
    # Stretches that fit the cache are much quicker than one pass over a long series.
    for first in range(0, columns[0].shape[-1], _STRETCH):
        window = steps[:, first : first + _STRETCH + lags]
        parts = [column[:, first : first + _STRETCH] for column in columns]
        if len(steps) == 1 and lags < _MOST_DIRECT_LAGS:
            total[0] += [np.correlate(window[0], part[0])[::-1] for part in parts]
        else:
            size = fft.next_fast_len(window.shape[-1], real=True)
            spectrum = (
                fft.rfft(np.stack(parts, axis=1), size).conj() * fft.rfft(window, size)[:, None]
            )
            total += fft.irfft(spectrum, size)[..., lags::-1]
    return total


def _cross_products(leading: Floats, steps: Floats, lags: int) -> Floats:
    count = leading.shape[1]
    with_lags = _with_lags([*leading.swapaxes(0, 1), steps[:, lags:]], steps, lags)
    products = np.empty((len(steps), count + lags + 1, count + lags + 1))
    products[:, :count, :count] = dot(leading[:, :, None], leading[:, None])
    products[:, : count + 1, count:] = with_lags
    products[:, count:, : count + 1] = with_lags.swapaxes(1, 2)
    # Lagging both columns once more adds one product at the start and drops one at the end.
    head, tail = steps[:, :lags][:, ::-1], steps[:, : -lags - 1 : -1]
    change = head[:, :, None] * head[:, None] - tail[:, :, None] * tail[:, None]
    lagged = products[:, count:, count:]
    for lag in range(lags):
        lagged[:, lag + 1, 1:] = lagged[:, lag, :-1] + change[:, lag]
    order = np.array([*range(count), *range(count + 1, count + lags + 1), count])
    return products[:, order[:, None], order]


def _cholesky(products: Floats) -> Floats:
    """Factor each matrix, leaving zeros for one that is not positive definite."""
    try:
        return np.linalg.cholesky(products).swapaxes(1, 2)
    except np.linalg.LinAlgError:
        if len(products) == 1:
            return np.zeros_like(products)
        return np.concatenate([_cholesky(matrix[None]) for matrix in products])


def _blocked_qr(leading: Floats, steps: Floats, lags: int) -> Floats:
    windows = sliding_window_view(steps, lags + 1)
    factor: Floats = np.empty((0, len(leading) + lags + 1))
    for first in range(0, len(windows), _QR_ROWS):
        rows = slice(first, first + _QR_ROWS)
        block = np.hstack([leading[:, rows].T, windows[rows, :-1][:, ::-1], windows[rows, -1:]])
        factor = _qr(np.vstack([factor, block]))
    return factor
