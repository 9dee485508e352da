"""The fitted level and its changes, in the series' own units and in words."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar, TypeVar

import numpy as np

from pylmtest.analyses.units import amounts, cycle_lengths, duration, place
from pylmtest.bayes.fits import Fit
from pylmtest.core.arrays import Floats, quantiles
from pylmtest.core.display import count, in_words
from pylmtest.core.time.future import rows_per_year
from pylmtest.preprocess.preprocessed import Preprocessed
from pylmtest.preprocess.scales import LOG, RAW

MOST_LISTED = 12  # Dates in one sentence.
_MOST_JUMPS_LISTED = 3

AnyFitted = TypeVar("AnyFitted", bound="Fitted")


def _mean(values: Floats) -> float:
    return float((values / values.size).sum())  # Dividing first avoids overflow.


@dataclass(frozen=True)
class Fitted:
    """The seasonally adjusted ``values`` and their ``level``, both in the series' own units.

    ``on_scale`` is that level on the scale of the model, where it leaves the ``residuals``.
    """

    subject: ClassVar[str] = "the series"

    prepared: Preprocessed
    values: Floats
    level: Floats
    on_scale: Floats
    residuals: Floats

    @classmethod
    def of(cls: type[AnyFitted], fit: Fit, prepared: Preprocessed) -> AnyFitted:
        adjusted, scale = prepared.adjusted.to_numpy(), prepared.scale
        on_scale = prepared.unit * fit.level() + _mean(adjusted)
        residuals, values = adjusted - on_scale, scale.inverse(adjusted)
        if scale.name == RAW:
            return cls(prepared, values, on_scale, on_scale, residuals)
        # The mean in the user's units is over all the seasons, as well as over the noise.
        seasons = prepared.unit * prepared.pattern
        level = scale.mean(on_scale, residuals + seasons)
        if np.ptp(on_scale) == 0:
            level = np.full(level.size, _mean(prepared.series.to_numpy()[~prepared.excluded]))
        return cls(prepared, values, level, on_scale, residuals)

    def _place(self, row: int) -> str:
        return place(self.prepared.series, row)

    def _dates(self, fit: Fit) -> list[str]:
        return [self._place(int(fit.data.observed[date - 1])) for date in fit.changes]

    def _rate(self, first: int, last: int) -> str:
        """Write the level's mean rate of change between two rows."""
        per_year = rows_per_year(self.prepared.series.index)
        rows, period = (per_year, "a year") if per_year else (1, "per observation")
        steps, scale = (last - first) / rows, self.prepared.scale
        if scale.name == LOG and not scale.offset:
            growth = (self.on_scale[last] - self.on_scale[first]) / steps
            if abs(growth) < 1:
                return f"{100 * math.expm1(growth):+.3g}% {period}"
        return f"{(self.level[last] / steps - self.level[first] / steps):+.3g} {period}"

    def seasons(self) -> str:
        """Name the seasons that were removed."""
        lengths = cycle_lengths(self.prepared.series.index, periods := self.prepared.periods)
        return f"cycles of periods {lengths}" if periods[1:] else f"a cycle of period {lengths}"

    def shifts(self, fit: Fit) -> str:
        """Say when the mean shifts, and between which values."""
        dates, usable = self._dates(fit), ~self.prepared.excluded
        if len(dates) > MOST_LISTED:
            means = np.unique(self.level)
            stay = duration(self.prepared.series.index, round(usable.size / (len(dates) + 1)))
            texts = in_words(amounts(means.tolist(), float(np.ptp(means))))
            return f"The mean switches {len(dates):,} times between {texts}, or every {stay} or so."
        raw = self.prepared.scale.name == RAW or self.prepared.periods
        values = (self.values if raw else self.prepared.series.to_numpy())[fit.data.observed]
        parts = zip(
            *(np.split(v, fit.changes) for v in (values, usable[fit.data.observed])), strict=True
        )
        regimes = [_mean(part[kept] if kept.any() else part) for part, kept in parts]
        each = amounts(regimes, float(np.abs(np.diff(regimes)).max()))
        if len(dates) == 1:
            return (
                f"The break is after {dates[0]}, where the mean goes from {each[0]} to {each[1]}."
            )
        return f"The breaks are after {in_words(dates)}; the means are {in_words(each)}."

    def describe(self, fit: Fit) -> str:
        """Say where the level is, and how it moves."""
        mean, level, last = fit.variant.mean, self.level, self.level.size - 1
        if mean.has_breaks:
            return self.shifts(fit)
        wanders = fit.variant.noise.d_range[0] >= 0.5 and fit.variant.noise.component is None
        if mean.has_line and wanders:
            return f"It drifts by {self._rate(0, last)} on average."
        if np.ptp(level) == 0:
            return self._range(fit)
        start, end, low, high = amounts(
            [*level[[0, -1]], level.min(), level.max()], float(np.ptp(level))
        )
        span = f"The level goes from {start} at {self._place(0)} to {end} at {self._place(last)}"
        if mean.has_slope_breaks:
            rows = [0, *(date - 1 for date in fit.dates), last]
            first, *later = (self._rate(*piece) for piece in pairwise(rows))
            turns = [
                f"{rate} after {date}" for rate, date in zip(later, self._dates(fit), strict=False)
            ]
            return f"{span}. Its slope is {first} at first, then {in_words(turns)}."
        if mean.has_line or {int(level.argmin()), int(level.argmax())} == {0, last}:
            return f"{span}, {'by' if mean.has_line else 'on average by'} {self._rate(0, last)}."
        return (
            f"The level is lowest, {low}, at {self._place(int(level.argmin()))}, and highest, "
            f"{high}, at {self._place(int(level.argmax()))}. It ends at {end}."
        )

    def _range(self, fit: Fit) -> str:
        values = self.prepared.series.to_numpy()[~self.prepared.excluded]
        ends = (2 * quantiles(values / 2, [0.05, 0.95])).tolist()
        mean, low, high, last = amounts([self.level[0], *ends, values[-1]], ends[1] - ends[0])
        text = f"Nine values in ten lie between {low} and {high}"
        if fit.variant.noise.d_range[0] < 0.5:
            return f"{text}, about a mean of {mean}."
        jumps = self._dates(fit)
        where = f", after {in_words(jumps)}" if 0 < len(jumps) <= _MOST_JUMPS_LISTED else ""
        outsized = f" It has {count(len(jumps), 'outsized jump')}{where}." * bool(jumps)
        return f"{text}, and the last is {last}.{outsized}"
