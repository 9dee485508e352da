"""Local Whittle with a second term: a spectrum of j^(-2d) + theta j^(-2 other).

A point is d, and the logarithm of the terms' ratio at j = 1.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from pylmtest.core.arrays import TINY, Floats, dot
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.fourier import require_power
from pylmtest.kernels.spectral.parametric import LogSpectrum
from pylmtest.kernels.spectral.whittle import Ordinates, best_of, descend

# One more than the parameters: the scale, d and theta.
FEWEST_ORDINATES = 4
# Keeps the standard error finite where the two terms are not identified.
_LEAST_INFORMATION = 1e-12


def _shapes(other: float, points: Floats, logs: Floats) -> tuple[Floats, Floats]:
    return np.exp(-2 * points[:, :1] * logs), np.exp(points[:, 1:] - 2 * other * logs)


def _log_spectrum(other: float, points: Floats, j: Floats) -> LogSpectrum:
    logs = np.log(j)
    memory, second = _shapes(other, points, logs)
    g = memory + second
    direction = np.array([2 * logs, np.ones(j.size)])

    def curvature(weights: Floats) -> Floats:
        return np.asarray((weights * memory * second / g**2)[:, None] * direction @ direction.T)

    return LogSpectrum(np.log(g), np.stack([-2 * logs * memory / g, second / g], axis=1), curvature)


def _stderr(other: float, points: Floats, logs: Floats) -> Floats:
    """Return the standard error from the information left after the scale and theta."""
    memory, second = _shapes(other, points, logs)
    of_d = detrend(2 * logs * memory / (memory + second))
    of_theta = detrend(second / (memory + second))
    of_theta /= np.maximum(np.sqrt(dot(of_theta, of_theta)), TINY)[:, None]
    left = of_d - dot(of_d, of_theta)[:, None] * of_theta
    return np.asarray(1 / np.sqrt(np.maximum(dot(left, left), _LEAST_INFORMATION)))


def fit(values: Floats, other: float, starts: Floats, limits: Floats) -> tuple[Floats, Floats]:
    """Return d and its standard error, from the first ordinates."""
    j = np.arange(1.0, values.shape[1] + 1)
    ordinates = Ordinates(require_power(values), j, np.full(j.size, 1 / j.size))
    tries = np.broadcast_to(starts, (len(values), *starts.shape[-2:]))
    best, _ = best_of(*descend(partial(_log_spectrum, other), ordinates, tries, limits))
    return best[:, 0], _stderr(other, best, np.log(j))
