"""The two-step exact local Whittle estimator, for an unknown level and trend."""

from __future__ import annotations

from typing import Any

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.method import Method
from pylmtest.core.results import Estimate
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import resolve_bandwidth
from pylmtest.estimators.base import Estimates, bandwidth_note
from pylmtest.kernels.detrend import detrend
from pylmtest.kernels.exact_whittle import TWO_STEP_BOUNDS, level_effect, two_step
from pylmtest.kernels.precision import local_stderr


def two_step_whittle(x: SeriesLike, *, bandwidth: float = 0.65, trend: str = "c") -> Estimate:
    """Estimate d anywhere in (-1/2, 2), with an unknown level (Shimotsu 2010).

    A tapered estimate is refined on the exact local Whittle objective. Use this estimator when
    you do not know whether the series is stationary.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int or float
        How many Fourier frequencies to use, or an exponent b for floor(n ** b).
    trend : {"c", "ct"}
        Allow for a level, or for a line.

    Returns
    -------
    Estimate

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.two_step_whittle(lm.datasets.load("nile"), bandwidth=94).d, 4)
    0.3924
    """
    return ESTIMATOR.run(x, bandwidth=bandwidth, trend=trend)


def _estimates(x: Floats, *, bandwidth: Any, trend: Any) -> Estimates:
    trend = options.choice("trend", trend, ("c", "ct"))
    count = resolve_bandwidth(bandwidth, x.shape[-1])
    residuals = detrend(x, trend)
    d = two_step(residuals, count)
    # Just above 1/2 the level is taken partly from the first value, which adds its own error.
    stderr = np.hypot(local_stderr(count), level_effect(residuals, d, count))
    return Estimates(
        d=d,
        stderr=stderr,
        asymptotic_stderr=0.5 / count**0.5,
        bounds=TWO_STEP_BOUNDS,
        nobs=x.shape[-1],
        parameters={"bandwidth": count, "trend": trend},
        notes=[bandwidth_note(x, d, stderr, count, trend)],
    )


ESTIMATOR = Method(
    two_step_whittle, _estimates, "Two-step exact local Whittle estimate", if_integrated="note"
)
