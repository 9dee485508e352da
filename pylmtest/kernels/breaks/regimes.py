"""A Markov-switching mean with autoregressive noise (Hamilton 1989), fitted by EM.

Hamilton's filter is a product of one small matrix for each time. Multiplying neighbours in pairs,
and those again, gives the likelihood and the smoothed probabilities in log n array steps. A long
series is taken in runs, of which only sums are kept.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pylmtest.core.arrays import NEGLIGIBLE, TINY, Floats, Ints, chunks, dot
from pylmtest.kernels.numerical.small_matrices import solve

LAGS = 3  # Enough to mimic a moderate MA term.
_RESCALED = 3  # Products are rescaled at every third level, long before they could underflow.
_LEAST_DENSITY = 1e-12  # Of the likeliest move's, so that no value rules a state out for good.
_VALUES_PER_RUN = 2**14  # Their matrices then fit the processor's cache.


def _in_pairs(steps: Floats) -> tuple[float, list[Floats]]:
    """Return the log of a common factor, and the products of 1, 2, 4, ... consecutive matrices."""
    count, n = len(steps), steps.shape[-1]
    padding = np.repeat(np.eye(count)[..., None], (1 << (n - 1).bit_length()) - n, axis=-1)
    levels, log_scale = [np.concatenate([steps, padding], axis=-1)], 0.0
    while levels[-1].shape[-1] > 1:
        product = np.einsum("ijt,jkt->ikt", levels[-1][..., ::2], levels[-1][..., 1::2])
        if len(levels) % _RESCALED == 0:
            totals = product.sum(axis=(0, 1)) + TINY
            product /= totals
            log_scale += float(np.log(totals).sum())
        levels.append(product)
    return log_scale, levels


def smooth(steps: Floats, first: Floats, later: Floats) -> tuple[float, Floats, Floats]:
    """Return the log likelihood, the last state's filtered probabilities, and each move's smoothed.

    ``steps[i, j, t]`` is the chance of a move from i to j at t, times the density of the value.
    ``first`` has the first state's probabilities, and ``later`` the likelihood of all later values
    given the last state, up to a factor.
    """
    (log_scale, levels), n = _in_pairs(steps), steps.shape[-1]
    last = first.dot(levels[-1][..., 0])
    total = last.sum() + TINY
    before, after = first[:, None], later[:, None]
    for depth, level in enumerate(levels[-2::-1]):
        forward = np.einsum("it,ijt->jt", before, level[..., ::2])
        backward = np.einsum("ijt,jt->it", level[..., 1::2], after)
        before, after = before.repeat(2, axis=1), after.repeat(2, axis=1)
        before[:, 1::2], after[:, ::2] = forward, backward
        if depth % _RESCALED == 0:
            before /= before.sum(axis=0) + TINY
            after /= after.sum(axis=0) + TINY
    moves = before[:, None, :n] * steps * after[None, :, :n]
    return log_scale + float(np.log(total)), last / total, moves / (moves.sum(axis=(0, 1)) + TINY)


class Totals(NamedTuple):
    """The sufficient statistics of EM: expected numbers of transitions, and sums of values.

    ``now`` and ``earlier`` have a row for each state. It sums the value and each of its lags over
    the times when that is the present state, and when it is the state before.
    """

    counts: Floats
    now: Floats
    earlier: Floats


class Switching(NamedTuple):
    """A fit's log likelihood, its totals, its AR terms' sum, and the most probable states."""

    log_likelihood: float
    totals: Totals
    ar_sum: float
    states: Ints


def _added(runs: Iterable[Totals]) -> Totals:
    return reduce(lambda one, other: Totals(*map(np.add, one, other)), runs)


class Regimes:
    """The EM steps for one series. Lags beyond the first are taken to share the first's state."""

    def __init__(self, x: Floats, count: int) -> None:
        self._windows, self._count = sliding_window_view(x, LAGS + 1)[:, ::-1].T, count
        self._runs = [*chunks(x.size - LAGS, 1, _VALUES_PER_RUN)]
        self._products = dot(self._windows[:, None], self._windows)

    def totals(self, moves: Floats, run: slice = slice(None)) -> Totals:
        """Return the totals of a run, given the probability of each move at each of its times."""
        values = self._windows[:, run].T
        return Totals(
            moves.sum(axis=2), moves.sum(axis=0).dot(values), moves.sum(axis=1).dot(values)
        )

    def _along(self, states: Ints, run: slice) -> Floats:
        numbers = np.arange(self._count)[:, None]
        earlier, now = states[LAGS - 1 : -1][run] == numbers, states[LAGS:][run] == numbers
        return np.asarray(earlier[:, None] & now, dtype=float)

    def certain(self, states: Ints) -> Totals:
        """Return the totals when the path of the states is known."""
        return _added(self.totals(self._along(states, run), run) for run in self._runs)

    def _maximised(self, totals: Totals) -> tuple[Callable[[slice], Floats], float]:
        """Fit the means and AR terms; return each move's log density, and the sum of the terms."""
        counts, now, earlier = totals
        means = now[:, 0] / (counts.sum(axis=0) + NEGLIGIBLE)
        # The expected products of the value and its lags, each less its state's mean.
        shared = np.array([means.dot(now), *[means.dot(earlier)] * LAGS])
        gram = self._products - shared - shared.T
        gram[0, 0] += means**2 @ counts.sum(axis=0)
        gram[1:, 1:] += means**2 @ counts.sum(axis=1)
        gram[0, 1:] += means @ counts @ means
        ar = solve(gram[1:, 1:] + NEGLIGIBLE * np.eye(LAGS), gram[0, 1:])
        variance = max(gram[0, 0] - ar @ gram[0, 1:], NEGLIGIBLE) / self._windows.shape[1]
        centres = (means - ar.sum() * means[:, None])[..., None]

        def log_densities(run: slice) -> Floats:
            errors = self._windows[0, run] - ar.dot(self._windows[1:, run]) - centres
            return np.asarray(-(errors**2 / variance + np.log(variance)) / 2)

        return log_densities, float(ar.sum())

    def log_likelihood_given(self, states: Ints) -> float:
        """Return the log likelihood of a fit that knows the states."""
        logs = self._maximised(self.certain(states))[0]
        return sum(float((self._along(states, run) * logs(run)).sum()) for run in self._runs)

    def step(self, totals: Totals) -> Switching:
        """Take one step of EM. Each state has its own chance of ending, in any other alike."""
        (log_densities, ar_sum), counts = self._maximised(totals), totals.counts
        leave = (counts.sum(axis=1) - counts.diagonal() + 0.5) / (counts.sum(axis=1) + 1)
        chances = np.where(np.eye(self._count), 1 - leave, leave / (self._count - 1)).T

        def steps(run: slice) -> tuple[float, Floats]:
            tops = (logs := log_densities(run)).max(axis=(0, 1))
            return float(tops.sum()), chances[..., None] * (np.exp(logs - tops) + _LEAST_DENSITY)

        later = [np.ones(self._count)]
        for run in self._runs[:0:-1]:
            product = _in_pairs(steps(run)[1])[1][-1][..., 0].dot(later[-1])
            later.append(product / (product.sum() + TINY))
        # The first state is equally likely to be any.
        state, log_likelihood, found = np.full(self._count, 1 / self._count), 0.0, []
        states = np.empty(self._windows.shape[1] + LAGS, dtype=np.int8)
        for run in self._runs:
            log_scale, scaled = steps(run)
            own, state, moves = smooth(scaled, state, later.pop())
            log_likelihood += log_scale + own
            found.append(self.totals(moves, run))
            states[LAGS:][run] = moves.sum(axis=0).argmax(axis=0)
        states[:LAGS] = states[LAGS]
        return Switching(log_likelihood, _added(found), ar_sum, states)
