"""Partial sums of residuals, and the Bartlett long-run variance that scales them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pylmtest.core.arrays import Floats, Ints, dot, mean_square
from pylmtest.core.method import Note
from pylmtest.core.sharing import shared
from pylmtest.core.tuning import resolve_lags


def long_run_variance(sums: Floats, lags: int | Ints) -> Floats:
    """Return the Bartlett sum, with weights 1 - j/(lags + 1), from the residuals' partial sums.

    It equals the sum of squared moving sums of the zero-padded residuals, over n (lags + 1):
    O(n) for any number of lags, and never negative.
    """
    if isinstance(lags, np.ndarray):
        variances = np.empty(len(sums))
        for count in np.unique(lags):
            variances[lags == count] = long_run_variance(sums[lags == count], int(count))
        return variances
    n, window = sums.shape[-1], lags + 1
    entering = sums[:, :window]
    inside = sums[:, window:] - sums[:, :-window]
    leaving = sums[:, -1:] - sums[:, -window:]
    total = dot(entering, entering) + dot(inside, inside) + dot(leaving, leaving)
    return np.asarray(total / (n * window))


@shared
def _cumulated(residuals: Floats) -> Floats:
    return residuals.cumsum(axis=-1)


class PartialSums(NamedTuple):
    """Partial sums, with ``scale`` = n times the long-run variance."""

    sums: Floats
    scale: Floats
    lags: int | Ints
    notes: list[Note]

    @classmethod
    def of(cls, residuals: Floats, lags: object) -> PartialSums:
        count, notes = resolve_lags(lags, residuals)
        sums = _cumulated(residuals)
        return cls(sums, sums.shape[-1] * long_run_variance(sums, count), count, notes)

    def rescaled_range(self) -> Floats:
        return np.asarray(np.ptp(self.sums, axis=-1) / np.sqrt(self.scale))

    def kpss(self) -> Floats:
        return mean_square(self.sums) / self.scale

    def rescaled_variance(self) -> Floats:
        return mean_square(self.sums - self.sums.mean(axis=-1, keepdims=True)) / self.scale
