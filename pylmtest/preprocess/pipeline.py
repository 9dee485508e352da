"""The one preprocessing pipeline: regressors, seasons, outliers, gaps and a changing variance."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from scipy import special

from pylmtest.core import options
from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats, Ints
from pylmtest.core.errors import InputError, NoNoiseError, OptionError
from pylmtest.core.method import rescale
from pylmtest.core.regressors import Design
from pylmtest.kernels.arfima.imputation import impute
from pylmtest.kernels.spectral.dct import all_bands, dct, inverse_dct
from pylmtest.kernels.spectral.harmonics import HarmonicFit
from pylmtest.preprocess.coefficients import Coefficients
from pylmtest.preprocess.outliers import find_outliers, shortest_regime
from pylmtest.preprocess.reweighting import reweighted
from pylmtest.preprocess.scales import NORMAL_SCORES, SCALES, Scale, choose_scale
from pylmtest.preprocess.seasonal_drift import drifting
from pylmtest.preprocess.seasons import Season, find_seasons, fit_seasons, given_seasons
from pylmtest.preprocess.timeline import MOST_MISSING, Timeline
from pylmtest.preprocess.variance import gap_inflation, variance_inflation

Period: TypeAlias = Literal["auto"] | float | Sequence[float] | None
Periods: TypeAlias = "Literal['auto'] | tuple[float, ...]"

_EXACT_CYCLE = 1e-7  # A frequency is found only so precisely.
_REGRESSORS_MATTER = 0.05  # The usual level, for an F test.
# No real series has exactly a model's spectrum. Allowing 5% keeps the thousands of high frequencies
# of a long series from outvoting the few low ones that decide its memory.
_TOLERANCE = 0.05
_NEGLIGIBLE_GAPS = 0.005  # Imputing a smaller share changes no band's power enough to matter.


@dataclass(frozen=True)
class Preprocessed:
    """A series made ready for the models, and what was done to it.

    On its ``scale``, the series is ``centre + unit * (pattern + start @ design.columns +
    residuals)``: seasons, least squares on regressors from which the seasons were removed, and the
    rest. All but the residuals run on over any horizon, and gaps hold 0. ``seasonal_columns`` are
    the regressors with their seasons. The harmonics are at ``angles``. The rows ``excluded`` from
    the likelihood are the gaps, and the ``outliers`` unless those are kept. ``adjusted`` has no
    seasons, and draws in those rows. ``displaced`` are seasons that were left to a regressor.
    """

    series: pd.Series[float]
    adjusted: pd.Series[float]
    coefficients: Coefficients
    design: Design
    seasonal_columns: Floats
    residuals: Floats
    start: Floats
    pattern: Floats
    centre: float
    unit: float
    periods: tuple[float, ...]
    displaced: tuple[float, ...]
    angles: Floats
    drifts: bool
    outliers: Ints
    excluded: Bools
    inflation: float
    scale: Scale

    @property
    def set_aside(self) -> Ints:
        """The rows of the outliers that are treated as missing, the worst first."""
        return self.outliers[self.excluded[self.outliers]]

    @property
    def outlier_labels(self) -> tuple[Any, ...]:
        return tuple(self.series.index[np.sort(self.set_aside)].tolist())

    @property
    def missing(self) -> Bools:
        return np.isnan(self.series.to_numpy())

    @property
    def harmonic_terms(self) -> Floats:
        """How many coefficients each harmonic has: a sine and a cosine, but one at frequency pi."""
        return np.where(self.angles < np.pi - 1e-9, 2.0, 1.0)

    @property
    def freedom(self) -> float:
        """The residuals' degrees of freedom."""
        return float((~self.excluded).sum() - len(self.start) - self.harmonic_terms.sum())

    def restored(self, change: Floats) -> Floats:
        """Return the coefficients in the user's units, given their change from least squares."""
        level = self.centre * np.eye(1, len(self.start))[0]
        return np.asarray(level + self.unit * self.design.restore @ (self.start + change))

    def require_noise(self) -> None:
        """Refuse a cycle whose only noise is the error in its estimated frequency."""
        if self.residuals[~self.excluded].std() < _EXACT_CYCLE * self.pattern.std():
            raise NoNoiseError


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


def checked_treatment(scale: object, outliers: object) -> dict[str, Any]:
    """Return the options ``scale`` and ``outliers``, by name."""
    return {
        "scale": options.choice("scale", scale, SCALES),
        "outliers": options.choice("outliers", outliers, ("auto", "keep")),
    }


def _require_enough(x: Floats, periods: Periods) -> None:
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


def _design(trend: str, exog: pd.DataFrame, future: Floats, seen: Bools) -> Design:
    rows, table = np.flatnonzero(seen), np.zeros((seen.size + len(future), exog.shape[1]))
    if exog.shape[1]:
        table[rows], table[seen.size :] = exog.to_numpy(), future
    design = Design.of(trend, pd.DataFrame(table, columns=exog.columns), rows)
    if trend == "n" and exog.shape[1]:  # Of a series that wanders, no constant can be estimated.
        centred = design.columns - design.columns[:, rows].mean(axis=1, keepdims=True)
        others = 'the others and a constant, which trend="c" should supply'
        design._replace(columns=centred).require_full_rank(rows, others)
    return design


def _least_squares(columns: Floats, y: Floats, rows: Bools) -> tuple[Floats, Floats]:
    used = columns[:, : rows.size]
    start = np.linalg.lstsq(used[:, rows].T, y[rows], rcond=None)[0] if len(used) else np.empty(0)
    residuals = y - start @ used
    if residuals[rows].std() < NEGLIGIBLE:
        raise NoNoiseError
    return start, residuals


def _standardised(values: Floats, trend: str) -> tuple[Floats, float, float]:
    """Return the values less a centre, in a unit that is a power of 2; then the unit and centre."""
    present = values[~np.isnan(values)]
    unit = math.ldexp(1.0, min(int(rescale(present[None])[1][0]), 1023))
    centre = float(np.median(present / unit)) * (trend != "n")
    return values / unit - centre, unit, centre


def _scales(
    values: Floats, name: str, keep_outliers: bool, invertible: bool
) -> tuple[Scale, Scale]:
    """Return the best scale for the series, and the one to use."""
    present = values[~np.isnan(values)]
    # A gross error must neither choose the scale nor rule one out.
    usual = np.delete(present, find_outliers(_standardised(present, "c")[0]))
    best = choose_scale(usual)
    if is_auto := name == "auto":
        basis = present if keep_outliers else usual
        is_best = not keep_outliers and not (invertible and best == NORMAL_SCORES)
        name = best if is_best else choose_scale(basis, invertible)

    def fitted(name: str, keep: bool, from_bound: bool) -> Scale:
        return Scale.named(name, present if keep or name == NORMAL_SCORES else usual, from_bound)

    return fitted(best, False, True), fitted(name, keep_outliers, is_auto)


def _on_scale(values: Floats, scale: Scale) -> tuple[Floats, Ints]:
    """Return the values on a scale, and the rows of outliers beyond it, which get its median."""
    found = scale(values)
    beyond = np.isinf(found)
    return np.where(beyond, np.nanmedian(found[~beyond]), found), np.flatnonzero(beyond)


def _for_the_search(y: Floats, design: Design, count: int, seen: Bools) -> Floats:
    """Return the series in which seasons are sought: less its ``count`` regressors, if they matter.

    The search has its own line, so without them every analysis finds the same seasons. Regressors
    that explain nothing would only leave holes in the spectrum, beside which noise is a peak.
    """
    if not count:
        return y
    without, left = (
        _least_squares(c, y, seen)[1] for c in (design.columns[:-count], design.columns)
    )
    freedom = int(seen.sum()) - len(design.names)
    ratio = (np.nansum(without**2) / np.nansum(left**2) - 1) * freedom / count
    return left if special.fdtrc(count, freedom, max(float(ratio), 0)) < _REGRESSORS_MATTER else y


def _blanked(x: Floats, rows: Ints) -> Floats:
    x = x.copy()
    x[rows] = np.nan
    return x


def _seasons_and_outliers(
    x: Floats, timeline: Timeline, periods: Periods, known: list[Season] | None = None
) -> tuple[list[Season], Floats, Ints]:
    """Return the seasons, the series to which they are fitted, and the outliers."""

    def search(x: Floats) -> tuple[list[Season], Floats]:
        if known is not None:
            seasons = known
        elif periods == "auto":
            seasons = find_seasons(x, timeline.clock, timeline.periods)
        else:
            given = [Season(period, period in (timeline.periods or ())) for period in periods]
            seasons = given_seasons(x, timeline.clock, given)
        return seasons, fit_seasons(x, timeline.clock, seasons).pattern if seasons else np.zeros(1)

    # A sharp season looks like outliers, and an outlier hides a season.
    seasons, pattern = search(x)
    outliers = find_outliers(x - pattern)
    certain = np.intersect1d(outliers, find_outliers(x)) if seasons else outliers
    if not certain.size:
        return seasons, x, outliers
    seasons, pattern = search(cleaned := _blanked(x, certain))
    return seasons, cleaned, find_outliers(x - pattern)


def _remove_seasons(
    y: Floats, cleaned: Floats, clock: Ints, design: Design, with_line: bool, seasons: list[Season]
) -> tuple[Floats, Design, HarmonicFit | None]:
    """Take the seasons out of both sides, which leaves the other coefficients as they would be."""
    length = design.columns.shape[1]
    if not seasons:
        return np.zeros(length), design, None
    fit, both = fit_seasons(cleaned, clock, seasons), np.vstack([y, design.columns[:, : y.size]])
    patterns = fit.patterns_of(both, length - y.size, with_line)
    design = design._replace(columns=design.columns - patterns[1:])
    design.require_full_rank(np.flatnonzero(~np.isnan(y)), "the seasons and the other terms")
    return patterns[0], design, fit


def _beside_regressors(found: list[Season], remove: Callable[[list[Season]], Any]) -> list[Season]:
    """Leave out each season that is collinear with the regressors, as with a weekend dummy."""
    kept: list[Season] = []
    for season in found:
        with suppress(InputError):
            remove([*kept, season])
            kept.append(season)
    return kept


def _in_rows(season: Season, clock: Ints) -> float:
    """Return a period in observations: holidays shorten a year, but a week keeps its days."""
    period = season.period
    if season.dated and period % 1 and clock[-1] + 1 > clock.size:
        period = round(period * clock.size / (clock[-1] + 1), 1)
    return int(period) if period % 1 == 0 else float(period)


def _coefficients(
    x: Floats, occupied: Bools, factors: Floats, seen: Bools, reweight: bool
) -> tuple[Coefficients, Floats, float]:
    """Return them, the series with draws in its gaps, and the inflation of its variance."""
    missing = np.isnan(x)
    imputer, expected, drawn = impute(x) if missing.any() else (None, x, x)
    if (factors < 1).any():
        drawn = drawn - inverse_dct((1 - factors) * dct(drawn))
    change, reweighting = reweighted(drawn, ~missing) if reweight else (np.zeros(1), None)
    inflation, bands = variance_inflation(drawn + change, missing), all_bands(x.size, x.size)
    data = Coefficients(
        dct(expected + change),
        replace(bands, used=~occupied) if occupied.any() else bands,
        np.flatnonzero(seen),
        1 / (inflation * (gap_inflation(missing) if imputer else 1)),
        shortest_regime(x + change),
        reweighting=reweighting,
        tolerance=_TOLERANCE * reweight,
    )
    if imputer is not None and missing.mean() > _NEGLIGIBLE_GAPS:
        data = replace(data, imputer=imputer, transfer=imputer.transfer())
    return data, drawn, inflation


def preprocess(
    timeline: Timeline,
    periods: Periods,
    *,
    trend: str = "c",
    exog: pd.DataFrame | None = None,
    future: Floats | None = None,
    scale: str = "auto",
    outliers: str = "auto",
    reweight: bool = True,
) -> Preprocessed:
    """Preprocess a series. ``future`` has the regressors' values at each step ahead."""
    series, n, clock = timeline.series, len(timeline.series), timeline.clock
    values = series.to_numpy()
    _require_enough(values, periods)
    keep_outliers = outliers == "keep"
    seen, exog = ~np.isnan(values), pd.DataFrame() if exog is None else exog
    rescale(values[seen][None])  # Refuses a constant series.
    best, chosen = _scales(values, scale, keep_outliers, invertible=future is not None)
    values, beyond = _on_scale(values, chosen)
    y, unit, centre = _standardised(values, trend)
    whole = _design(trend, exog, np.empty((0, exog.shape[1])) if future is None else future, seen)

    searched = _for_the_search(y, whole, exog.shape[1], seen)
    # Seasons are sought on the series' best scale, so that every analysis finds the same ones.
    if best.name != chosen.name and searched is y and periods == "auto":
        on_best = _standardised(_on_scale(series.to_numpy(), best)[0], "c")[0]
        known = _seasons_and_outliers(on_best, timeline, periods)[0]
    else:
        known = None
    found, cleaned, errors = _seasons_and_outliers(searched, timeline, periods, known)
    errors = np.array([*dict.fromkeys([*beyond, *errors])], dtype=int)
    # Unless the design has a line, one is fitted too, so that no drift passes for a season.
    remove = partial(_remove_seasons, y, cleaned, clock, whole, trend != "ct")
    seasons = _beside_regressors(found, remove) if periods == "auto" and exog.size else found
    pattern, design, fit = remove(seasons)
    angles: Floats = np.empty(0)
    factors: Floats = np.ones(1)
    occupied, drifts = np.zeros(n - 1, bool), False
    if fit is not None:
        spacings = [2 * n / season.period for season in seasons for _ in season.harmonics]
        occupied, factors, drifts = drifting(fit.power, fit.places, spacings)
        angles = np.pi * fit.places / n

    excluded = np.isnan(y if keep_outliers else _blanked(y, errors))
    columns = design.columns.copy()
    columns[:, :n] *= seen
    start, residuals = _least_squares(columns, y - pattern[:n], ~excluded)
    data, drawn, inflation = _coefficients(
        np.where(excluded, np.nan, residuals), occupied, factors, seen, reweight
    )
    adjusted = unit * (centre + start @ design.columns[:, :n] + drawn)
    return Preprocessed(
        series,
        pd.Series(
            adjusted if seasons else np.where(excluded, adjusted, values),  # Keep them exactly.
            series.index,
            name=series.name,
        ),
        # The DCT leaves the constant out by itself.
        replace(data, regressors=design.columns[int(trend != "n") :, :n]),
        design._replace(columns=columns),
        whole.columns,
        np.nan_to_num(residuals),
        start,
        pattern,
        unit * centre,
        unit,
        tuple(_in_rows(season, clock) for season in seasons),
        tuple(_in_rows(season, clock) for season in found if season not in seasons),
        angles,
        drifts,
        errors,
        excluded,
        inflation,
        chosen,
    )
