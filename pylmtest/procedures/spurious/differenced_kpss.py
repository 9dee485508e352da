"""Shimotsu's KPSS test on the d-th difference."""

from __future__ import annotations

from pylmtest import distributions
from pylmtest.core.arrays import Floats
from pylmtest.core.options import Lags, LevelOrLine, PValueMethod, Seed
from pylmtest.core.references import EXACT, IMHOF, TEST_WITH_D, Comparison, grid, pvalue_comparison
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.kernels.numerical.detrend import detrend, require_variation
from pylmtest.kernels.unit_root.partial_sums import PartialSums
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.spurious.shimotsu import (
    DIFFERENCED_CASES,
    DIFFERENCED_SNAPSHOTS,
    Estimator,
    difference,
)
from pylmtest.procedures.statistics import Statistics


def differenced_kpss_test(
    x: SeriesLike,
    *,
    d: float | None = None,
    bandwidth: float | None = None,
    lags: Lags | None = None,
    trend: LevelOrLine = "c",
    estimator: Estimator = "two_step",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test that differencing d times leaves short memory (Shimotsu 2006).

    If the series is I(d), its d-th difference is I(0). Breaks and trends survive the filter, and
    make the KPSS statistic large. With an estimated d the test is conservative.

    Parameters
    ----------
    x : array_like
        The series.
    d : float, optional
        A known memory parameter in (-1/2, 2]. By default it is estimated.
    bandwidth : int or float, optional
        The number of Fourier frequencies from which d is estimated. A value b below 1 means
        n ** b. It is floor(n ** 0.65) by default.
    lags : int or str, optional
        How many autocovariances enter the long-run variance, or a rule as in `kpss_test`;
        floor(bandwidth ** 0.4) by default.
    trend : {"c", "ct"}
        Whether to remove a constant, or a linear trend, before differencing.
    estimator : {"two_step", "local_whittle"}
        Whether d comes from `two_step_whittle` or `local_whittle`. The second is faster, and
        valid only for a stationary series.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted ARFIMA model of any
        order, and allows for the error in d and for short-run dynamics.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    differenced_pp_test, qu_test, kpss_test

    Notes
    -----
    The level mu is estimated and removed, and the series is differenced d times from a past of
    zeros. With S_k the sum of the first k values of u - mean(u), and s^2 the Bartlett long-run
    variance of u, the statistic is eta in

        mu  = w mean(x) + (1 - w) x_1
        u_t = (1 - L)^d (x_t - mu)
        eta = sum_k S_k^2 / (n^2 s^2)

    The weight w is 1 up to d = 1/2, 0 from d = 3/4, and (1 + cos(4 pi d)) / 2 between. With
    ``trend="ct"``, x stands for the residuals from a line.

    The null hypothesis is that the series is I(d), so that u has short memory. The alternative is
    spurious long memory, from breaks or a trend that remain in u. Large values reject.

    Under the null, eta converges to Shimotsu's distribution K. It depends on d and on ``trend``,
    because the error in the estimated level or line passes through the filter. The asymptotic
    p-value comes from `distributions.differenced_kpss`, at the given or estimated d.

    References
    ----------
    .. [1] Shimotsu, K. (2006). Simple (but effective) tests of long memory versus structural
       breaks. Queen's Economics Department Working Paper 1101.
    .. [2] Andrews, D. W. K. (1991). Heteroskedasticity and autocorrelation consistent covariance
       matrix estimation. Econometrica 59, 817-858. doi:10.2307/2938229
    .. [3] Newey, W. K. and West, K. D. (1994). Automatic lag selection in covariance matrix
       estimation. Review of Economic Studies 61, 631-653. doi:10.2307/2297912
    .. [4] Hobijn, B., Franses, P. H. and Ooms, M. (2004). Generalizations of the KPSS-test for
       stationarity. Statistica Neerlandica 58, 483-502. doi:10.1111/j.1467-9574.2004.00272.x

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.differenced_kpss_test(lm.datasets.load("nile"), d=0.4, lags=6).statistic, 4)
    0.1968
    """
    return METHOD.run(**locals())


def _statistics(
    x: Floats,
    *,
    d: float | None,
    bandwidth: float | None,
    lags: Lags | None,
    trend: LevelOrLine,
    estimator: Estimator,
) -> Statistics:
    differenced = difference(x, d, bandwidth, lags, trend, estimator)
    residuals = detrend(differenced.values)
    require_variation(residuals, "The differenced series is constant, with nothing left to test.")
    sums = PartialSums.of(residuals, differenced.parameters["lags"])
    return Statistics(
        statistic=sums.kpss(),
        distribution=distributions.differenced_kpss(differenced.d, trend),
        null="I(d): the d-th difference has short memory",
        alternative="spurious long memory: breaks or a trend remain",
        d=differenced.d,
        nobs=x.shape[-1],
        parameters={**differenced.parameters, "lags": sums.lags},
        notes=differenced.notes + sums.notes,
    )


METHOD = Procedure(
    differenced_kpss_test,
    _statistics,
    "Differenced KPSS test",
    question="spurious",
    in_verdict=[{}],
    snapshots=DIFFERENCED_SNAPSHOTS,
    against_r=[
        Comparison(
            "ref_differenced_kpss_test",
            TEST_WITH_D | EXACT.on("lags bandwidth nobs"),
            DIFFERENCED_CASES,
            needs=("fracdiff", "urca"),
        ),
        pvalue_comparison(
            "ref_differenced_kpss_pvalue", IMHOF, grid(trend=["c", "ct"]), "fracdiff", "urca"
        ),
    ],
)
