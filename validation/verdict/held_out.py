"""Families that are kept out of all tuning, and reported apart.

Do not shape a model, a prior or a threshold on these. Every parameter is drawn at random.
"""

import numpy as np
from scipy.special import expit

from pylmtest.simulate import arfima
from validation.verdict.mixture import ANTI, LONG, NONSTATIONARY, SHORT, SPURIOUS, Draw
from validation.verdict.population import log_uniform, standard


def _bilinear(rng, n):
    """Its autocorrelations are those of an ARMA(1, 1), and its variance is finite."""
    ar, product = rng.uniform(-0.3, 0.6), rng.uniform(0.2, 0.5)
    shocks = rng.standard_normal(n + 100)
    x = shocks.copy()
    for t in range(1, x.size):
        x[t] += (ar + product * shocks[t - 1]) * x[t - 1]
    return Draw(x[100:], (SHORT,), 0.0)


def _occupancy(rng, n):
    """Places that fill and empty independently: a Markov chain with the spectrum of an AR(1)."""
    places, share, ar = rng.integers(5, 60), rng.uniform(0.5, 0.95), rng.uniform(0.3, 0.85)
    fills, x = share * (1 - ar), np.full(n, rng.binomial(places, share))
    for t in range(1, n):
        x[t] = rng.binomial(x[t - 1], fills + ar) + rng.binomial(places - x[t - 1], fills)
    return Draw(x.astype(float), (SHORT,), 0.0)


def _timetable(rng, n):
    """Arrivals in each interval, when each is due at a fixed time and comes at random about it.

    The variance of their sum is bounded, so the spectrum is zero at the origin, and d is -1.
    """
    due = np.arange(-50, n + 50, 1 / rng.integers(3, 30))
    arrivals = due + rng.laplace(0, rng.uniform(0.3, 2), due.size)
    return Draw(np.histogram(arrivals, np.arange(n + 1))[0].astype(float), (ANTI,), -1.0)


def _connections(rng, n):
    """Open connections whose durations have a Pareto tail of index 2 - 2d, in equilibrium."""
    d, rate = rng.uniform(0.25, 0.4), log_uniform(rng, 2, 20)
    tail = 2 - 2 * d
    new = rng.uniform(0, n, rng.poisson(rate * n))
    # What remains of a duration that is under way has a tail heavier by one.
    old = rng.pareto(tail - 1, rng.poisson(rate / (tail - 1)))
    starts = np.sort(np.r_[np.zeros(old.size), new])
    ends = np.sort(np.r_[old, new + rng.pareto(tail, new.size)])
    t = np.arange(1, n + 1)
    return Draw((np.searchsorted(starts, t) - np.searchsorted(ends, t)).astype(float), (LONG,), d)


def _percentages(rng, n):
    """An increasing map of long memory, which piles up near both of its bounds."""
    d = rng.uniform(0.25, 0.45)
    logit = rng.uniform(1.5, 3.5) * standard(arfima(n, d, rng=rng)) + rng.uniform(-1, 1)
    return Draw(100 * expit(logit), (LONG,), d)


def _waiting_times(rng, n):
    """Independent gamma waits, whose mean is 2 to 4 times as long or short in one or two spells."""
    t, scale = np.arange(n) / n, np.ones(n)
    for first in rng.choice([0.1, 0.55], rng.integers(1, 3), replace=False):
        start = first + rng.uniform(0, 0.1)
        spell = (t > start) & (t < start + rng.uniform(0.15, 0.28))
        scale[spell] = rng.uniform(2, 4) ** rng.choice([-1, 1])
    return Draw(rng.gamma(rng.uniform(1, 3), scale), (SPURIOUS,), 0.0)


def _trades(rng, n):
    """A price that moves by whole ticks, and not always, and is traded at the bid or the ask."""
    moves = (rng.random(n) < rng.uniform(0.2, 0.7)) * rng.geometric(rng.uniform(0.4, 0.9), n)
    middle = 2000 + (moves * rng.choice([-1, 1], n)).cumsum()
    return Draw(
        (middle + rng.integers(1, 4) * rng.integers(2, size=n)) / 100, (NONSTATIONARY,), 1.0
    )


HELD_OUT = {
    "bilinear": _bilinear,
    "occupied places": _occupancy,
    "arrivals to a timetable": _timetable,
    "open connections": _connections,
    "percentages with long memory": _percentages,
    "waiting times with spells": _waiting_times,
    "trades at the bid or the ask": _trades,
}
