"""The exact local Whittle estimator."""

from __future__ import annotations

from functools import partial
from typing import Literal

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.method import Method, Note
from pylmtest.core.references import EXACT, LOCAL_ESTIMATE, LONGMEMORYTS_ESTIMATE, Comparison, grid
from pylmtest.core.results import Estimate
from pylmtest.core.series import SeriesLike
from pylmtest.estimators.bandwidth import Bandwidth, at_bandwidth
from pylmtest.estimators.base import WIDEST_BOUNDS, Estimates, bandwidth_note
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.exact_whittle import MEAN_SERVES_BELOW, global_minimum
from pylmtest.kernels.spectral.fourier import periodogram, require_power
from pylmtest.kernels.spectral.whittle_stderr import local_stderr


def exact_local_whittle(
    x: SeriesLike,
    *,
    bandwidth: Bandwidth = 0.65,
    bounds: tuple[float, float] = (-0.5, 2.0),
    mean: Literal["mean", "first", "none"] = "mean",
) -> Estimate:
    """Estimate d by differencing the series at each trial value (Shimotsu and Phillips 2005).

    The objective can have several minima; the lowest is returned. It is valid for any d if the
    level of the series is known. When it is not, prefer `two_step_whittle`.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int, float or "auto"
        How many Fourier frequencies to use, or an exponent b for floor(n ** b). "auto" trades bias
        against variance (Henry and Robinson 1996), and widens the standard error for that.
    bounds : pair of float
        The range in which d is sought.
    mean : {"mean", "first", "none"}
        How the level is removed. The sample mean suits d below 3/4; the first value, which is
        then dropped, suits d above 1/2; "none" is for a series known to start from zero.

    Returns
    -------
    Estimate

    See Also
    --------
    two_step_whittle, local_whittle

    Notes
    -----
    The model is (1 - L)^d (x_t - mu) = u_t from t = 1, where u has short memory. Let I_j(d) be the
    periodogram of that d-th difference at lambda_j = 2 pi j / n, and m the bandwidth. With means
    over j = 1, ..., m, the estimate minimises

        R(d) = log(mean(I_j(d))) - 2 d mean(log(lambda_j))

    If the level mu is known and m grows slowly enough with n, the estimate is asymptotically normal
    with variance 1 / (4m), whether or not the series is stationary. ``asymptotic_stderr`` is the
    square root of that variance. ``stderr``, which the intervals use, is a finite-sample value.

    References
    ----------
    .. [1] Shimotsu, K. and Phillips, P. C. B. (2005). Exact local Whittle estimation of fractional
       integration. Annals of Statistics 33, 1890-1933. doi:10.1214/009053605000000309
    .. [2] Henry, M. and Robinson, P. M. (1996). Bandwidth choice in Gaussian semiparametric
       estimation of long range dependence. Athens Conference on Applied Probability and Time Series
       Analysis, Lecture Notes in Statistics 115, 220-232. doi:10.1007/978-1-4612-2412-9_16

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.exact_local_whittle(lm.datasets.load("nile"), bandwidth=94).d, 6)
    0.392375
    """
    return METHOD.run(**locals())


def _estimates(
    x: Floats,
    *,
    bandwidth: Bandwidth,
    bounds: tuple[float, float],
    mean: Literal["mean", "first", "none"],
) -> Estimates:
    bounds = options.interval("bounds", bounds, *WIDEST_BOUNDS)
    most = (x.shape[-1] - (mean == "first")) // 2
    return at_bandwidth(partial(_at, bounds=bounds, mean=mean), x, bandwidth, most)


def _at(x: Floats, count: int, bounds: tuple[float, float], mean: str) -> Estimates:
    if mean != "none":
        x = detrend(x) if mean == "mean" else x[:, 1:] - x[:, :1]
    require_power(periodogram(x, count))
    d, stderr = global_minimum(x, count, bounds), local_stderr(count)
    unsuited = d > MEAN_SERVES_BELOW if mean == "mean" else (d < 0) & (mean == "first")
    return Estimates(
        d=d,
        stderr=stderr,
        asymptotic_stderr=0.5 / count**0.5,
        bounds=bounds,
        nobs=x.shape[-1],
        parameters={"bandwidth": count, "bounds": bounds, "mean": mean},
        notes=[
            Note(f"mean={mean!r} does not suit this d; use two_step_whittle.", unsuited),
            bandwidth_note(x, d, stderr, count),
        ],
    )


METHOD = Method(
    exact_local_whittle,
    _estimates,
    "Exact local Whittle estimate",
    snapshots=[{"mean": "first"}, {"mean": "none"}],
    against_r=[
        Comparison(
            "ref_exact_local_whittle",
            LOCAL_ESTIMATE | EXACT.on("bandwidth"),
            [
                *grid(mean=["mean", "first", "none"]),
                {"bandwidth": 20, "bounds": (0.1, 0.9)},
                {"bandwidth": "auto"},
            ],
            needs=("fracdiff",),
        ),
        Comparison(
            "pkg_longmemoryts_elw",
            LONGMEMORYTS_ESTIMATE,
            grid(mean=["mean", "first", "none"]),
            "LongMemoryTS::ELW",
            longest=2100,
            reach=5000,
        ),
    ],
)
