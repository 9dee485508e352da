"""Absolute returns as a proxy for volatility, and quick checks that recognise returns."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import special

from pylmtest.core.arrays import Bools, Floats, quantiles
from pylmtest.core.errors import InputError
from pylmtest.core.method import rescale
from pylmtest.core.series import SeriesLike, as_sample
from pylmtest.core.time.dates import as_dates
from pylmtest.kernels.arfima.algebra import lagged_products
from pylmtest.preprocess.scales import LOG, Scale, normal_scores
from pylmtest.preprocess.timeline import SHORTEST, Timeline, lay_out

# Returns have a first autocorrelation near 0, or up to 0.5 if prices are averaged or appraised.
_MOST_AUTOCORRELATION = 0.7
# For an absolute normal variate, the 10% quantile is 0.19 of the median. On a log scale it lies 1.9
# times as far below it as the 90% quantile lies above; for a lognormal series that ratio is 1.
_NEAR_THE_FLOOR, _LEFT_SKEW = 0.27, 1.25
_MOST_AT_THE_FLOOR = 0.25  # Rain and sparse counts have more zeros than traded prices.
# A year of daily returns, with many distinct sizes. Counts and short records of losses look alike.
_FEWEST_RETURNS, _FEWEST_DISTINCT = 250, 25
_SELDOM_OPEN, _FEWEST_WEEKS = 0.05, 4
_LAGS, _CLUSTERING_LEVEL = 20, 0.001  # Of the portmanteau test of McLeod and Li (1983).


def _autocorrelations(x: Floats, lags: int) -> Floats:
    x = x - x.mean()
    return np.asarray(lagged_products(x, lags) / (x.dot(x) + 1e-300))


def is_magnitude(x: Floats) -> bool:
    """Tell whether a series looks like absolute or squared returns.

    Such a series is a slowly varying scale times strong noise, and often comes close to its
    minimum.
    """
    if x.size < _FEWEST_RETURNS:
        return False
    low, first, median, ninth, high = quantiles(x, [0, 0.1, 0.5, 0.9, 1]).tolist()
    if median - low > high - median:  # The series is skewed to the left.
        x, low, first, median, ninth = -x, -high, -ninth, -median, -first
    first, median, ninth = first - low, median - low, ninth - low
    if first >= _NEAR_THE_FLOOR * median or np.mean(x == low) > _MOST_AT_THE_FLOOR:
        return False
    if np.unique(x).size < _FEWEST_DISTINCT:
        return False
    is_skewed = first / median < (median / ninth) ** _LEFT_SKEW
    return bool(
        is_skewed and abs(_autocorrelations(normal_scores(x), 1)[0]) < _MOST_AUTOCORRELATION
    )


def volatility_clusters(x: Floats) -> bool:
    """Tell whether a series is nearly uncorrelated while its absolute values are not."""
    low, middle, high = quantiles(x := x / np.abs(x).max(), [0.1, 0.5, 0.9]).tolist()
    if not low < 0 < high or abs(_autocorrelations(x, 1)[0]) > _MOST_AUTOCORRELATION:
        return False
    lags = min(_LAGS, x.size // 4)
    plain, sizes = _autocorrelations(x, lags), _autocorrelations(np.abs(x - middle) ** 0.5, lags)
    # Absolute Gaussian values have at most the square of the correlation of the values themselves.
    score = (sizes - plain**2).sum() * np.sqrt(x.size / lags)
    return bool(special.ndtr(-score) < _CLUSTERING_LEVEL and not is_magnitude(x))


def _require_returns(x: Floats) -> None:
    if _autocorrelations(normal_scores(x), 1)[0] > _MOST_AUTOCORRELATION:
        returns = "np.diff(np.log(x))" if x.min() > 0 else "np.diff(x)"
        raise InputError(
            f'of="volatility" takes returns, and this series looks like prices. Use its '
            f'{"log returns" if x.min() > 0 else "changes"}: diagnose({returns}, of="volatility"). '
            "If it measures volatility already, as the VIX does, use diagnose(x)."
        )
    # Gross returns are positive too, but lie close to 1.
    if x.min() >= 0 and np.quantile(x, 0.1) < np.median(x) / 2:
        raise InputError(
            'of="volatility" takes returns, and this series has no negative value. If it measures '
            "volatility already, as squared returns do, use diagnose(x)."
        )


def _on_closed_days(returns: pd.Series[float]) -> Bools:
    """Mark zero returns at times of the week when the price hardly ever moves."""
    dates, is_zero = as_dates(returns.index), returns.to_numpy() == 0
    if not isinstance(dates, pd.DatetimeIndex) or not is_zero.any():
        return np.zeros(len(returns), dtype=bool)
    slots = pd.Series(is_zero).groupby([dates.day_of_week, dates.hour, dates.minute])
    is_closed = (slots.transform("mean") > 1 - _SELDOM_OPEN) & (
        slots.transform("size") >= _FEWEST_WEEKS
    )
    return np.asarray(is_zero & is_closed.to_numpy())


def read_returns(x: SeriesLike) -> Timeline:
    """Return returns with a row for each gap, and none for a price that was carried over."""
    sample = as_sample(x, SHORTEST, gaps=True)
    returns, notes = sample.as_series(), sample.notes
    present = returns.dropna().to_numpy()
    rescale(present[None])  # Refuses a constant series.
    _require_returns(present)
    if (closed := _on_closed_days(returns)).any():
        returns = as_sample(returns[~closed], SHORTEST, gaps=True).as_series()
        notes += (
            f"{closed.sum():,} zero returns fall when the market is closed, and are left out.",
        )
    timeline = lay_out(returns)
    return replace(timeline, notes=notes + timeline.notes)


def absolute_returns(returns: Timeline) -> Timeline:
    """Return the distances of the returns from their median."""
    return replace(returns, series=(returns.series - returns.series.median()).abs())


def proxy_scale(sizes: pd.Series[float]) -> Scale:
    """Return log(size + median size), which is finite at a zero return and tames a crash.

    On the development seeds of validation/verdict it did better than roots and normal scores.
    """
    return Scale(LOG, float(sizes[sizes > 0].median()))
