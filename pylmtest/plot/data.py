"""Plots of the series itself."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import fft

from pylmtest.core import options
from pylmtest.core.arrays import NORMAL_95, Floats, Ints
from pylmtest.core.errors import InputError
from pylmtest.core.method import rescale
from pylmtest.core.report import style
from pylmtest.core.report.style import BLUE, GREY, RED
from pylmtest.core.results import ScalingEstimate
from pylmtest.core.series import SeriesLike, as_sample
from pylmtest.core.tuning import at_most, resolve_bandwidth
from pylmtest.estimators.base import WIDEST_BOUNDS
from pylmtest.estimators.local_whittle import local_whittle
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import fourier

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_POINTS = 2000

# The tuning constants below are conventions of this package, unless a source is named.

# Autocorrelations past n/4 are too noisy to read, and more bars than this run together.
_VALUES_PER_LAG = 4
_MOST_LAGS = 100
# A smaller ordinate is rounding error, and would stretch the logarithmic axis.
_SMALLEST_SHOWN = 1e-20
# Wider than the default, so that the slope of an over-differenced or integrated series is drawn.
_SLOPE_BOUNDS = (-1, 2)


def outline(values: Floats) -> Ints:
    """Return the positions to draw: all, or for a long series each stretch's extremes."""
    width = values.size // _MOST_POINTS
    if width < 3:
        return np.arange(values.size)
    stretches = np.pad(values, (0, -values.size % width), mode="edge").reshape(-1, width)
    firsts = width * np.arange(len(stretches))
    return np.unique([firsts + stretches.argmin(axis=1), firsts + stretches.argmax(axis=1)])


def draw_series(values: pd.Series[float], ax: Axes, title: str) -> tuple[Any, dict[str, Any]]:
    """Draw a series that may have gaps. Returns its times, and the start of a legend."""
    times, label = style.time_axis(values.index)
    style.prepare(ax, title, label, values.name or "value")
    shown = outline(values.ffill().to_numpy())
    (line,) = ax.plot(times[shown], values.to_numpy()[shown], color=BLUE, linewidth=0.7)
    style.tidy_dates(ax, times)
    return times, {"series": line}


def series(x: SeriesLike, *, ax: Axes | None = None) -> Axes:
    """Draw the series with its partial sums, in which a break shows as a corner.

    Parameters
    ----------
    x : array_like
        The series.
    ax : Axes, optional
        Where to draw; by default, a new figure.

    Returns
    -------
    Axes

    See Also
    --------
    acf, periodogram

    Examples
    --------
    >>> import pylmtest as lm
    >>> ax = lm.plot.series(lm.datasets.load("nile"))
    """
    sample = as_sample(x)
    times, label = style.time_axis(sample.index)
    ax = style.prepare(ax, "Series and partial sums", label, sample.name or "value")
    shown = outline(sample.values)
    (line,) = ax.plot(times[shown], sample.values[shown], color=BLUE, linewidth=0.6, alpha=0.75)
    centred = detrend(rescale(sample.values[None])[0])[0]
    sums = centred.cumsum() / np.linalg.norm(centred)
    right = ax.twinx()
    right.spines["top"].set_visible(False)
    right.set_ylabel("scaled partial sums")
    shown = outline(sums)
    (path,) = right.plot(times[shown], sums[shown], color=RED, linewidth=1.8)
    for axes in (ax, right):
        low, high = axes.get_ylim()
        axes.set_ylim(low, high + 0.16 * (high - low))
    style.legend(right, {"series": line, "partial sums": path}, loc="upper left", ncols=2)
    style.tidy_dates(ax, times)
    return ax


def acf(x: SeriesLike, lags: int | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw the autocorrelations, beside those of an AR(1) with the same first one.

    Parameters
    ----------
    x : array_like
        The series.
    lags : int, optional
        The last lag; by default n/4, up to 100.
    ax : Axes, optional
        Where to draw; by default, a new figure.

    Returns
    -------
    Axes

    See Also
    --------
    periodogram, series

    Examples
    --------
    >>> import pylmtest as lm
    >>> ax = lm.plot.acf(lm.datasets.load("nile"))
    """
    centred = detrend(rescale(as_sample(x).values[None])[0])[0]
    n = centred.size
    lags = (
        min(n // _VALUES_PER_LAG, _MOST_LAGS)
        if lags is None
        else at_most("lags", options.integer("lags", lags, 1), n - 1, n)
    )
    size = fft.next_fast_len(n + lags, real=True)
    covariances = fft.irfft(np.abs(fft.rfft(centred, size)) ** 2, size)
    lag, r = np.arange(1, lags + 1), covariances[1 : lags + 1] / covariances[0]
    ax = style.prepare(ax, "Autocorrelations", "lag", "correlation")
    band = ax.axhspan(
        -NORMAL_95 / np.sqrt(n), NORMAL_95 / np.sqrt(n), color=GREY, alpha=0.2, linewidth=0
    )
    ax.vlines(lag, 0, r, color=BLUE, linewidth=1.2)
    (geometric,) = ax.plot(lag, r[0] ** lag, color=RED, linestyle="--")
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.14 * (high - low))
    style.legend(
        ax, {"AR(1) decay": geometric, "95% band for noise": band}, loc="upper right", ncols=2
    )
    return ax


def periodogram(
    x: SeriesLike, bandwidth: float = 0.65, *, d: float | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the periodogram on logarithmic axes, with the local Whittle slope -2d.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int or float
        How many frequencies the slope is fitted to, or an exponent of n.
    d : float, optional
        A known memory parameter, whose slope is drawn instead.
    ax : Axes, optional
        Where to draw; by default, a new figure.

    Returns
    -------
    Axes

    See Also
    --------
    acf, pylmtest.local_whittle

    Examples
    --------
    >>> import pylmtest as lm
    >>> ax = lm.plot.periodogram(lm.datasets.load("nile"))
    """
    values = as_sample(x).values
    centred, count = detrend(rescale(values[None])[0])[0], resolve_bandwidth(bandwidth, values.size)
    source = f" from {count} frequencies" if d is None else ""
    d = local_whittle(values, bandwidth=count, bounds=_SLOPE_BOUNDS).d if d is None else d
    d = options.number("d", d, *WIDEST_BOUNDS)
    ordinates = 2 * np.pi * fourier.periodogram(centred, values.size // 2) / centred.var()
    cycles = np.arange(1, ordinates.size + 1) / values.size
    shown = np.unique(np.geomspace(1, ordinates.size, _MOST_POINTS).round().astype(int)) - 1
    shown = shown[ordinates[shown] > _SMALLEST_SHOWN]
    ax = style.prepare(ax, "Periodogram", "cycles per observation", "power / variance")
    ax.loglog(cycles[shown], ordinates[shown], ".", color=BLUE, markersize=3, alpha=0.55)
    shape = cycles[:count] ** (-2 * d)
    (slope,) = ax.plot(
        cycles[[0, count - 1]],
        shape[[0, -1]] * np.mean(ordinates[:count] / shape),
        color=RED,
        linewidth=2,
    )
    style.legend(ax, {f"d = {round(d, 2) + 0.0:.2f}{source}": slope}, loc="lower left")
    return ax


def scaling(estimate: ScalingEstimate, *, ax: Axes | None = None) -> Axes:
    """Draw the log-log plot behind a DFA or wavelet estimate. Trust it only if it is straight.

    Parameters
    ----------
    estimate : ScalingEstimate
        The result of `dfa` or `wavelet_memory`.
    ax : Axes, optional
        Where to draw; by default, a new figure.

    Returns
    -------
    Axes

    See Also
    --------
    pylmtest.dfa, pylmtest.wavelet_memory

    Examples
    --------
    >>> import pylmtest as lm
    >>> ax = lm.plot.scaling(lm.dfa(lm.datasets.load("nile")))
    """
    if not isinstance(estimate, ScalingEstimate):
        raise InputError(
            f"scaling draws the result of dfa or wavelet_memory; got a {type(estimate).__name__}."
        )
    ax = style.new_axes() if ax is None else ax
    estimate.plot(ax)
    return ax
