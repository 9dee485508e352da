"""The search for the dates of changes in a mean, and their likelihood ratios."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.kernels.breaks.steps import Scan, Squares
from pylmtest.kernels.numerical.importance_sampling import log_sum
from pylmtest.preprocess.coefficients import Coefficients

# The 95% point of the largest log likelihood ratio over dates (Hansen 2000).
_HALF_CRITICAL = -math.log(1 - math.sqrt(0.95))
_RULED_OUT = 1e200  # Stands for an infinite sum of squares, whose logarithm would warn.


class Spacing(NamedTuple):
    """The fewest values between two dates, and between a date and an end of the series."""

    between: int
    at_ends: int

    def sets(self, n: int, count: int) -> int:
        """Return the number of admissible sets of ``count`` dates among ``n`` values."""
        return math.comb(n - (count - 1) * self.between - 2 * self.at_ends + count, count)


def _allowed(scan: Scan, dates: Sequence[int], spacing: Spacing, n: int) -> Iterator[Squares]:
    """Yield the sums of squares, infinite for each change that leaves a regime too short."""
    edges = [0, *dates, n]
    for found in scan.squares(dates):
        _, added, before, after, offset = found
        for start, stop in pairwise(edges):
            first, last = spacing[start == 0], spacing[stop == n]
            early = slice(max(start - offset, 0), max(min(start + first, stop) - offset, 0))
            late = slice(max(stop - last + 1 - offset, start - offset, 0), max(stop - offset, 0))
            added[early] = added[late] = after[early] = before[late] = np.inf
        before[: max(edges[1] - offset, 0)] = after[max(edges[-2] - offset, 0) :] = np.inf
        yield found


def _log_ratios(found: Squares, date: int, first: int, stop: int, data: Coefficients) -> Floats:
    """Return the log likelihood ratio of moving a date to each place from ``first`` to ``stop``."""
    first, place, stop = [max(each - found.first, 0) for each in (first, date, stop)]
    left = np.concatenate([found.after[first:place], found.before[max(place, first) : stop]])
    if found.first <= date < found.first + found.added.size:
        left[place - first] = found.present
    np.minimum(left, _RULED_OUT, out=left)
    return np.asarray(data.tempering * data.count / 2 * np.log(found.present / left))


def _least(left: Floats, found: Squares) -> tuple[float, int]:
    place = int(left.argmin())
    return left.item(place), found.first + place


class DateChoices:
    """A set of dates, with the best date to add to it and the best move of one of its dates.

    A date's width is its likelihood ratio summed over the positions nearest to it: the effective
    number of dates that fit about as well. ``log_widths`` is the sum of the widths' logarithms.
    Only these summaries are kept, so that a long series needs little memory.
    """

    def __init__(
        self, data: Coefficients, scan: Scan, dates: Sequence[int], spacing: Spacing
    ) -> None:
        self.dates, self._data, self._scan, self._spacing = [*dates], data, scan, spacing
        n = data.observed.size
        middles = [0, *((a + b) // 2 + 1 for a, b in pairwise(dates)), n]
        least, widths = [], [-math.inf] * len(dates)
        for found in _allowed(scan, dates, spacing, n):
            least.append([_least(left, found) for left in found[1:4]])
            for i, date in enumerate(dates):
                if (logs := _log_ratios(found, date, middles[i], middles[i + 1], data)).size:
                    widths[i] = float(np.logaddexp(widths[i], log_sum(logs)))
        self._present, self.log_widths = found.present, sum(widths)
        # Each is the least sum of squares, and its place.
        self._added, self._later, self._earlier = map(min, zip(*least, strict=True))

    def _with(self, dates: Sequence[int]) -> DateChoices:
        return DateChoices(self._data, self._scan, dates, self._spacing)

    @property
    def best_gain(self) -> float:
        """The log likelihood ratio of the best addition."""
        ratio = self._present / min(self._added[0], _RULED_OUT)
        return self._data.tempering * self._data.count / 2 * math.log(ratio)

    def with_best_addition(self) -> DateChoices | None:
        """Add the date that leaves the least sum of squares, if there is room for one."""
        left, place = self._added
        return self._with(sorted([*self.dates, place])) if left < math.inf else None

    def improved(self, factor: float = 1 - 1e-10) -> DateChoices:
        """Make the best move of one date, while it lowers the sum of squares by this factor."""
        choices = self
        for _ in self.dates:
            if (moved := choices._best_move(factor)) is None:
                break
            choices = self._with(moved)
        return choices

    def _best_move(self, factor: float) -> list[int] | None:
        is_later = self._later[0] <= self._earlier[0]
        left, place = self._later if is_later else self._earlier
        if left >= self._present * factor or place in self.dates:
            return None
        moved = bisect(self.dates, place) - int(is_later)
        return [*self.dates[:moved], place, *self.dates[moved + 1 :]]


def ever_more_dates(choices: DateChoices, most: int) -> Iterator[DateChoices]:
    """Yield sets of 1, 2, ... dates, each time adding the best date and then improving the set."""
    while len(choices.dates) < most and (more := choices.with_best_addition()):
        yield (choices := more.improved())


def date_intervals(
    data: Coefficients, scan: Scan, dates: Sequence[int], spacing: Spacing
) -> list[tuple[int, int]]:
    """Return a 95% confidence interval for each date, by inverting the likelihood ratio test."""
    edges, spans = [0, *dates, data.observed.size], []
    runs = [*_allowed(scan, dates, spacing, edges[-1])]
    for i, date in enumerate(dates):
        logs = np.concatenate(
            [_log_ratios(run, date, edges[i], edges[i + 2], data) for run in runs]
        )
        accepted = np.append(edges[i] + np.flatnonzero(logs >= logs.max() - _HALF_CRITICAL), date)
        spans.append((int(accepted.min()), int(accepted.max())))
    return spans
