"""The local Whittle estimator, plain or tapered."""

from __future__ import annotations

import math
from functools import partial
from typing import Literal, TypeAlias

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError, OptionError
from pylmtest.core.method import Method, Note
from pylmtest.core.references import (
    EXACT,
    LOCAL_ESTIMATE,
    LONGMEMORYTS_ESTIMATE,
    SEVERAL_PARAMETERS,
    Comparison,
    grid,
)
from pylmtest.core.results import Estimate
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import FEWEST_FREQUENCIES
from pylmtest.estimators.bandwidth import Bandwidth, at_bandwidth
from pylmtest.estimators.base import (
    HARMLESS_BIAS,
    NORMAL_LIMIT_BELOW,
    WIDEST_BOUNDS,
    Estimates,
    bandwidth_note,
    short_run_bias,
)
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import local_whittle as kernel
from pylmtest.kernels.spectral import two_term_whittle
from pylmtest.kernels.spectral.fourier import periodogram
from pylmtest.kernels.spectral.whittle_stderr import local_stderr

Taper: TypeAlias = Literal[None, "velasco", "hurvich-chen"]

LOCAL_WHITTLE_BOUNDS = (-0.5, 1.0)
# How much each taper inflates the variance: p Phi for Velasco's, with p = 3.
_VELASCO_INFLATION, _HURVICH_CHEN_INFLATION = 3 * 1.00354, 1.5
_NOISE_STARTS = ((0.2, -2.0), (0.4, 0.0), (0.6, 3.0), (0.9, 7.0))
_NO_INFORMATION = 1.0  # An interval this wide holds the whole range of d.
_FEW_FOR_NOISE = "Noise is hard to tell from memory with so few frequencies; try bandwidth=0.8."
_NOT_NOISE = (
    "The series has positive short-run autocorrelation, which this model takes for memory, so the "
    "interval may miss d. Use noise=False, and fewer frequencies."
)
_ALL_NOISE = (
    "Weak memory cannot be told from noise, so the interval may miss d, and this is no evidence "
    "that d is above 0. Test that with lobato_robinson_test."
)

# With noise, d is not identified at 0. The search stays just inside (0, 1).
_NOISE_D_LOW = 0.01
_NOISE_D_HIGH = 0.99
# Limits on the log of the ratio of noise to memory, so wide that they stand for none and all.
_NO_NOISE = -50.0
_ONLY_NOISE = 10.0
# A typical d, from which the search with no noise starts.
_START_WITHOUT_NOISE = 0.3
# Conventions of this package for the notes on noise: the bandwidth is well below the advised n^0.8,
# d is near the unidentified 0, or the interval is as wide as the range of d.
_AMPLE_EXPONENT = 0.75
_WEAK_D = 0.1
_WIDE_STDERR = 0.25

# The correlation that Hurvich and Chen's (2000) taper puts between neighbouring ordinates.
_HURVICH_CHEN_OVERLAP = 1 / 4


def local_whittle(
    x: SeriesLike,
    *,
    bandwidth: Bandwidth = 0.65,
    bounds: tuple[float, float] = LOCAL_WHITTLE_BOUNDS,
    taper: Taper = None,
    noise: bool = False,
) -> Estimate:
    """Estimate d from the slope of the spectrum near frequency zero (Robinson 1995).

    Without a taper the estimate is consistent for d up to 1, and normal for d below 3/4.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int, float or "auto"
        How many Fourier frequencies to use, or an exponent b for floor(n ** b). "auto" trades bias
        against variance (Henry and Robinson 1996), and widens the standard error for that.
    bounds : pair of float
        The range in which d is sought. Widen it when using a taper.
    taper : {None, "velasco", "hurvich-chen"}
        A taper costs precision, ignores a linear trend, and extends the valid range: to d below
        5/2 for Velasco's (1999), and below 3/2 for Hurvich and Chen's (2000).
    noise : bool
        Whether to allow for added white noise, which pulls the plain estimate down, as in absolute
        or squared returns (Hurvich, Moulines and Soulier 2005). It takes d from 0.01 to 0.99 and no
        taper, and needs many frequencies: give ``bandwidth=0.8``.

    Returns
    -------
    Estimate

    See Also
    --------
    two_step_whittle, robust_whittle, gph

    Notes
    -----
    The model is a spectrum proportional to lambda^(-2d) near zero, and of any shape elsewhere. Let
    I_j be the periodogram at the Fourier frequency lambda_j = 2 pi j / n, and m the bandwidth. With
    means over j = 1, ..., m, the estimate minimises

        R(d) = log(mean(lambda_j^(2d) I_j)) - 2 d mean(log(lambda_j))

    If m grows slowly enough with n, the estimate is asymptotically normal with variance 1 / (4m).
    Hurvich and Chen's taper, which is applied to the differences, multiplies that variance by 1.5.
    Velasco's, which uses every third frequency, multiplies it by 3.01.

    With ``noise=True`` the spectrum is proportional to lambda^(-2d) + theta, with theta >= 0, and
    the limit variance is (1 + 2d)^2 / (16 d^2 m).

    ``asymptotic_stderr`` is the square root of the limit variance. ``stderr``, which the intervals
    use, is a finite-sample value.

    References
    ----------
    .. [1] Robinson, P. M. (1995). Gaussian semiparametric estimation of long range dependence.
       Annals of Statistics 23, 1630-1661. doi:10.1214/aos/1176324317
    .. [2] Velasco, C. (1999). Gaussian semiparametric estimation of non-stationary time series.
       Journal of Time Series Analysis 20, 87-127. doi:10.1111/1467-9892.00127
    .. [3] Hurvich, C. M. and Chen, W. W. (2000). An efficient taper for potentially overdifferenced
       long-memory time series. Journal of Time Series Analysis 21, 155-180.
    .. [4] Henry, M. and Robinson, P. M. (1996). Bandwidth choice in Gaussian semiparametric
       estimation of long range dependence. Athens Conference on Applied Probability and Time Series
       Analysis, Lecture Notes in Statistics 115, 220-232. doi:10.1007/978-1-4612-2412-9_16
    .. [5] Hurvich, C. M., Moulines, E. and Soulier, P. (2005). Estimating long memory in
       volatility. Econometrica 73, 1283-1328. doi:10.1111/j.1468-0262.2005.00616.x

    Examples
    --------
    >>> import pylmtest as lm
    >>> estimate = lm.local_whittle(lm.datasets.load("nile"), bandwidth=94)
    >>> round(estimate.d, 6)
    0.385763
    """
    return METHOD.run(**locals())


def _estimates(
    x: Floats, *, bandwidth: Bandwidth, bounds: tuple[float, float], taper: Taper, noise: bool
) -> Estimates:
    bounds = options.interval("bounds", bounds, *WIDEST_BOUNDS)
    if noise and (taper or options.match(bandwidth, ["auto"])):
        raise OptionError("noise=True takes no taper, and a number for its bandwidth, such as 0.8.")
    estimate = (
        partial(_with_noise, bounds=bounds) if noise else partial(_at, bounds=bounds, taper=taper)
    )
    return at_bandwidth(estimate, x, bandwidth, x.shape[-1] // 2)


def _with_noise(x: Floats, count: int, bounds: tuple[float, float]) -> Estimates:
    n, low, high = x.shape[-1], max(bounds[0], _NOISE_D_LOW), min(bounds[1], _NOISE_D_HIGH)
    if low >= high:
        raise OptionError(
            f"With noise=True, bounds must overlap {_NOISE_D_LOW, _NOISE_D_HIGH}; got {bounds}."
        )
    if count < two_term_whittle.FEWEST_ORDINATES:
        raise InputError(
            f"noise=True needs a bandwidth of at least {two_term_whittle.FEWEST_ORDINATES}; "
            f"got {count}."
        )
    # The second coordinate is the log of the noise's share, whose lower limit stands for none.
    starts = np.array(
        [[d, -2 * d * math.log(count) + share] for d, share in _NOISE_STARTS]
        + [[_START_WITHOUT_NOISE, _NO_NOISE]]
    )
    values = periodogram(detrend(x), count)
    d, stderr = two_term_whittle.fit(
        values, 0, starts, np.array([[low, _NO_NOISE], [high, _ONLY_NOISE]])
    )
    return Estimates(
        d=d,
        stderr=np.minimum(stderr, _NO_INFORMATION),
        asymptotic_stderr=(1 + 2 * d) / (4 * d * count**0.5),
        bounds=(low, high),
        nobs=n,
        parameters={"bandwidth": count, "bounds": (low, high), "taper": None, "noise": True},
        notes=[
            Note(_FEW_FOR_NOISE, count < n**_AMPLE_EXPONENT),
            Note(_ALL_NOISE, (d < _WEAK_D) | (stderr > _WIDE_STDERR)),
            # Noise itself looks like a negative term.
            Note(
                _NOT_NOISE, lambda: short_run_bias(x, count) > HARMLESS_BIAS * local_stderr(count)
            ),
        ],
    )


def _at(x: Floats, count: int, bounds: tuple[float, float], taper: Taper) -> Estimates:
    nobs = x.shape[-1]
    if taper is None:
        d, inflation = kernel.plain(x, count, bounds), 1.0
        stderr = local_stderr(count)
        advice = "Above d = 3/4 this standard error does not hold; use two_step_whittle."
        notes = [Note(advice, d > NORMAL_LIMIT_BELOW)]
    elif taper == "hurvich-chen":
        d, inflation, notes = kernel.hurvich_chen(x, count, bounds), _HURVICH_CHEN_INFLATION, []
        stderr = local_stderr(count, overlap=_HURVICH_CHEN_OVERLAP)
    else:
        least = FEWEST_FREQUENCIES * kernel.VELASCO_ORDER
        if count < least:
            raise InputError(
                f"The Velasco taper needs a bandwidth of at least {least}; got {count}."
            )
        spare = nobs % kernel.VELASCO_ORDER
        nobs -= spare
        d, inflation = kernel.velasco(x[:, :nobs], count, bounds), _VELASCO_INFLATION
        stderr = (
            local_stderr(count // kernel.VELASCO_ORDER) * (inflation / kernel.VELASCO_ORDER) ** 0.5
        )
        unused = f"The taper needs a multiple of 3 values; the last {spare} went unused."
        notes = [Note(unused, spare > 0)]
    return Estimates(
        d=d,
        stderr=stderr,
        asymptotic_stderr=(inflation / (4 * count)) ** 0.5,
        bounds=bounds,
        nobs=nobs,
        parameters={"bandwidth": count, "bounds": bounds, "taper": taper},
        notes=[*notes, bandwidth_note(x, d, stderr, count, "c" if taper is None else "ct")],
    )


METHOD = Method(
    local_whittle,
    _estimates,
    "Local Whittle estimate",
    snapshots=[{"taper": "velasco"}, {"taper": "hurvich-chen", "bounds": (-0.5, 1.5)}],
    against_r=[
        *Comparison(
            "ref_local_whittle",
            LOCAL_ESTIMATE | EXACT.on("bandwidth nobs"),
            [
                {},
                {"bandwidth": 20, "bounds": (0, 0.4)},
                {"bandwidth": "auto"},
                *grid(taper=["velasco", "hurvich-chen"], bounds=[(-0.5, 1.0), (-1, 2.2)]),
            ],
        ).and_on_longmemo(),
        Comparison(
            "ref_local_whittle_noise",
            SEVERAL_PARAMETERS.on("d") | EXACT.on("bandwidth"),
            grid(bandwidth=[0.8], noise=[True]),
            longest=2100,
        ),
        Comparison(
            "pkg_longmemoryts_local_w",
            LONGMEMORYTS_ESTIMATE,
            grid(bandwidth=[0.65, 20]),
            "LongMemoryTS::local.W",
            adjustment="its divisor m - 2 corrected to m",
        ),
        Comparison(
            "pkg_longmemoryts_lpwn",
            SEVERAL_PARAMETERS.on("d"),
            grid(bandwidth=[0.8], noise=[True]),
            "LongMemoryTS::LPWN",
            longest=1010,
            reach=2100,
        ),
    ],
)
