"""Weights for innovations with heavy tails or a changing variance.

The innovations of an autoregression are divided by their local standard deviation, limited in size
as by Huber's (1964) estimator, and filtered back (Kleiner, Martin and Thomson 1979). The result has
the series' own dynamics, and innovations that a Gaussian likelihood can take. It is a linear map,
which is applied to every regressor too, so that every model gets the same allowance.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats
from pylmtest.kernels.arfima.algebra import persistence, prediction_filter
from pylmtest.kernels.arfima.whitening import filtered
from pylmtest.preprocess.scales import looks_antipersistent

_LAGS = 8
_HUBER = 2.5  # Robust deviations. It limits 1% of Gaussian innovations, at almost no cost.
# Tails are heavy if the excess kurtosis is above this, and four times its Gaussian standard error.
_LEAST_EXCESS, _STANDARD_ERRORS = 0.5, 4
# The local variance is a two-sided exponential mean with one of these time constants, shrunk a
# little to the overall one. It is used if it raises the leave-one-out log likelihood by so much.
_TIME_CONSTANTS, _SHRINKAGE, _LEAST_GAIN = (8, 24, 72, 216), 0.1, 8.0
_LARGEST_SQUARE = 4.0**2  # In robust variances: one outlier is not a burst of variance.
# A step is told from a large innovation over so many values, by explaining this share as much.
_STEP_WINDOW, _STEP_SHARE = 30, 0.9
_MOST_STEPS = 5  # More lasting steps than this are the heavy tail of a series that wanders.
_MAD_TO_DEVIATION, _MEAN_TO_DEVIATION = 1.4826, 1.2533  # For Gaussian values.


@dataclass(frozen=True)
class Reweighting:
    """An autoregressive filter, and a weight for each of its innovations.

    ``limited`` of those were limited in size, and the rest are equal unless the variance ``varies``.
    """

    coefficients: Floats
    weights: Floats
    limited: int
    varies: bool

    def __call__(self, x: Floats) -> Floats:
        """Reweight the innovations of each row, about their weighted mean."""
        lags = self.coefficients.size - 1
        errors = filtered(self.coefficients, np.ones(1), x)[..., lags:]
        errors = errors - (errors @ self.weights**2 / (self.weights @ self.weights))[..., None]
        change = np.zeros(x.shape)
        change[..., lags:] = (self.weights - 1) * errors
        change[..., lags:] -= change[..., lags:].mean(axis=-1, keepdims=True)
        return np.asarray(x + filtered(np.ones(1), self.coefficients, change))


def _stable_filter(x: Floats) -> Floats:
    coefficients = prediction_filter(x, _LAGS)
    return np.asarray(
        coefficients / max(persistence(-coefficients[1:]), 1) ** np.arange(coefficients.size)
    )


def _deviation(errors: Floats) -> float:
    """Return a robust standard deviation, which is not 0 even if most errors are."""
    sizes = np.abs(errors)
    trimmed = np.minimum(sizes, np.quantile(sizes, 0.98)).mean()
    return float(max(_MAD_TO_DEVIATION * np.median(sizes), _MEAN_TO_DEVIATION * trimmed))


def _others(values: Floats, root: float) -> Floats:
    """Return the sum of all the other values, each times root ** distance."""
    both = filtered(np.array([0, root]), np.array([1, -root]), np.array([values, values[::-1]]))
    return np.asarray(both[0] + both[1, ::-1])


def _local_variances(errors: Floats, seen: Bools) -> Floats | None:
    """Return each innovation's variance as its neighbours give it, or None if it is constant."""
    squares = np.minimum(errors**2, _LARGEST_SQUARE)
    overall = squares[seen].mean()
    best, least = None, np.sqrt(squares[seen] / overall).sum() * _MEAN_TO_DEVIATION - _LEAST_GAIN
    for constant in (c for c in _TIME_CONSTANTS if c <= errors.size / 4):
        root = 1 - 1 / constant
        local = _others(squares * seen, root) / (_others(1.0 * seen, root) + NEGLIGIBLE)
        ratios = (1 - _SHRINKAGE) * local / overall + _SHRINKAGE
        # Minus the Laplace log likelihood, which heavy tails mislead less than the Gaussian.
        loss = (np.log(ratios) / 2 + _MEAN_TO_DEVIATION * np.sqrt(squares / overall / ratios))[seen]
        if loss.sum() < least:
            best, least = ratios, loss.sum()
    return best


def _after_steps(x: Floats, errors: Floats, large: Bools, coefficients: Floats) -> Bools:
    """Mark the innovations that a lasting step in the level explains, which are left alone."""
    lags, found = coefficients.size - 1, np.zeros(errors.size, dtype=bool)
    window = min(_STEP_WINDOW, x.size // 8)
    response = np.append(coefficients, np.zeros(window))[:window].cumsum()
    gains = np.correlate(np.append(errors, np.zeros(window - 1)), response) ** 2 / (
        response @ response
    )
    steps = 0
    for t in np.flatnonzero(large & (gains > _STEP_SHARE * errors**2)):
        row = t + lags
        later, earlier = x[row + window // 2 : row + window], x[max(row - window, 0) : row]
        if later.size and (np.median(later) - np.median(earlier)) / errors[t] > 1 / 2:
            steps += not found[t]
            found[t : t + lags + 1] |= errors[t : t + lags + 1] * errors[t] > 0
    return found & (steps <= _MOST_STEPS)


def _has_heavy_tails(errors: Floats) -> bool:
    squares = errors**2
    excess = np.mean(squares**2) / (squares.mean() ** 2 + 1e-300) - 3
    return bool(excess > max(_LEAST_EXCESS, _STANDARD_ERRORS * np.sqrt(24 / errors.size)))


def _reweighting(x: Floats, seen: Bools, coefficients: Floats) -> Reweighting | None:
    errors, seen = np.convolve(x, coefficients, "valid"), seen[coefficients.size - 1 :]
    errors = errors - np.median(errors[seen])
    if (deviation := _deviation(errors[seen])) < NEGLIGIBLE:
        return None
    variances = _local_variances(errors / deviation, seen)
    weights = np.ones(errors.size) if variances is None else variances**-0.5
    standard = weights * errors
    limit = _HUBER * _deviation(standard[seen])
    large = np.abs(standard) > limit
    steps = _after_steps(x, errors, large, coefficients)
    large &= ~steps & _has_heavy_tails(standard[seen & ~steps]) & (not looks_antipersistent(x))
    weights[large] *= limit / np.abs(standard[large])
    if variances is None and not large.any():
        return None
    return Reweighting(coefficients, weights, int(large.sum()), variances is not None)


def reweighting_of(x: Floats, seen: Bools) -> Reweighting | None:
    """Return the weights of a series whose gaps are filled, or None if it needs none."""
    first = _reweighting(x, seen, _stable_filter(x))
    # Outliers bias the first filter, so it is fitted again to the reweighted series.
    return first and _reweighting(x, seen, _stable_filter(first(x)))
