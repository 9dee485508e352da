"""Conditional heteroskedasticity and gaps, which make a series less informative than its length."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import Bools, Floats
from pylmtest.kernels.arfima.algebra import lagged_products, prediction_filter
from pylmtest.preprocess.outliers import FILTER_LAGS

_VARIANCE_LAGS = 20  # The lags of the usual portmanteau tests.
# A smaller inflation is within chance: 20%, or in a short series 4 / sqrt(n).
_LEAST_INFLATION, _CHANCE = 0.2, 4


def _clustering(squares: Floats) -> float:
    lags = min(_VARIANCE_LAGS, squares.size // 4)
    products = lagged_products(squares, lags) / (squares.size - np.arange(1, lags + 1))
    return float(products.sum() / lags / max(squares.mean() ** 2, 1e-300))


def variance_inflation(x: Floats, missing: Bools) -> float:
    """Return the factor by which volatility clustering inflates autocorrelations' variance.

    That is E(e_t^2 e_(t-k)^2) / E(e^2)^2 for the shocks e, averaged over the first lags.
    """
    weights = prediction_filter(x, FILTER_LAGS)
    squares = np.convolve(x - x.mean(), weights, "valid")[~missing[weights.size - 1 :]] ** 2
    # One break makes as many huge shocks as the filter has terms, and is no change of variance.
    largest = np.partition(squares, -1 - weights.size)[-1 - weights.size]
    found = _clustering(np.minimum(squares, largest, out=squares))
    return found if found >= 1 + max(_LEAST_INFLATION, _CHANCE / np.sqrt(x.size)) else 1.0


def gap_inflation(missing: Bools) -> float:
    """Return the factor by which gaps inflate the variance of autocorrelations."""
    return max(_clustering(1.0 - missing), 1.0)
