"""Prior distributions of the models' parameters. docs/methods/model-averaging.md tabulates them."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from pylmtest.core.arrays import Floats

_LEAST_SHARE = 1e-12  # Of a threshold; it keeps the logarithm finite.


@dataclass(frozen=True)
class Prior:
    """A distribution that is uniform between each pair of edges, in the value or its logarithm."""

    edges: tuple[float, ...]
    masses: tuple[float, ...] = (1.0,)
    logarithmic: bool = False

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        edges = np.log(self.edges) if self.logarithmic else np.array(self.edges)
        return np.append(0.0, np.cumsum(self.masses)), edges

    def cdf(self, value: float) -> float:
        masses, edges = self._table
        if value <= self.edges[0]:
            return 0.0
        return float(np.interp(math.log(value) if self.logarithmic else value, edges, masses))

    def quantile(self, u: Floats) -> Floats:
        values = np.interp(u, *self._table)
        return np.asarray(np.exp(values) if self.logarithmic else values)


@dataclass(frozen=True)
class NonLocal:
    """The factor min(1, size / threshold) ** power of a non-local prior (Johnson and Rossell 2010).

    It vanishes at 0, so that an effect too small to matter takes no probability from no effect.
    """

    threshold: float
    power: int

    def log_factor(self, sizes: Floats) -> Floats:
        shares = np.maximum(np.minimum(sizes / self.threshold, 1.0), _LEAST_SHARE)
        return np.asarray(self.power * np.log(shares))


# These and the ARMA priors below were chosen on the development seeds of validation/verdict. A
# moving level matters from 0.3 standard deviations of the noise, or 6 standard errors of a mean.
_LEVEL_THRESHOLD, _LEVEL_STANDARD_ERRORS, _LEVEL_POWER = 0.3, 6, 4
# A d multiplies the variance of the mean by about n ** 2d; it matters once that is e ** 2.5.
_D_THRESHOLD, _D_LOG_INFLATION, _D_POWER = 0.2, 2.5, 8


@lru_cache(maxsize=32)
def non_local_level(n: int, scale: float = 1.0) -> NonLocal:
    """Return the non-local factor for a level's standard deviation relative to the noise's."""
    threshold = min(_LEVEL_THRESHOLD, _LEVEL_STANDARD_ERRORS / math.sqrt(n))
    return NonLocal(scale * threshold, _LEVEL_POWER)


@lru_cache(maxsize=32)
def non_local_d(n: int, scale: float = 1.0) -> NonLocal:
    """Return the non-local factor for the absolute value of d."""
    return NonLocal(scale * min(_D_THRESHOLD, _D_LOG_INFLATION / (2 * math.log(n))), _D_POWER)


@dataclass(frozen=True)
class ArmaPrior:
    """The priors of the AR partial autocorrelations and the MA term, and of the order (p, q)."""

    first_partial: Prior
    later_partial: Prior
    ma: Prior
    orders: tuple[tuple[int, int, float], ...]


FREE = ArmaPrior(
    Prior((-0.99, -0.85, 0, 0.85, 0.95, 0.99, 0.999), (0.01, 0.22, 0.61, 0.11, 0.04, 0.01)),
    Prior((-0.99, -0.75, 0.3, 0.7), (0.05, 0.8, 0.15)),
    Prior((-0.95, -0.8, 0.99), (0.02, 0.98)),
    ((0, 0, 0.2), (1, 0, 0.3), (0, 1, 0.1), (1, 1, 0.16), (2, 0, 0.18), (2, 1, 0.03), (3, 0, 0.03)),
)
# A large AR root can imitate a d or a moving level, so it has less prior weight beside them.
MILD = ArmaPrior(
    Prior((-0.99, -0.55, 0.55, 0.85, 0.999), (0.05, 0.85, 0.09, 0.01)),
    Prior((-0.99, -0.35, 0.25, 0.6), (0.12, 0.85, 0.03)),
    Prior((-0.99, -0.8, -0.55, 0.55, 0.99), (0.01, 0.06, 0.85, 0.08)),
    ((0, 0, 0.3), (1, 0, 0.25), (0, 1, 0.15), (1, 1, 0.15), (2, 0, 0.15)),
)
MIXED = replace(MILD, orders=((0, 0, 0.15), (1, 0, 0.25), (0, 1, 0.2), (1, 1, 0.2), (2, 0, 0.2)))
SIMPLE = replace(MILD, orders=((0, 0, 0.6), (1, 0, 0.4)))
# With a root near 1, any random walk's largest shocks would pass for shifts.
BRIEF = replace(
    MILD,
    first_partial=Prior((-0.99, -0.55, 0.55, 0.85), (0.05, 0.86, 0.09)),
    later_partial=Prior((-0.99, -0.35, 0.25), (0.12, 0.88)),
)
BRIEF_SIMPLE = replace(BRIEF, orders=SIMPLE.orders)

NEGATIVE_D = Prior((-1.1, -0.5, 0), (0.15, 0.85))
LONG_D = Prior((0, 0.5))
HIGH_D = Prior((0.5, 0.7, 1.3, 1.5, 2.2), (0.12, 0.76, 0.08, 0.04))
D_RANGE = (NEGATIVE_D.edges[0], HIGH_D.edges[-1])
