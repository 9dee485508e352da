"""The KPSS test."""

from __future__ import annotations

from pylmtest import distributions
from pylmtest.core.arrays import Floats
from pylmtest.core.options import LAG_RULES, Lags, PValueMethod, Seed, Trend
from pylmtest.core.references import (
    IMHOF,
    LAGGED_TEST,
    TSERIES_CLIPS,
    TSERIES_TEST,
    Comparison,
    grid,
    pvalue_comparison,
)
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.kernels.unit_root.partial_sums import PartialSums
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import CENTRES, Statistics


def kpss_test(
    x: SeriesLike,
    *,
    lags: Lags = "short",
    trend: Trend = "c",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test short-memory stationarity against long memory or a unit root (Kwiatkowski et al. 1992).

    The statistic is the mean square of the partial sums, over n times the long-run variance. A
    rejection does not tell long memory from a unit root. With few lags the test also rejects
    strongly autocorrelated short memory too often.

    Parameters
    ----------
    x : array_like
        The series.
    lags : int or str
        How many autocovariances enter the long-run variance, or a rule: "short", "long",
        "cube-root", "andrews" (Andrews 1991) or "newey-west" (Newey and West 1994, in the form of
        Hobijn, Franses and Ooms 2004).
    trend : {"c", "ct", "n"}
        Stationarity is around a level, around a line, or around zero.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted ARMA model, and holds
        the level far better when the series is strongly autocorrelated.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    vs_test, adf_test, differenced_kpss_test

    Notes
    -----
    Let S_k be the sum of the first k residuals from the deterministic terms, and g_j the residuals'
    autocovariance at lag j. With the Bartlett long-run variance s^2, the statistic is

        KPSS = sum_k S_k^2 / (n^2 s^2)
        s^2 = g_0 + 2 sum_{j=1..lags} (1 - j / (lags + 1)) g_j

    The null hypothesis is that the series is stationary with short memory (d = 0) around zero, a
    level or a line, as ``trend`` says. The alternative is long memory or a unit root, and large
    values reject.

    Under the null, the statistic converges in distribution to the integral over [0, 1] of a squared
    Brownian motion for "n", Brownian bridge for "c", or second-level Brownian bridge for "ct". The
    asymptotic p-value comes from `distributions.kpss`.

    References
    ----------
    .. [1] Kwiatkowski, D., Phillips, P. C. B., Schmidt, P. and Shin, Y. (1992). Testing the null
       hypothesis of stationarity against the alternative of a unit root: how sure are we that
       economic time series have a unit root? Journal of Econometrics 54, 159-178.
       doi:10.1016/0304-4076(92)90104-Y
    .. [2] Giraitis, L., Kokoszka, P., Leipus, R. and Teyssière, G. (2003). Rescaled variance and
       related tests for long memory in volatility and levels. Journal of Econometrics 112, 265-294.
    .. [3] Andrews, D. W. K. (1991). Heteroskedasticity and autocorrelation consistent covariance
       matrix estimation. Econometrica 59, 817-858. doi:10.2307/2938229
    .. [4] Newey, W. K. and West, K. D. (1994). Automatic lag selection in covariance matrix
       estimation. Review of Economic Studies 61, 631-653. doi:10.2307/2297912
    .. [5] Hobijn, B., Franses, P. H. and Ooms, M. (2004). Generalizations of the KPSS-test for
       stationarity. Statistica Neerlandica 58, 483-502. doi:10.1111/j.1467-9574.2004.00272.x

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.kpss_test(lm.datasets.load("nile"))
    >>> print(f"{result.statistic:.4f}, p = {result.pvalue:.3e}")
    1.7208, p = 5.443e-05
    """
    return METHOD.run(**locals())


def _statistics(x: Floats, *, lags: Lags, trend: Trend) -> Statistics:
    sums = PartialSums.around(x, trend, lags)
    return Statistics(
        statistic=sums.kpss(),
        distribution=distributions.kpss(trend),
        null=f"short memory around {CENTRES[trend]}",
        alternative="long memory or a unit root",
        nobs=x.shape[-1],
        parameters={"lags": sums.lags, "trend": trend},
        notes=sums.notes,
    )


METHOD = Procedure(
    kpss_test,
    _statistics,
    "KPSS test",
    question="memory",
    in_verdict=[{}],
    if_integrated="note",
    snapshots=[{"lags": 0, "trend": "ct"}, {"lags": "long", "trend": "n"}],
    against_r=[
        Comparison(
            "pkg_tseries_kpss",
            TSERIES_TEST,
            grid(lags=["short", "long"], trend=["c", "ct"]),
            "tseries::kpss.test",
            adjustment=TSERIES_CLIPS,
        ),
        Comparison(
            "pkg_urca_kpss",
            LAGGED_TEST,
            grid(lags=["short", "long", 0, 7], trend=["c", "ct"]),
            "urca::ur.kpss",
        ),
        Comparison(
            "ref_kpss_test", LAGGED_TEST, grid(lags=[*LAG_RULES, 0, 11], trend=["c", "ct", "n"])
        ),
        pvalue_comparison("ref_kpss_pvalue", IMHOF, grid(trend=["c", "ct", "n"])),
    ],
)
