"""Weighted sums of chi-squares, by inversion along a contour through the saddle point.

With K the cumulant function, a tail probability is the integral of exp(K(s) - s x) / (2 pi i s)
along any line that passes to one side of the origin. Through the saddle point the integrand
neither oscillates nor cancels, so the answer keeps its relative accuracy however small it is.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit, ndtri_exp

from pylmtest.core.arrays import Floats, Ints
from pylmtest.distributions.base import SMALLEST_PROBABILITY, Distribution
from pylmtest.kernels.numerical.roots import find_roots

LOWER_REACH = 1e-32

# The trapezoid rule on a hyperbola that bends to the right, where exp(-s x) dies out.
_STEP, _BEND = 0.1, 0.45
_NODES = _STEP * np.arange(56)
_PATH = _BEND * (np.cosh(_NODES) - 1) + 1j * np.sinh(_NODES)
_PATH_WEIGHTS = (_BEND * np.sinh(_NODES) + 1j * np.cosh(_NODES)) * _STEP / np.pi
_PATH_WEIGHTS[0] /= 2
_TERMS_AT_ONCE = 2048

# The tuning constants below are conventions of this package, unless a source is named.

# Limits on the scaled argument that keep products finite, far past any resolved probability.
_SMALLEST_X = 1e-100
_MOST_MEANS = 1e3
_MEAN_MARGIN = 10
_MOST_DEVIATIONS = 1e4
# Keeps the starting value inside (0, 1), where its logit is finite.
_START_MARGIN = 1e-9
# The search for the saddle point, on a log or logit scale. It can be rough, because the integral is
# the same along any nearby contour.
_SADDLE_RANGE = (-300.0, 30.0)
_SADDLE_STEP = 3.0
_SADDLE_TOLERANCE = 1e-4


class ChiSquareSum(Distribution):
    """The distribution of ``shift + sum(weights * chi2(degrees))``, along the last axis."""

    reach = (LOWER_REACH, SMALLEST_PROBABILITY)

    def __init__(
        self, name: str, weights: Floats, degrees: ArrayLike = 1.0, shift: float = 0.0
    ) -> None:
        super().__init__(name, np.zeros(weights.shape[:-1]))
        weights = weights.reshape(-1, weights.shape[-1])
        # In these units the cumulant function has its first singularity at s = 1.
        self._unit = 2 * weights.max(axis=1)
        self._rates = 2 * weights / self._unit[:, None]
        self._shapes = np.broadcast_to(np.asarray(degrees) / 2, weights.shape[1])
        self.support_start = shift

    def _score(self, x: Floats, rows: Any) -> Floats:
        rates = np.broadcast_to(self._rates[rows], (x.size, self._shapes.size))
        with np.errstate(over="ignore"):
            scaled = (x - self.support_start) / self._unit[rows]
        return _score_and_slope(scaled, rates, self._shapes)[0]

    def _quantile(self, score: Floats, rows: Any) -> Floats:
        rates = np.broadcast_to(self._rates[rows], (score.size, self._shapes.size))

        def excess(log_x: Floats, active: Ints) -> tuple[Floats, Floats]:
            value, slope = _score_and_slope(np.exp(log_x), rates[active], self._shapes)
            return value - score[active], slope

        mean, spread = rates @ self._shapes, np.sqrt(rates**2 @ self._shapes)
        start = np.log(mean) + np.arcsinh(score * spread / mean)
        log_x = find_roots(
            excess, start, np.log(_SMALLEST_X), np.log(mean + _MOST_DEVIATIONS * spread)
        )
        return np.asarray(self.support_start + self._unit[rows] * np.exp(log_x))


def _score_and_slope(x: Floats, rates: Floats, shapes: Floats) -> tuple[Floats, Floats]:
    """Return the normal score, and its derivative in log x, in pieces that fit the cache."""
    size = max(1, _TERMS_AT_ONCE // shapes.size)
    pieces = [
        _integrate(x[first : first + size], rates[first : first + size], shapes)
        for first in range(0, x.size, size)
    ]
    score, slope = np.concatenate(pieces, axis=1)
    return score, slope


def _integrate(x: Floats, rates: Floats, shapes: Floats) -> tuple[Floats, Floats]:
    mean = rates @ shapes
    # Both limits are far past any resolved probability, and keep every product finite.
    x = np.clip(x, _SMALLEST_X, _MOST_MEANS * (mean + _MEAN_MARGIN))
    side = np.where(x > mean, 1.0, -1.0)
    saddle = _saddle_point(x, side, rates, shapes)
    tilted = rates / (1 - rates * saddle[:, None])
    width = 1 / np.sqrt(tilted**2 @ shapes + saddle**-2.0)
    offset = width[:, None] * _PATH

    # log(1 - tilted * offset) in real arithmetic: complex log1p loses small arguments.
    real = -tilted[:, None, :] * offset.real[:, :, None]
    imaginary = -tilted[:, None, :] * offset.imag[:, :, None]
    log_modulus = np.log1p(real * (2 + real) + imaginary**2) @ shapes / 2
    angle = np.arctan2(imaginary, 1 + real) @ shapes
    integrand = np.exp(-log_modulus - 1j * angle - offset * x[:, None]) * _PATH_WEIGHTS

    log_peak = np.log(width) - np.log1p(-rates * saddle[:, None]) @ shapes - saddle * x
    tail = side * (integrand / (saddle[:, None] + offset)).imag.sum(axis=1)
    score = -side * ndtri_exp(log_peak + np.log(tail))
    density_ratio = integrand.imag.sum(axis=1) * np.exp(log_peak + score**2 / 2)
    return score, np.sqrt(2 * np.pi) * x * density_ratio


def _saddle_point(x: Floats, side: Floats, rates: Floats, shapes: Floats) -> Floats:
    """Solve K'(s) = x + 1/s, in (0, 1) for the upper tail and below 0 for the lower."""
    upper = side > 0

    def position(t: Floats, rows: Any) -> Floats:
        return np.where(upper[rows], expit(t), -np.exp(-t))

    def gradient(t: Floats, rows: Ints) -> tuple[Floats, Floats]:
        s = position(t, rows)
        tilted = rates[rows] / (1 - rates[rows] * s[:, None])
        speed = np.where(upper[rows], s * (1 - s), -s)
        return tilted @ shapes - x[rows] - 1 / s, (tilted**2 @ shapes + s**-2.0) * speed

    # With equal weights the equation is a quadratic, whose roots make a good start.
    linear = rates @ shapes + 1 - x
    root = (np.hypot(linear, 2 * np.sqrt(x)) - side * linear) / (2 * x)
    start = np.where(upper, logit(np.clip(root, _START_MARGIN, 1 - _START_MARGIN)), -np.log(root))
    t = find_roots(
        gradient, start, *_SADDLE_RANGE, largest_step=_SADDLE_STEP, tolerance=_SADDLE_TOLERANCE
    )
    return position(t, slice(None))
