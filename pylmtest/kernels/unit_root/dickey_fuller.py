"""The augmented Dickey-Fuller regression, as a triangular factor, without its design matrix.

The columns are the deterministic terms, the lagged level, the lagged differences, and last the
difference to be explained. One factor then gives the residuals for every shorter lag length.
"""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from pylmtest.core.arrays import NEGLIGIBLE, Floats, Ints, dot
from pylmtest.core.errors import refuse
from pylmtest.core.sharing import shared

DETERMINISTIC_TERMS = {"n": 0, "c": 1, "ct": 2}

# Cross-products lose the digits of a small pivot; below this share of a column, QR takes over.
_SMALLEST_PIVOT = 1e-4
_QR_ROWS = 4096
_MOST_DIRECT_LAGS, _STRETCH = 100, 15_000


@shared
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


def shorter_t_ratios(y: Floats, factor: Floats, lags: Ints, trend: str) -> Floats:
    """Return the t ratios with each series' own ``lags``, given the factor for the most lags.

    Fewer lags drop some columns and gain some first rows, so the series need not be read again.
    The ratio is NaN where cross-products are too inexact.
    """
    level, width = DETERMINISTIC_TERMS[trend], factor.shape[-1]
    most, time = width - level - 2, np.arange(width - level - 2)
    steps = np.hstack([np.zeros((len(y), most)), np.diff(y[:, : most + 1])])
    windows = sliding_window_view(steps, most + 1, axis=-1)
    gained = np.ones((len(y), most, width))
    if trend == "ct":
        gained[..., 1] = 2 * (time - most) / (y.shape[-1] - most - 2) - 1
    gained[..., level], gained[..., -1] = y[:, :most], windows[..., -1]
    gained[..., level + 1 : -1] = windows[..., -2::-1]
    gained *= (time >= lags[:, None])[..., None]

    # With the level as the last regressor, its t ratio can be read off the factor.
    longest = int(lags.max())
    order = [*range(level), *range(level + 1, level + 1 + longest), level, width - 1]
    design = np.concatenate([factor, gained], axis=1).take(order, axis=-1)
    used = np.ones((len(y), len(order)), dtype=bool)
    used[:, level:-2] = time[:longest] < lags[:, None]
    products = design.swapaxes(1, 2) @ design
    products = np.where(used[:, :, None] & used[:, None], products, np.eye(len(order)))
    last = _cholesky(products)
    sizes = np.diagonal(products, axis1=1, axis2=2)
    fragile = (_pivots(last) ** 2 <= _SMALLEST_PIVOT * sizes).any(axis=1)
    freedom = y.shape[-1] - 2 - level - 2 * lags
    return np.asarray(
        last[:, -2, -1] * np.sqrt(freedom) / np.where(fragile, np.nan, last[:, -1, -1])
    )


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
        elif lags < _MOST_DIRECT_LAGS:
            lagged = sliding_window_view(window, parts[0].shape[-1], axis=-1)[:, ::-1]
            for column, part in enumerate(parts):
                total[:, column] += dot(lagged, part[:, None])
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
    return products.take(order, axis=1).take(order, axis=2)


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
