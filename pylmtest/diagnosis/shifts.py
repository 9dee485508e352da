"""Where a level may have shifted: the best dates for each number of shifts."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from pylmtest.core.arrays import Floats, Ints
from pylmtest.diagnosis.likelihood import Cosines, Regression
from pylmtest.diagnosis.models import LONG, NONSTATIONARY, SPURIOUS, least_level
from pylmtest.diagnosis.spectra import arfima_spectra
from pylmtest.kernels.quadrature import log_sum
from pylmtest.kernels.steps import StepScan, unit_steps

_MOST_SHIFTS = 12
_ONE_MORE = 0.65  # The prior odds of k + 1 shifts against k.
_PATIENCE = 3
_FAR_BEHIND = 4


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


def _ever_more_shifts(data: Cosines, verdict: str) -> Iterator[tuple[Level, float]]:
    """Yield each level with a rough log weight, until several shifts in a row have not helped."""
    bands, trials = data.bands, _TRIALS[verdict]
    d, ar, ma = np.array([*product(*trials)]).T
    spectra = arfima_spectra(bands, d, [ar], ma)
    observed = np.arange(bands.n) if data.filler is None else np.flatnonzero(~data.filler.missing)
    room = _Room(observed.size, max(5, observed.size // 50, data.shortest_regime))

    def scan_under(spectrum: Floats) -> StepScan:
        return StepScan(data.coefficients, bands.spread(1 / spectrum), observed)

    best, failures = -math.inf, 0
    # Fitted ARMA terms would absorb the shifts still to be found, so the search has none.
    for dates in room.ever_more_dates(scan_under(bands.steps ** -np.mean(trials[0]))):
        rows = tuple(int(observed[date - 1]) + 1 for date in dates)
        regression = Regression(data, unit_steps(bands.n, rows))
        fits, log_prior = regression.fit(spectra), room.log_prior(len(dates))
        scan = scan_under(data.expected(spectra[fits.logs.argmax()]))
        for i, date in enumerate(dates):
            places = room.own_stretch(dates, i)
            logs = np.log(scan.left(places, dates[:i] + dates[i + 1 :]))
            log_prior += log_sum(data.worth * data.count * (logs[date - places[0]] - logs) / 2)
        rough = log_prior + float((fits.logs + least_level(bands.n).log_fade(fits.sizes)).max())
        yield Level(regression, rows, log_prior), rough
        best, failures = (rough, 0) if rough > best else (best, failures + 1)
        if failures == _PATIENCE:
            return


def shifting_levels(data: Cosines, verdict: str) -> list[Level]:
    """Return the sets of dates, one for each number of shifts, that are worth weighing."""
    found = [*_ever_more_shifts(data, verdict)]
    best = max(rough for _, rough in found)
    return [level for level, rough in found if rough > best - _FAR_BEHIND]
