"""The two-step exact local Whittle estimator, for an unknown mean and trend."""

from __future__ import annotations

from functools import partial

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.core.method import Method
from pylmtest.core.options import LevelOrLine
from pylmtest.core.references import (
    EXACT,
    LOCAL_ESTIMATE,
    LONGMEMORYTS_ESTIMATE,
    VIA_ESTIMATE,
    Comparison,
    grid,
)
from pylmtest.core.results import Estimate
from pylmtest.core.series import SeriesLike
from pylmtest.estimators.bandwidth import Bandwidth, at_bandwidth
from pylmtest.estimators.base import Estimates, bandwidth_note
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.exact_whittle import TWO_STEP_BOUNDS, level_effect, two_step
from pylmtest.kernels.spectral.whittle_stderr import local_stderr


def two_step_whittle(
    x: SeriesLike, *, bandwidth: Bandwidth = 0.65, trend: LevelOrLine = "c"
) -> Estimate:
    """Estimate d anywhere in (-1/2, 2), with an unknown mean (Shimotsu 2010).

    A tapered estimate is refined on the exact local Whittle objective. Use this estimator when
    you do not know whether the series is stationary.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int, float or "auto"
        How many Fourier frequencies to use, or an exponent b for floor(n ** b). "auto" trades bias
        against variance (Henry and Robinson 1996), and widens the standard error for that.
    trend : {"c", "ct"}
        Allow for a level, or for a line.

    Returns
    -------
    Estimate

    See Also
    --------
    exact_local_whittle, local_whittle, plot.d_by_bandwidth

    Notes
    -----
    The model is (1 - L)^d (x_t - mu) = u_t from t = 1, where u has short memory and mu is unknown.
    Let I_j(d) be the periodogram of (1 - L)^d (x_t - mu(d)) at lambda_j = 2 pi j / n, and m the
    bandwidth. With means over j = 1, ..., m in R, the objective is

        R(d)  = log(mean(I_j(d))) - 2 d mean(log(lambda_j))
        mu(d) = w mean(x) + (1 - w) x_1

    The weight w is 1 up to d = 1/2, 0 from d = 3/4, and (1 + cos(4 pi d)) / 2 between. With
    ``trend="ct"``, x stands for the residuals from a line. The first step is the local Whittle
    estimate with Hurvich and Chen's taper. The second descends from there to the nearest minimum of
    R.

    If m grows slowly enough with n, the estimate is asymptotically normal with variance 1 / (4m),
    for d in (-1/2, 2), or in (-1/2, 7/4) when a line is removed. ``asymptotic_stderr`` is the
    square root of that variance. ``stderr``, which the intervals use, is a finite-sample value.

    References
    ----------
    .. [1] Shimotsu, K. (2010). Exact local Whittle estimation of fractional integration with
       unknown mean and time trend. Econometric Theory 26, 501-540. doi:10.1017/S0266466609100075
    .. [2] Henry, M. and Robinson, P. M. (1996). Bandwidth choice in Gaussian semiparametric
       estimation of long range dependence. Athens Conference on Applied Probability and Time Series
       Analysis, Lecture Notes in Statistics 115, 220-232. doi:10.1007/978-1-4612-2412-9_16

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.two_step_whittle(lm.datasets.load("nile"), bandwidth=94).d, 4)
    0.3924
    """
    return METHOD.run(**locals())


def _estimates(x: Floats, *, bandwidth: Bandwidth, trend: LevelOrLine) -> Estimates:
    return at_bandwidth(partial(_at, trend=trend), x, bandwidth, x.shape[-1] // 2)


def _at(x: Floats, count: int, trend: LevelOrLine) -> Estimates:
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


METHOD = Method(
    two_step_whittle,
    _estimates,
    "Two-step exact local Whittle estimate",
    snapshots=[{"trend": "ct"}],
    against_r=[
        Comparison(
            "ref_two_step_whittle",
            LOCAL_ESTIMATE | {"stderr": VIA_ESTIMATE} | EXACT.on("bandwidth nobs"),
            grid(bandwidth=[0.65, 20, "auto"], trend=["c", "ct"]),
            needs=("fracdiff",),
        ),
        Comparison(
            "ref_two_step_on_longmemoryts",
            LONGMEMORYTS_ESTIMATE,
            grid(trend=["c", "ct"]),
            "plain R on LongMemoryTS::ELW2S",
            needs=("LongMemoryTS",),
            adjustment="its weight corrected, the first value kept, our first step and detrending",
            longest=2100,
            reach=5000,
        ),
    ],
)
