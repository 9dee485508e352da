"""Where a level may have shifted: the best dates for each number of shifts."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from pylmtest.bayes.likelihood import Cosines, Fits, Regression, on_steps
from pylmtest.bayes.models import LONG, NONSTATIONARY, SPURIOUS, least_level
from pylmtest.bayes.noise import arfima_spectra
from pylmtest.core.arrays import Floats, Ints
from pylmtest.kernels.breaks.steps import StepScan
from pylmtest.kernels.numerical.importance_sampling import log_sum

_MOST_SHIFTS = 12
_ONE_MORE = 0.65  # The prior odds of k + 1 shifts against k.
_PATIENCE = 3
_FAR_BEHIND = 4
# The 95% point of the largest log likelihood ratio over dates (Hansen 2000).
_HALF_CRITICAL = -math.log(1 - math.sqrt(0.95))


# The values of d, the AR and the MA coefficient under which each verdict's dates are sought.
_TRIALS = {
    SPURIOUS: ([0.0], np.arange(-8, 9) / 10, [-0.6, -0.3, 0.0, 0.3, 0.6]),
    LONG: ([0.1, 0.2, 0.3, 0.4], np.arange(-3, 4) / 5, [0.0]),
    NONSTATIONARY: ([0.6, 0.8, 1.0, 1.2, 1.4], np.arange(-3, 4) / 5, [0.0]),
}


@dataclass(frozen=True)
class Level:
    """Regressors for the level. ``log_prior`` counts all nearby dates that fit about as well."""

    regression: Regression
    dates: tuple[int, ...] = ()
    log_prior: float = 0.0


@dataclass(frozen=True)
class _Room:
    """Where shifts can be, among ``n`` observed values in regimes of at least ``shortest``."""

    n: int
    shortest: int

    def log_prior(self, count: int) -> float:
        """Return that of one set of dates: all sets with the same count are equally likely."""
        sets = math.comb(self.n - (count + 1) * self.shortest + count, count)
        return math.log((1 - _ONE_MORE) * _ONE_MORE ** (count - 1)) - math.log(sets)

    def inside(self, start: int, stop: int) -> Ints:
        return np.arange(start + self.shortest, stop - self.shortest + 1)

    def between_neighbours(self, dates: list[int], i: int) -> Ints:
        before, _, after = [0, *dates, self.n][i : i + 3]
        return self.inside(before, after)

    def own_stretch(self, dates: list[int], i: int) -> Ints:
        """Keep the places nearest to this shift, so that none is counted for two."""
        places, halfway = self.between_neighbours(dates, i), np.add(dates[1:], dates[:-1]) / 2
        return np.asarray(places[np.searchsorted(halfway, places) == i])

    def ever_more_dates(self, scan: StepScan) -> Iterator[list[int]]:
        """Add the best date while there is room, and then move each in turn to its best place."""
        dates: list[int] = []
        while len(dates) < _MOST_SHIFTS:
            free = np.concatenate([*map(self.inside, [0, *dates], [*dates, self.n])])
            if not free.size:
                return
            dates = sorted([*dates, int(free[scan.left(free, dates).argmin()])])
            for i in range(len(dates)):
                places = self.between_neighbours(dates, i)
                dates[i] = int(places[scan.left(places, dates[:i] + dates[i + 1 :]).argmin()])
            yield dates


class Dating:
    """Shifts under one verdict's noise. A date counts the observed values before a shift."""

    def __init__(self, data: Cosines, verdict: str, shortest: int | None = None) -> None:
        self._data, self._trials, self._observed = data, _TRIALS[verdict], data.observed
        d, ar, ma = np.array([*product(*self._trials)]).T
        self._spectra, n = arfima_spectra(data.bands, d, [ar], ma), self._observed.size
        self._room = _Room(n, shortest or max(5, n // 50, data.shortest_regime))

    def _scan(self, spectrum: Floats) -> StepScan:
        data = self._data
        return StepScan(data.coefficients, data.bands.spread(1 / spectrum), self._observed)

    def _fit(self, dates: list[int]) -> tuple[Level, Fits, StepScan]:
        rows = tuple(int(self._observed[date - 1]) + 1 for date in dates)
        regression = on_steps(self._data, rows)
        fits = regression.fit(self._spectra)
        scan = self._scan(self._data.expected(self._spectra[fits.logs.argmax()]))
        return Level(regression, rows), fits, scan

    def _log_ratios(self, scan: StepScan, places: Ints, dates: list[int], i: int) -> Floats:
        """Return the log likelihood with shift i at each place, less that with it where it is."""
        logs = np.log(scan.left(places, dates[:i] + dates[i + 1 :]))
        return np.asarray(
            self._data.worth * self._data.count * (logs[dates[i] - places[0]] - logs) / 2
        )

    def level(self, dates: list[int]) -> tuple[Level, float]:
        """Return the level with these dates, and its rough log weight."""
        (level, fits, scan), log_prior = self._fit(dates), self._room.log_prior(len(dates))
        for i in range(len(dates)):
            log_prior += log_sum(self._log_ratios(scan, self._room.own_stretch(dates, i), dates, i))
        fade = least_level(self._data.bands.n).log_fade(fits.sizes)
        return replace(level, log_prior=log_prior), log_prior + float((fits.logs + fade).max())

    def intervals(self, dates: list[int]) -> list[tuple[int, int]]:
        """Return the span of each date and of the others that its likelihood ratio accepts."""
        scan, found = self._fit(dates)[2], []
        for i, date in enumerate(dates):
            places = self._room.between_neighbours(dates, i)
            logs = self._log_ratios(scan, places, dates, i)
            accepted = places[(logs >= logs.max() - _HALF_CRITICAL) | (places == date)]
            found.append((int(accepted[0]), int(accepted[-1])))
        return found

    def ever_more_shifts(self) -> Iterator[tuple[Level, float]]:
        """Yield each level with its weight, until several shifts in a row have not helped."""
        best, failures = -math.inf, 0
        # Fitted ARMA terms would absorb the shifts still to be found, so the search has none.
        scan = self._scan(self._data.bands.steps ** -np.mean(self._trials[0]))
        for level, rough in map(self.level, self._room.ever_more_dates(scan)):
            yield level, rough
            best, failures = (rough, 0) if rough > best else (best, failures + 1)
            if failures == _PATIENCE:
                return


def shifting_levels(data: Cosines, verdict: str) -> list[Level]:
    """Return the sets of dates, one for each number of shifts, that are worth weighing."""
    found = [*Dating(data, verdict).ever_more_shifts()]
    best = max(rough for _, rough in found)
    return [level for level, rough in found if rough > best - _FAR_BEHIND]
