"""The local Whittle estimator, plain or tapered."""

from __future__ import annotations

from typing import Literal, TypeAlias

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError
from pylmtest.core.method import Method, Note
from pylmtest.core.references import EXACT, LOCAL_ESTIMATE, Comparison, grid
from pylmtest.core.results import Estimate
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import FEWEST_FREQUENCIES, resolve_bandwidth
from pylmtest.estimators.base import WIDEST_BOUNDS, Estimates, bandwidth_note
from pylmtest.kernels import local_whittle as kernel
from pylmtest.kernels.precision import local_stderr

Taper: TypeAlias = Literal[None, "velasco", "hurvich-chen"]

LOCAL_WHITTLE_BOUNDS = (-0.5, 1.0)
# How much each taper inflates the variance: p Phi for Velasco's, with p = 3.
_VELASCO_INFLATION, _HURVICH_CHEN_INFLATION = 3 * 1.00354, 1.5


def local_whittle(
    x: SeriesLike,
    *,
    bandwidth: float = 0.65,
    bounds: tuple[float, float] = LOCAL_WHITTLE_BOUNDS,
    taper: Taper = None,
) -> Estimate:
    """Estimate d from the slope of the spectrum near frequency zero (Robinson 1995).

    Without a taper the estimate is consistent for d up to 1, and normal for d below 3/4.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int or float
        How many Fourier frequencies to use, or an exponent b for floor(n ** b). More give a smaller
        standard error, and more bias from short-run dynamics.
    bounds : pair of float
        The range in which d is sought. Widen it when using a taper.
    taper : {None, "velasco", "hurvich-chen"}
        A taper costs precision, ignores a linear trend, and extends the valid range: to d below
        5/2 for Velasco's (1999), and below 3/2 for Hurvich and Chen's (2000).

    Returns
    -------
    Estimate

    See Also
    --------
    two_step_whittle, robust_whittle, gph

    References
    ----------
    .. [1] Robinson, P. M. (1995). Gaussian semiparametric estimation of long range dependence.
       Annals of Statistics 23, 1630-1661.
    .. [2] Velasco, C. (1999). Gaussian semiparametric estimation of non-stationary time series.
       Journal of Time Series Analysis 20, 87-127.
    .. [3] Hurvich, C. M. and Chen, W. W. (2000). An efficient taper for potentially overdifferenced
       long-memory time series. Journal of Time Series Analysis 21, 155-180.

    Examples
    --------
    >>> import pylmtest as lm
    >>> estimate = lm.local_whittle(lm.datasets.load("nile"), bandwidth=94)
    >>> round(estimate.d, 6)
    0.385763
    """
    return METHOD.run(**locals())


def _estimates(
    x: Floats, *, bandwidth: float, bounds: tuple[float, float], taper: Taper
) -> Estimates:
    bounds = options.interval("bounds", bounds, *WIDEST_BOUNDS)
    nobs = x.shape[-1]
    count = resolve_bandwidth(bandwidth, nobs)
    if taper is None:
        d, inflation = kernel.plain(x, count, bounds), 1.0
        stderr = local_stderr(count)
        advice = "Above d = 3/4 this standard error does not hold; use two_step_whittle."
        notes = [Note(advice, d > 0.75)]
    elif taper == "hurvich-chen":
        d, inflation, notes = kernel.hurvich_chen(x, count, bounds), _HURVICH_CHEN_INFLATION, []
        stderr = local_stderr(count, overlap=1 / 4)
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
                *grid(taper=["velasco", "hurvich-chen"], bounds=[(-0.5, 1.0), (-1, 2.2)]),
            ],
        ).and_on_longmemo()
    ],
)
