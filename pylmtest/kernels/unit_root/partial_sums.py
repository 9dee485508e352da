"""Partial sums of residuals, and the Bartlett long-run variance that scales them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pylmtest.core.arrays import Floats, Ints, dot, mean_square
from pylmtest.core.method import Note
from pylmtest.core.tuning import resolve_lags

# Measured: on shorter series, the extra steps of summing in pairs cost most of what they save.
_SHORTEST_FOR_PAIRS = 8192


def running_sums(x: Floats) -> Floats:
    """Return ``cumsum`` along the rows, to within rounding, and faster for a long series.

    Each addition waits for the one before. But S_t = S_(t-2) + (x_(t-1) + x_t), so the sums at even
    and at odd times can advance together, as the two parts of a complex number.
    """
    if (n := x.shape[-1]) < _SHORTEST_FOR_PAIRS:
        return np.add.accumulate(x, axis=-1)
    sums = np.empty((len(x), n + n % 2))
    sums[:, 0], sums[:, n:] = x[:, 0], 0
    np.add(x[:, :-1], x[:, 1:], out=sums[:, 1:n])
    pairs = sums.view(complex)
    np.add.accumulate(pairs, axis=-1, out=pairs)
    return sums[:, :n]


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
    moving = np.empty((len(sums), n + window))
    # Past the end of the series, the partial sums stay at their last value.
    moving[:, :n], moving[:, n:] = sums, sums[:, -1:]
    later = moving[:, window:]
    later -= sums
    return dot(moving, moving) / float(n * window)


class PartialSums(NamedTuple):
    """Partial sums, with ``scale`` = n times the long-run variance."""

    sums: Floats
    scale: Floats
    lags: int | Ints
    notes: list[Note]

    @classmethod
    def of(cls, residuals: Floats, lags: object) -> PartialSums:
        count, notes = resolve_lags(lags, residuals)
        sums = running_sums(residuals)
        del residuals  # Its memory serves the next step, which spares a long series fresh pages.
        return cls(sums, float(sums.shape[-1]) * long_run_variance(sums, count), count, notes)

    def rescaled_range(self) -> Floats:
        return np.asarray(np.ptp(self.sums, axis=-1) / np.sqrt(self.scale))

    def kpss(self) -> Floats:
        return dot(self.sums, self.sums) / (float(self.sums.shape[-1]) * self.scale)

    def rescaled_variance(self) -> Floats:
        return mean_square(self.sums - self.sums.mean(axis=-1, keepdims=True)) / self.scale
