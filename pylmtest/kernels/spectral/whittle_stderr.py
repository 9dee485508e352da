"""Finite-sample standard errors of local Whittle estimates, and checks that they can be trusted."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from pylmtest.core.arrays import TINY, Floats, dot, mean_square
from pylmtest.kernels.spectral.fourier import centred_log_frequencies, periodogram


def second_order(scores: Floats) -> float:
    """Return the relative second-order correction to the variance 1 / information.

    It is the next term in the expansion for exponential ordinates with the centred ``scores``, and
    comes from the few lowest frequencies, which carry much of the weight.
    """
    shares = scores**2 / (scores @ scores)
    return float(shares @ shares - (shares @ scores) ** 2 / (4 * scores @ scores))


@lru_cache(maxsize=64)
def local_stderr(count: int, overlap: float = 0.0) -> float:
    """Return the standard error from ``count`` ordinates, each correlated with the next.

    The limit 1 / (2 sqrt(m)) puts m for the sum of squared centred log frequencies, which is a
    quarter smaller at m = 50.
    """
    logs = centred_log_frequencies(count)
    squares = float(logs @ logs)
    inflation = 1 + 2 * overlap * float(logs[1:] @ logs[:-1]) / squares
    return math.sqrt(inflation * (1 + inflation * second_order(logs)) / (4 * squares))


def log_gains(count: int, n: int) -> Floats:
    """Return the centred log |1 - exp(i lambda)| at the first Fourier frequencies."""
    logs = np.log(np.sin(np.arange(1, count + 1) * (np.pi / n)))
    return np.asarray(logs - logs.mean())


def leftover_memory(ratios: Floats, logs: Floats) -> tuple[Floats, float]:
    """Return a one-step estimate of d in the residual spectrum, and its standard error."""
    squares = float(logs @ logs)
    totals = np.maximum(ratios.mean(axis=1), TINY)
    return -dot(ratios, logs) / (2 * squares * totals), 0.5 / math.sqrt(squares)


def change_at(x: Floats, d: Floats, count: int) -> tuple[Floats, float]:
    """Return the one-step change in d at a bandwidth of ``count``, and the standard error there."""
    n = x.shape[-1]
    # Past d = 1/2, the gap between a series' ends leaks into every ordinate.
    if (is_nonstationary := d > 0.5).any():
        x = x - np.outer(is_nonstationary * (x[:, -1] - x[:, 0]), np.arange(n) / (n - 1))
    logs = log_gains(count, n)
    return leftover_memory(periodogram(x, count) * np.exp(2 * d[:, None] * logs), logs)


def missing_term(ratios: Floats, slopes: Floats, frequencies: Floats) -> float:
    """Return the score test, as a standard normal z, of one more short-run term in a model."""
    known = np.vstack([np.ones(ratios.size), slopes]).T
    term = np.cos(len(slopes) * frequencies)
    term -= known @ np.linalg.lstsq(known, term, rcond=None)[0]
    return float(term @ ratios / (ratios.mean() * np.linalg.norm(term)))


def beran_statistic(ratios: Floats, n: int) -> Floats:
    """Return Beran's standard normal z, from the ordinates below pi over a fitted spectrum."""
    unevenness = mean_square(ratios / ratios.mean(axis=1, keepdims=True))
    return np.asarray(np.sqrt(n / 2) * (n * unevenness / (4 * ratios.shape[1]) - 1))
