"""Partial sums of residuals, and the Bartlett long-run variance that scales them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pylmtest.core.arrays import Floats, Ints, dot, mean_square
from pylmtest.core.method import Note
from pylmtest.core.tuning import resolve_lags

# With fewer values than this, measured, the extra steps of summing in pairs cost more than they save.
_FEWEST_FOR_PAIRS = 8192


def running_sums(x: Floats) -> Floats:
    """Return ``cumsum`` along the rows, to within rounding, in about two thirds of the time.

    Each addition waits for the one before. But S_t = S_(t-2) + (x_(t-1) + x_t), so the sums at even
    and at odd times can advance together, as the two parts of a complex number.
    """
    if x.size < _FEWEST_FOR_PAIRS:
        return np.add.accumulate(x, axis=-1)
    n = x.shape[-1]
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
    # Past the end of the series, the partial sums stay at their last value.
    moving = np.concatenate((sums, sums[:, -1:].repeat(window, axis=1)), axis=1)
    inside = moving[:, window:]
    inside -= sums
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
        return mean_square(self.sums) / self.scale

    def rescaled_variance(self) -> Floats:
        return mean_square(self.sums - self.sums.mean(axis=-1, keepdims=True)) / self.scale
