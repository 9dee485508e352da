"""The distribution of the future innovations: their seasonal means, variance and tails.

The Whittle likelihood ignores all of these, so they are fitted to the estimated past innovations.
Each is averaged over a small grid of models, one of which has nothing to predict.
"""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import special

from pylmtest.core.arrays import Floats
from pylmtest.kernels.arfima.whitening import filtered

_LONGEST = 3000  # Older innovations say next to nothing of the next ones.
_NOTHING = 0.5  # The prior probability of a constant variance, and of a fixed pattern.
# Grids of the alpha and the persistence of GARCH(1, 1), and of Student's degrees of freedom.
_GARCH = [*product((0.04, 0.08, 0.15, 0.25), (0.7, 0.9, 0.97, 0.995))]
_FREEDOM, _FREEDOM_PRIOR = np.array([4.5, 7, 14, 1e6]), np.array([0.2, 0.2, 0.2, 0.4])
# Each season's mean follows an AR(1) from cycle to cycle. These are its root, and the variance of
# its steps over that of the other innovations.
_SEASONAL = [*product((0.5, 0.85, 0.99), (0.01, 0.04, 0.16, 0.64))]
_MOST_CYCLES, _FEWEST_CYCLES = 24, 2
_LARGEST_SEASONAL = 4  # In standard deviations: one shock must not be repeated in every cycle.


class Seasonal(NamedTuple):
    """The expected future innovations, and the past ones less their seasonal means.

    ``covariance`` is that of one season's future innovations, over the past ones' variance.
    """

    means: Floats
    left: Floats
    covariance: Floats


def seasonal_shocks(errors: Floats, period: int, horizon: int, is_fitted: bool) -> Seasonal:
    """Predict each season's innovations from its past ones, as a drifting pattern requires.

    If a fixed pattern ``is_fitted``, each season's mean has been removed already.
    """
    cycles, ahead = min(errors.size // period, _MOST_CYCLES), -(-horizon // period)
    if cycles < _FEWEST_CYCLES + is_fitted:
        return Seasonal(np.zeros(horizon), errors, np.eye(ahead))
    limit = _LARGEST_SEASONAL * errors.std()
    past = np.clip(errors[-cycles * period :], -limit, limit).reshape(cycles, period)
    lags = np.abs(np.subtract.outer(*[np.arange(cycles + ahead)] * 2))
    models = [np.zeros(lags.shape), *(q / (1 - r**2) * r**lags for r, q in _SEASONAL)]
    # A flat prior on each season's mean is a large constant in the covariance.
    covariances = np.array(models) + np.eye(len(lags)) + 1e4 * is_fitted
    factors = np.linalg.cholesky(covariances)
    own, later = factors[:, :cycles, :cycles], factors[:, cycles:, cycles:]
    white, count = np.linalg.solve(own, past[None]), (cycles - is_fitted) * period
    variances = (white**2).sum(axis=(1, 2)) / count + 1e-300
    logs = -count / 2 * np.log(variances) - period * np.log(own.diagonal(0, 1, 2)).sum(axis=1)
    weights = special.softmax(logs + _log_priors(len(_SEASONAL)))
    means = np.tensordot(weights, factors[:, cycles:, :cycles] @ white, 1)
    covariance = np.tensordot(weights * variances, later @ later.swapaxes(1, 2), 1)
    left = errors if cycles * period < errors.size / 2 else np.tensordot(weights, white, 1).ravel()
    return Seasonal(means.ravel()[:horizon], left[period * is_fitted :], covariance / variances[0])


def _log_priors(count: int) -> Floats:
    return np.log([_NOTHING, *[(1 - _NOTHING) / count] * count])


def variances_and_freedom(errors: Floats, horizon: int) -> tuple[Floats, float]:
    """Return the future variances relative to the past one, and Student's degrees of freedom."""
    squares = errors[-_LONGEST:] ** 2 / (np.mean(errors**2) + 1e-300)
    alpha, persistence = np.array([(0.0, 0.0), *_GARCH]).T
    excess, poles = np.append(squares - 1, 0), alpha - persistence
    pairs = zip(alpha, poles, strict=True)
    paths = 1 + np.array([filtered(np.array([0, a]), np.array([1, b]), excess) for a, b in pairs])
    past, freedom = paths[:, None, :-1], _FREEDOM[:, None]
    logs = (
        -(np.log(past) + (freedom + 1) * np.log1p(squares / past / (freedom - 2))).sum(axis=2) / 2
    )
    logs -= squares.size * (special.betaln(_FREEDOM / 2, 0.5) + np.log(_FREEDOM - 2) / 2)
    weights = special.softmax(logs + _log_priors(len(_GARCH))[:, None] + np.log(_FREEDOM_PRIOR))
    futures = 1 + (paths[:, -1:] - 1) * persistence[:, None] ** np.arange(horizon)
    return weights.sum(axis=1) @ futures, float(1 / (weights.sum(axis=0) @ (1 / _FREEDOM)))
