"""Partial sums of residuals, and the Bartlett long-run variance that scales them."""

from __future__ import annotations

from itertools import chain
from typing import NamedTuple

import numpy as np

from pylmtest.core.arrays import Floats, Ints, chunks, dot, mean_square
from pylmtest.core.method import Note
from pylmtest.core.tuning import resolve_lags
from pylmtest.kernels.numerical.detrend import detrend

# From this length on, measured, a pass over a series costs far more than numpy's call does. A new
# array costs more still, if the system must supply fresh pages for it.
_LONG = 8192


def _sum_in_place(x: Floats) -> Floats:
    """Replace each row by its ``cumsum``, to within rounding."""
    if x.shape[-1] < _LONG:
        return np.add.accumulate(x, axis=-1, out=x)
    # Each addition must wait for the one before. Summing pairs first halves that chain.
    first, second = x[:, ::2], x[:, 1::2]
    second += first[:, : second.shape[-1]]
    np.add.accumulate(second, axis=-1, out=second)
    first[:, 1:] += second[:, : first.shape[-1] - 1]
    return x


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
    if n < _LONG:
        moving = np.empty((len(sums), n + window))
        # Past the end of the series, the partial sums stay at their last value.
        moving[:, :n], moving[:, n:] = sums, sums[:, -1:]
        later = moving[:, window:]
        later -= sums
        return dot(moving, moving) / float(n * window)
    # The same moving sums, a piece at a time: those that enter, leave and lie inside the series.
    ends = sums[:, :window], sums[:, -1:] - sums[:, -window:]
    later, earlier = sums[:, window:], sums[:, :-window]
    inside = (later[:, part] - earlier[:, part] for part in chunks(n - window, 1, _LONG))
    return np.asarray(sum(dot(piece, piece) for piece in chain(ends, inside)) / (n * window))


class PartialSums(NamedTuple):
    """Partial sums, with ``scale`` = n times the long-run variance."""

    sums: Floats
    scale: Floats
    lags: int | Ints
    notes: list[Note]

    @classmethod
    def of(cls, residuals: Floats, lags: object) -> PartialSums:
        return cls._overwriting(residuals.astype(float), lags)

    @classmethod
    def around(cls, x: Floats, trend: str, lags: object) -> PartialSums:
        """Sum the residuals from a trend, in their own memory unless something else uses it."""
        residuals = detrend(x, trend)
        is_ours = residuals is not x and residuals.flags.writeable  # Shared ones are read-only.
        return cls._overwriting(residuals if is_ours else residuals.copy(), lags)

    @classmethod
    def _overwriting(cls, residuals: Floats, lags: object) -> PartialSums:
        count, notes = resolve_lags(lags, residuals)
        sums = _sum_in_place(residuals)
        return cls(sums, float(sums.shape[-1]) * long_run_variance(sums, count), count, notes)

    def rescaled_range(self) -> Floats:
        return np.asarray(np.ptp(self.sums, axis=-1) / np.sqrt(self.scale))

    def kpss(self) -> Floats:
        return dot(self.sums, self.sums) / (float(self.sums.shape[-1]) * self.scale)

    def rescaled_variance(self) -> Floats:
        return mean_square(self.sums - self.sums.mean(axis=-1, keepdims=True)) / self.scale
