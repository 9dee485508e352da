"""A Markov-switching mean with autoregressive noise (Hamilton 1989), fitted by EM.

Hamilton's filter is a product of one small matrix for each time. Multiplying neighbours in pairs,
and those again, gives the likelihood and the smoothed probabilities in log n array steps.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pylmtest.core.arrays import NEGLIGIBLE, Floats, Ints

LAGS = 3  # Enough to mimic a moderate MA term.
_RESCALED = 3  # Products are rescaled at every third level, long before they could underflow.


def smooth(steps: Floats) -> tuple[float, Floats]:
    """Return the log likelihood, and the probability of each move at each time given all times.

    ``steps[i, j, t]`` is the chance of a move from i to j at t, times the density of the value.
    The first state is equally likely to be any.
    """
    count, n = len(steps), steps.shape[-1]
    padding = np.repeat(np.eye(count)[..., None], (1 << (n - 1).bit_length()) - n, axis=-1)
    levels, log_scale = [np.concatenate([steps, padding], axis=-1)], 0.0
    while levels[-1].shape[-1] > 1:
        product = np.einsum("ijt,jkt->ikt", levels[-1][..., ::2], levels[-1][..., 1::2])
        if len(levels) % _RESCALED == 0:
            totals = product.sum(axis=(0, 1)) + 1e-300
            product /= totals
            log_scale += float(np.log(totals).sum())
        levels.append(product)
    log_scale += float(np.log(levels[-1].sum() + 1e-300))
    before = after = np.ones((count, 1))
    for depth, level in enumerate(levels[-2::-1]):
        forward = np.einsum("it,ijt->jt", before, level[..., ::2])
        backward = np.einsum("ijt,jt->it", level[..., 1::2], after)
        before, after = before.repeat(2, axis=1), after.repeat(2, axis=1)
        before[:, 1::2], after[:, ::2] = forward, backward
        if depth % _RESCALED == 0:
            before /= before.sum(axis=0) + 1e-300
            after /= after.sum(axis=0) + 1e-300
    moves = before[:, None, :n] * steps * after[None, :, :n]
    return log_scale - np.log(count), moves / (moves.sum(axis=(0, 1)) + 1e-300)


class Switching(NamedTuple):
    """A fit's log likelihood, the probability of each move at each time, and its AR terms' sum."""

    log_likelihood: float
    moves: Floats
    ar_sum: float

    @property
    def states(self) -> Ints:
        """The most probable state at every time."""
        found = self.moves.sum(axis=0).argmax(axis=0)
        return np.append(np.full(LAGS, found[0]), found)


class Regimes:
    """One series. Lags beyond the first are taken to share the state of the first."""

    def __init__(self, x: Floats, count: int) -> None:
        self._windows, self._count = sliding_window_view(x, LAGS + 1)[:, ::-1].T.copy(), count

    def certain(self, states: Ints) -> Floats:
        """Return the probabilities of the moves along one path."""
        numbers = np.arange(self._count)[:, None]
        earlier, now = states[LAGS - 1 : -1] == numbers, states[LAGS:] == numbers
        return np.asarray(earlier[:, None] & now, dtype=float)

    def _maximised(self, moves: Floats) -> tuple[Floats, float]:
        """Fit the means and AR terms; return each move's log density, and the sum of the terms."""
        windows, earlier, now = self._windows, moves.sum(axis=1), moves.sum(axis=0)
        means = now @ windows[0] / (now.sum(axis=1) + NEGLIGIBLE)
        # The expected products of the value and its lags, each less its state's mean.
        centres = np.array([means @ now, *[means @ earlier] * LAGS])
        gram = (windows - centres) @ (windows - centres).T - centres @ centres.T
        gram[0, 0] += means**2 @ now.sum(axis=1)
        gram[1:, 1:] += means**2 @ earlier.sum(axis=1)
        gram[0, 1:] = gram[1:, 0] = gram[0, 1:] + means @ moves.sum(axis=2) @ means
        ar = np.linalg.solve(gram[1:, 1:] + NEGLIGIBLE * np.eye(LAGS), gram[0, 1:])
        variance = max(gram[0, 0] - ar @ gram[0, 1:], NEGLIGIBLE) / windows.shape[1]
        errors = windows[0] - ar @ windows[1:] - (means - ar.sum() * means[:, None])[..., None]
        return -(errors**2 / variance + np.log(variance)) / 2, float(ar.sum())

    def log_likelihood_given(self, states: Ints) -> float:
        """Return the log likelihood of a fit that knows the states."""
        moves = self.certain(states)
        return float((moves * self._maximised(moves)[0]).sum())

    def step(self, moves: Floats) -> Switching:
        """Take one step of EM. Each state has its own chance of ending, in any other alike."""
        (logs, ar_sum), counts = self._maximised(moves), moves.sum(axis=2)
        leave = (counts.sum(axis=1) - counts.diagonal() + 0.5) / (counts.sum(axis=1) + 1)
        chances = np.where(np.eye(self._count), 1 - leave, leave / (self._count - 1)).T
        tops = logs.max(axis=(0, 1))
        found, moves = smooth(chances[..., None] * (np.exp(logs - tops) + 1e-12))
        return Switching(found + float(tops.sum()), moves, ar_sum)
