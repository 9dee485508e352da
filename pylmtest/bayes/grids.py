"""Fixed grids of the noise's parameters, spread over their prior and cached by series length."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import fdtrc, ndtr

from pylmtest.bayes.likelihood import Spectra
from pylmtest.bayes.noise import Noise, Order, Parameters
from pylmtest.bayes.priors import Prior
from pylmtest.core.arrays import Floats, Ints
from pylmtest.kernels.numerical.importance_sampling import even_normals
from pylmtest.kernels.spectral.dct import all_bands
from pylmtest.preprocess.coefficients import Coefficients

# A grid has its density times 2 ** dimension points, so that at 1,000 values few models need more.
# Models with several regressors are slower, and get the coarse grid. A cycle gets the dense one.
FINE, COARSE, DENSE = 64, 16, 256
_MOST_DOUBLINGS = 4
# A spectrum may have a peak if some run of bands has more power than the run before it, by an F
# test at this level. In a short series a peak can matter and not be so clear.
_RUNS, _PEAK_LEVEL, _SHORT, _PEAK_LEVEL_IF_SHORT = (1, 2, 4, 8), 0.001, 500, 0.02
_CACHED = 100  # The grids of about five lengths, in some 100 MB.
_LONGEST_CACHED = 50_000  # Beside the work on a longer series, its grids are quick to make again.


@dataclass(frozen=True)
class Grid:
    """Points for each ARMA order of a noise, one order after another, with their spectra.

    ``orders`` has each order with its log prior, its rows, and its points as normal scores.
    ``parameters`` has each order's points as parameters. ``log_factors`` are those of the non-local
    prior, and ``log_weights`` each point's whole prior.
    """

    orders: tuple[tuple[Order, float, slice, Floats], ...]
    parameters: tuple[Parameters, ...]
    spectra: Spectra
    median_d: float
    log_factors: Floats
    log_weights: Floats

    @cached_property
    def firsts(self) -> Ints:
        return np.array([rows.start for _, _, rows, _ in self.orders])

    @cached_property
    def log_shares(self) -> Floats:
        return np.array([share for _, share, _, _ in self.orders])

    @cached_property
    def log_sizes(self) -> Floats:
        return np.log([len(scores) for *_, scores in self.orders])


def grid_of(noise: Noise, n: int, cutoff: int, density: int) -> Grid:
    """Return the grid of a noise, for ``n`` values."""
    return (_new_grid if n > _LONGEST_CACHED else _cached_grid)(noise, n, cutoff, density)


def _new_grid(noise: Noise, n: int, cutoff: int, density: int) -> Grid:
    bands, orders, values, by_order, weights = all_bands(n, cutoff), [], [], [], []
    stop = 0
    for p, q, share in noise.arma.orders:
        dimension = noise.dimension((p, q))
        scores = even_normals(dimension, density << min(dimension, _MOST_DOUBLINGS))
        parameters = noise.parameters((p, q), ndtr(scores), bands)
        orders.append(((p, q), math.log(share), slice(stop, stop := stop + len(scores)), scores))
        values.append(noise.spectra(parameters, bands)[0])
        by_order.append(parameters)
        weights.append(np.full(len(scores), math.log(share / len(scores))))
    d = np.concatenate([parameters["d"] for parameters in by_order])
    factors = np.zeros(d.size) + noise.log_non_local(d, n)
    median = float(noise.d.quantile(np.array(0.5))) if isinstance(noise.d, Prior) else noise.d
    spectra = Spectra.of(np.concatenate(values), bands)
    log_weights = np.concatenate(weights) + factors
    return Grid(tuple(orders), tuple(by_order), spectra, median, factors, log_weights)


_cached_grid = lru_cache(maxsize=_CACHED)(_new_grid)


def may_have_a_peak(data: Coefficients) -> bool:
    """Tell whether the spectrum rises anywhere, by quick F tests between neighbouring bands."""
    used, level = (
        data.bands.counts > 0,
        _PEAK_LEVEL if data.count > _SHORT else _PEAK_LEVEL_IF_SHORT,
    )
    sums, counts = data.bands.sums(data.values**2)[used] + 1e-100, data.bands.counts[used]
    totals = np.array([sums, counts])
    for run in (run for run in _RUNS if 2 * run <= sums.size):
        if run > 1:  # Join pairs of the previous runs.
            totals = totals[:, : -run // 2] + totals[:, run // 2 :]
        means, size = totals[0] / totals[1], totals[1]
        if fdtrc(size[run:], size[:-run], means[run:] / means[:-run]).min() < level:
            return True
    return False
