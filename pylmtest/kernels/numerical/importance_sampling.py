"""The mean of a likelihood over the unit cube, by adaptive importance sampling.

The points are evenly spread rather than random, so the same likelihood gives the same answer. Each
round centres a normal law on the heaviest points so far, and all rounds are weighted as one sample
from the mixture of those laws (Cornuet, Marin, Mira and Robert 2012).
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

from pylmtest.core.arrays import Floats, dot

_MOST_ROUNDS = 24
_WIDENING = 1.3
_FEW = 4


def log_sum(logs: Floats) -> float:
    top = float(logs.max())
    return top + math.log(np.exp(logs - top).sum())


@cache
def _even_normals(dimension: int) -> Floats:
    """Spread points by the powers of the root of x ** (dimension + 1) = x + 1."""
    if not dimension:
        return np.zeros((1, 0))
    root = 2.0
    for _ in range(60):
        root = (1 + root) ** (1 / (dimension + 1))
    count = 16 * dimension * (dimension + 1) // 2 + 48
    steps = np.outer(np.arange(1, count + 1), root ** -np.arange(1.0, dimension + 1))
    return np.asarray(ndtri((0.5 + steps) % 1))


class Integral:
    """An integral that starts rough. ``log_likelihood`` takes a row for each point of the cube."""

    def __init__(self, log_likelihood: Callable[[Floats], Floats], dimension: int) -> None:
        self._log_likelihood = log_likelihood
        self._normals = _even_normals(dimension)
        self._laws: list[tuple[Floats, Floats, float]] = [
            (np.zeros(dimension), np.eye(dimension), 0.0)
        ]
        self._heavy = len(self._normals) // 8
        self._points = self._normals
        self.logs = log_likelihood(ndtr(self._normals))
        self.log_weights = self.logs - math.log(self.logs.size)
        self.log_value = log_sum(self.log_weights)

    @property
    def points(self) -> Floats:
        return np.asarray(ndtr(self._points))

    @property
    def shares(self) -> Floats:
        return np.exp(self.log_weights - self.log_value)

    def refine(self, log_allowed: float = -math.inf) -> None:
        """Add rounds until the error is below this, or the weight is well spread."""
        while len(self._laws) < _MOST_ROUNDS and self._log_error() > log_allowed:
            self._add_round()

    def find_peak(self) -> None:
        """Add rounds until more than a few points carry the weight."""
        while len(self._laws) < _MOST_ROUNDS and self._effective < min(_FEW, self.logs.size):
            self._add_round()

    @property
    def _effective(self) -> float:
        shares = self.shares
        return 1 / float(dot(shares, shares))

    def _log_error(self) -> float:
        effective = self._effective
        if effective > 0.4 * len(self._normals):
            return -math.inf
        if effective > _FEW:
            return self.log_value - math.log(effective) / 2
        # The peak may not have been found; it could lead the best point as that leads the rest.
        return self.log_value + float(np.ptp(np.sort(self.logs)[-self._heavy :]))

    def _add_round(self) -> None:
        # Capping the weights keeps one early point from collapsing the next law.
        cap = np.partition(self.log_weights, -self._heavy)[-self._heavy]
        weights = np.exp(np.minimum(self.log_weights - cap, 0))
        weights /= weights.sum()
        centre = weights @ self._points
        gaps = self._points - centre
        root = _WIDENING * np.linalg.cholesky(
            (gaps.T * weights) @ gaps + 1e-12 * np.eye(centre.size)
        )
        self._laws.append((centre, np.linalg.inv(root).T, float(np.log(root.diagonal()).sum())))
        fresh = centre + self._normals @ root.T
        self._points = np.vstack([self._points, fresh])
        self.logs = np.concatenate([self.logs, self._log_likelihood(ndtr(fresh))])
        densities = np.empty((len(self._laws), self.logs.size))
        for row, (mean, whitener, log_scale) in zip(densities, self._laws, strict=True):
            standard = (self._points - mean) @ whitener
            row[:] = -dot(standard, standard) / 2 - log_scale
        top = densities.max(axis=0)
        mixture = top + np.log(len(fresh) * np.exp(densities - top).sum(axis=0))
        self.log_weights = self.logs + densities[0] - mixture
        self.log_value = log_sum(self.log_weights)
