"""What would mislead a Gaussian likelihood: extremes, heavy tails and a changing variance."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats, Ints, chunks, dot
from pylmtest.kernels.arfima.algebra import prediction_filter

_WINDOW = 7
_LARGE_STEPS = 3  # Of the 90th percentile of the steps: 7 standard deviations of Gaussian noise.
_DOMINANT_SHARE = 0.2
_VARIANCE_LAGS = 20


def _from_neighbours(x: Floats) -> Floats:
    """Return each value less the median of those around it, which follows any level shift."""
    windows = sliding_window_view(np.pad(x, _WINDOW // 2, mode="reflect"), _WINDOW)
    medians = [np.sort(windows[part])[:, _WINDOW // 2] for part in chunks(x.size, _WINDOW)]
    return np.asarray(x - np.concatenate(medians))


def shortest_regime(x: Floats) -> int:
    """Return how many values a regime needs, for its mean to be about normal despite the tails."""
    values = x[~np.isnan(x)]
    squares = _from_neighbours(values) ** 2
    kurtosis = np.mean(squares**2) / max(squares.mean() ** 2, 1e-300)
    return int(min(3 * (kurtosis - 6), values.size // 5))


def find_extremes(x: Floats) -> Ints:
    """Return the positions, worst first, of values that neither neighbour shares in.

    A large shock that the series carries forward is part of its dynamics, and is left in.
    """
    rows = np.flatnonzero(~np.isnan(x))
    values = x[rows]
    steps = np.abs(np.diff(values))
    far = _LARGE_STEPS * np.quantile(steps, 0.9)
    # A series that seldom moves has no scale to judge by.
    if not NEGLIGIBLE < far < steps.max():
        return rows[:0]
    gaps = _from_neighbours(values)
    suspect = np.abs(gaps) > far
    weights = prediction_filter(values - gaps * suspect, 6)
    centred = np.pad(values - np.mean(values - gaps * suspect), weights.size - 1, mode="reflect")
    shocks = np.convolve(centred, weights, "valid")
    # Chang, Tiao and Chen's (1988) comparison of an additive outlier with a large shock.
    additive = np.correlate(shocks, weights, "valid") ** 2 / dot(weights, weights)
    dominant = gaps**2 > _DOMINANT_SHARE * dot(gaps, gaps)
    is_additive = additive > np.where(dominant, 0.9, 0.98) * shocks[: values.size] ** 2
    found = np.flatnonzero(suspect & is_additive)
    return rows[found[np.argsort(-np.abs(gaps[found]))]]


def _clustering(squares: Floats) -> float:
    lags = range(1, min(_VARIANCE_LAGS, squares.size // 4) + 1)
    products = [np.mean(squares[lag:] * squares[:-lag]) for lag in lags]
    return float(np.mean(products) / max(squares.mean() ** 2, 1e-300))


def variance_inflation(x: Floats, missing: Bools) -> float:
    """Return how much noisier autocorrelations are than under a constant variance.

    That is E(e_t^2 e_(t-k)^2) / E(e^2)^2 for the shocks e, averaged over the first lags.
    """
    weights = prediction_filter(x, 6)
    shocks = np.convolve(x - x.mean(), weights, "valid")[~missing[weights.size - 1 :]]
    # One break makes as many huge shocks as the filter has terms, and is no change of variance.
    return _clustering(np.minimum(shocks**2, np.sort(shocks**2)[-1 - weights.size]))


def gap_inflation(missing: Bools) -> float:
    """Return the same for gaps, which are stretches of no variance."""
    return max(_clustering(1.0 - missing), 1.0)
