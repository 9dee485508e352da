"""Recurring regimes: a mean that switches between two or three values by a Markov chain."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from scipy.ndimage import uniform_filter1d

from pylmtest.bayes.grids import COARSE, Grid
from pylmtest.bayes.means import Mean, Terms
from pylmtest.core.arrays import NEGLIGIBLE, Floats, Ints, mean_square, quantiles
from pylmtest.core.errors import NoNoiseError
from pylmtest.kernels.breaks.regimes import LAGS, Regimes, Switching
from pylmtest.kernels.numerical.importance_sampling import log_sum
from pylmtest.kernels.spectral.dct import inverse_dct
from pylmtest.preprocess.coefficients import Coefficients

_COUNTS = {2: 0.6, 3: 0.4}  # The prior of the number of means.
# The mean duration of a regime has a log-uniform prior from 15 values to the whole series. Briefer
# regimes cannot be told from skewed short memory.
_SHORTEST_STAY = 15
_WINDOW = 15  # Of the running mean from which the fit starts.
# The fit is tried if that mean has a bimodality coefficient above this; a normal one has 1/3.
_BIMODAL = 0.41
_MOST_STEPS, _CONVERGED = 30, 0.2  # Of EM; the second is a gain in log likelihood.
# EM stops if two more steps like the last would not make the model competitive, given that each
# mean costs about log(n) / 2. The first step's gain is assumed to be _FIRST_GAIN for each value.
_STEPS_AHEAD, _FIRST_GAIN = 2, 0.006
_MOST_PERSISTENT = 0.85  # Noise whose AR terms sum to more wanders between means by itself.


def _is_bimodal(x: Floats) -> bool:
    centred = x - x.mean()
    squares = centred**2
    second, third, fourth = squares.mean(), squares.dot(centred) / x.size, mean_square(squares)
    return bool(third**2 + second**3 >= _BIMODAL * fourth * second)


def _starting_states(smoothed: Floats, count: int) -> Ints:
    """Cluster the values by k-means."""
    low, high = quantiles(smoothed, [0.1, 0.9]).tolist()
    means = np.linspace(low, high, count)
    for _ in range(5):
        states = np.searchsorted((means[1:] + means[:-1]) / 2, smoothed)
        sizes = np.bincount(states, minlength=count)
        means = np.where(sizes, np.bincount(states, smoothed, count) / np.maximum(sizes, 1), means)
    return states


def _converged(model: Regimes, start: Ints, needed: float) -> Switching | None:
    """Run EM, or return None once the log likelihood is sure to stay below ``needed``."""
    found, gain = model.step(model.certain(start)), _FIRST_GAIN * start.size
    for _ in range(_MOST_STEPS):
        hope = found.log_likelihood + _STEPS_AHEAD * gain
        if found.ar_sum > _MOST_PERSISTENT or hope < needed:
            return None
        if gain < _CONVERGED:
            break
        before, found = found.log_likelihood, model.step(found.totals)
        gain = found.log_likelihood - before
    return found


@dataclass(frozen=True)
class RecurringRegimes(Mean):
    """A Markov-switching mean. Once fitted, ``states`` numbers the regime between each two dates.

    The regressors follow the most probable states. Hamilton's filter gives the likelihood of all
    paths together, and its ratio to that of this one path takes the place of a prior.
    """

    states: tuple[int, ...] = ()
    density: ClassVar[int] = COARSE
    has_breaks: ClassVar[bool] = True
    is_searched: ClassVar[bool] = True

    def columns(self, n: int, length: int, dates: tuple[int, ...]) -> Floats:
        path = np.repeat(self.states, np.diff([0, *dates, length]))
        return 1.0 * (path >= np.arange(1, max(self.states) + 1)[:, None])

    def search(self, data: Coefficients, grid: Grid, log_rival: float) -> Iterator[Terms]:
        # Below a cut-off frequency the series is in effect a shorter one.
        x = inverse_dct(data.values[: data.bands.cutoff - 1])
        smoothed = uniform_filter1d(x := x / (deviation := x.std()), _WINDOW)
        if not _is_bimodal(smoothed):
            return
        # The marginal likelihood needed to compete, on the scale of Hamilton's log likelihood.
        needed = log_rival / data.tempering / data.count + math.log(data.count * deviation**2) / 2
        needed = (x.size - LAGS) * (needed - 1 / 2)
        for count in _COUNTS:
            model = Regimes(x, count)
            found = _converged(
                model, _starting_states(smoothed, count), needed + count * math.log(x.size) / 2
            )
            if found and (terms := self._terms(data, grid, model, found)):
                yield terms

    def _terms(
        self, data: Coefficients, grid: Grid, model: Regimes, found: Switching
    ) -> Terms | None:
        states, count = found.states, len(found.totals.counts)
        dates = np.flatnonzero(np.diff(states)) + 1
        path, moves = states[np.append(0, dates)], found.totals.counts
        stays = moves.sum(axis=1) / (moves.sum(axis=1) - moves.diagonal() + NEGLIGIBLE)
        visits = np.bincount(path, minlength=count)
        if visits.min() < 1 or path.size < count + 2 or stays.min() < _SHORTEST_STAY:
            return None
        log_ratio = min(found.log_likelihood - model.log_likelihood_given(states), 0)
        # Laplace's method for each mean duration, whose logarithm has a variance of 1 / visits.
        widths = np.sqrt(2 * np.pi / visits) / math.log(states.size / _SHORTEST_STAY)
        log_prior = math.log(_COUNTS[count]) + float(np.log(np.minimum(widths, 1)).sum())
        log_prior += data.tempering * log_ratio
        mean, rows = (
            replace(self, states=tuple(path.tolist())),
            tuple((dates * data.n // states.size).tolist()),
        )
        try:
            likelihood = mean.likelihood(data, rows)
        except (np.linalg.LinAlgError, NoNoiseError):  # Collinear regressors, or an exact fit.
            return None
        screen = log_prior + log_sum(likelihood(grid.spectra).logs + grid.log_weights)
        return Terms(mean, likelihood, rows, log_prior, screen)

    def estimates(self, n: int, dates: tuple[int, ...], coefficients: Floats) -> dict[str, float]:
        return {"regimes": max(self.states) + 1, "shifts": len(dates), "stay": n / (len(dates) + 1)}

    def future_variances(self, n: int, coefficients: Floats, steps: Floats) -> Floats:
        # After one or more switches, the mean is equally likely to be that of any regime.
        means = np.append(0, coefficients.cumsum())
        spread = np.mean((means - means[self.states[-1]]) ** 2)
        return np.asarray(spread * -np.expm1(-2 * steps * len(self.states) / n))
