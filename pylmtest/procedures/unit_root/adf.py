"""The augmented Dickey-Fuller test."""

from __future__ import annotations

import numpy as np

from pylmtest import distributions
from pylmtest.core.arrays import Floats
from pylmtest.core.options import CRITERIA, Criterion, Options, PValueMethod, Seed, Trend
from pylmtest.core.references import (
    EXACT,
    LAGGED_TEST,
    MACKINNON,
    TSERIES_CLIPS,
    TSERIES_TEST,
    Comparison,
    NamedNumbers,
    Run,
    grid,
)
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.kernels.numerical.detrend import detrend, refuse_exact_line
from pylmtest.kernels.unit_root import dickey_fuller
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import CENTRES, Statistics
from pylmtest.procedures.unit_root.lags import LagChoice, criteria

_TRENDS = ("c", "ct", "n")


def adf_test(
    x: SeriesLike,
    *,
    lags: int | Criterion = "aic",
    max_lags: int | None = None,
    trend: Trend = "c",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test for a unit root with the augmented Dickey-Fuller regression (Said and Dickey 1984).

    The statistic is the t ratio of the lagged level; small values reject. A rejection does not
    establish short memory: long memory and breaks are often rejected too. The p-value allows for
    the number of rows in the regression, which is ``nobs``.

    Parameters
    ----------
    x : array_like
        The series.
    lags : int, "aic" or "bic"
        How many lagged differences to include. A criterion compares 0 to ``max_lags`` on the rows
        they share, and the winner is refitted on all its rows.
    max_lags : int, optional
        The end of that search; ceil(12 (n / 100) ** (1/4)) by default, or less if n is small.
    trend : {"c", "ct", "n"}
        The deterministic terms: a constant, a constant and a line, or none.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a unit root with fitted ARMA
        steps, and holds the level better when they have a negative MA term.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    pp_test, kpss_test

    Notes
    -----
    With dx_t = x_t - x_{t-1}, the statistic is the least-squares t ratio of gamma in

        dx_t = a + b t + gamma x_{t-1} + sum_{j=1..lags} delta_j dx_{t-j} + e_t

    The term b t is present only for "ct", and a is absent for "n".

    The null hypothesis is a unit root (gamma = 0). The alternative is that the series is stationary
    around zero, a level or a line (gamma < 0).

    Under the null, the statistic converges to the Dickey-Fuller distribution for those
    deterministic terms. The default p-value comes from `distributions.dickey_fuller`, which is
    simulated from Gaussian random walks and interpolated to ``nobs`` rows.

    References
    ----------
    .. [1] Dickey, D. A. and Fuller, W. A. (1979). Distribution of the estimators for autoregressive
       time series with a unit root. Journal of the American Statistical Association 74, 427-431.
       doi:10.1080/01621459.1979.10482531
    .. [2] Said, S. E. and Dickey, D. A. (1984). Testing for unit roots in autoregressive-moving
       average models of unknown order. Biometrika 71, 599-607. doi:10.1093/biomet/71.3.599

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.adf_test(lm.datasets.load("nile"), lags=4)
    >>> result.reject(), result.nobs
    (True, 658)
    """
    return METHOD.run(**locals())


def _statistics(
    x: Floats, *, lags: int | Criterion, max_lags: int | None, trend: Trend
) -> Statistics:
    n, terms = x.shape[-1], dickey_fuller.DETERMINISTIC_TERMS[trend]
    refuse_exact_line(x)
    y = detrend(x, trend)
    # The second limit leaves the regression a degree of freedom when it has no constant.
    choice = LagChoice.of(y, lags, max_lags, trend, min(n // 2 - terms - 1, (n - 3) // 2))
    rows = n - 1 - choice.lags
    return Statistics(
        statistic=choice.t_ratios(y, trend),
        distribution=distributions.dickey_fuller(trend, "t", rows.item() if len(x) == 1 else rows),
        tail="lower",
        null="a unit root",
        alternative=f"reversion to {CENTRES[trend]}",
        nobs=rows,
        parameters={"lags": choice.lags, "max_lags": choice.max_lags, "trend": trend},
        notes=choice.notes,
    )


def _as_urca_chooses(run: Run, x: Floats, given: Options) -> NamedNumbers:
    ours = run(x, given)
    most, trend = ours["max_lags"], ours["trend"]
    scores = criteria(detrend(x[None] / np.abs(x).max(), trend), str(given["lags"]), most, trend)
    lags = 1 + int(scores[0, 1:].argmin())
    return run(x[most - lags :], {"lags": lags, "trend": trend})


METHOD = Procedure(
    adf_test,
    _statistics,
    "Augmented Dickey-Fuller test",
    question="unit_root",
    in_verdict=[{}],
    snapshots=[{"lags": "bic", "trend": "ct"}, {"lags": 2, "trend": "n"}],
    against_r=[
        Comparison(
            "pkg_tseries_adf",
            TSERIES_TEST,
            grid(lags=[3, 0, 9], trend=["ct"]),
            "tseries::adf.test",
            adjustment=TSERIES_CLIPS,
        ),
        Comparison("pkg_urca_df", LAGGED_TEST, grid(lags=[1, 0, 6], trend=_TRENDS), "urca::ur.df"),
        Comparison(
            "pkg_urca_df_select",
            LAGGED_TEST,
            grid(lags=CRITERIA, max_lags=[6], trend=_TRENDS),
            "urca::ur.df, selectlags",
            ours=_as_urca_chooses,
            adjustment="never 0 lags; no refit",
        ),
        Comparison(
            "ref_adf_test",
            LAGGED_TEST | EXACT.on("max_lags"),
            [*grid(lags=["aic", "bic", 2], trend=_TRENDS), {"max_lags": 4}],
        ),
        Comparison(
            "ref_adf_pvalue",
            {"pvalue": MACKINNON},
            grid(trend=_TRENDS),
            "urca::punitroot",
            longest=2100,
        ),
    ],
)
