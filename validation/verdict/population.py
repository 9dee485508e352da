"""The wider population on which the verdict is scored. Every parameter is drawn at random.

``CELLS`` crosses the mixture's five kinds, at the mixture's ranges, with the features of real
series. ``STRUCTURES`` adds means and cycles that the mixture lacks.

Each label is true of the series as it is observed:

- Innovations of any finite variance leave the spectrum's shape as it is. A variance that changes
  acts on the innovations, and the label then describes the mean and the persistence alone.
- Added noise leaves a pole in the spectrum, a moving mean and a unit root in place. So does an
  increasing map of a Gaussian series, whose Hermite rank is one: a stationary d is unchanged.
- Antipersistence is a zero in the spectrum, which added noise or a nonlinear map fills in. It has
  no cell with additive outliers, exponentiation, counts, many zeros or rounding.

For a nonstationary series under a nonlinear map, ``d`` is that of the series before the map.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from pylmtest.simulate import arfima
from validation.verdict.mixture import (
    ANTI,
    KINDS,
    LONG,
    NONSTATIONARY,
    SHORT,
    SPURIOUS,
    Draw,
    _shifts,
    _short_run,
    _sized,
    _smooth,
)


def log_uniform(rng, low, high):
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def standard(x):
    return (x - x.mean()) / x.std()


def _noise(rng, n, d=0.0, most=0.5, innovations="normal"):
    x = arfima(n, d, **_short_run(rng, most), innovations=innovations, rng=rng)
    return x / x.std()


def _of_kind(kind, rng, n, innovations="normal"):
    """Draw as the mixture does, but with the given innovations."""
    noise = partial(_noise, rng, n, innovations=innovations)
    if kind == SHORT:
        return Draw(noise(most=0.85), (kind,), 0.0)
    if kind == SPURIOUS:
        level = (_shifts if rng.random() < 0.5 else _smooth)(rng, n)
        return Draw(noise() + _sized(rng, level), (kind,), 0.0)
    if kind == NONSTATIONARY:
        d = 1.0 if rng.random() < 0.5 else rng.uniform(0.7, 1.3)
    else:
        d = rng.uniform(0.2, 0.45) * (1 if kind == LONG else -1)
    return Draw(noise(d), (kind,), d)


# Innovations. Each function draws ``length`` of them, of which the last n are in the sample.


def _student(rng, n, length):
    return rng.standard_t(rng.uniform(2.5, 6), length)


def _lognormal(rng, n, length):
    spread = rng.uniform(0.5, 1.2)
    return rng.lognormal(0, spread, length) - np.exp(spread**2 / 2)


def _rare_and_large(rng, n, length):
    """Add 5 to 15 deviations to 0.5% to 2% of the innovations: all upward, or either way."""
    share, upward = rng.uniform(0.005, 0.02), rng.choice([0.5, 1])
    signs = np.where(rng.random(length) < upward, 1, -1)
    large = (rng.random(length) < share) * signs * rng.uniform(5, 15, length)
    return rng.standard_normal(length) + large - share * (2 * upward - 1) * 10


def _burst(rng, n, length):
    """Multiply the deviation by 2.5 to 6, for 3% to 15% of the sample."""
    shocks, span = rng.standard_normal(length), max(int(n * rng.uniform(0.03, 0.15)), 2)
    first = length - n + rng.integers(n - span + 1)
    shocks[first : first + span] *= rng.uniform(2.5, 6)
    return shocks


def _drift(rng, n, length):
    """Let the deviation grow or shrink steadily over the sample, by a factor of 2 to 5."""
    t = np.maximum(np.arange(length) - (length - n), 0) / n
    return rng.standard_normal(length) * rng.uniform(2, 5) ** (rng.choice([-1, 1]) * t)


def _driven(shocks, kind, rng, n):
    return _of_kind(kind, rng, n, lambda length, size, rng: shocks(rng, n, length)[:, None])


# Observation. Each function takes a Gaussian series of the kind, and returns what is recorded.


def _unit(x, kind):
    """The deviation of the series or, where that grows with its length, of ten steps."""
    return np.std(x[10:] - x[:-10]) if kind == NONSTATIONARY else x.std()


def _outliers(x, kind, rng):
    """Move 0.2% to 2% of the values, and at least one, by 4 to 12 deviations."""
    count = max(round(x.size * rng.uniform(0.002, 0.02)), 1)
    signs = np.where(rng.random(count) < rng.choice([0.5, 1]), 1, -1)
    errors = np.zeros(x.size)
    errors[rng.choice(x.size, count, replace=False)] = signs * rng.uniform(4, 12, count)
    return x + _unit(x, kind) * errors


def _exponentiated(x, kind, rng):
    """Like a price if nonstationary, and otherwise as skewed as a river's flow."""
    spread = rng.uniform(0.2, 0.8) if kind == NONSTATIONARY else rng.uniform(0.4, 1.2)
    return log_uniform(rng, 1, 1000) * np.exp(spread * standard(x))


def _counts(x, kind, rng):
    """Poisson counts with a mean of 1 to 100, whose log rate is the series."""
    rate = np.exp(rng.uniform(0.4, 0.9) * standard(x))
    return rng.poisson(log_uniform(rng, 1, 100) * rate / rate.mean()).astype(float)


def _zeros(x, kind, rng):
    """Make 20% to 70% zeros: below a threshold, like rain, or at random, like sporadic sales.

    A nonstationary series gets the second alone, as it would stay under a threshold for long
    stretches of the sample.
    """
    share, z = rng.uniform(0.2, 0.7), standard(x)
    if kind == NONSTATIONARY or rng.random() < 0.25:
        return np.exp(rng.uniform(0.4, 0.9) * z) * (rng.random(x.size) > share)
    return np.maximum(z - np.quantile(z, share), 0) ** rng.uniform(1, 2)


def _rounded(x, kind, rng):
    """Whole numbers, on a grid of 0.4 to 1.5 deviations."""
    step = rng.uniform(0.4, 1.5) * min(_unit(x, kind), x.std())
    return np.round(x / step + rng.uniform(10, 100))


def _observed(record, kind, rng, n):
    draw = _of_kind(kind, rng, n)
    return replace(draw, x=record(draw.x, kind, rng))


def _regimes(rng, n):
    """Two or three means, 1 to 3 deviations apart, with a switch every 40 to 150 values.

    A stay averages at most a third of the sample. Every mean is visited, and one at least recurs.
    """
    count, stay = rng.integers(2, 4), min(rng.uniform(40, 150), n / 3)
    means = rng.uniform(1, 3, count).cumsum()
    while True:
        moves = (rng.random(n) < 1 / stay) * rng.integers(1, count, n)
        states = (rng.integers(count) + moves.cumsum()) % count
        if np.unique(states).size == count and np.count_nonzero(np.diff(states)) >= count:
            return Draw(_noise(rng, n) + means[states], (SPURIOUS,), 0.0)


def _broken_trend(rng, n):
    """A line with one or two changes of slope, which goes one way by 4 to 10 deviations."""
    if rng.random() < 0.5:
        dates = [rng.uniform(0.25, 0.75)]
    else:
        dates = [rng.uniform(0.2, 0.4), rng.uniform(0.6, 0.8)]
    steep = (np.arange(len(dates) + 1) + rng.integers(2)) % 2 == 0
    gentle = rng.uniform(0, 0.3, steep.size) * (rng.random(steep.size) < 0.5)
    slopes = np.where(steep, rng.uniform(0.7, 1.3, steep.size), gentle)
    level = slopes[np.searchsorted(dates, np.arange(n) / n)].cumsum()
    rise = rng.choice([-1, 1]) * rng.uniform(4, 10)
    return Draw(_noise(rng, n) + rise * level / level[-1], (NONSTATIONARY,), 0.0)


def _cycle(rng, n, noise=(0, 0)):
    """AR(2) with roots of modulus 0.8 to 0.97, a period of 5 to 50, and eight cycles or more."""
    period, modulus = min(log_uniform(rng, 5, 50), n / 8), rng.uniform(0.8, 0.97)
    x = arfima(n, ar=(2 * modulus * np.cos(2 * np.pi / period), -(modulus**2)), rng=rng)
    return Draw(x / x.std() + rng.uniform(*noise) * rng.standard_normal(n), (SHORT,), 0.0)


_INNOVATIONS = {
    "Student innovations": _student,
    "lognormal innovations": _lognormal,
    "rare large innovations": _rare_and_large,
    "a burst of variance": _burst,
    "a drift of variance": _drift,
}
_OBSERVATIONS = {
    "additive outliers": _outliers,
    "exponentiated": _exponentiated,
    "counts": _counts,
    "many zeros": _zeros,
    "rounded": _rounded,
}
CELLS = {
    **{("Gaussian", kind): partial(_of_kind, kind) for kind in KINDS},
    **{
        (feature, kind): partial(_driven, shocks, kind)
        for feature, shocks in _INNOVATIONS.items()
        for kind in KINDS
    },
    **{
        (feature, kind): partial(_observed, record, kind)
        for feature, record in _OBSERVATIONS.items()
        for kind in KINDS
        if kind != ANTI
    },
}
STRUCTURES = {
    "recurring regimes": _regimes,
    "broken trends": _broken_trend,
    "stochastic cycles": _cycle,
    "stochastic cycles in noise": partial(_cycle, noise=(0.3, 1)),
}
