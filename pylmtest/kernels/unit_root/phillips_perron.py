"""The Phillips-Perron statistics, in their textbook form."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import Floats, Ints, dot, mean_square
from pylmtest.core.method import Note
from pylmtest.kernels.numerical.detrend import project_out, require_variation
from pylmtest.kernels.unit_root.dickey_fuller import DETERMINISTIC_TERMS
from pylmtest.kernels.unit_root.partial_sums import PartialSums

_EXACT_FIT = "The regression on the lagged level is an exact fit, with nothing left to test."


def phillips_perron(
    y: Floats, trend: str, lags: object, statistic: str
) -> tuple[Floats, int | Ints, list[Note]]:
    """Return Z_t or Z_alpha, the lags used, and notes on them."""
    level, step = project_out(y[:, :-1], trend), project_out(np.diff(y), trend)
    require_variation(level, _EXACT_FIT)
    rows, spread = level.shape[-1], dot(level, level)
    slope = dot(level, step) / spread
    residuals = step - slope[:, None] * level
    require_variation(residuals, _EXACT_FIT)

    sums = PartialSums.of(residuals, lags)
    variance, long_run = mean_square(residuals), sums.scale / rows
    correction = rows * (long_run - variance) / (2 * spread)
    if statistic == "alpha":
        return rows * (slope - correction), sums.lags, sums.notes
    degrees_share = (rows - DETERMINISTIC_TERMS[trend] - 1) / rows
    z_t = (slope * np.sqrt(degrees_share) - correction) * np.sqrt(spread / long_run)
    return z_t, sums.lags, sums.notes
