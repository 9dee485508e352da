"""Find seasons and regular cycles: those that the calendar suggests, then peaks in the spectrum."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from pylmtest.core.arrays import Floats, Times, chunks
from pylmtest.core.time.grids import YEAR
from pylmtest.kernels.spectral.dct import fine_periodogram
from pylmtest.kernels.spectral.harmonics import Harmonic, HarmonicFit

_USUAL = (4, 7, 12, 24, YEAR / 7, YEAR)
# Significance levels: for a period of the series' calendar, for each common period if it has no
# dates, and for a peak anywhere in the spectrum.
_CALENDAR_LEVEL, _USUAL_LEVEL, _PEAK_LEVEL = 0.01, 0.001, 0.005
_DETAIL_LEVEL = 0.001  # For a further harmonic, or a longer period that contains the one found.
_FEWEST_REPEATS = 2.75  # A slower cycle looks like a trend, unless the calendar names it.
# A cycle that no calendar has must explain this share of what an autoregression leaves. Fainter
# peaks are mostly the side effects of holidays, and do not affect the verdict.
_LEAST_SHARE = 0.05
# The level of the quick test in `_may_show`. It is far above _USUAL_LEVEL, so misses no season.
_SCREEN_LEVEL = 0.01
# Limits on the work: 12 harmonics describe an hourly pattern in full, and 96 a weekly one.
_FIRST_HARMONICS, _MOST_HARMONICS, _MOST_PEAKS = 12, 96, 6
_SIDES = (5, 36)  # The noise is read from 1.25 to 9 Fourier frequencies away, in quarters of one.
_CHI_SQUARE_MEDIAN = 0.455  # With one degree of freedom.


@dataclass(frozen=True)
class Season:
    """A period, in steps of the calendar if it is dated and in rows if not, and its harmonics."""

    period: float
    dated: bool = False
    harmonics: tuple[int, ...] = ()

    @property
    def terms(self) -> list[Harmonic]:
        return [Harmonic(harmonic / self.period, self.dated) for harmonic in self.harmonics]


def fit_seasons(x: Floats, clock: Times, seasons: Sequence[Season]) -> HarmonicFit:
    return HarmonicFit(x, clock, [term for season in seasons for term in season.terms])


class _Search:
    """The state of a search for seasons: the series, and the seasons found so far."""

    def __init__(self, x: Floats, clock: Times, calendar: Sequence[float] | None = None) -> None:
        self.usual = _USUAL if calendar is None else ()
        # The periods to which a peak is rounded: a calendar's own, or any calendar's if undated.
        self.simple = (*_USUAL, 7 * 24, 7 * 48) if calendar is None else calendar
        self.x, self.clock, self.n = x, clock, x.size
        self.found: list[Season] = []

    def fit(self, *more: Season) -> HarmonicFit:
        return fit_seasons(self.x, self.clock, (*self.found, *more))

    def proposal(self, season: Season, most: int, *beside: Season) -> Season:
        """Give a season its first harmonics, without those that another season has."""
        taken = np.array([w.frequency for s in (*self.found, *beside) for w in s.terms])
        room = int(np.count_nonzero(~np.isnan(self.x))) // 4 - taken.size
        harmonics = [
            harmonic
            for harmonic in range(1, min(int(season.period / 2), most) + 1)
            if not (np.abs(taken - harmonic / season.period) < 0.5 / self.n).any()
        ]
        return replace(season, harmonics=tuple(harmonics[: max(room, 0)]))

    def pvalues(self, season: Season, *beside: Season) -> Floats:
        fit, count = self.fit(*beside, season), len(season.harmonics)
        return np.array([fit.pvalue(i) for i in range(len(fit.terms) - count, len(fit.terms))])

    def pvalue(self, season: Season, *beside: Season) -> float:
        """Test a season by its first harmonic, and by all of them together (Fisher's method)."""
        season = self.proposal(season, _FIRST_HARMONICS, *beside)
        if not season.harmonics:
            return 1.0
        each = self.pvalues(season, *beside)
        return float(2 * min(each[0], special.chdtrc(2 * each.size, -2 * np.log(each).sum())))

    def add(self, season: Season, through: int = 1) -> None:
        """Add a season: all harmonics of a short period, or up to a long one's last significant."""
        most = _FIRST_HARMONICS
        season = self.proposal(season, most)
        while season.period > 2 * _FIRST_HARMONICS + 1 and season.harmonics:
            showing = np.array(season.harmonics)[self.pvalues(season) < _DETAIL_LEVEL]
            last = max(through, *season.harmonics[:1], *showing.tolist())
            if last <= most / 2 or most >= min(season.period / 2, _MOST_HARMONICS):
                season = self.proposal(season, last)
                break
            most *= 2
            season = self.proposal(season, most)
        if season.harmonics:
            self.found.append(season)

    def fundamental(self, fit: HarmonicFit, frequency: float) -> tuple[Season, int]:
        """Return the period of which a peak is a harmonic, and which harmonic it is."""
        best, which = Season(_rounded(fit, frequency, 1, self.simple)), 1
        for harmonic in range(2, 7):
            if harmonic % which == 0 and self.n * frequency / harmonic >= _FEWEST_REPEATS:
                longer = Season(_rounded(fit, frequency, harmonic, self.simple))
                if self.pvalue(longer, self.proposal(best, _FIRST_HARMONICS)) < _DETAIL_LEVEL:
                    best, which = longer, harmonic
        return best, which

    def add_peak(self, fit: HarmonicFit, ratios: Floats) -> bool:
        frequency = _highest_peak(fit, ratios, self.found)
        if frequency is None:
            return False
        # Three tries for each Fourier frequency allow for the search between them.
        level, with_peak = (
            _PEAK_LEVEL / (1.5 * self.n),
            self.fit(Season(1 / frequency, False, (1,))),
        )
        if with_peak.pvalue(len(fit.terms)) > level:
            return False
        season, harmonic = self.fundamental(fit, frequency)
        # A population or sunspot cycle can be as sharp, but comes from an autoregression.
        ratio = fit.rows.size * math.log(fit.unpredictable / with_peak.unpredictable)
        least = max(-4 * math.log(level), _LEAST_SHARE * fit.rows.size)
        if season.period not in self.usual and ratio < least:
            return False
        self.add(season, harmonic)
        return True

    def add_peaks(self) -> list[Season]:
        """Add the cycles that make peaks, and return the common periods still to be tested."""
        for _ in range(_MOST_PEAKS):
            ratios = _peak_ratios(fit := self.fit())
            if not self.add_peak(fit, ratios):
                break
        return self.screened(ratios)

    def screened(self, ratios: Floats) -> list[Season]:
        return [Season(p) for p in self.usual if self.n >= 2 * p and _may_show(p, ratios)]

    def add_usual(self, seasons: Sequence[Season]) -> None:
        pvalues = [self.pvalue(season) for season in seasons]
        if min(pvalues, default=1) < _USUAL_LEVEL:
            best = seasons[int(np.argmin(pvalues))]
            for shorter in (s for s in seasons[::-1] if best.period % s.period == 0 and s != best):
                if self.pvalue(best, self.proposal(shorter, _FIRST_HARMONICS)) > _CALENDAR_LEVEL:
                    best = shorter
            self.add(best)


def _over_sides(ordinates: Floats) -> Floats:
    """Divide ordinates, four to a Fourier frequency, by the mean of those on both sides."""
    (near, far), count, ratios = _SIDES, ordinates.size, np.empty(ordinates.size)
    for part in chunks(count, 4):
        # Running sums of the ordinates and of their number, which stand still past the ends.
        first, stop, size = part.start - far, part.stop + far, part.stop - part.start
        inside, sums = slice(max(first, 0), min(stop, count)), np.zeros((2, stop - first + 1))
        place = slice(inside.start - first + 1, inside.stop - first + 1)
        sums[0, place], sums[1, place] = ordinates[inside], 1
        sums.cumsum(axis=1, out=sums)
        windows = sums[:, far - near + 1 :] - sums[:, : near - far - 1]
        means, above = windows[0] / np.maximum(windows[1], 1), slice(far + near, None)
        noise = (means[:size] + means[above]) / (1 + (windows[1, above] > 0))
        ratios[part] = ordinates[part] / (noise + 1e-300)
    return ratios


def _peak_ratios(fit: HarmonicFit) -> Floats:
    """Return the innovations' periodogram over its local level, evenly from frequency 0 to 1/2."""
    return _over_sides(fine_periodogram(fit.innovations, fit.rows.size))


def _may_show(period: float, ratios: Floats) -> bool:
    """Tell whether a period merits a full test, from the periodogram ratios at its harmonics.

    With no season, each ratio is about exponentially distributed.
    """
    numbers = np.arange(1, min(int(period / 2), _FIRST_HARMONICS) + 1)
    each = ratios[np.rint(2 * (ratios.size - 1) * numbers / period).astype(int)]
    return min(math.exp(-each[0]), special.chdtrc(2 * each.size, 2 * each.sum())) < _SCREEN_LEVEL


def _highest_peak(fit: HarmonicFit, ratios: Floats, found: Sequence[Season]) -> float | None:
    """Return the frequency whose power most exceeds its neighbours', if it merits a test."""
    n, size = fit.n, 2 * (ratios.size - 1)
    stretch, peaks = dict(zip(fit.terms, fit.places / (2 * n), strict=True)), []
    for part in chunks(ratios.size, 1):
        cycles = np.arange(part.start, part.stop) / size
        heights = np.where(n * cycles < _FEWEST_REPEATS, 0, ratios[part])
        # Power beside a known harmonic is that season's drift.
        for season in found:
            step = stretch[season.terms[0]] / season.harmonics[0]
            nearest = np.maximum(np.rint(cycles / step), 1) * step
            heights[np.abs(cycles - nearest) < min(max(2 / n, step / 20), step / 2)] = 0
        peaks.append((heights.max(), float(cycles[heights.argmax()])))
    (height, frequency), step = max(peaks, key=lambda peak: peak[0]), 1 / size
    if height < math.log(n / _PEAK_LEVEL):
        return None
    for _ in range(6):
        low, middle, high = (fit.gain(frequency + move) for move in (-step, 0, step))
        bend = 2 * middle - low - high
        move = np.clip((high - low) / (2 * bend), -1, 1) if bend > 0 else np.sign(high - low)
        frequency += float(move) * step
        step /= 1 if abs(move) == 1 else 4
    return min(frequency, 0.5) if n * frequency >= _FEWEST_REPEATS else None


def _rounded(fit: HarmonicFit, frequency: float, harmonic: int, usual: Sequence[float]) -> float:
    """Prefer a usual or a whole period, if it fits within three standard errors."""
    period, peak = harmonic / frequency, fit.gain(frequency)
    # Beside a strong peak this noise is overstated, so the distance is limited too.
    noise = (
        np.median(fit.power[max(int(2 * fit.n * frequency) - 20, 0) :][:40]) / _CHI_SQUARE_MEDIAN
    )
    noise = min(noise, 10 * (fit.power.sum() - peak) / fit.n)
    for simple in (*sorted(usual, key=lambda each: abs(each - period))[:1], max(round(period), 2)):
        near = abs(harmonic / simple - frequency) < 0.5 / fit.n
        if near and peak - fit.gain(harmonic / simple) < 9 * noise + 1e-9 * peak:
            return float(simple)
    return period


def given_seasons(x: Floats, clock: Times, seasons: Sequence[Season]) -> list[Season]:
    search = _Search(x, clock)
    for season in sorted(seasons, key=lambda season: season.period):
        search.add(season)
    return search.found


def find_seasons(x: Floats, clock: Times, calendar: Sequence[float] | None) -> list[Season]:
    """Find the seasons of a series with gaps, given its calendar's periods, or None if undated."""
    search = _Search(x, clock, calendar)
    waiting = [
        Season(period, True) for period in sorted(calendar or ()) if clock[-1] + 1 >= 1.95 * period
    ]
    # A strong season can hide a weak one, so those passed over get a second try.
    for _ in range(2):
        for season in waiting.copy():
            longer = any(other.period % season.period == 0 for other in search.found)
            if not longer and search.pvalue(season) < _CALENDAR_LEVEL:
                search.add(season)
                waiting.remove(season)
        if not search.found:
            break
    usual = search.add_peaks()
    if not search.found:
        search.add_usual(usual)
    return sorted(search.found, key=lambda season: season.period)
