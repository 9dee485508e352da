"""A grid search for a series' short-run ARMA terms, and the prewhitening filter for them.

Whittle's likelihood is read off a fixed grid of models, so the whole search is one transform and
one matrix product. It is for notes, where a rough model will do.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import fft

from pylmtest.core.arrays import TINY, Floats, Ints, chunks, dot
from pylmtest.kernels.arfima.algebra import MA_RADIUS, ar_radius, spectrum
from pylmtest.kernels.numerical.detrend import project_out
from pylmtest.kernels.spectral.whittle import band_starts

# More values than this would settle the model more finely than the grid can hold it.
_LONGEST = 2**15
_STEP = 0.06
_NEGLIGIBLE_WEIGHT = 1e-3

# The tuning constants below are conventions of this package, unless a source is named.

# The models' spectra are smooth, so a few dozen bands are enough to rank them.
_BAND_FINENESS = 24
# A series looks integrated if its variance is this many times that of its differences; for white
# noise the ratio is 1/2.
_INTEGRATED_RATIO = 10
# Bounds the memory for the table of series by models.
_SERIES_AT_ONCE = 64


class Family(NamedTuple):
    """A grid of ARFIMA models to search.

    It has ARMA(1, 1) or AR(2) at each ``whole`` d, and one AR or MA term at each ``other`` d.
    Such a d counts as ``cost`` parameters. With ``rivals``, the other d are not part of the null,
    and serve only to show when no short-run model fits as well. ``lenient`` chooses by AIC and not
    BIC.
    """

    whole: tuple[float, ...]
    other: tuple[float, ...]
    cost: float
    ma_radius: float = MA_RADIUS
    rivals: bool = False
    lenient: bool = False


def _evenly(largest: float, step: float) -> Floats:
    """Space coefficients by their arcsine, in which each step carries the same information."""
    count = math.ceil(math.asin(largest) / step)
    return np.sin(math.asin(largest) * np.arange(-count, count + 1) / count)


def _models(family: Family, radius: float) -> tuple[Floats, Floats]:
    """Return rows of (d, ar1, ar2, ma), and how many parameters each has."""
    roots = np.meshgrid(_evenly(radius, _STEP), _evenly(family.ma_radius, _STEP))
    ar, ma = (axis.ravel() for axis in roots)
    first, second = (axis.ravel() for axis in np.meshgrid(*[_evenly(1.0, 2 * _STEP)] * 2))
    cycles = np.c_[radius * first * (1 - second), radius**2 * second, 0 * first]
    terms = np.r_[np.c_[ar, 0 * ar, ma], cycles[second != 0]]
    sizes = (terms[:, 2] != 0) + np.where(terms[:, 1] != 0, 2.0, terms[:, 0] != 0)
    table = np.vstack(
        [np.c_[np.full(sizes.size, d), terms, sizes] for d in family.whole]
        + [
            np.c_[np.full(sizes.size, d), terms, sizes + family.cost][sizes < 2]
            for d in family.other
        ]
    )
    return table[:, :-1], table[:, -1]


def log_whitening(models: Floats, cosine: Floats) -> Floats:
    """Return minus the log spectrum of the ARMA parts, with a column for each model."""
    return -np.log(spectrum(np.arccos(cosine[:, 0]), 0.0, models[:, 1:3], models[:, 3:])).T


@lru_cache(maxsize=8)
def _grid(family: Family, length: int) -> tuple[Floats, Ints, Floats]:
    """Return the models, the bands, and weights whose product with the bands ranks them."""
    models, sizes = _models(family, ar_radius(length))
    d = models[:, 0]
    count = (length - 1) // 2
    firsts = band_starts(count, _BAND_FINENESS)
    widths = np.diff(np.r_[firsts, count])
    cosine = np.cos(2 * np.pi * (firsts + (widths + 1) / 2) / length)[:, None]
    logs = log_whitening(models, cosine) + d * np.log(1 - cosine)
    penalties = sizes * (2 if family.lenient else math.log(length))
    if family.rivals:
        models[~np.isin(d, family.whole), 1:] = 0
    weights = np.exp(logs - widths @ logs / count + penalties / length)
    # Single precision halves the search, and confuses only models that fit equally well: at the
    # longest length, their BICs are within about 0.01.
    return models, firsts, weights.astype(np.float32)


def fit(x: Floats, family: Family, trend: str | None) -> Floats:
    """Return (d, ar1, ar2, ma) for each row."""
    x = x[:, :_LONGEST]
    length = fft.next_fast_len(x.shape[-1], real=True)
    may_be_integrated = max(family.whole + family.other) >= 1
    # Unless the series is padded, its mean shows only at frequency zero, which is not used.
    if trend == "ct" or may_be_integrated or length > x.shape[-1]:
        x = project_out(x, "ct" if trend == "ct" else "c")
    if may_be_integrated:
        # Joining the ends of a nonstationary series stops their gap from leaking into every band.
        steps = np.diff(x)
        is_integrated = dot(steps, steps) < dot(x, x) / _INTEGRATED_RATIO
        slopes = is_integrated * steps.mean(axis=1)
        x = x - is_integrated[:, None] * x[:, :1] - np.outer(slopes, np.arange(x.shape[-1]))
    models, firsts, weights = _grid(family, length)
    # A band's power is the sum of the squares of its real and imaginary parts, which alternate.
    parts = fft.rfft(x, length).view(float)
    parts *= parts
    bands = np.add.reduceat(parts[:, 2 : 2 * ((length + 1) // 2)], 2 * firsts, axis=1)
    bands = (bands / (bands.max(axis=1, keepdims=True) + TINY)).astype(np.float32)
    best = [(bands[rows] @ weights).argmin(axis=1) for rows in chunks(len(x), 1, _SERIES_AT_ONCE)]
    return np.asarray(models[np.hstack(best)])


def bias(models: Floats, logs: Floats, n: int) -> Floats:
    """Return the bias in d from each model's ARMA part, at the frequencies of the centred logs."""
    cosine = np.cos(np.arange(1, logs.size + 1) * (2 * np.pi / n))[:, None]
    return np.asarray(logs @ log_whitening(models, cosine) / (2 * logs @ logs))


def remove(x: Floats, models: Floats) -> Floats:
    """Filter out the ARMA part of each row's model, with a gain of 1 at frequency zero."""
    # With the largest MA terms first, the rows that need another round below are the leading ones.
    order = np.argsort(-np.abs(models[:, 3]))
    d, first, second, ma = models[order].T[:, :, None]
    y = x[order].astype(float, copy=False)
    level = np.where(d > 0.5, y[:, :1], y.mean(axis=1, keepdims=True))
    y -= level
    cyclic = np.flatnonzero(second)
    from_second = second[cyclic] * y[cyclic, :-2]
    y[:, 1:] -= first * y[:, :-1]
    y[cyclic, 2:] -= from_second
    # 1 / (1 - w) = (1 + w)(1 + w^2)(1 + w^4)..., which needs no recursion.
    weight, lag = -ma, 1
    while lag < x.shape[-1] and (rows := np.count_nonzero(weight)):
        y[:rows, lag:] += weight[:rows] * y[:rows, :-lag]
        weight, lag = weight**2 * (weight**2 > _NEGLIGIBLE_WEIGHT), 2 * lag
    y *= (1 + ma) / (1 - first - second)
    y += level
    return y[np.argsort(order)]
