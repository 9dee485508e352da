"""The explanations that are weighed, with their priors. docs/weighing.md states them in words."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from pylmtest.core.arrays import Floats

SHORT, ANTIPERSISTENT, LONG = "short memory", "antipersistent", "long memory"
SPURIOUS, NONSTATIONARY, INCONCLUSIVE = "spurious long memory", "nonstationary", "inconclusive"
VERDICTS = (SHORT, ANTIPERSISTENT, LONG, SPURIOUS, NONSTATIONARY)


@dataclass(frozen=True)
class LeastSize:
    """Below ``size`` a prior fades, so that an effect too small to matter claims no series."""

    size: float
    power: int

    def log_fade(self, sizes: Floats, scale: float = 1.0) -> Floats:
        return np.asarray(self.power * np.log(np.clip(sizes / (scale * self.size), 1e-12, 1)))


def least_level(n: int) -> LeastSize:
    """Return that of a level's standard deviation over the noise's: 6 standard errors at most."""
    return LeastSize(min(0.3, 6 / math.sqrt(n)), 4)


def least_d(n: int) -> LeastSize:
    """Shrink with n, since a d multiplies the variance of the mean by about n ** 2d."""
    return LeastSize(min(0.2, 1.25 / math.log(n)), 8)


@dataclass(frozen=True)
class Prior:
    """Uniform between each pair of edges, in the value or in its logarithm."""

    edges: tuple[float, ...]
    masses: tuple[float, ...] = (1.0,)
    logarithmic: bool = False

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        edges = np.log(self.edges) if self.logarithmic else np.array(self.edges)
        return np.append(0.0, np.cumsum(self.masses)), edges

    def below(self, value: float) -> float:
        cumulative, edges = self._table
        return float(np.interp(value, edges, cumulative))

    def quantile(self, u: Floats) -> Floats:
        values = np.interp(u, *self._table)
        return np.asarray(np.exp(values) if self.logarithmic else values)


@dataclass(frozen=True)
class ShortRun:
    """The priors of the AR partial autocorrelations and the MA term, and each order's share."""

    first_partial: Prior
    later_partial: Prior
    ma: Prior
    orders: Mapping[tuple[int, int], float]


FREE = ShortRun(
    Prior((-0.99, -0.85, 0, 0.85, 0.95, 0.99, 0.999), (0.01, 0.22, 0.61, 0.11, 0.04, 0.01)),
    Prior((-0.99, -0.75, 0.3, 0.7), (0.05, 0.8, 0.15)),
    Prior((-0.95, -0.8, 0.99), (0.02, 0.98)),
    {(0, 0): 0.2, (1, 0): 0.3, (0, 1): 0.1, (1, 1): 0.16, (2, 0): 0.18, (2, 1): 0.03, (3, 0): 0.03},
)
# A strong root can stand in for a d or a moving level, so beside them it is thought less likely.
_MILD = ShortRun(
    Prior((-0.99, -0.55, 0.55, 0.85, 0.999), (0.05, 0.85, 0.09, 0.01)),
    Prior((-0.99, -0.35, 0.25, 0.6), (0.12, 0.85, 0.03)),
    Prior((-0.99, -0.8, -0.55, 0.55, 0.99), (0.01, 0.06, 0.85, 0.08)),
    {(0, 0): 0.3, (1, 0): 0.25, (0, 1): 0.15, (1, 1): 0.15, (2, 0): 0.15},
)
_MIXED = replace(_MILD, orders={(0, 0): 0.15, (1, 0): 0.25, (0, 1): 0.2, (1, 1): 0.2, (2, 0): 0.2})
_SIMPLE = replace(_MILD, orders={(0, 0): 0.6, (1, 0): 0.4})
# With a root near 1, any random walk's largest shocks would pass for shifts.
_BRIEF = replace(
    _MILD,
    first_partial=Prior((-0.99, -0.55, 0.55, 0.85), (0.05, 0.86, 0.09)),
    later_partial=Prior((-0.99, -0.35, 0.25), (0.12, 0.88)),
)
_BRIEF_SIMPLE = replace(_BRIEF, orders=_SIMPLE.orders)


@dataclass(frozen=True)
class Model:
    """A level, plus ARFIMA noise, plus perhaps a slow part that is random too.

    Rows that share a name are variants of one explanation.
    """

    name: str
    verdict: str
    weight: float
    d: Prior | float = 0.0
    short_run: ShortRun = _MILD
    level: Literal["constant", "line", "shifts"] = "constant"
    slow: Literal["smooth", "wandering", "root", "fractional"] | None = None
    slow_size: Prior = Prior((0.25, 2.5), logarithmic=True)

    def log_fade(self, d: Floats, sizes: Floats, n: int, scale: float = 1.0) -> Floats:
        """Return the log of the factor on the prior, with the least sizes times ``scale``."""
        fade = least_level(n).log_fade(sizes, scale)
        if not isinstance(self.d, Prior) or 0 not in self.d.edges:
            return fade
        # What a small d loses goes to the larger ones.
        least = least_d(n)
        small = self.d.below(scale * least.size) - self.d.below(-scale * least.size)
        kept = 1 - small * least.power / (least.power + 1)
        return np.asarray(fade + least.log_fade(np.abs(d), scale) - math.log(kept))


D_RANGE = (-1.1, 2.2)
TURNS = Prior((1, 6), logarithmic=True)
_NEGATIVE_D = Prior((D_RANGE[0], -0.5, 0), (0.15, 0.85))
_LONG_D = Prior((0, 0.5))
_HIGH_D = Prior((0.5, 0.7, 1.3, 1.5, D_RANGE[1]), (0.12, 0.76, 0.08, 0.04))
_HUGE = Prior((2.5, 100), logarithmic=True)
MODELS = (
    Model("short memory", SHORT, 0.297, 0.0, FREE),
    Model("slow short memory in noise", SHORT, 0.003, 0.0, _SIMPLE, slow="root"),
    Model("antipersistence", ANTIPERSISTENT, 0.2, _NEGATIVE_D, _MIXED),
    Model("long memory", LONG, 0.13, _LONG_D, _MIXED),
    Model("long memory in noise", LONG, 0.012, _LONG_D, _SIMPLE, slow="fractional"),
    Model("long memory with shifts", LONG, 0.008, _LONG_D, _BRIEF_SIMPLE, "shifts"),
    Model("level shifts", SPURIOUS, 0.11, 0.0, _BRIEF, "shifts"),
    Model("wandering level", SPURIOUS, 0.005, 0.0, _SIMPLE, slow="wandering"),
    Model("smooth trend", SPURIOUS, 0.035, slow="smooth"),
    Model("straight line", NONSTATIONARY, 0.015, level="line"),
    Model("straight line", NONSTATIONARY, 0.005, _LONG_D, _SIMPLE, "line"),
    Model("dominant trend", NONSTATIONARY, 0.005, 0.0, _SIMPLE, slow="smooth", slow_size=_HUGE),
    Model("d above 1/2", NONSTATIONARY, 0.06, _HIGH_D),
    Model("d above 1/2", NONSTATIONARY, 0.015, _HIGH_D, _SIMPLE, "line"),
    Model("d above 1/2", NONSTATIONARY, 0.005, _HIGH_D, _SIMPLE, "shifts"),
    Model("unit root", NONSTATIONARY, 0.06, 1.0),
    Model("unit root", NONSTATIONARY, 0.03, 1.0, level="line"),
    Model("unit root", NONSTATIONARY, 0.005, 1.0, _SIMPLE, "shifts"),
)
