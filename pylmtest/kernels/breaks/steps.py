"""Steps in the level or the slope, as regressors that are tried at every date at once.

The regressions are on the coefficients of the discrete cosine transform (DCT). A date is the number
of values before the step. A hinge is the regressor for a change of slope.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from scipy import fft

from pylmtest.core.arrays import Floats, Ints, chunks
from pylmtest.kernels.numerical import small_matrices
from pylmtest.kernels.spectral.dct import inverse_dct


def unit_steps(n: int, dates: Sequence[int]) -> Floats:
    return (np.arange(n) >= np.array(dates)[:, None]).astype(float)


def step_dct(n: int, dates: Sequence[int], part: slice) -> Floats:
    """Return some of the DCT coefficients of `unit_steps`."""
    j = np.arange(part.start, part.stop, dtype=np.int64) + 1
    waves = np.sin(np.pi / n * (np.outer(dates, j) % (2 * n)))
    return np.asarray(waves / (-math.sqrt(2 * n) * np.sin(np.pi / (2 * n) * j)))


class Squares(NamedTuple):
    """Weighted sums of squares beside some steps, with an entry for each date from ``first`` on.

    They are those left if a step is ``added`` at the date, or if the step ``before`` or ``after``
    the date is moved to it.
    """

    present: float
    added: Floats
    before: Floats
    after: Floats
    first: int = 0


class Scan(Protocol):
    """A scan tries one change at every date. A long series' dates come in several runs."""

    def squares(self, dates: Sequence[int]) -> Iterator[Squares]: ...


def _difference_gains(n: int) -> Floats:
    """Return the factor by which differencing multiplies the amplitude at each frequency."""
    gains = np.arange(1.0, n)
    gains *= np.pi / (2 * n)
    np.sin(gains, out=gains)
    gains *= 2
    return gains


def _cosine_sums(weights: Floats, power: int) -> Floats:
    """Return sum_j weights_j cos(pi j k / n) / (n gain_j ** power), for k from 0 to n.

    Its differences are a sine transform, which is half as long as the cosine one would be.
    """
    n = weights.size + 1
    gains, sums = _difference_gains(n), np.zeros(n + 1)
    scaled = np.divide(weights, gains, out=sums[1:-1])
    for _ in range(power - 2):
        scaled /= gains
    total = float(np.divide(scaled, gains, out=gains).sum())
    del gains  # A long series needs the room.
    sums[1:] = fft.dst(sums[1:], type=3, overwrite_x=True)
    sums[0] = -2 * total
    sums.cumsum(out=sums)
    sums /= -2 * n
    return sums


class StepScan:
    """Generalised least squares for steps, given a weight for each coefficient.

    Its dates count only the ``observed`` rows; a step beside a gap is put in the gap's middle.
    """

    _always: tuple[int, ...] = ()  # The dates of regressors that are in every fit.

    def __init__(self, coefficients: Floats, weights: Floats, observed: Ints) -> None:
        self._observed = observed
        self._total = float(weights.dot(coefficients**2))
        # The product of two steps depends only on the difference and the sum of their dates.
        self.kernel = _cosine_sums(weights, 2)
        # That of the series and a step is a sum from the step on.
        self._products = inverse_dct(coefficients, weights)
        self._products[::-1].cumsum(out=self._products[::-1])

    def _rows(self, dates: Ints) -> Ints:
        """Return the number of rows before each date."""
        if self._observed.size == self._products.size:  # There are no gaps.
            return dates
        return np.asarray(
            (self._observed[dates - 1] + self._observed[dates] + 1) // 2 * (dates > 0)
        )

    def _kernel_at(self, lags: Ints) -> Floats:
        """Read the kernel from 0 to 2n; past n it is its own mirror image."""
        return np.asarray(self.kernel[np.minimum(lags, 2 * self.kernel.size - 2 - lags)])

    def gram(self, first: Ints, second: Ints) -> Floats:
        return np.asarray(self.kernel[np.abs(first - second)] - self._kernel_at(first + second))

    def _columns(self, part: slice) -> tuple[Ints, Floats, Floats]:
        """Return some dates' rows, their regressors' squared lengths, and the products with x."""
        rows = self._rows(np.arange(part.start, part.stop))
        return rows, self.gram(rows, rows), self._products[rows]

    @cached_property
    def whole(self) -> tuple[Ints, Floats, Floats]:
        """The result of `_columns` for all the dates."""
        return self._columns(slice(0, self._observed.size))

    @cached_property
    def _gram_rows(self) -> dict[int, Floats]:
        """The rows found so far, by date. Only a short series has room to keep them."""
        return {}

    def _with_every_date(self, dates: list[int]) -> Floats:
        """Return these dates' rows of the Gram matrix. A search changes one date at a time."""
        known, rows = self._gram_rows, self.whole[0]
        known.update({date: self.gram(rows[date], rows) for date in dates if date not in known})
        return np.array([known[date] for date in dates]).reshape(-1, rows.size)

    def squares(self, dates: Sequence[int]) -> Iterator[Squares]:
        """Yield the sum of squares with steps at rising ``dates``, and with any one change."""
        n, floor, least = self._observed.size, math.ulp(self._total), math.ulp(self.kernel[0])
        all_dates, edges = [*dates, *self._always], [0, *dates, n]
        held, parts = self._rows(np.array(all_dates, int)), [*chunks(n, len(all_dates) + 1)]
        if is_short := len(parts) == 1:
            cross = self._with_every_date(all_dates)
        gram = cross.take(all_dates, axis=1) if is_short else self.gram(held[:, None], held)
        inverse, with_held = small_matrices.inverse(gram), self._products[held]
        sizes = inverse.dot(with_held)
        present = max(self._total - float(sizes.dot(with_held)), floor)
        for part in parts:
            rows, lengths, products = self.whole if is_short else self._columns(part)
            if held.size:
                cross = cross if is_short else self.gram(held[:, None], rows)
                slopes, products = inverse.dot(cross), products - sizes.dot(cross)
                cross *= slopes
                lengths = lengths - np.add.reduce(cross)
            left = np.full((3, rows.size), np.inf)
            added, before, after = left[0], left[1], left[2]
            np.subtract(present, products**2 / np.maximum(lengths, least), out=added)
            places = [max(edge - part.start, 0) for edge in edges]
            for i in range(len(dates)):
                first, date, stop = places[i : i + 3]
                if first < min(stop, rows.size):
                    # Dropping a step is a change of rank one, so one inverse serves for all.
                    size, variance, slope = sizes.item(i), inverse.item(i, i), slopes[i, first:stop]
                    gain = (products[first:stop] + size / variance * slope) ** 2
                    gain /= np.maximum(lengths[first:stop] + slope**2 / variance, least)
                    moved = present + size**2 / variance - gain
                    after[first:date] = moved[: date - first]
                    before[date:stop] = moved[date - first :]
            np.maximum(left, floor, out=left)
            yield Squares(present, added, before, after, part.start)


def hinges(n: int, dates: Sequence[int]) -> Floats:
    """Return regressors that are 0 up to the last value before each date, and then rise by 1."""
    return np.asarray(np.maximum(np.arange(1.0, n + 1) - np.array(dates)[:, None], 0))


def hinge_dct(n: int, dates: Sequence[int], part: slice) -> Floats:
    """Return some of the DCT coefficients of `hinges`."""
    j = np.arange(part.start, part.stop, dtype=np.int64) + 1
    pulses = np.cos(np.pi / (2 * n) * (np.outer(2 * np.array([*dates, n]) - 1, j) % (4 * n)))
    gains = (2 * np.sin(np.pi / (2 * n) * j)) ** 2
    return np.asarray(math.sqrt(2 / n) * (pulses[-1] - pulses[:-1]) / gains)


class HingeScan(StepScan):
    """Generalised least squares for changes in the slope of a line, itself a hinge at the start."""

    _always = (0,)

    def __init__(self, coefficients: Floats, weights: Floats, observed: Ints) -> None:
        # A hinge's second difference is a pulse at its corner less one at the end.
        self._observed, self._end = observed, coefficients.size
        self._total = float(weights.dot(coefficients**2))
        self.kernel = _cosine_sums(weights, 4)
        factors = _difference_gains(coefficients.size + 1)
        pulses = inverse_dct(coefficients, np.divide(weights, factors**2, out=factors))
        self._products = np.subtract(pulses[-1], pulses, out=pulses)

    def _rows(self, dates: Ints) -> Ints:
        return np.asarray(self._observed[dates - 1] * (dates > 0))

    def _with_end(self, rows: Ints | int) -> Floats:
        """Return the products of pulses with the one at the end."""
        backward = self.kernel[::-1]
        return np.asarray(backward[rows] + backward[1:][rows])

    def gram(self, first: Ints, second: Ints) -> Floats:
        pulses = self.kernel[np.abs(first - second)] + self._kernel_at(first + 1 + second)
        ends = self._with_end(first) - self._with_end(self._end)
        return np.asarray(pulses - ends - self._with_end(second))
