"""Whittle's likelihood over all frequencies, with the innovation variance profiled out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from pylmtest.core.arrays import Floats, Ints, dot
from pylmtest.core.sharing import sharing
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.numerical.newton import minimise_in_box
from pylmtest.kernels.spectral import local_whittle
from pylmtest.kernels.spectral.fourier import periodogram, require_power
from pylmtest.kernels.spectral.parametric import Arfima, LogSpectrum, SpectralModel

_POOLED_BANDS = 64

# The tuning constants below are conventions of this package, unless a source is named.

# The search for local minima only finds starting values, so it pools a long periodogram and stops
# early.
_MOST_UNPOOLED = 1000
_ROUGH_TOLERANCE = 1e-4
# Minima this close count as one, and only the best few are refined, to bound the time.
_SAME_MINIMUM = 0.01
_MOST_MINIMA = 4
# The range of d in longmemo::WhittleEst, for a model with no other parameter.
_LONGMEMO_RANGE = (-0.4, 0.49)
# With ARMA terms longmemo has no range, and this one is ample.
_AMPLE_RANGE = (-2.0, 2.0)

# Bands grow geometrically over this share of the frequencies, where long memory makes the spectrum
# steep, and are even above it.
_NARROW_SHARE = 0.25


@lru_cache(maxsize=32)
def band_starts(count: int, fineness: int) -> Ints:
    """Cut ``count`` ordinates into bands, which are narrow at the low frequencies."""
    narrow = np.geomspace(1, count, fineness) - 1
    even = np.linspace(0, count, fineness // 2, endpoint=False)
    edge = _NARROW_SHARE * count
    starts = np.unique(np.r_[narrow[narrow < edge], even[even >= edge]].astype(int))
    starts.flags.writeable = False
    return starts


@dataclass(frozen=True)
class Ordinates:
    """Periodogram ordinates, each standing for a share of the frequencies in (0, pi)."""

    values: Floats
    frequencies: Floats
    shares: Floats

    @classmethod
    def of(cls, x: Floats) -> Ordinates:
        return cls.of_periodogram(periodogram(detrend(x), x.shape[-1] // 2), x.shape[-1])

    @classmethod
    def of_periodogram(cls, values: Floats, n: int) -> Ordinates:
        count = (n - 1) // 2
        values = require_power(values[:, :count])
        return cls(values, 2 * np.pi * np.arange(1, count + 1) / n, np.full(count, 1 / count))

    def pooled(self) -> Ordinates:
        """Average within bands, so that a fit costs the same for any n."""
        count = self.frequencies.size
        firsts = band_starts(count, _POOLED_BANDS)
        sizes = np.append(firsts[1:], count) - firsts
        return Ordinates(
            np.add.reduceat(self.values, firsts, axis=1) / sizes,
            np.add.reduceat(self.frequencies, firsts) / sizes,
            sizes / count,
        )

    def ratios(self, model: SpectralModel, points: Floats) -> Floats:
        """Return the ordinates over the fitted spectral shape."""
        return self.values * np.exp(-model.log_spectrum(points, self.frequencies).values)


def descend(
    log_spectrum: Callable[[Floats, Floats], LogSpectrum],
    ordinates: Ordinates,
    starts: Floats,
    limits: Floats,
    tolerance: float = 1e-8,
    log_weight: float = 1.0,
    units: Floats | None = None,
) -> tuple[Floats, Floats]:
    """Minimise log mean(I/g) + log_weight mean(log g), from several starts for each series.

    ``starts`` has shape (series, tries, coordinates). Returns each try's point and value.
    ``units`` has a row for each try, by which its coordinates are multiplied to give the model's.
    """
    count, tries, size = starts.shape
    shares, log_shares = ordinates.shares, log_weight * ordinates.shares
    masses = ordinates.values * shares

    def contrast(points: Floats, rows: Ints) -> tuple[Floats, Floats, Floats]:
        spectrum = log_spectrum(points, ordinates.frequencies)
        weights = np.exp(-spectrum.values)
        weights *= masses[rows // tries]
        total = weights.sum(axis=1)
        weights /= total[:, None]
        mean_slope = dot(spectrum.slopes, weights[:, None])
        hessian = (spectrum.slopes * weights[:, None]) @ spectrum.slopes.swapaxes(1, 2)
        hessian -= mean_slope[:, :, None] * mean_slope[:, None]
        excess = log_shares - weights
        hessian += spectrum.curvature(excess)
        gradient = dot(spectrum.slopes, excess[:, None])
        return np.log(total) + dot(spectrum.values, log_shares), gradient, hessian

    def in_units(units: Floats, points: Floats, rows: Ints) -> tuple[Floats, Floats, Floats]:
        unit = units[rows % tries]
        value, gradient, hessian = contrast(points * unit, rows)
        return value, gradient * unit, hessian * unit[:, None] * unit[:, :, None]

    objective = contrast if units is None else partial(in_units, units)
    with sharing():  # Every step reads the spectrum at the same frequencies.
        points, values = minimise_in_box(objective, starts.reshape(-1, size), limits, tolerance)
    return points.reshape(starts.shape), values.reshape(count, tries)


def distinct_minima(model: SpectralModel, ordinates: Ordinates) -> Floats:
    """Return the local minima for one series, best first, from every start of the model."""
    long = ordinates.frequencies.size > _MOST_UNPOOLED
    coarse = ordinates.pooled() if long else ordinates
    points, values = descend(
        model.log_spectrum, coarse, model.starts()[None], model.limits(), tolerance=_ROUGH_TOLERANCE
    )
    ranked = points[0, np.argsort(values[0])]
    gaps = np.abs(ranked[:, None] - ranked).max(axis=2)
    return np.asarray(ranked[~np.tril(gaps < _SAME_MINIMUM, -1).any(axis=1)][:_MOST_MINIMA])


def fit(model: SpectralModel, ordinates: Ordinates) -> tuple[Floats, Floats]:
    """Return the best point and contrast for each series."""
    if model == Arfima():
        # This contrast is the local Whittle one, over every frequency.
        logs = np.log(np.sin(ordinates.frequencies / 2))
        d = local_whittle.minimise(ordinates.values, logs - logs.mean(), *model.limits()[:, 0])
        ratios = ordinates.values * np.exp(2 * d[:, None] * (logs - logs.mean()))
        return d[:, None], np.log(ratios.mean(axis=1))
    if len(model.starts()) == 1:
        starts = np.tile(model.starts(), (len(ordinates.values), 1, 1))
    else:
        singles = (
            Ordinates(row[None], ordinates.frequencies, ordinates.shares)
            for row in ordinates.values
        )
        found = [distinct_minima(model, single) for single in singles]
        tries = max(map(len, found))
        starts = np.array([np.resize(minima, (tries, minima.shape[1])) for minima in found])
    return best_of(*descend(model.log_spectrum, ordinates, starts, model.limits()))


def longmemo_bounds(model: SpectralModel) -> tuple[float, float]:
    """Return longmemo's range of d for this model."""
    return _LONGMEMO_RANGE if len(model.names) == 1 else _AMPLE_RANGE


def fit_as_longmemo(model: SpectralModel, ordinates: Ordinates, n: int) -> tuple[Floats, Floats]:
    """Descend longmemo's contrast from white noise, and return the usual contrast there."""
    limits, count = model.limits(), ordinates.frequencies.size
    limits[:, 0] = longmemo_bounds(model)
    starts = np.zeros((len(ordinates.values), 1, len(model.names)))
    weight = 0.0 if isinstance(model, Arfima) else 2 * count / n
    points, values = best_of(
        *descend(model.log_spectrum, ordinates, starts, limits, log_weight=weight)
    )
    logs = model.log_spectrum(points, ordinates.frequencies).values
    return points, values + (1 - weight) * logs.mean(axis=1)


def best_of(points: Floats, values: Floats) -> tuple[Floats, Floats]:
    rows, best = np.arange(len(values)), values.argmin(axis=1)
    return points[rows, best], values[rows, best]
