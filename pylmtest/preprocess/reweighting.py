"""Weights for innovations with heavy tails or a changing variance.

The innovations of an autoregression are divided by their local standard deviation, limited in size
as by Huber's (1964) estimator, and filtered back (Kleiner, Martin and Thomson 1979). The result has
the series' own dynamics, and innovations that a Gaussian likelihood can take. It is a linear map,
which is applied to every regressor too, so that every model gets the same allowance. Clear steps in
the level are taken out first and put back after, and regressors are then left as they are.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import special

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats, mean_square, median, quantiles
from pylmtest.kernels.arfima.algebra import persistence, prediction_filter
from pylmtest.kernels.arfima.whitening import filtered
from pylmtest.preprocess.scales import looks_antipersistent

_LAGS = 8
_HUBER = 2.5  # In robust standard deviations. It clips 1% of Gaussian innovations.
# Tails are heavy if the excess kurtosis is above this, and four times its Gaussian standard error.
_LEAST_EXCESS, _STANDARD_ERRORS = 0.5, 4
# The local variance is a two-sided exponential mean with one of these time constants, shrunk a
# little to the overall one. It is used if it raises the leave-one-out log likelihood by so much.
_TIME_CONSTANTS, _SHRINKAGE, _LEAST_GAIN = (8, 24, 72, 216), 0.1, 8.0
# The level of the quick test in `_may_vary`. It is far looser than that gain, so misses nothing.
_SCREEN_LEVEL = 0.01
_LARGEST_SQUARE = 4.0**2  # In robust variances: one outlier is not a burst of variance.
# Steps are sought as the models seek them, and each costs log n and this much in log likelihood.
_MOST_STEPS, _SHORTEST_REGIME, _MOST_REGIMES, _STEP_COST = 8, 5, 50, 1
# A jump is an innovation that Student tails, fitted to the smaller ones, would give in under 1% of
# such series. Half of it must remain in the median of the next 7 values.
_FREEDOM, _JUMP_LEVEL, _LASTING, _VALUES_PER_JUMP = np.array([3.0, 4, 6, 10, 30, 1000]), 0.01, 7, 40
_IN_A_RUN = 1.5  # In robust standard deviations.
_MAD_TO_DEVIATION, _MEAN_TO_DEVIATION = 1.4826, 1.2533  # For Gaussian values.


@dataclass(frozen=True)
class Reweighting:
    """An autoregressive filter, and a weight for each of its innovations.

    The weights are the ``scales``, which are 1 unless the variance ``varies``, but for the
    ``limited`` largest innovations. Those at the rows ``jumps`` moved the level for good.
    """

    coefficients: Floats
    weights: Floats
    scales: Floats
    limited: int
    varies: bool
    is_about_steps: bool = False
    jumps: tuple[int, ...] = ()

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
    trimmed = np.minimum(sizes, quantiles(sizes, 0.98)).sum() / sizes.size
    return float(max(_MAD_TO_DEVIATION * median(sizes), _MEAN_TO_DEVIATION * trimmed))


def _others(values: Floats, root: float) -> Floats:
    """Return, at each time, the sum of all the other values, weighted by root ** distance."""
    both = filtered(np.array([0, root]), np.array([1, -root]), np.array([values, values[::-1]]))
    return np.asarray(both[0] + both[1, ::-1])


def _may_vary(sizes: Floats) -> bool:
    """Test quickly for a changing variance, by ANOVA of the absolute values in blocks."""
    variance = sizes.var() + 1e-300
    for width in (c for c in _TIME_CONSTANTS if c <= sizes.size / 4):
        sums = sizes[sizes.size % width :].reshape(-1, width).sum(axis=1)
        sums -= sums.sum() / sums.size
        ratio = sums.dot(sums) / width / variance
        if special.chdtrc(sums.size - 1, ratio) < _SCREEN_LEVEL:
            return True
    return False


def _local_variances(errors: Floats, seen: Bools) -> Floats | None:
    """Return each innovation's variance, estimated from its neighbours; None if it is constant."""
    squares = np.minimum(errors**2, _LARGEST_SQUARE)
    if not _may_vary(np.sqrt(squares[seen])):
        return None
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


def _staircases(x: Floats) -> Iterator[Floats]:
    """Yield piecewise constant means with 1, 2, ... steps, by binary segmentation."""
    sums, edges = np.append(0.0, x.cumsum()), [0, x.size]
    shortest = max(_SHORTEST_REGIME, x.size // _MOST_REGIMES)
    for _ in range(_MOST_STEPS):
        splits = []
        for start, stop in pairwise(edges):
            cuts = np.arange(shortest, stop - start - shortest + 1)
            rises = (
                sums[start + cuts]
                - sums[start]
                - cuts / (stop - start) * (sums[stop] - sums[start])
            )
            if cuts.size:
                gains = rises**2 * (1 / cuts + 1 / (stop - start - cuts))
                splits.append((float(gains.max()), start + int(cuts[gains.argmax()])))
        if not splits:
            return
        edges = sorted([*edges, max(splits)[1]])
        yield np.repeat(np.diff(sums[edges]) / np.diff(edges), np.diff(edges))


def _clear_steps(x: Floats, seen: Bools, weights: Floats) -> Floats | None:
    """Return a level with steps, if the series is plainly more predictable about it.

    The innovations are limited in size, so that one large shock is no evidence for a step.
    """
    seen = seen[-weights.size :]

    def sizes(values: Floats) -> Floats:
        errors = np.convolve(values, prediction_filter(values, _LAGS), "valid")
        return np.asarray(np.abs(weights * (errors - median(errors)))[seen])

    limit = _HUBER * _deviation(plain := sizes(x))
    best, least = None, seen.sum() * np.log(np.minimum(plain, limit).mean())
    for count, level in enumerate(_staircases(x), start=1):
        loss = seen.sum() * np.log(np.minimum(sizes(x - level), limit).mean() + 1e-300)
        if (loss := loss + count * (np.log(x.size) + _STEP_COST)) < least:
            best, least = level, loss
    return best


def _has_heavy_tails(errors: Floats) -> bool:
    squares = errors**2
    excess = mean_square(squares) / (squares.mean() ** 2 + 1e-300) - 3
    return bool(excess > max(_LEAST_EXCESS, _STANDARD_ERRORS * np.sqrt(24 / errors.size)))


def _jumps(x: Floats, standard: Floats) -> Bools:
    """Mark the innovations that are too large for the others' tails, and have a lasting effect."""
    sizes = np.abs(standard) / _deviation(standard)
    largest = np.argsort(-sizes)[: min(_MOST_STEPS, 1 + sizes.size // _VALUES_PER_JUMP)]
    freedom, found = _FREEDOM[:, None], np.zeros(sizes.size, dtype=bool)
    scaled = sizes * special.stdtrit(freedom, 0.75) * _MAD_TO_DEVIATION
    logs = -(freedom + 1) / 2 * np.log1p(scaled**2 / freedom) - special.betaln(freedom / 2, 0.5)
    logs += np.log(scaled.max(axis=1, keepdims=True) / np.sqrt(freedom))
    for count, row in enumerate(largest.tolist(), start=1):
        tails = special.softmax(np.delete(logs, largest[:count], axis=1).sum(axis=1))
        chance = 2 * sizes.size * tails @ special.stdtr(_FREEDOM, -scaled[:, row])
        found[largest[:count]] |= chance < _JUMP_LEVEL
    for row in np.flatnonzero(found):
        at = row + x.size - sizes.size
        before, after = x[max(at - _LASTING, 0) : at], x[at : at + _LASTING]
        step = x[at] - x[at - 1]
        found[row] = (np.median(after) - np.median(before)) * np.sign(step) > abs(step) / 2
    return found


def _final_run(standard: Floats) -> Bools:
    """Mark a run of large values at the end. It may be a new regime, which no later value shows."""
    is_large = standard * np.sign(standard[-1]) > _IN_A_RUN * _deviation(standard)
    run = int(np.argmin(is_large[::-1]))
    return np.arange(standard.size) >= standard.size - run * (run > 1)


def _reweighting(
    x: Floats, seen: Bools, coefficients: Floats, spare_jumps: bool
) -> Reweighting | None:
    errors, seen = np.convolve(x, coefficients, "valid"), seen[coefficients.size - 1 :]
    rows = slice(None) if seen.all() else seen
    errors -= median(errors[rows])
    if (deviation := _deviation(errors[rows])) < NEGLIGIBLE:
        return None
    variances = _local_variances(errors / deviation, seen)
    if variances is None and not _has_heavy_tails(errors[rows]):
        return None
    scales = np.ones(errors.size) if variances is None else variances**-0.5
    weights, standard = scales.copy(), scales * errors
    limit = _HUBER * _deviation(standard[seen])
    large = np.abs(standard) > limit
    large &= _has_heavy_tails(standard[seen]) and not looks_antipersistent(x)
    if spare_jumps and large.any():
        large &= ~(_jumps(x, standard) | _final_run(standard))
    weights[large] *= limit / np.abs(standard[large])
    if variances is None and not large.any():
        return None
    return Reweighting(coefficients, weights, scales, int(large.sum()), variances is not None)


def _limited_jumps(x: Floats, found: Reweighting) -> tuple[int, ...]:
    """Return the rows of the jumps that got less weight, each once."""
    errors = np.convolve(x, found.coefficients, "valid")
    is_jump = _jumps(x, found.scales * (errors - np.median(errors)))
    rows = np.flatnonzero(is_jump & (found.weights < found.scales)) + x.size - errors.size
    return tuple(rows[np.diff(rows, prepend=-x.size) > _LASTING].tolist())


def reweighted(
    x: Floats, seen: Bools, spare_jumps: bool = False
) -> tuple[Floats, Reweighting | None]:
    """Return the change to a series whose gaps are filled, and the weights if it needs any.

    With ``spare_jumps``, a lasting jump in a series that trends or wanders keeps its full size.
    """
    first = _reweighting(x, seen, _stable_filter(x), spare_jumps)
    # A filter fitted across a large step has a root near 1, and would make every change lasting.
    level = None if first is None else _clear_steps(x, seen, first.scales)
    if level is not None:
        x = x - level
        first = _reweighting(x, seen, _stable_filter(x), spare_jumps)
    # Outliers bias the first filter, so it is fitted again to the reweighted series.
    found = first and _reweighting(x, seen, _stable_filter(first(x)), spare_jumps)
    if found is None:
        return np.zeros(x.size), None
    jumps = _limited_jumps(x, found) if found.limited and level is None else ()
    return found(x) - x, replace(found, is_about_steps=level is not None, jumps=jumps)
