"""The mean of a likelihood over the unit cube, by adaptive multiple importance sampling.

The points are evenly spread rather than random, so the same likelihood gives the same answer. They
are held as normal scores. The first are a fixed grid. Each later round centres a normal proposal on
the heaviest points so far, and all rounds are weighted as one sample from the mixture of the
proposals (Cornuet, Marin, Mira and Robert 2012).
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, reduce
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from pylmtest.core.arrays import Floats, Ints
from pylmtest.kernels.numerical.small_matrices import cholesky, inverse

# Each round narrows the proposal severalfold, so this many resolve even a very narrow peak.
_MOST_ROUNDS = 24
_WIDENING = 1.3  # A proposal must be wider than its target, or the weights have no variance.
_FEW = 4  # With a smaller effective sample size, the peak may not have been found.
# For a likelihood with narrow peaks. With 4, the probability of a cycle was out by up to 0.14.
_FEW_IF_RUGGED = 30
_RATE = 0.75  # The error of evenly spread points falls as this power of their number, or faster.
# An unseen peak may exceed the best point by this share of `lead_of_best`. With this and _RATE,
# probabilities are within 0.02 of those from a fine integration.
_UNSEEN = 0.3
_WELL_SPREAD = 0.4  # Of a round's points: an effective sample size that no round would add much to.
_HEAVY_SHARE = 8  # One in so many of a round's points is the least that shapes the next proposal.
_LEAST_VARIANCE = 1e-12  # Keeps a proposal's covariance positive definite.
_LARGEST_LOG = 600  # Its exponential does not overflow.


def log_sum(logs: Floats) -> float:
    top = logs.item(logs.argmax())  # Several times quicker than max on a short array.
    return top + math.log(np.add.reduce(np.exp(logs - top)))


def lead_of_best(logs: Floats, count: int = 12) -> float:
    """Return the range of the highest values, which hints at how far above them a peak can be."""
    ranked, place = logs.copy(), max(logs.size - count, 0)
    ranked.partition(place)
    return float(logs.item(logs.argmax()) - ranked.item(place))


@cache
def even_normals(dimension: int, count: int) -> Floats:
    """Return the normal scores of a low-discrepancy (Kronecker) sequence, a row for each point."""
    if not dimension:
        return np.zeros((1, 0))
    root = 2.0
    for _ in range(60):  # Converges to the root of x ** (dimension + 1) = x + 1.
        root = (1 + root) ** (1 / (dimension + 1))
    steps = np.outer(root ** -np.arange(1.0, dimension + 1), np.arange(1, count + 1))
    # Each coordinate lies together in memory, since numpy is slow along short rows.
    return np.asarray(ndtri((0.5 + steps) % 1)).T


class _Proposal(NamedTuple):
    """A normal distribution: its mean as a column, and its root's inverse and log determinant."""

    centre: Floats
    whitener: Floats
    log_scale: float

    def density_ratios(self, scores: Floats) -> Floats:
        """Return its density over the standard normal one, at each column of scores."""
        standard = self.whitener.dot(scores - self.centre)
        logs = np.add.reduce(scores * scores - standard * standard) / 2 - self.log_scale
        return np.asarray(np.exp(np.minimum(logs, _LARGEST_LOG)))


class Integral:
    """An integral that starts from a grid of `even_normals` and its log likelihoods.

    ``shares`` are the points' normalised weights, and ``effective`` their effective sample size.
    A likelihood that ``is_rugged`` has narrow peaks, and a grid is trusted less with it.
    """

    def __init__(self, scores: Floats, logs: Floats, is_rugged: bool = False) -> None:
        self._scores, self.logs = scores.T, logs
        self._few = _FEW_IF_RUGGED if is_rugged else _FEW
        self._grid_size, dimension = scores.shape
        self._round_size = (8 * dimension * (dimension + 1) + 48) * (1 + is_rugged)
        self._rate = 0.5 if is_rugged else _RATE  # Across narrow peaks, even points act as random.
        self._heavy = min(self._round_size // _HEAVY_SHARE, logs.size)
        self._proposals: tuple[_Proposal, ...] = ()
        self._reweigh(logs - math.log(logs.size))

    def _reweigh(self, log_weights: Floats) -> None:
        top = log_weights.item(log_weights.argmax())
        weights = np.exp(log_weights - top)
        total = float(np.add.reduce(weights))
        weights /= total
        self.log_weights, self.shares = log_weights, weights
        self.log_value = top + math.log(total)
        self.effective = 1 / float(weights.dot(weights))

    def points(self, which: slice | Ints = slice(None)) -> Floats:
        return np.asarray(ndtr(self._scores[:, which])).T

    def refine(
        self, log_likelihood: Callable[[Floats], Floats], log_allowed: float = -math.inf
    ) -> None:
        """Add rounds until the log of the error is below this, or the weight is well spread."""
        while len(self._proposals) < _MOST_ROUNDS and self._log_error() > log_allowed:
            self._add_round(log_likelihood)

    def find_peak(self, log_likelihood: Callable[[Floats], Floats]) -> None:
        """Add rounds until more than a few points carry the weight."""
        while len(self._proposals) < _MOST_ROUNDS and self.effective < min(_FEW, self.logs.size):
            self._add_round(log_likelihood)

    def _log_error(self) -> float:
        if self.logs.size == 1 or self.effective > _WELL_SPREAD * self._round_size:
            return -math.inf
        if self.effective > self._few:
            return self.log_value - self._rate * math.log(self.effective)
        return self.log_value + _UNSEEN * lead_of_best(self.logs, self._heavy)

    def _add_round(self, log_likelihood: Callable[[Floats], Floats]) -> None:
        # Capping the weights keeps one early point from collapsing the next proposal.
        cap = np.partition(self.log_weights, -self._heavy)[-self._heavy]
        weights = np.exp(np.minimum(self.log_weights - cap, 0))
        weights /= weights.sum()
        centre = self._scores.dot(weights)[:, None]
        gaps = self._scores - centre
        covariance = (gaps * weights).dot(gaps.T)
        covariance.flat[:: centre.size + 1] += _LEAST_VARIANCE
        root = _WIDENING * cholesky(covariance)
        log_scale = sum(map(math.log, root.diagonal().tolist()))
        self._proposals += (_Proposal(centre, inverse(root), log_scale),)
        fresh = centre + root.dot(even_normals(centre.size, self._round_size).T)
        self._scores = np.concatenate([self._scores, fresh], axis=1)
        logs = log_likelihood(self.points(slice(self.logs.size, None)))
        self.logs = np.concatenate([self.logs, logs])
        ratios = reduce(np.add, (each.density_ratios(self._scores) for each in self._proposals))
        self._reweigh(self.logs - np.log(self._grid_size + self._round_size * ratios))
