"""Distributions with a closed form or a theta series."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

import numpy as np
from scipy import special

from pylmtest.core.arrays import Floats, Ints
from pylmtest.distributions.base import Distribution
from pylmtest.kernels.numerical.roots import find_roots

# Each series is used only on the side of the median where six terms reach rounding error.
_TERMS = np.arange(1.0, 7.0)[:, None]

# For a forward difference: near the square root of the rounding error.
_DIFFERENCE_STEP = 1e-7


class Normal(Distribution):
    """The normal distribution with a mean of 0 and a given standard deviation."""

    def __init__(self, name: str, deviation: float = 1.0) -> None:
        super().__init__(name)
        self._deviation = deviation

    def _score(self, x: Floats, rows: Any) -> Floats:
        return x / self._deviation

    def _quantile(self, score: Floats, rows: Any) -> Floats:
        return score * self._deviation


class LargerOfTwoNormals(Distribution):
    """The distribution of the larger of two independent standard normal variables."""

    def _score(self, x: Floats, rows: Any) -> Floats:
        return np.asarray(special.ndtri_exp(2 * special.log_ndtr(x)))

    def _quantile(self, score: Floats, rows: Any) -> Floats:
        return np.asarray(special.ndtri_exp(special.log_ndtr(score) / 2))


class Gamma(Distribution):
    """The gamma distribution with a given shape and scale."""

    support_start = 0.0

    def __init__(self, name: str, shape: float, scale: float = 1.0) -> None:
        super().__init__(name)
        self._shape, self._scale = shape, scale

    def _score(self, x: Floats, rows: Any) -> Floats:
        below = special.gammainc(self._shape, x / self._scale)
        above = special.gammaincc(self._shape, x / self._scale)
        return np.where(below < above, special.ndtri(below), -special.ndtri(above))

    def _quantile(self, score: Floats, rows: Any) -> Floats:
        tail = special.ndtr(-np.abs(score))
        lower, upper = (
            special.gammaincinv(self._shape, tail),
            special.gammainccinv(self._shape, tail),
        )
        return self._scale * np.where(score < 0, lower, upper)


class _ThetaSeries(Distribution):
    """A distribution with one series for small arguments and another for large ones."""

    support_start = 0.0
    _median: float
    _span: tuple[float, float]

    @abstractmethod
    def _lower_tail(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _upper_tail(self, x: Floats) -> Floats: ...

    def _score(self, x: Floats, rows: Any) -> Floats:
        below = self._lower_tail(np.clip(x, self._span[0], self._median))
        above = self._upper_tail(np.clip(x, self._median, self._span[1]))
        return np.where(x < self._median, special.ndtri(below), -special.ndtri(above))

    def _quantile(self, score: Floats, rows: Any) -> Floats:
        def excess(log_x: Floats, active: Ints) -> tuple[Floats, Floats]:
            here, beside = (
                self._score(np.exp(log_x + step), rows) for step in (0, _DIFFERENCE_STEP)
            )
            return here - score[active], (beside - here) / _DIFFERENCE_STEP

        start = np.full_like(score, np.log(self._median))
        low, high = np.log(self._span)
        return np.exp(find_roots(excess, start, low, high))


class BridgeRange(_ThetaSeries):
    """The range of a Brownian bridge (Giraitis et al. 2003, equation 3.10)."""

    _median, _span = 1.22, (0.0835, 18.75)

    def _lower_tail(self, x: Floats) -> Floats:
        terms = _TERMS**2 * np.exp(-((_TERMS * np.pi / x) ** 2) / 2)
        return np.asarray(np.sqrt(2 * np.pi**5) / x**3 * terms.sum(axis=0))

    def _upper_tail(self, x: Floats) -> Floats:
        square = (_TERMS * x) ** 2
        return np.asarray(2 * ((4 * square - 1) * np.exp(-2 * square)).sum(axis=0))


class BridgeVariance(_ThetaSeries):
    """The variance of a Brownian bridge over its path (Giraitis et al. 2003, equation 3.18)."""

    _median, _span = 0.07, (1.78e-4, 35.5)

    def _lower_tail(self, x: Floats) -> Floats:
        terms = np.exp(-((2 * _TERMS - 1) ** 2) / (8 * x))
        return np.asarray(np.sqrt(2 / (np.pi * x)) * terms.sum(axis=0))

    def _upper_tail(self, x: Floats) -> Floats:
        terms = (-1) ** (_TERMS - 1) * np.exp(-2 * (_TERMS * np.pi) ** 2 * x)
        return np.asarray(2 * terms.sum(axis=0))
