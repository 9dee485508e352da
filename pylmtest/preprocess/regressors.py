"""The regressors' part in preprocessing: least squares, and their overlap with the seasons."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats, Times
from pylmtest.core.errors import CollinearError, NoNoiseError
from pylmtest.core.regressors import Design
from pylmtest.kernels.spectral.harmonics import HarmonicFit
from pylmtest.preprocess.seasons import Season, fit_seasons

_REGRESSORS_MATTER = 0.05  # The usual level, for an F test.
_LONGEST_CACHED = 50_000  # Beside the work on a longer series, its design is quick to make again.


@lru_cache(maxsize=8)
def _trend_alone(trend: str, n: int, length: int) -> Design:
    """Return the design that all complete series of one length share."""
    design = Design.of(trend, pd.DataFrame(index=range(length)), np.arange(n))
    design.columns.flags.writeable = design.restore.flags.writeable = False
    return design


def design_of(
    trend: str, exog: pd.DataFrame, future: Floats | None, seen: Bools, times: Times | None
) -> Design:
    """Return the regressors, on to any horizon. A line follows uneven ``times``, if given."""
    future = np.empty((0, exog.shape[1])) if future is None else future
    length = seen.size + len(future)
    if not exog.shape[1] and times is None and length <= _LONGEST_CACHED and seen.all():
        return _trend_alone(trend, seen.size, length)
    rows, table = np.flatnonzero(seen), np.zeros((length, exog.shape[1]))
    if exog.shape[1]:
        table[rows], table[seen.size :] = exog.to_numpy(), future
    design = Design.of(trend, pd.DataFrame(table, columns=exog.columns), rows, times)
    if trend == "c" and not exog.shape[1] and length > _LONGEST_CACHED:
        # A constant need not take the room of a long series.
        return design._replace(columns=np.broadcast_to(design.columns[0, 0], (1, length)))
    if trend == "n" and exog.shape[1]:  # An integrated series has no constant to estimate.
        centred = design.columns - design.columns[:, rows].mean(axis=1, keepdims=True)
        others = 'the others and a constant, which trend="c" should supply'
        design._replace(columns=centred).require_full_rank(rows, others)
    return design


def least_squares(columns: Floats, y: Floats, rows: Bools) -> tuple[Floats, Floats]:
    used = columns[:, : rows.size]
    start = np.linalg.lstsq(used[:, rows].T, y[rows], rcond=None)[0] if len(used) else np.empty(0)
    residuals = y - start @ used
    if residuals[rows].std() < NEGLIGIBLE:
        raise NoNoiseError
    return start, residuals


def for_the_search(y: Floats, design: Design, count: int, seen: Bools) -> Floats:
    """Return the series in which seasons are sought, less any significant regressors.

    The search has its own line, so without them every analysis finds the same seasons. Regressors
    that explain nothing would only leave holes in the spectrum, beside which noise is a peak.
    """
    if not count:
        return y
    without, left = (
        least_squares(c, y, seen)[1] for c in (design.columns[:-count], design.columns)
    )
    freedom = int(seen.sum()) - len(design.names)
    ratio = (np.nansum(without**2) / np.nansum(left**2) - 1) * freedom / count
    return left if special.fdtrc(count, freedom, max(float(ratio), 0)) < _REGRESSORS_MATTER else y


def remove_seasons(
    y: Floats, cleaned: Floats, clock: Times, design: Design, with_line: bool, seasons: list[Season]
) -> tuple[Floats, Design, HarmonicFit | None]:
    """Remove the seasons from the series and from the regressors (Frisch-Waugh-Lovell)."""
    length = design.columns.shape[1]
    if not seasons:
        return np.broadcast_to(0.0, length), design, None
    fit, both = fit_seasons(cleaned, clock, seasons), np.vstack([y, design.columns[:, : y.size]])
    patterns = fit.patterns_of(both, length - y.size, with_line)
    design = design._replace(columns=design.columns - patterns[1:])
    design.require_full_rank(np.flatnonzero(~np.isnan(y)), "the seasons and the other terms")
    return patterns[0], design, fit


def beside_regressors(
    found: list[Season], remove: Callable[[list[Season]], Any]
) -> tuple[list[Season], tuple[str, ...]]:
    """Return the seasons that contain no regressor, and the regressors that the others contain."""
    kept: list[Season] = []
    contained: tuple[str, ...] = ()
    for season in found:
        try:
            remove([*kept, season])
            kept.append(season)
        except CollinearError as error:
            contained += (error.name,)
    return kept, contained
