"""Additive outliers and heavy tails, which would mislead a Gaussian likelihood."""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pylmtest.core.arrays import (
    NEGLIGIBLE,
    Floats,
    Ints,
    chunks,
    dot,
    mean_square,
    present,
    quantiles,
)
from pylmtest.kernels.arfima.algebra import prediction_filter

FILTER_LAGS = 6  # Of the autoregression that gives rough innovations.
_WINDOW = 7  # A running median of 7 passes over up to three outliers in a row.
# A value is suspect if even Student's distribution with 3 degrees of freedom, matched to the
# largest 10% of the differences, would give one so extreme in under 1% of such series.
_TAIL_INDEX, _TAIL_SHARE, _FEWEST_IN_TAIL, _UNEXPLAINED = 3, 0.1, 6, 0.01
# A quick first check: a suspect value makes an absolute difference of over 6 times the mean one.
_FEWEST_MEAN_STEPS = 6
# An outlier counts as additive if that model explains this share of what an innovational outlier
# would. The share is lower for one that makes a fifth of the squares about the running median.
_ADDITIVE, _ADDITIVE_IF_DOMINANT, _DOMINANT_SHARE = 0.98, 0.9, 0.2
# A mean of m values has an excess kurtosis of 1/m of theirs. Residuals from a running median have
# a kurtosis of up to about 6 in Gaussian noise; 3 values for each unit beyond that leave it at 1/3.
_GAUSSIAN_KURTOSIS, _VALUES_PER_KURTOSIS, _FEWEST_REGIMES = 6, 3, 5


def _from_neighbours(x: Floats) -> Floats:
    """Return each value less the median of those around it, which follows any level shift."""
    ends = x[_WINDOW // 2 : 0 : -1], x[-2 : -2 - _WINDOW // 2 : -1]
    windows, gaps = sliding_window_view(np.concatenate([ends[0], x, ends[1]]), _WINDOW), x.copy()
    for part in chunks(x.size, _WINDOW):
        gaps[part] -= np.sort(windows[part])[:, _WINDOW // 2]
    return gaps


def shortest_regime(x: Floats) -> int:
    """Return how many values a regime needs, for its mean to be about normal despite the tails."""
    squares = _from_neighbours(values := present(x)) ** 2
    kurtosis = mean_square(squares) / max(squares.mean() ** 2, 1e-300)
    return int(
        min(_VALUES_PER_KURTOSIS * (kurtosis - _GAUSSIAN_KURTOSIS), values.size // _FEWEST_REGIMES)
    )


def find_outliers(x: Floats) -> Ints:
    """Return the positions of additive outliers that heavy tails cannot explain, the worst first.

    A large shock that the series carries forward is part of its dynamics, and is left in.
    """
    values, none = present(x), np.empty(0, dtype=int)
    steps = np.abs(np.diff(values))
    if steps.max() < _FEWEST_MEAN_STEPS * steps.mean():
        return none
    beyond = max(_TAIL_SHARE * steps.size, _FEWEST_IN_TAIL)
    anchor = quantiles(steps, 1 - beyond / steps.size) / math.sqrt(2)
    far = anchor * (beyond / _UNEXPLAINED) ** (1 / _TAIL_INDEX)
    # A series that seldom moves has no scale to judge by.
    if not NEGLIGIBLE < far < steps.max():
        return none
    gaps = _from_neighbours(values)
    suspect = np.abs(gaps) > far
    weights = prediction_filter(values - gaps * suspect, FILTER_LAGS)
    centred = np.pad(values - np.mean(values - gaps * suspect), weights.size - 1, mode="reflect")
    shocks = np.convolve(centred, weights, "valid")
    # Chang, Tiao and Chen's (1988) comparison of an additive outlier with a large shock.
    additive = np.correlate(shocks, weights, "valid") ** 2 / dot(weights, weights)
    dominant = gaps**2 > _DOMINANT_SHARE * dot(gaps, gaps)
    is_additive = (
        additive > np.where(dominant, _ADDITIVE_IF_DOMINANT, _ADDITIVE) * shocks[: values.size] ** 2
    )
    found = np.flatnonzero(suspect & is_additive)
    return np.flatnonzero(~np.isnan(x))[found[np.argsort(-np.abs(gaps[found]))]]
