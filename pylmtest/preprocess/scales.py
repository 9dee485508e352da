"""The choice of a series' scale: its raw values, logarithms, square roots or normal scores."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from pylmtest.core.arrays import NEGLIGIBLE, Floats, median
from pylmtest.core.errors import InputError
from pylmtest.kernels.arfima.algebra import prediction_filter
from pylmtest.kernels.spectral.dct import dct

ScaleName: TypeAlias = Literal["auto", "raw", "log", "sqrt", "normal-scores"]
RAW, LOG, SQRT, NORMAL_SCORES = "raw", "log", "sqrt", "normal-scores"
SCALES = ("auto", RAW, LOG, SQRT, NORMAL_SCORES)

_POWERS = {RAW: 1.0, SQRT: 0.5, LOG: 0.0}
_PERSISTENT = 0.4  # A series is persistent if its innovations have under 40% of its variance.
# The size of its innovations follows the level if their medians in the lowest and the highest
# quarter of it differ by this factor.
_SPREAD_RATIO = 1.4
_LAGS = 14  # The innovations are those of an autoregression that spans a year of months.
_LONGEST = 50_000  # More values than these would not change the choice.
# A transformation must raise the log likelihood by so much, and by so much for each value.
_LEAST_GAIN, _LEAST_GAIN_EACH = 6.0, 0.01
_OFFSET_QUANTILE = 0.1  # Of the positive values. A smaller offset would make outliers of zeros.
# Normal scores must cut the innovations' Shapiro-Francia distance from normality, 1 - W', to this
# share. That distance must be clear to begin with, and beyond chance, which gives about 2.5 / n.
_CLEARLY_MORE_NORMAL, _CLEARLY_NOT_NORMAL, _BEYOND_CHANCE = 0.5, 0.03, 10
# A nonlinear transformation fills in a zero of the spectrum. So a series is left as it is if the
# lowest 12th of its frequencies have under half the mean power, and less than in 99% of white
# noises.
_SLOWEST, _FAINT, _FAINT_BY_CHANCE = 12, 0.5, 0.01
_EXACT = 1e-9  # Innovations this small, in a series whose largest value is 1, are rounding error.
_AT_A_BOUND = 0.05  # If this share of the values equal the least or the greatest, it is a bound.
_SMEARING_POINTS = 200


def normal_scores(x: Floats) -> Floats:
    """Return the mean normal score of each value's ranks; equal values share theirs."""
    _, inverse, counts = np.unique(x, return_inverse=True, return_counts=True)
    edges = special.ndtri(np.append(0, counts.cumsum()) / x.size)
    density = np.exp(-(edges**2) / 2) / np.sqrt(2 * np.pi)
    return np.asarray((-np.diff(density) * x.size / counts)[inverse])


def _bound(x: Floats) -> tuple[float, float]:
    """Return a floor and 1, or a ceiling and -1, if many values are at one. Otherwise 0 and 1."""
    floor, ceiling = np.count_nonzero(x == x.min()), np.count_nonzero(x == x.max())
    if max(floor, ceiling) < max(_AT_A_BOUND * x.size, 3):
        return 0.0, 1.0
    return (float(x.min()), 1.0) if floor >= ceiling else (float(x.max()), -1.0)


@dataclass(frozen=True)
class Scale:
    """An increasing transformation of a series. Normal scores are read from a ``table``.

    A root or a logarithm is of the distance from the ``origin``, in the direction of the ``sign``,
    and a logarithm adds an ``offset`` to that.
    """

    name: str = RAW
    offset: float = 0.0
    table: tuple[Floats, Floats] | None = None
    origin: float = 0.0
    sign: float = 1.0

    @classmethod
    def named(cls, name: str, x: Floats, from_bound: bool = False) -> Scale:
        """Fit the named scale to observed values, measured from 0 or else ``from_bound``."""
        if name == RAW:
            return cls()
        if name == NORMAL_SCORES:
            values, firsts = np.unique(x, return_index=True)
            return cls(name, table=(values, normal_scores(x)[firsts]))
        origin, sign = _bound(x) if from_bound else (0.0, 1.0)
        if (distances := sign * (x - origin)).min() < 0:
            raise InputError(f"scale={name!r} needs values of 0 or more; the least is {x.min():g}.")
        return cls(name, _offset(distances) if name == LOG else 0.0, None, origin, sign)

    def __call__(self, x: Floats) -> Floats:
        """Return the values on this scale. One outside its domain becomes infinite."""
        if self.table is not None:
            return np.interp(x, *self.table)
        if self.name == RAW:
            return x
        distances = self.sign * (x - self.origin)
        with np.errstate(divide="ignore", invalid="ignore"):
            found = np.log(distances + self.offset) if self.name == LOG else np.sqrt(distances)
        return self.sign * np.where(distances < 0, -np.inf, found)

    def inverse(self, y: Floats) -> Floats:
        """Return values in the user's units. Beyond the scale's range, that is its origin."""
        if self.table is not None:
            return np.asarray(np.interp(y, self.table[1], self.table[0]))
        if self.name == RAW:
            return y
        y = self.sign * y
        with np.errstate(over="ignore"):
            found = np.exp(y) - self.offset if self.name == LOG else np.maximum(y, 0) ** 2
        return np.asarray(self.origin + self.sign * np.clip(found, 0, np.finfo(float).max))

    def mean(self, level: Floats, residuals: Floats) -> Floats:
        """Return the mean, in the user's units, at each level: Duan's (1983) smearing estimate."""
        if self.name == RAW:
            return level
        errors = np.quantile(residuals, (np.arange(_SMEARING_POINTS) + 0.5) / _SMEARING_POINTS)
        grid = np.linspace(level.min(), level.max(), _SMEARING_POINTS)
        means = (self.inverse(grid[:, None] + errors) / errors.size).sum(axis=1)
        return np.asarray(np.interp(level, grid, means))


def _offset(x: Floats) -> float:
    return 0.0 if x.min() > 0 else float(np.quantile(x[x > 0], _OFFSET_QUANTILE))


def _innovations(y: Floats) -> Floats:
    errors = np.convolve(y, prediction_filter(y, _LAGS), "valid")
    return np.asarray(errors - errors.mean())


def _is_additive(x: Floats, errors: Floats) -> bool:
    """Tell whether a series is persistent, with innovations whose size does not follow its level.

    Its skewed shocks are better reweighted, since a transformation would bend their decay.
    """
    if errors.var() > _PERSISTENT * x.var():
        return False
    sizes = np.abs(errors - median(errors))[x[-errors.size - 1 : -1].argsort(kind="stable")]
    lowest, highest = (median(part) for part in np.array_split(sizes, 4)[::3])
    return bool(max(lowest, highest) < _SPREAD_RATIO * min(lowest, highest))


def _box_cox(x: Floats) -> str:
    """Choose by the likelihood of Box and Cox (1964), with Laplace errors to resist outliers."""
    if x.min() < 0:
        return RAW
    shifted, logs = x + _offset(x), {}
    for name, power in _POWERS.items():
        errors = _innovations(shifted**power / power if power else np.log(shifted))
        if errors.std() < _EXACT:  # An exact curve would leave no noise to model on this scale.
            return RAW
        jacobian = (power - 1) * np.log(shifted[-errors.size :]).sum()
        logs[name] = jacobian - errors.size * np.log(np.abs(errors).mean() + NEGLIGIBLE)
    logs[RAW] += max(_LEAST_GAIN, _LEAST_GAIN_EACH * x.size)
    return max(logs, key=logs.__getitem__)


def _distance_from_normal(errors: Floats) -> float:
    errors = np.sort(errors)
    scores = special.ndtri((np.arange(errors.size) + 0.625) / (errors.size + 0.25))
    return float(1 - (errors @ scores) ** 2 / (errors @ errors * (scores @ scores) + 1e-300))


def looks_antipersistent(x: Floats) -> bool:
    power, count = dct(x) ** 2, max(x.size // _SLOWEST, 1)
    share = min(_FAINT, special.chdtri(count, 1 - _FAINT_BY_CHANCE) / count)
    return bool(power[:count].mean() < share * power.mean())


def choose_scale(x: Floats, invertible: bool = False) -> str:
    """Return the scale on which the observed values' innovations are nearest to Gaussian.

    Normal scores cannot be inverted beyond the data's range, and are left out if that is needed.
    """
    origin, sign = _bound(x)
    x = sign * (x - origin)
    x = x[-_LONGEST:] if x[-_LONGEST:].min() == x.min() else x
    x = x / np.abs(x).max()
    if np.ptp(x) <= NEGLIGIBLE or looks_antipersistent(x):
        return RAW
    if _is_additive(x, errors := _innovations(x)):
        return RAW
    name = _box_cox(x)
    if invertible:
        return name
    errors = errors if name == RAW else _innovations(Scale.named(name, x)(x))
    distance = _distance_from_normal(errors)
    if distance < max(_CLEARLY_NOT_NORMAL, _BEYOND_CHANCE / x.size):
        return name
    of_scores = _distance_from_normal(_innovations(normal_scores(x)))
    return NORMAL_SCORES if of_scores < _CLEARLY_MORE_NORMAL * distance else name
