"""The noise of a model: an ARFIMA spectrum, to which a low-frequency component may be added."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar, TypeAlias

import numpy as np

from pylmtest.bayes.priors import MILD, ArmaPrior, NonLocal, Prior, non_local_d
from pylmtest.core.arrays import Floats
from pylmtest.kernels.arfima import algebra
from pylmtest.kernels.arfima.aggregation import aggregate
from pylmtest.kernels.spectral.dct import Bands

# The noise's parameters by name, each with an entry for every point of a grid or sample.
Parameters: TypeAlias = Mapping[str, Floats]
Order: TypeAlias = tuple[int, int]

# An AR root whose time constant exceeds n / 10 does not count as short memory; 0.85 always does.
_FEWEST_TIME_CONSTANTS, _ALWAYS_SHORT = 10, 0.85
# Complex roots make a visible cycle if they have this modulus, and an oscillation keeps this share
# of its amplitude for one period. The spectrum has no peak below exp(-2 pi) = 0.002.
_LEAST_MODULUS, _LEFT_AFTER_A_CYCLE = 0.7, 0.005
_USUAL_SIZE = Prior((0.25, 2.5), logarithmic=True)  # From barely visible to dominant.


@dataclass(frozen=True)
class Component(ABC):
    """A low-frequency component: an independent ARFI process that is added to the noise.

    ``size`` is its standard deviation over that of the rest. It has ``dimension`` parameters more.
    One that ``is_level`` counts as part of the fitted level. One that ``has_the_memory`` takes the
    model's d, and leaves the rest with none. One that ``is_rugged`` gives the likelihood narrow
    peaks, and is integrated with more care.
    """

    size: Prior = _USUAL_SIZE
    dimension: ClassVar[int] = 0
    is_level: ClassVar[bool] = False
    has_the_memory: ClassVar[bool] = False
    is_rugged: ClassVar[bool] = False

    def parameters(self, u: Iterator[Floats], bands: Bands) -> Parameters:
        """Turn ``dimension`` uniform coordinates into parameters, by their priors."""
        return {}

    @abstractmethod
    def process(self, parameters: Parameters, n: int) -> tuple[Floats, Floats]:
        """Return the component's d and AR coefficients, a row for each point."""


def _no_terms(parameters: Parameters) -> Floats:
    return np.empty((parameters["d"].size, 0))


class RandomWalk(Component):
    """A random walk: the level of a local-level model."""

    is_level = True

    def process(self, parameters: Parameters, n: int) -> tuple[Floats, Floats]:
        return np.ones(parameters["d"].size), _no_terms(parameters)


class FractionalNoise(Component):
    """ARFIMA(0, d, 0), as in long-memory stochastic volatility."""

    has_the_memory = True

    def process(self, parameters: Parameters, n: int) -> tuple[Floats, Floats]:
        return parameters["d"], _no_terms(parameters)


@dataclass(frozen=True)
class SlowAutoregression(Component):
    """An AR(1) whose time constant is from ``shortest`` to a 25th of the series, as in GARCH."""

    shortest: float = 5
    dimension = 1
    _FEWEST = 25

    def parameters(self, u: Iterator[Floats], bands: Bands) -> Parameters:
        ratio = max(bands.cutoff / self._FEWEST / self.shortest, 2)
        return {"root": 1 - bands.cutoff / (bands.n * self.shortest * ratio ** next(u))}

    def process(self, parameters: Parameters, n: int) -> tuple[Floats, Floats]:
        return np.zeros(parameters["d"].size), parameters["root"][:, None]


class DampedDrift(Component):
    """The running sum of an AR(1) drift: the damped trend of Gardner and McKenzie (1985)."""

    dimension = 1
    _LOSS = Prior((0.02, 0.3), logarithmic=True)  # The share of the drift that goes at each step.

    def parameters(self, u: Iterator[Floats], bands: Bands) -> Parameters:
        return {"damping": 1 - self._LOSS.quantile(next(u))}

    def process(self, parameters: Parameters, n: int) -> tuple[Floats, Floats]:
        return np.ones(parameters["d"].size), parameters["damping"][:, None]


class SmoothTrend(Component):
    """The AR(2) with a Butterworth spectrum, which turns from 1 to 6 times in the series."""

    dimension, is_level = 1, True
    _TURNS = Prior((1, 6), logarithmic=True)

    def parameters(self, u: Iterator[Floats], bands: Bands) -> Parameters:
        return {"turns": self._TURNS.quantile(next(u))}

    def process(self, parameters: Parameters, n: int) -> tuple[Floats, Floats]:
        # The spectrum 1 / (1 + |1 - z|^4 / c^4) has its poles where |1 - z|^2 = i c^2.
        pole = 1j * (np.pi * parameters["turns"] / n) ** 2
        root = 1 - pole / 2 - np.sqrt(pole) * np.sqrt(pole / 4 - 1)
        root = np.where(np.abs(root) < 1, root, 1 / root)
        return np.zeros(root.size), np.column_stack([2 * root.real, -(np.abs(root) ** 2)])


class Cycle(Component):
    """A stochastic cycle: an AR(2) with complex roots, and a period from 4 to n / 6 values."""

    dimension, is_rugged = 2, True
    _SHORTEST, _FEWEST = 4, 6
    _COHERENCE = Prior((0.3, 4), logarithmic=True)  # Its time constant, in periods.

    def parameters(self, u: Iterator[Floats], bands: Bands) -> Parameters:
        shortest = self._SHORTEST * bands.n / bands.cutoff
        period = shortest * (bands.n / self._FEWEST / shortest) ** next(u)
        return {
            "period": period,
            "modulus": np.exp(-1 / (period * self._COHERENCE.quantile(next(u)))),
        }

    def process(self, parameters: Parameters, n: int) -> tuple[Floats, Floats]:
        modulus, angle = parameters["modulus"], 2 * np.pi / parameters["period"]
        return np.zeros(angle.size), np.column_stack([2 * modulus * np.cos(angle), -(modulus**2)])


@lru_cache(maxsize=64)
def _short_memory_share(prior: Prior, cutoff: int) -> float:
    """Return the prior probability of a first partial autocorrelation that is short memory."""
    return prior.cdf(max(1 - _FEWEST_TIME_CONSTANTS / cutoff, _ALWAYS_SHORT))


@lru_cache(maxsize=64)
def _log_kept(prior: Prior, factor: NonLocal) -> float:
    """Return the log of the normalising constant of a prior for d times its non-local factor."""
    small = prior.cdf(factor.threshold) - prior.cdf(-factor.threshold)
    return math.log(1 - small * factor.power / (factor.power + 1))


def _from_partials(partials: list[Floats]) -> list[Floats]:
    terms = partials[:1]
    for partial in partials[1:]:  # The Durbin-Levinson recursion.
        terms = [*(a - partial * b for a, b in zip(terms, terms[::-1], strict=True)), partial]
    return terms


def _terms(parameters: Parameters, kind: str) -> Floats:
    found = [value for name, value in parameters.items() if name.rstrip("0123456789") == kind]
    return np.array(found).T if found else _no_terms(parameters)


@dataclass(frozen=True)
class Noise:
    """ARFIMA noise with a fixed d or a prior for it, and perhaps a low-frequency component.

    A prior for d that ends at 0 is non-local: its density falls to 0 there, unless ``non_local`` is
    false.
    """

    d: Prior | float = 0.0
    arma: ArmaPrior = MILD
    component: Component | None = None
    non_local: bool = True

    @property
    def d_range(self) -> tuple[float, float]:
        return (self.d.edges[0], self.d.edges[-1]) if isinstance(self.d, Prior) else (self.d,) * 2

    @property
    def is_rugged(self) -> bool:
        return self.component is not None and self.component.is_rugged

    def dimension(self, order: Order) -> int:
        added = 0 if self.component is None else 1 + self.component.dimension
        return isinstance(self.d, Prior) + sum(order) + added

    def parameters(self, order: Order, points: Floats, bands: Bands) -> Parameters:
        """Turn points of the unit cube into parameters, by their priors."""
        (p, q), arma, u = order, self.arma, iter(points.T)
        is_free = isinstance(self.d, Prior)
        found = {"d": self.d.quantile(next(u)) if is_free else np.full(len(points), self.d)}  # type: ignore[union-attr]
        if p:
            share = _short_memory_share(arma.first_partial, bands.cutoff)
            ar = [arma.first_partial.quantile(share * next(u))]
            ar += [arma.later_partial.quantile(next(u)) for _ in range(p - 1)]
            found |= {f"ar{lag}": value for lag, value in enumerate(_from_partials(ar), start=1)}
        if q:
            ma = [-arma.ma.quantile(next(u))]
            ma += [arma.later_partial.quantile(next(u)) for _ in range(q - 1)]
            found |= {f"ma{lag}": -value for lag, value in enumerate(_from_partials(ma), start=1)}
        if self.component is not None:
            found["size"] = self.component.size.quantile(next(u))
            found |= self.component.parameters(u, bands)
        return found

    def log_non_local(self, d: Floats, n: int, scale: float = 1.0) -> Floats | float:
        """Return the log of the factor on the prior of d, with its threshold times ``scale``."""
        if not (self.non_local and isinstance(self.d, Prior) and 0 in self.d.edges):
            return 0.0
        factor = non_local_d(n, scale)
        # Renormalise, so that the probability taken from a small d goes to the larger ones.
        return factor.log_factor(np.abs(d)) - _log_kept(self.d, factor)

    def _own(self, parameters: Parameters) -> tuple[Floats, Floats, Floats]:
        has_memory = self.component is None or not self.component.has_the_memory
        d = parameters["d"] if has_memory else np.zeros(parameters["d"].size)
        return d, _terms(parameters, "ar"), _terms(parameters, "ma")

    def _parts(self, parameters: Parameters, bands: Bands) -> tuple[Floats, Floats, Floats]:
        """Return the ARFIMA spectra, the component's, and the factors that give it its size."""
        d, ar, ma = self._own(parameters)
        own = algebra.spectrum(bands.frequencies, d, ar, ma, bands.arma_frequencies)
        if self.d_range[0] < 0:
            # The two end values leak power into every coefficient, which matters where power is
            # low.
            leak = 2 * np.minimum(d, 0) ** 2 * bands.mean(own) / bands.n
            own += np.outer(leak, np.cos(bands.frequencies / 2) ** 2)
        if self.component is None:
            return own, np.zeros((1, 1)), np.zeros(1)
        d, ar = self.component.process(parameters, bands.n)
        added = algebra.spectrum(bands.frequencies, d, ar, ar[:, :0])
        return own, added, parameters["size"] ** 2 * bands.mean(own) / bands.mean(added)

    def spectra(self, parameters: Parameters, bands: Bands) -> tuple[Floats, Floats]:
        """Return the whole spectrum and the component's share of it, a row for each point."""
        own, added, factors = self._parts(parameters, bands)
        if self.component is not None:
            added *= factors[:, None]
            own += added
        return own, added

    def cycle_period(self, parameters: Parameters, bands: Bands) -> float | None:
        """Return the period of the most lasting pair of complex AR roots, if it makes a cycle."""
        polynomials = [(_terms(parameters, "ar")[0], bands.n / bands.cutoff)]
        if self.component is not None and not self.component.is_level:
            polynomials.append((self.component.process(parameters, bands.n)[1][0], 1))
        cycles = [
            (abs(root) ** (period := 2 * np.pi / np.angle(root)), float(period * stretch))
            for ar, stretch in polynomials
            if ar.size > 1
            for root in np.roots(np.append(1.0, -ar))
            if root.imag > 0 and abs(root) > _LEAST_MODULUS
        ]
        left, period = max(cycles, default=(0, 0.0))
        return period if left > _LEFT_AFTER_A_CYCLE and 3 <= period <= bands.n / 3 else None

    def process(self, parameters: Parameters, bands: Bands) -> algebra.Process:
        """Return the noise at one point as a single ARFIMA process, for exact prediction."""
        d, ar, ma = self._own(parameters)
        own = algebra.Process(float(d[0]), ar[0], ma[0])
        if self.component is None:
            return own
        d, ar = self.component.process(parameters, bands.n)
        added = algebra.Process(float(d[0]), ar[0], np.empty(0))
        return aggregate(own, added, float(self._parts(parameters, bands)[2][0]))
