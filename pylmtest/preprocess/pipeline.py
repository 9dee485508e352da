"""The one preprocessing pipeline: regressors, seasons, outliers, gaps and a changing variance."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Bools, Floats, Ints, Times, median, present
from pylmtest.core.errors import InputError
from pylmtest.core.method import rescale
from pylmtest.kernels.arfima.imputation import impute
from pylmtest.kernels.spectral.dct import all_bands, dct, inverse_dct
from pylmtest.preprocess.coefficients import Coefficients
from pylmtest.preprocess.end_effects import without_end_effects
from pylmtest.preprocess.options import Periods
from pylmtest.preprocess.outliers import find_outliers, shortest_regime
from pylmtest.preprocess.preprocessed import Preprocessed
from pylmtest.preprocess.regressors import (
    beside_regressors,
    design_of,
    for_the_search,
    least_squares,
    remove_seasons,
)
from pylmtest.preprocess.reweighting import reweighted
from pylmtest.preprocess.scales import NORMAL_SCORES, Scale, choose_scale
from pylmtest.preprocess.seasonal_drift import drifting
from pylmtest.preprocess.seasons import Season, find_seasons, fit_seasons, given_seasons
from pylmtest.preprocess.timeline import MOST_MISSING, NO_REGRESSORS, Timeline
from pylmtest.preprocess.variance import gap_inflation, variance_inflation
from pylmtest.preprocess.volatility import is_magnitude

# No real series has exactly a model's spectrum. Tolerating an error of 5% keeps the thousands of
# high frequencies of a long series from dominating the few low ones that determine its memory.
_TOLERANCE = 0.05
_NEGLIGIBLE_GAPS = 0.005  # Imputing a smaller share changes no band's power enough to matter.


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


def _standardised(values: Floats, trend: str) -> tuple[Floats, float, float]:
    """Return the standardised values, their unit (a power of 2) and the centre that was removed."""
    observed = present(values)
    unit = math.ldexp(1.0, min(int(rescale(observed[None])[1][0]), 1023))
    centre = median(observed / unit) * (trend != "n")
    return values / unit - centre, unit, centre


def _scales(
    values: Floats, name: str | Scale, keep_outliers: bool, invertible: bool
) -> tuple[Scale, Scale]:
    """Return the transformation that suits the series best, and the one that the options allow."""
    if isinstance(name, Scale):
        return name, name
    observed = present(values)
    # A gross error must neither choose the scale nor rule one out.
    usual = np.delete(observed, find_outliers(_standardised(observed, "c")[0]))
    best = choose_scale(usual)
    if is_auto := name == "auto":
        basis = observed if keep_outliers else usual
        is_best = not keep_outliers and not (invertible and best == NORMAL_SCORES)
        name = best if is_best else choose_scale(basis, invertible)

    def fitted(name: str, keep: bool, from_bound: bool) -> Scale:
        return Scale.named(name, observed if keep or name == NORMAL_SCORES else usual, from_bound)

    return fitted(best, False, True), fitted(name, keep_outliers, is_auto)


def _on_scale(values: Floats, scale: Scale) -> tuple[Floats, Ints]:
    """Transform the values. Any outside the domain get the median; their rows are returned."""
    found = scale(values)
    if (beyond := np.isinf(found)).any():
        found = np.where(beyond, np.nanmedian(found[~beyond]), found)
    return found, np.flatnonzero(beyond)


def _blanked(x: Floats, rows: Ints) -> Floats:
    if rows.size:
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


def _in_rows(season: Season, clock: Times) -> float:
    """Return a period in observations: holidays shorten a year, but a week keeps its days."""
    period = season.period
    if season.dated and period % 1 and clock[-1] + 1 > clock.size:
        period = round(period * clock.size / (clock[-1] + 1), 1)
    return int(period) if period % 1 == 0 else float(period)


def _coefficients(
    x: Floats, occupied: Bools, factors: Floats, observed: Ints, reweight: bool, spare_jumps: bool
) -> tuple[Coefficients, Floats, float]:
    """Return the DCT coefficients, the series with its gaps imputed, and its variance inflation.

    The imputed values are random draws. ``occupied`` marks the coefficients that seasonal harmonics
    take up, and ``factors`` shrink those that a drifting season inflates.
    """
    missing = np.isnan(x)
    imputer, expected, drawn = impute(x) if missing.any() else (None, x, x)
    if (factors < 1).any():
        drawn = drawn - inverse_dct((1 - factors) * dct(drawn))
    change, reweighting = reweighted(drawn, ~missing, spare_jumps) if reweight else (None, None)

    def changed(values: Floats) -> Floats:
        return values if change is None or reweighting is None else values + change

    inflation, bands = variance_inflation(changed(drawn), missing), all_bands(x.size, x.size)
    data = Coefficients(
        without_end_effects(dct(changed(expected))),
        replace(bands, used=~occupied) if occupied.any() else bands,
        observed,
        1 / (inflation * (gap_inflation(missing) if imputer else 1)),
        shortest_regime(changed(x)),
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
    scale: str | Scale = "auto",
    outliers: str = "auto",
    reweight: bool = True,
    spare_jumps: bool = False,
) -> Preprocessed:
    """Preprocess a series. ``future`` has the regressors' values at each step ahead.

    With ``spare_jumps``, neither normal scores nor reweighting may flatten a jump or a bend.
    """
    series, n, clock = timeline.series, len(timeline.series), timeline.clock
    values = series.to_numpy()
    _require_enough(values, periods)
    keep_outliers = outliers == "keep"
    seen, exog = ~np.isnan(values), NO_REGRESSORS if exog is None else exog
    rescale(present(values)[None])  # Refuses a constant series.
    best, chosen = _scales(
        values, scale, keep_outliers, invertible=future is not None or spare_jumps
    )
    values, beyond = _on_scale(values, chosen)
    y, unit, centre = _standardised(values, trend)
    whole_clock = np.append(clock, timeline.ahead) if timeline.ahead.size else clock
    whole = design_of(trend, exog, future, seen, whole_clock if timeline.is_uneven else None)

    searched = for_the_search(y, whole, exog.shape[1], seen)
    # Seasons are sought on the series' best scale, so that every analysis finds the same ones.
    if best.name != chosen.name and searched is y and periods == "auto":
        on_best = _standardised(_on_scale(series.to_numpy(), best)[0], "c")[0]
        known = _seasons_and_outliers(on_best, timeline, periods)[0]
    else:
        known = None
    found, cleaned, errors = _seasons_and_outliers(searched, timeline, periods, known)
    errors = np.array([*dict.fromkeys([*beyond, *errors])], dtype=int)
    # Unless the design has a line, one is fitted too, so that no drift passes for a season.
    remove = partial(remove_seasons, y, cleaned, whole_clock, whole, trend != "ct")
    seasons, contained = beside_regressors(found, remove) if exog.size else (found, ())
    if future is not None and (kept := ~exog.columns.isin(contained)).sum() < exog.shape[1]:
        # These regressors are collinear with a season. A forecast keeps the season and drops them,
        # whereas a regression keeps the regressors.
        fewer = preprocess(
            timeline,
            periods,
            trend=trend,
            exog=exog.loc[:, kept],
            future=future[:, kept],
            scale=scale,
            outliers=outliers,
        )
        return replace(fewer, contained=(*contained, *fewer.contained))
    pattern, design, fit = remove(seasons)
    angles: Floats = np.empty(0)
    factors: Floats = np.ones(1)
    occupied, drifts = np.zeros(n - 1, bool), False
    if fit is not None:
        spacings = [2 * n / season.period for season in seasons for _ in season.harmonics]
        occupied, factors, drifts = drifting(fit.power, fit.places, spacings)
        angles = np.pi * fit.places / n

    excluded = np.isnan(y if keep_outliers else _blanked(y, errors))
    columns, is_regular = design.columns, np.array_equal(clock, np.arange(n))
    if not (is_complete := seen.all()):
        columns = columns * np.append(seen, np.ones(columns.shape[1] - n))
    start, residuals = least_squares(columns, y - pattern[:n] if seasons else y, ~excluded)
    del y, searched, cleaned, remove, fit  # Frees memory in a long series.
    data, drawn, inflation = _coefficients(
        _blanked(residuals, np.flatnonzero(excluded)),
        occupied,
        factors,
        clock.astype(int, copy=False) if is_regular and is_complete else np.flatnonzero(seen),
        reweight,
        spare_jumps,
    )
    adjusted = values
    if seasons or excluded.any():
        adjusted = unit * (centre + start @ design.columns[:, :n] + drawn)
        adjusted = (
            adjusted if seasons else np.where(excluded, adjusted, values)
        )  # Observed values stay exactly as given.
    return Preprocessed(
        series,
        pd.Series(adjusted, series.index, name=series.name, copy=False),
        # The constant is left out, since the DCT coefficients in use do not depend on it.
        replace(data, regressors=design.columns[int(trend != "n") :, :n]),
        design._replace(columns=columns),
        whole.columns,
        residuals if is_complete else np.nan_to_num(residuals),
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
        is_magnitude(series.to_numpy()[~excluded] / 2),
        is_regular,
        contained,
    )
