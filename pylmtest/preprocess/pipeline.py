"""Prepare: the calendar, gaps, extreme values, seasons and a changing variance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from pylmtest.bayes.likelihood import NO_NOISE, Cosines
from pylmtest.core import options
from pylmtest.core.arrays import Floats, Ints
from pylmtest.core.errors import InputError, OptionError
from pylmtest.core.method import rescale
from pylmtest.kernels.arfima.imputation import fill_gaps
from pylmtest.kernels.spectral.dct import Bands, cosines, from_cosines
from pylmtest.kernels.spectral.harmonics import WaveFit
from pylmtest.preprocess.outliers import (
    find_extremes,
    gap_inflation,
    shortest_regime,
    variance_inflation,
)
from pylmtest.preprocess.seasonal_drift import drifting
from pylmtest.preprocess.seasons import Season, find_seasons, given_seasons
from pylmtest.preprocess.timeline import MOST_MISSING, Timeline

Period: TypeAlias = Literal["auto"] | float | Sequence[float] | None
Periods: TypeAlias = "Literal['auto'] | tuple[float, ...]"

SHORTEST = 32
_EXACT_CYCLE = 1e-7  # A frequency is found only so precisely.
_NEGLIGIBLE_GAPS = 0.005


@dataclass(frozen=True)
class Prepared:
    """A series made ready, and what was done to it. ``unit`` undoes the scaling of ``cosines``."""

    series: pd.Series[float]
    adjusted: pd.Series[float]
    cosines: Cosines
    unit: float
    periods: tuple[float, ...]
    drifts: bool
    extremes: Ints
    inflation: float


def checked_periods(period: Any) -> Periods:
    if period is None or (isinstance(period, str) and period.lower() == "none"):
        return ()
    if isinstance(period, str) and period == "auto":
        return "auto"
    lengths = list(period) if np.ndim(period) == 1 else [period]
    if not all(options.is_number(length) and length >= 2 for length in lengths):
        raise OptionError(
            f"period must be 'auto', None, or lengths of at least 2; got {period!r:.60}."
        )
    return tuple(sorted({float(length) for length in lengths}))


def require_enough(x: Floats, periods: Periods) -> None:
    missing = int(np.isnan(x).sum())
    if missing > MOST_MISSING * x.size + 1e-9:
        raise InputError(
            f"{missing:,} of the {x.size:,} values are missing ({missing / x.size:.1%}); at most "
            f"{MOST_MISSING:.0%} may be. Use a stretch with fewer gaps, or a coarser time step."
        )
    if periods != "auto" and periods and x.size < 2 * periods[-1]:
        raise InputError(
            f"A period of {periods[-1]:g} needs two whole cycles; there are {x.size} values."
        )


def fit_seasons(x: Floats, timeline: Timeline, periods: Periods) -> tuple[list[Season], WaveFit]:
    if periods == "auto":
        seasons = find_seasons(x, timeline.clock, timeline.periods)
    else:
        given = [Season(period, period in timeline.periods) for period in periods]
        seasons = given_seasons(x, timeline.clock, given)
    return seasons, WaveFit(x, timeline.clock, [w for season in seasons for w in season.waves])


def _blanked(x: Floats, rows: Ints) -> Floats:
    x = x.copy()
    x[rows] = np.nan
    return x


def in_rows(season: Season, clock: Ints) -> float:
    """Return a period in observations: holidays shorten a year, but a week keeps its days."""
    period = season.period
    if season.dated and period % 1 and clock[-1] + 1 > clock.size:
        period = round(period * clock.size / (clock[-1] + 1), 1)
    return int(period) if period % 1 == 0 else float(period)


def prepare(timeline: Timeline, periods: Periods) -> Prepared:
    series, values = timeline.series, timeline.series.to_numpy()
    require_enough(values, periods)
    present = values[~np.isnan(values)]
    exponent = int(rescale(present[None])[1][0])
    centre = float(np.median(np.ldexp(present, -exponent)))
    x: Floats = np.ldexp(values, -exponent) - centre

    # A sharp season looks like extremes, and an extreme hides a season.
    seasons, fit = fit_seasons(x, timeline, periods)
    extremes = find_extremes(x - fit.pattern)
    if (certain := np.intersect1d(extremes, find_extremes(x))).size:
        seasons, fit = fit_seasons(_blanked(x, certain), timeline, periods)
        extremes = find_extremes(x - fit.pattern)
    x = _blanked(x - fit.pattern, extremes)
    if np.nanstd(x) < _EXACT_CYCLE * fit.pattern.std():
        raise InputError(NO_NOISE)

    missing = np.isnan(x)
    filler, expected, drawn = fill_gaps(x) if missing.any() else (None, x, x)
    spacings = [2 * x.size / season.period for season in seasons for _ in season.harmonics]
    occupied, factors, drifts = drifting(fit.power, fit.places, spacings)
    if drifts:
        drawn = drawn - from_cosines((1 - factors) * cosines(drawn))
    inflation = variance_inflation(drawn, missing)
    if inflation < 1 + max(0.2, 4 / np.sqrt(x.size)):  # No more than chance gives.
        inflation = 1.0
    adjusted = pd.Series(np.ldexp(drawn + centre, exponent), series.index, name=series.name)
    if not seasons:  # Keep the values exactly.
        adjusted[~missing] = values[~missing]
    worth = 1 / (inflation * gap_inflation(missing))
    data = Cosines(cosines(expected), Bands.of(~occupied), worth, shortest_regime(x))
    if filler is not None and missing.mean() > _NEGLIGIBLE_GAPS:
        data = replace(data, filler=filler, transfer=filler.transfer())
    return Prepared(
        series,
        adjusted,
        data,
        float(np.ldexp(1.0, min(exponent, 1023))),
        tuple(in_rows(season, timeline.clock) for season in seasons),
        drifts,
        extremes,
        inflation,
    )
