"""A series and its regressors, made ready for `regress` and `forecast`."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats
from pylmtest.core.codes import code_warnings
from pylmtest.core.display import in_words
from pylmtest.core.errors import InputError, warn
from pylmtest.core.method import rescale
from pylmtest.core.regressors import Design, Regressors, aligned
from pylmtest.core.series import SeriesLike, as_sample, trim
from pylmtest.preprocess.outliers import find_extremes
from pylmtest.preprocess.pipeline import SHORTEST, Periods, fit_seasons, in_rows, require_enough
from pylmtest.preprocess.seasonal_drift import drifting
from pylmtest.preprocess.timeline import Timeline, lay_out

_DRIFTS = "The seasonal pattern changes over time, and is taken as fixed here; a log may steady it."


def read(x: SeriesLike, exog: Regressors) -> tuple[Timeline, pd.DataFrame]:
    """Return the series with a row for each gap, and the regressors of its observed values."""
    sample = as_sample(x, SHORTEST, gaps=True)
    table = pd.DataFrame(index=sample.index) if exog is None else aligned(exog, x, sample)
    notes, values = sample.notes, sample.values
    if (lost := table.isna().any(axis=1).to_numpy() & ~np.isnan(values)).any():
        notes += (f"Rows with a missing regressor count as gaps: {lost.sum():,} of them.",)
        values = np.where(lost, np.nan, values)
        sample = replace(trim(values, sample.index, SHORTEST, gaps=True), name=sample.name)
    timeline = lay_out(sample.as_series())
    return replace(timeline, notes=notes + timeline.notes), table[~np.isnan(values)]


@dataclass(frozen=True)
class Problem:
    """Least-squares residuals, in multiples of ``unit``, and regressors; neither has seasons.

    The series is ``centre + unit * (pattern + start @ design.columns + residuals)``. All but the
    residuals run on over any horizon, and gaps hold 0. Seasons empty the ``occupied`` cosine
    coefficients, and have their waves at ``angles``. ``seasonal_columns`` still have theirs.
    """

    series: pd.Series[float]
    design: Design
    seasonal_columns: Floats
    residuals: Floats
    start: Floats
    pattern: Floats
    centre: float
    unit: float
    periods: tuple[float, ...]
    angles: Floats
    occupied: Bools
    notes: tuple[str, ...]

    @property
    def missing(self) -> Bools:
        return self.series.isna().to_numpy()

    @property
    def wave_terms(self) -> Floats:
        return np.where(self.angles < np.pi - 1e-9, 2.0, 1.0)

    @property
    def freedom(self) -> float:
        return float(self.series.count() - len(self.start) - self.wave_terms.sum())

    def restored(self, change: Floats) -> Floats:
        """Return the coefficients in the user's units, given their change from least squares."""
        level = self.centre * np.eye(1, len(self.start))[0]
        return np.asarray(level + self.unit * self.design.restore @ (self.start + change))


def _least_squares(columns: Floats, y: Floats, rows: Bools) -> tuple[Floats, Floats]:
    used = columns[:, : rows.size]
    start = np.linalg.lstsq(used[:, rows].T, y[rows], rcond=None)[0] if len(used) else np.empty(0)
    residuals = y - start @ used
    if np.nanstd(residuals) < 10 * NEGLIGIBLE:
        raise InputError("The trend, seasons and regressors fit the series exactly, with no noise.")
    return start, residuals


def pose(
    timeline: Timeline, exog: pd.DataFrame, trend: str, periods: Periods, future: Floats
) -> Problem:
    """Take the seasons out of both sides, which leaves the other coefficients as they would be."""
    series, n = timeline.series, len(timeline.series)
    values, seen = series.to_numpy(), series.notna().to_numpy()
    require_enough(values, periods)
    (scaled,), (exponent,) = rescale(values[seen][None])
    unit, centre = math.ldexp(1.0, min(int(exponent), 1023)), scaled.mean() * (trend != "n")
    y, rows = values / unit - centre, np.flatnonzero(seen)

    table = np.zeros((n + len(future), exog.shape[1]))
    table[rows], table[n:] = exog.to_numpy(), future
    design = Design.of(trend, pd.DataFrame(table, columns=exog.columns), rows)
    if trend == "n" and exog.shape[1]:  # Of a series that wanders, no constant can be estimated.
        centred = design.columns - design.columns[:, rows].mean(axis=1, keepdims=True)
        others = 'the others and a constant, which trend="c" should supply'
        design._replace(columns=centred).require_full_rank(rows, others)

    seasons, fit = fit_seasons(_least_squares(design.columns, y, seen)[1], timeline, periods)
    pattern, columns = np.zeros(len(table)), design.columns.copy()
    if seasons:
        # Unless the design has a line, one is fitted here, so that no drift passes for a season.
        patterns = fit.patterns_of(np.vstack([y, columns[:, :n]]), len(future), trend != "ct")
        pattern, columns = patterns[0], columns - patterns[1:]
        design._replace(columns=columns).require_full_rank(rows, "the seasons and the other terms")
    columns[:, :n] *= seen
    start, residuals = _least_squares(columns, y - pattern[:n], seen)
    spacings = [2 * n / season.period for season in seasons for _ in season.harmonics]
    occupied, _, drifts = drifting(fit.power, fit.places, spacings)
    found = tuple(in_rows(season, timeline.clock) for season in seasons)
    return Problem(
        series,
        design._replace(columns=columns),
        design.columns,
        np.nan_to_num(residuals),
        start,
        pattern,
        unit * float(centre),
        unit,
        found,
        np.pi * fit.places / n,
        occupied,
        (*timeline.notes, *_notes(series, residuals, found), *[_DRIFTS] * drifts),
    )


def _notes(series: pd.Series[float], residuals: Floats, periods: tuple[float, ...]) -> list[str]:
    notes = code_warnings(series.dropna().to_numpy())
    for text in notes:
        warn(text)
    if not notes and (extremes := find_extremes(residuals)).size:
        notes.append(
            f"Extreme values were kept, and widen the intervals: {extremes.size:,}, the worst "
            f"being {series.iloc[extremes[0]]:.6g}."
        )
    if missing := int(series.isna().sum()):
        notes.append(f"Gaps were allowed for: {missing:,} of the {len(series):,} values.")
    if periods:
        lengths = in_words([f"{period:g}" for period in periods])
        notes.append(f"A fixed cycle of {lengths} observations was fitted too.")
    return notes
