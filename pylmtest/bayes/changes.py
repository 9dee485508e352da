"""Means whose level or slope changes at unknown dates.

The dates are found by a greedy search. Each set of dates gets a quick approximation to its log
marginal likelihood, called its screen, and the search ends early if that is far below
``log_rival``, the log marginal likelihood needed to compete with the models already fitted.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pylmtest.bayes.date_search import DateChoices, Spacing, ever_more_dates
from pylmtest.bayes.grids import COARSE, Grid
from pylmtest.bayes.means import Line, Mean, Terms, WithFormula, time_deviation
from pylmtest.bayes.priors import non_local_level
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import NoNoiseError
from pylmtest.core.sharing import shared
from pylmtest.kernels.arfima import algebra
from pylmtest.kernels.breaks.projected import ProjectedScan
from pylmtest.kernels.breaks.steps import (
    HingeScan,
    Scan,
    StepScan,
    hinge_dct,
    hinges,
    step_dct,
    unit_steps,
)
from pylmtest.kernels.numerical.importance_sampling import log_sum
from pylmtest.preprocess.coefficients import Coefficients

_FEWEST_VALUES, _MOST_REGIMES = 5, 50  # A regime has at least 5 values, and a 50th of the series.
# The search allows fewer failed steps to a model that is no better yet than one with no change, or
# whose log marginal likelihood is _FAR_BEHIND what it needs.
_LESS_PATIENCE, _FAR_BEHIND = 2, 8
_GENEROUS = 3  # An AR root of 1/2 makes the likelihood of a date about 3 times as wide.
_PASSES = 3  # Of alternating between the best spectrum and the best sizes for the shifts.
_USEFUL_MOVE = 1.0  # In log likelihood; a smaller gain changes no sum over dates by much.


@dataclass(frozen=True)
class Changes(WithFormula):
    """Changes in the mean. Their number has a geometric prior, and their dates a uniform one.

    A caller may fix the ``shortest`` regime and the ``candidates``, one set of dates for each
    number of shifts. Those count observed values, where the dates of `Terms` count rows. The
    first and the last regime may be as brief as ``shortest_at_ends``.
    """

    shortest: int | None = None
    candidates: tuple[tuple[int, ...], ...] | None = None
    shortest_at_ends: int | None = None
    density: ClassVar[int] = COARSE
    is_searched: ClassVar[bool] = True
    _has_steps: ClassVar[bool] = True
    # More changes are left to the local-level and Markov-switching models.
    _most: ClassVar[int] = 12
    _one_more: ClassVar[float] = 0.65  # The prior odds of k + 1 changes against k.
    _patience: ClassVar[int] = 3  # The search ends when so many changes in a row have not helped.

    def shortest_regime(self, data: Coefficients) -> int:
        usual = max(_FEWEST_VALUES, data.observed.size // _MOST_REGIMES, data.shortest_regime)
        return self.shortest or usual

    def spacing(self, data: Coefficients) -> Spacing:
        between = self.shortest_regime(data)
        # Heavy tails can put a few extreme values at an end, which must not count as a regime.
        at_ends = max(self.shortest_at_ends or between, data.shortest_regime * (not self.shortest))
        return Spacing(between, min(at_ends, between))

    def scan(self, data: Coefficients, spectrum: Floats) -> Scan:
        """Return the least-squares scan over all dates of a change, given the noise's spectrum."""
        weights, hinged = data.bands.spread(data.powers / spectrum), self.has_slope_breaks
        if not len(data.regressors) and self.has_line == hinged != self._has_steps:
            return (HingeScan if hinged else StepScan)(data.values, weights, data.observed)
        given = data.transform(data.regressors)
        if self.has_line:
            line = hinge_dct(data.n, (1,), slice(0, data.n - 1)) * data.bands.used
            given = np.vstack([given, line])
        return ProjectedScan(data.values, weights, data.observed, given, self._has_steps, hinged)

    def no_dates(self, data: Coefficients, d: float) -> DateChoices:
        """Return the empty set of dates from which a search starts, under fractional noise."""
        # Fitted ARMA terms would absorb the shifts still to be found, so the search has none.
        none = np.empty(0)
        scan = self.scan(data, algebra.spectrum(data.bands.frequencies, d, none, none))
        return DateChoices(data, scan, [], self.spacing(data))

    @property
    def is_screened(self) -> bool:
        return self.candidates is None

    def search(self, data: Coefficients, grid: Grid, log_rival: float) -> Iterator[Terms]:
        spacing, d = self.spacing(data), grid.median_d
        if self.candidates is not None:
            yield from filter(None, (self._terms(data, grid, c, spacing) for c in self.candidates))
            return
        # A jump must exceed the largest of n Gaussian shocks, by enough for the model to compete.
        excess = math.inf if self.is_level else _first_gain(data, self, d) - math.log(data.n)
        if excess < 0:
            return
        best, failures = -math.inf, 0
        if d:  # With memory, the first change must beat the model with no change.
            best = log_sum(
                (Line() if self.has_line else Mean()).likelihood(data)(grid.spectra).logs
                + grid.log_weights
            )
        if not self.is_level and best + self._most * excess < log_rival - _FAR_BEHIND:
            return
        baseline = best
        for choices in ever_more_dates(self.no_dates(data, d), self._most):
            # A set that is far behind even if its dates are this uncertain needs no exact sum.
            widths = choices.log_widths + len(choices.dates) * math.log(_GENEROUS)
            screen = widths, log_rival - _FAR_BEHIND
            if (terms := self._terms(data, grid, choices.dates, spacing, screen)) is None:
                return
            yield terms
            gain = terms.log_screen - best
            best, failures = max(best, terms.log_screen), (failures + 1) * (gain < 0)
            # Each further date gains less, so stop if gains of this size cannot close the gap.
            if gain > 0 and best + gain * (self._most - len(terms.dates)) < log_rival - _FAR_BEHIND:
                return
            is_behind = best < log_rival - _FAR_BEHIND
            patience = _LESS_PATIENCE if is_behind or best == baseline else self._patience
            if failures >= min(self._patience, patience - (is_behind and d > 0)):
                return

    def _terms(
        self,
        data: Coefficients,
        grid: Grid,
        dates: Sequence[int],
        spacing: Spacing,
        screen: tuple[float, float] | None = None,
    ) -> Terms | None:
        """Return the regressors, likelihood and prior of a set of dates; None if they cannot fit.

        ``screen`` holds an upper estimate of `DateChoices.log_widths`, and the log marginal
        likelihood below which that estimate will do. If it is given, the dates may be improved too.
        """
        rows, count = tuple(int(data.observed[date - 1]) + 1 for date in dates), len(dates)
        try:
            likelihood = self.likelihood(data, rows)
        except np.linalg.LinAlgError:  # The caller's regressors have this change already.
            return None
        except NoNoiseError:  # An exact broken line is left to the models of its changes.
            if self.has_slope_breaks:
                return None
            raise
        coefficients, top = likelihood.least_squares, -1
        for _ in range(_PASSES):
            logs = likelihood.at(grid.spectra, coefficients)
            if top == (top := int(logs.argmax())):
                break
            exact = likelihood(best := grid.spectra[top : top + 1])
            coefficients = exact.coefficients[0]
        sets = spacing.sets(data.observed.size, count)
        log_prior = math.log((1 - self._one_more) * self._one_more ** (count - 1)) - math.log(sets)
        gain = exact.logs + non_local_level(data.n).log_factor(exact.sizes) - logs[top]
        log_fit = log_sum(logs + grid.log_weights) + float(gain[0])
        if screen and log_prior + screen[0] + log_fit < screen[1]:
            log_prior += screen[0]
            return Terms(self, likelihood, rows, log_prior, log_prior + log_fit)
        spectrum = data.expected(1 / best.precisions[0])
        choices = DateChoices(data, self.scan(data, spectrum), dates, spacing)
        # The sum over nearby dates is sound only about dates that suit the fitted noise.
        if screen:
            factor = math.exp(-2 * _USEFUL_MOVE / (data.tempering * data.count))
            if (moved := choices.improved(factor).dates) != choices.dates:
                del choices  # Its scan is several times as large as the series.
                return self._terms(data, grid, moved, spacing)
        log_prior += choices.log_widths
        return Terms(self, likelihood, rows, log_prior, log_prior + log_fit)


@shared
def _first_gain(data: Coefficients, mean: Changes, d: float) -> float:
    """Return the log likelihood ratio of the best single change."""
    return mean.no_dates(data, d).best_gain


class LevelShifts(Changes):
    """Steps in the mean."""

    has_breaks = True

    def columns(self, n: int, length: int, dates: tuple[int, ...]) -> Floats:
        return unit_steps(length, dates)

    def dct(self, n: int, dates: tuple[int, ...], part: slice) -> Floats:
        return step_dct(n, dates, part)

    def estimates(self, n: int, dates: tuple[int, ...], coefficients: Floats) -> dict[str, float]:
        return {"shifts": len(dates)}

    def future_variances(self, n: int, coefficients: Floats, steps: Floats) -> Floats:
        # Shifts go on arriving at the same rate, and with the same mean square.
        return steps * float(coefficients @ coefficients) / n


class Jumps(LevelShifts):
    """The outsized shocks of a nonstationary series, which would otherwise pass for shifts."""

    has_breaks, is_level = False, False


class BrokenLine(Changes):
    """A line whose slope changes up to three times, with a tenth of the series to each piece."""

    scale, has_line, has_slope_breaks = Line.scale, True, True
    _has_steps, _most, _one_more, _patience = False, 3, 0.4, 1
    _MOST_PIECES = 10

    def shortest_regime(self, data: Coefficients) -> int:
        return max(_FEWEST_VALUES, data.observed.size // self._MOST_PIECES)

    def columns(self, n: int, length: int, dates: tuple[int, ...]) -> Floats:
        return hinges(length, (1, *dates)) / time_deviation(n)

    def dct(self, n: int, dates: tuple[int, ...], part: slice) -> Floats:
        return hinge_dct(n, (1, *dates), part) / time_deviation(n)

    def estimates(self, n: int, dates: tuple[int, ...], coefficients: Floats) -> dict[str, float]:
        slopes = (coefficients.cumsum() / time_deviation(n)).tolist()
        return {**{f"slope{i}": v for i, v in enumerate(slopes, start=1)}, "slope": slopes[-1]}

    def future_variances(self, n: int, coefficients: Floats, steps: Floats) -> Floats:
        # Changes of slope go on arriving at the same rate, and with the same mean square.
        changes = coefficients[1:] / time_deviation(n)
        return steps**3 / 3 * float(changes @ changes) / n


class SlopeShifts(BrokenLine):
    """A line whose slope changes up to six times, with a 25th of the series to each piece."""

    _most, _patience, _MOST_PIECES = 6, 2, 25


class ShiftsInTrend(LevelShifts):
    """Steps in a straight line."""

    has_line = True

    def columns(self, n: int, length: int, dates: tuple[int, ...]) -> Floats:
        return np.vstack([Line().columns(n, length, ()), unit_steps(length, dates)])

    def dct(self, n: int, dates: tuple[int, ...], part: slice) -> Floats:
        return np.vstack([Line().dct(n, (), part), step_dct(n, dates, part)])


class LevelAndSlopeShifts(SlopeShifts):
    """A separate line in each regime, as in model C of Perron (1989)."""

    has_breaks, _has_steps = True, True

    def columns(self, n: int, length: int, dates: tuple[int, ...]) -> Floats:
        return np.vstack([super().columns(n, length, dates), unit_steps(length, dates)])

    def dct(self, n: int, dates: tuple[int, ...], part: slice) -> Floats:
        return np.vstack([super().dct(n, dates, part), step_dct(n, dates, part)])


class Hinges(BrokenLine):
    """Changes in the slope of a line that is among the caller's regressors."""

    has_line = False

    def columns(self, n: int, length: int, dates: tuple[int, ...]) -> Floats:
        return super().columns(n, length, dates)[1:]

    def dct(self, n: int, dates: tuple[int, ...], part: slice) -> Floats:
        return super().dct(n, dates, part)[1:]
