"""The rescaled variance test."""

from __future__ import annotations

from pylmtest import distributions
from pylmtest.core.arrays import Floats
from pylmtest.core.options import LAG_RULES, Lags, PValueMethod, Seed
from pylmtest.core.references import CLOSED, CLOSED_TEST, EXACT, Comparison, grid
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.kernels.unit_root.partial_sums import PartialSums
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import Statistics


def vs_test(
    x: SeriesLike,
    *,
    lags: Lags = "cube-root",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test short memory against long memory with the V/S statistic (Giraitis et al. 2003).

    The statistic is the variance of the partial sums, over n times the long-run variance. With
    few lags the test rejects strongly autocorrelated short memory too often; see how the
    answer moves with them.

    Parameters
    ----------
    x : array_like
        The series.
    lags : int or str
        How many autocovariances enter the long-run variance, or a rule: "short", "long",
        "cube-root", "andrews" (Andrews 1991) or "newey-west" (Newey and West 1994, in the form of
        Hobijn, Franses and Ooms 2004).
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
    kpss_test, rs_test, vs_stationarity_test

    Notes
    -----
    Let S_k be the sum of the first k values of the demeaned series, and g_j its autocovariance at
    lag j. With the Bartlett long-run variance s^2, the statistic is

        V/S = sum_k (S_k - mean(S))^2 / (n^2 s^2)
        s^2 = g_0 + 2 sum_{j=1..lags} (1 - j / (lags + 1)) g_j

    The null hypothesis is that the series is stationary with short memory (d = 0). The alternative
    is long memory (d > 0), and large values reject.

    Under the null, the statistic converges in distribution to the variance of a Brownian bridge
    over its path, which is Watson's U^2 distribution. The asymptotic p-value comes from
    `distributions.vs`.

    References
    ----------
    .. [1] Giraitis, L., Kokoszka, P., Leipus, R. and Teyssière, G. (2003). Rescaled variance and
       related tests for long memory in volatility and levels. Journal of Econometrics 112, 265-294.
    .. [2] Andrews, D. W. K. (1991). Heteroskedasticity and autocorrelation consistent covariance
       matrix estimation. Econometrica 59, 817-858. doi:10.2307/2938229
    .. [3] Newey, W. K. and West, K. D. (1994). Automatic lag selection in covariance matrix
       estimation. Review of Economic Studies 61, 631-653. doi:10.2307/2297912
    .. [4] Hobijn, B., Franses, P. H. and Ooms, M. (2004). Generalizations of the KPSS-test for
       stationarity. Statistica Neerlandica 58, 483-502. doi:10.1111/j.1467-9574.2004.00272.x

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.vs_test(lm.datasets.load("nile"))
    >>> round(result.statistic, 4), result.reject()
    (0.5995, True)
    """
    return METHOD.run(**locals())


def _statistics(x: Floats, *, lags: Lags) -> Statistics:
    sums = PartialSums.around(x, "c", lags)
    return Statistics(
        statistic=sums.rescaled_variance(),
        distribution=distributions.vs(),
        null="short memory",
        alternative="long memory",
        nobs=x.shape[-1],
        parameters={"lags": sums.lags},
        notes=sums.notes,
    )


METHOD = Procedure(
    vs_test,
    _statistics,
    "V/S test",
    question="memory",
    in_verdict=[{}, {"lags": "long"}],
    if_integrated="warn",
    snapshots=[{"lags": 1}],
    against_r=[
        Comparison(
            "ref_vs_test",
            CLOSED_TEST | EXACT.on("lags nobs"),
            [{}, *grid(lags=[*LAG_RULES, 0, 11])],
        ),
        Comparison(
            "ref_vs_on_strucchange",
            CLOSED.on("statistic"),
            grid(lags=[5, 0, 11]),
            "plain R on strucchange::gefp",
            needs=("strucchange", "sandwich"),
        ),
    ],
)
