"""The V/S test of stationarity under any memory."""

from __future__ import annotations

import math
from typing import Literal

from pylmtest import distributions
from pylmtest.bootstrap.null_model import NullModel
from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.method import Note, entry
from pylmtest.core.options import Lags, Seed
from pylmtest.core.references import EXACT, IMHOF, TEST_WITH_D, Comparison, grid, pvalue_comparison
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import floor_power
from pylmtest.distributions.named import STATIONARY_RANGE
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.unit_root.partial_sums import PartialSums
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.questions import Simulation
from pylmtest.procedures.stationarity.memory import ALTERNATIVE, NULL, memory_under_null
from pylmtest.procedures.statistics import Statistics

_STRONG_MEMORY = (
    "With d this large, the limit distribution rejects stationary series too often, so their own "
    'memory could explain a p-value this small. Use method="bootstrap".'
)

# The exponent of n that Giraitis, Leipus and Philippe (2006) use.
_DEFAULT_BANDWIDTH = 0.9
# The test over-rejects as d nears the upper bound, which is 0.4 by default. Where the note on that
# starts is a convention of this package.
_STRONG_D = 0.35
_NEAR_BOUND = 0.05


def vs_stationarity_test(
    x: SeriesLike,
    *,
    d: float | None = None,
    lags: Lags | None = None,
    bandwidth: float | None = None,
    bounds: tuple[float, float] = (-0.4, 0.4),
    statistic: Literal["vs", "kpss"] = "vs",
    method: Literal["asymptotic", "bootstrap", "finite-sample"] = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test stationarity, whatever the memory, against a trend or unit root (Giraitis et al. 2006).

    The V/S statistic is multiplied by ((lags + 1) / n) ** (2 d), and compared with the distribution
    for that d. The paper's defaults, used here, are fragile: the wide bandwidth lets short-run
    dynamics bias d, and a true d above ``bounds`` is rejected too often. The bootstrap corrects
    both, but then finds fewer than half of all random walks; prefer `epoch_stationarity_test`.

    Parameters
    ----------
    x : array_like
        The series.
    d : float, optional
        A known memory parameter in (-1/2, 1/2). By default, the local Whittle estimate.
    lags : int or str, optional
        How many autocovariances enter the long-run variance, or a rule as in `kpss_test`. The
        default is round(sqrt(n)) - 1, as the paper's q is lags + 1.
    bandwidth : int or float, optional
        The number of Fourier frequencies from which d is estimated. A value b below 1 means
        n ** b. It is floor(n ** 0.9) by default.
    bounds : pair of float
        The range in which d is sought, inside (-1/2, 1/2).
    statistic : {"vs", "kpss"}
        Use the variance of the partial sums, or their mean square.
    method : {"asymptotic", "bootstrap", "finite-sample"}
        How the p-value is found. The bootstrap draws from a fitted stationary ARFIMA
        model, and holds the level far better under short-run dynamics.
        "finite-sample" draws ARFIMA(0, d, 0) with d taken as known; the paper advises it only with
        ``bounds=(-0.2, 0.2)`` and no short-run dynamics.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    epoch_stationarity_test, vs_test, adf_test

    Notes
    -----
    Let S_k be the sum of the first k values of the demeaned series, and s^2 its Bartlett long-run
    variance. With q = lags + 1, the statistic is

        T = (q / n)^(2d) sum_k (S_k - mean(S))^2 / (n^2 s^2)

    With ``statistic="kpss"``, mean(S) is not subtracted.

    The null hypothesis is that the series is stationary, with any d in (-1/2, 1/2). The alternative
    is a deterministic trend, a break or a unit root, and large values reject.

    Under the null, T converges in distribution to Z_d, the variance over its path of a fractional
    Brownian bridge with Hurst exponent d + 1/2. The "kpss" form converges to the integral of that
    bridge's square. The asymptotic p-value comes from `distributions.vs` or `distributions.kpss`,
    at the given or estimated d.

    References
    ----------
    .. [1] Giraitis, L., Leipus, R. and Philippe, A. (2006). A test for stationarity versus trends
       and unit roots for a wide class of dependent errors. Econometric Theory 22, 989-1029.
    .. [2] Andrews, D. W. K. (1991). Heteroskedasticity and autocorrelation consistent covariance
       matrix estimation. Econometrica 59, 817-858. doi:10.2307/2938229
    .. [3] Newey, W. K. and West, K. D. (1994). Automatic lag selection in covariance matrix
       estimation. Review of Economic Studies 61, 631-653. doi:10.2307/2297912
    .. [4] Hobijn, B., Franses, P. H. and Ooms, M. (2004). Generalizations of the KPSS-test for
       stationarity. Statistica Neerlandica 58, 483-502. doi:10.1111/j.1467-9574.2004.00272.x

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.vs_stationarity_test(lm.datasets.load("nile").iloc[:660])
    >>> round(result.d, 3), round(result.statistic, 3), result.reject()
    (0.367, 0.027, False)
    """
    return METHOD.run(**locals())


def _statistics(
    x: Floats,
    *,
    d: float | None,
    lags: Lags | None,
    bandwidth: float | None,
    bounds: tuple[float, float],
    statistic: Literal["vs", "kpss"],
) -> Statistics:
    bounds = options.interval("bounds", bounds, *STATIONARY_RANGE)
    n = x.shape[-1]
    memory = memory_under_null(
        x, d, bandwidth, floor_power(n, _DEFAULT_BANDWIDTH), bounds, STATIONARY_RANGE
    )
    sums = PartialSums.of(detrend(x), round(math.sqrt(n)) - 1 if lags is None else lags)
    if statistic == "vs":
        ratio, distribution = (
            sums.rescaled_variance(),
            distributions.vs(memory.distribution_parameter),
        )
    else:
        ratio, distribution = sums.kpss(), distributions.kpss("c", memory.distribution_parameter)
    return Statistics(
        statistic=ratio * ((sums.lags + 1) / n) ** (2 * memory.d),
        distribution=distribution,
        null=NULL,
        alternative=ALTERNATIVE,
        d=memory.d,
        nobs=n,
        parameters={
            "d": memory.known,
            "lags": sums.lags,
            "bandwidth": memory.bandwidth,
            "bounds": bounds,
            "statistic": statistic,
        },
        notes=memory.notes + sums.notes,
        cautions=[Note(_STRONG_MEMORY, memory.d > min(_STRONG_D, bounds[1] - _NEAR_BOUND))],
    )


# Section 4.3 of the paper: the distribution of the statistic with d known, at this n.
_FINITE_SAMPLE = Simulation(lambda x, own: NullModel(entry(own.d)), lambda null: {"d": null.d})

METHOD = Procedure(
    vs_stationarity_test,
    _statistics,
    "V/S stationarity test",
    question="stationarity",
    in_verdict=[{}],
    simulations={"finite-sample": _FINITE_SAMPLE},
    compares_pvalues=True,
    snapshots=[{"d": 0.3}, {"statistic": "kpss", "bandwidth": 0.7}],
    against_r=[
        *Comparison(
            "ref_vs_stationarity_test",
            TEST_WITH_D | EXACT.on("lags bandwidth nobs"),
            [
                {},
                *grid(d=[None, -0.2, 0.3], statistic=["kpss"]),
                {"d": 0.1, "lags": 4},
                {"lags": "andrews", "bandwidth": 0.6, "bounds": (-0.2, 0.45)},
            ],
        ).and_on_longmemo(),
        pvalue_comparison("ref_vs_stationarity_pvalue", IMHOF, grid(statistic=["vs", "kpss"])),
    ],
)
