"""Lo's modified rescaled range test."""

from __future__ import annotations

from pylmtest import distributions
from pylmtest.core.arrays import Floats
from pylmtest.core.options import LAG_RULES, Alternative, Lags, PValueMethod, Seed
from pylmtest.core.references import CLOSED, CLOSED_TEST, EXACT, Comparison, grid
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.kernels.unit_root.partial_sums import PartialSums
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import MEMORY_ALTERNATIVES, TAILS, Statistics


def rs_test(
    x: SeriesLike,
    *,
    lags: Lags = "andrews",
    alternative: Alternative = "greater",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test short memory against long memory with the modified R/S statistic (Lo 1991).

    The statistic is the range of the partial sums, over the square root of n times the long-run
    variance. With Andrews's lags it is conservative, and has little power against d near 1/2,
    and none against a random walk.

    Parameters
    ----------
    x : array_like
        The series.
    lags : int or str
        How many autocovariances enter the long-run variance, or a rule: "short", "long",
        "cube-root", "andrews" (Andrews 1991) or "newey-west" (Newey and West 1994, in the form of
        Hobijn, Franses and Ooms 2004).
    alternative : {"greater", "less", "two-sided"}
        Long memory, antipersistence, or either. Lo's own test is two-sided.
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
    vs_test, kpss_test, hurst_rs

    Notes
    -----
    Let S_k be the sum of the first k values of the demeaned series, and g_j its autocovariance at
    lag j. With the Bartlett long-run variance s^2, the statistic is

        R/S = (max_k S_k - min_k S_k) / (s sqrt(n))
        s^2 = g_0 + 2 sum_{j=1..lags} (1 - j / (lags + 1)) g_j

    The null hypothesis is that the series is stationary with short memory (d = 0). The alternative
    is long memory (d > 0) for "greater", which rejects for large values; antipersistence (d < 0)
    for "less", which rejects for small ones; or either.

    Under the null, the statistic converges in distribution to the range of a Brownian bridge. The
    asymptotic p-value comes from `distributions.rs`.

    References
    ----------
    .. [1] Lo, A. W. (1991). Long-term memory in stock market prices. Econometrica 59, 1279-1313.
       doi:10.2307/2938368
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
    >>> result = lm.rs_test(lm.datasets.load("nile"), lags=10)
    >>> round(result.statistic, 4), result.reject()
    (2.0821, True)
    """
    return METHOD.run(**locals())


def _statistics(x: Floats, *, lags: Lags, alternative: Alternative) -> Statistics:
    sums = PartialSums.around(x, "c", lags)
    return Statistics(
        statistic=sums.rescaled_range(),
        distribution=distributions.rs(),
        tail=TAILS[alternative],
        null="short memory",
        alternative=MEMORY_ALTERNATIVES[alternative],
        nobs=x.shape[-1],
        parameters={"lags": sums.lags, "alternative": alternative},
        notes=sums.notes,
    )


METHOD = Procedure(
    rs_test,
    _statistics,
    "Modified R/S test",
    question="memory",
    in_verdict=[{}],
    if_integrated="warn",
    snapshots=[{"lags": "newey-west", "alternative": "two-sided"}],
    against_r=[
        Comparison(
            "ref_rs_test",
            CLOSED_TEST | EXACT.on("lags nobs"),
            [{}, *grid(lags=[*LAG_RULES, 0, 11]), *grid(alternative=["less", "two-sided"])],
        ),
        Comparison(
            "pkg_strucchange_range",
            CLOSED.on("statistic pvalue"),
            grid(lags=[5, 0, 11]),
            "strucchange::sctest, rangeBB",
            needs=("sandwich",),
        ),
    ],
)
