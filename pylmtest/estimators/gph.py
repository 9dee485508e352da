"""The log-periodogram estimator."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.core.method import Method
from pylmtest.core.references import CLOSED, EXACT, Comparison, grid
from pylmtest.core.results import Estimate
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import resolve_bandwidth
from pylmtest.estimators.base import Estimates, bandwidth_note
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.fourier import log_regression, periodogram


def gph(x: SeriesLike, *, bandwidth: float = 0.5) -> Estimate:
    """Estimate d by regressing the log periodogram on log frequency (Geweke, Porter-Hudak 1983).

    It is the classic estimator, and R's ``fracdiff::fdGPH``. `local_whittle` is more precise at
    the same bandwidth.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int or float
        How many Fourier frequencies to use, or an exponent b for floor(n ** b).

    Returns
    -------
    Estimate

    See Also
    --------
    local_whittle, sperio

    Notes
    -----
    Let I_j be the periodogram at the Fourier frequency lambda_j = 2 pi j / n, and m the bandwidth.
    The estimate is the least-squares slope, over j = 1, ..., m, in

        log(I_j) = c + d z_j + error,    z_j = -2 log(2 sin(lambda_j / 2))

    For a stationary Gaussian series, and an m that grows slowly enough with n, the estimate is
    asymptotically normal with variance pi^2 / (24 m). Both ``stderr`` and ``asymptotic_stderr`` use
    the regression's own form of that variance, pi^2 / (6 sum_j (z_j - mean(z))^2).

    References
    ----------
    .. [1] Geweke, J. and Porter-Hudak, S. (1983). The estimation and application of long memory
       time series models. Journal of Time Series Analysis 4, 221-238.
       doi:10.1111/j.1467-9892.1983.tb00371.x

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.gph(lm.datasets.load("nile")).d, 7)
    0.5038294
    """
    return METHOD.run(**locals())


def _estimates(x: Floats, *, bandwidth: float) -> Estimates:
    n = x.shape[-1]
    count = resolve_bandwidth(bandwidth, n)
    d, weights = log_regression(periodogram(detrend(x), count), n)
    stderr = float(np.pi * np.sqrt(weights @ weights / 6))
    return Estimates(
        d=d,
        stderr=stderr,
        asymptotic_stderr=stderr,
        nobs=n,
        parameters={"bandwidth": count},
        notes=[bandwidth_note(x, d, stderr, count)],
    )


METHOD = Method(
    gph,
    _estimates,
    "Geweke-Porter-Hudak estimate",
    snapshots=[{"bandwidth": 30}],
    against_r=[
        Comparison(
            "pkg_fracdiff_gph",
            CLOSED.on("d stderr") | EXACT.on("bandwidth"),
            grid(bandwidth=[0.5, 0.7, 12]),
            "fracdiff::fdGPH",
        ),
        Comparison(
            "pkg_longmemoryts_gph",
            CLOSED.on("d"),
            grid(bandwidth=[0.5, 0.65, 12]),
            "LongMemoryTS::gph",
        ),
    ],
)
