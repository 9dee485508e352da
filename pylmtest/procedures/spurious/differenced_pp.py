"""Shimotsu's Phillips-Perron test on the partial sums of the d-th difference."""

from __future__ import annotations

from pylmtest import distributions
from pylmtest.core.arrays import Floats
from pylmtest.core.options import Lags, LevelOrLine, PValueMethod, Seed
from pylmtest.core.references import (
    EXACT,
    R_SIMULATION,
    TEST_WITH_D,
    Comparison,
    grid,
    pvalue_comparison,
)
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.kernels.unit_root.phillips_perron import phillips_perron
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.spurious.shimotsu import (
    DIFFERENCED_CASES,
    DIFFERENCED_SNAPSHOTS,
    Estimator,
    difference,
)
from pylmtest.procedures.statistics import Statistics


def differenced_pp_test(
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
    """Test that the partial sums of the d-th difference have a unit root (Shimotsu 2006).

    If the series is integrated of order d, those sums have a unit root. If short memory has been
    mistaken for long, the estimate of d is too large and the sums are stationary, so their
    Phillips-Perron statistic Z_t is very negative. The asymptotic test therefore tends to reject a
    persistent AR(1), whose d it overestimates. It has no power against breaks.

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
        How the p-value is found. The bootstrap draws from a fitted ARFIMA model with any
        d, and allows for the error in d and for short-run dynamics.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    differenced_kpss_test, qu_test, pp_test

    Notes
    -----
    The level mu is estimated and removed, and the series is differenced d times, with the values
    before time 1 taken as zero. The result is summed. The statistic is Z_t of `pp_test`, with a
    constant, for the series y in

        mu  = w mean(x) + (1 - w) x_1
        u_t = (1 - L)^d (x_t - mu)
        y_t = u_1 + ... + u_t

    The weight w is 1 up to d = 1/2, 0 from d = 3/4, and (1 + cos(4 pi d)) / 2 between. With
    ``trend="ct"``, x stands for the residuals from a line.

    The null hypothesis is that the series is I(d), so that y has a unit root. The alternative is
    a series whose memory only looks that long, so that u is over-differenced. Small values reject.

    Under the null, Z_t converges to Shimotsu's distribution P, a form of the Dickey-Fuller
    distribution that depends on d and on ``trend``. The asymptotic p-value comes from
    `distributions.differenced_pp`, at the given or estimated d.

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
    >>> round(lm.differenced_pp_test(lm.datasets.load("nile"), d=0.4, lags=6).statistic, 4)
    -1.2337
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
    sums = differenced.values.cumsum(axis=-1)
    z_t, used, notes = phillips_perron(sums, "c", differenced.parameters["lags"], "t")
    return Statistics(
        statistic=z_t,
        distribution=distributions.differenced_pp(differenced.d, trend),
        tail="lower",
        null="I(d): the summed d-th difference has a unit root",
        alternative="spurious long memory: d over-differences the series",
        d=differenced.d,
        nobs=x.shape[-1],
        parameters={**differenced.parameters, "lags": used},
        notes=differenced.notes + notes,
    )


METHOD = Procedure(
    differenced_pp_test,
    _statistics,
    "Differenced Phillips-Perron test",
    question="spurious",
    in_verdict=[{}],
    snapshots=DIFFERENCED_SNAPSHOTS,
    against_r=[
        Comparison(
            "ref_differenced_pp_test",
            TEST_WITH_D | EXACT.on("lags bandwidth nobs"),
            DIFFERENCED_CASES,
            needs=("fracdiff",),
        ),
        pvalue_comparison(
            "ref_differenced_pp_pvalue", R_SIMULATION, grid(trend=["c", "ct"]), "fracdiff"
        ),
    ],
)
