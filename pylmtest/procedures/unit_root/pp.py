"""The Phillips-Perron test."""

from __future__ import annotations

from typing import Literal

import numpy as np

from pylmtest import distributions
from pylmtest.core.arrays import Floats
from pylmtest.core.options import LAG_RULES, Lags, Options, PValueMethod, Seed, Trend
from pylmtest.core.references import (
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
from pylmtest.kernels.unit_root.dickey_fuller import DETERMINISTIC_TERMS
from pylmtest.kernels.unit_root.phillips_perron import phillips_perron
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import CENTRES, Statistics


def pp_test(
    x: SeriesLike,
    *,
    lags: Lags = "short",
    trend: Trend = "c",
    statistic: Literal["t", "alpha"] = "t",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test for a unit root, correcting for autocorrelation (Phillips and Perron 1988).

    Small values reject. The test rejects far too often when the differences have a negative
    moving-average term. ``nobs`` is n - 1, the number of rows in the regression.

    Parameters
    ----------
    x : array_like
        The series.
    lags : int or str
        How many autocovariances enter the long-run variance, or a rule: "short", "long",
        "cube-root", "andrews" (Andrews 1991) or "newey-west" (Newey and West 1994, in the form of
        Hobijn, Franses and Ooms 2004).
    trend : {"c", "ct", "n"}
        The deterministic terms: a constant, a constant and a line, or none.
    statistic : {"t", "alpha"}
        The corrected t ratio Z_t, or the corrected normalised bias Z_alpha.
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
    adf_test, differenced_pp_test

    Notes
    -----
    The test fits, by least squares on T = n - 1 rows, the regression

        x_t - x_{t-1} = a + b t + gamma x_{t-1} + e_t

    The term b t is present only for "ct", and a is absent for "n". Let tau be the t ratio of gamma,
    g_0 the mean square of the residuals, s^2 their Bartlett long-run variance, and S the sum of
    squares of x_{t-1} about the deterministic terms. The statistics are

        Z_t     = tau sqrt(g_0 / s^2) - T (s^2 - g_0) / (2 s sqrt(S))
        Z_alpha = T gamma - T^2 (s^2 - g_0) / (2 S)

    The null hypothesis is a unit root (gamma = 0). The alternative is that the series is stationary
    around zero, a level or a line (gamma < 0).

    Under the null, Z_t and Z_alpha converge to the Dickey-Fuller distributions of the t ratio and
    of the normalised bias. The default p-value comes from `distributions.dickey_fuller`, for T
    rows.

    References
    ----------
    .. [1] Phillips, P. C. B. and Perron, P. (1988). Testing for a unit root in time series
       regression. Biometrika 75, 335-346. doi:10.1093/biomet/75.2.335
    .. [2] Andrews, D. W. K. (1991). Heteroskedasticity and autocorrelation consistent covariance
       matrix estimation. Econometrica 59, 817-858. doi:10.2307/2938229
    .. [3] Newey, W. K. and West, K. D. (1994). Automatic lag selection in covariance matrix
       estimation. Review of Economic Studies 61, 631-653. doi:10.2307/2297912
    .. [4] Hobijn, B., Franses, P. H. and Ooms, M. (2004). Generalizations of the KPSS-test for
       stationarity. Statistica Neerlandica 58, 483-502. doi:10.1111/j.1467-9574.2004.00272.x

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.pp_test(lm.datasets.load("nile")).statistic, 5)
    -13.92555
    """
    return METHOD.run(**locals())


def _statistics(
    x: Floats, *, lags: Lags, trend: Trend, statistic: Literal["t", "alpha"]
) -> Statistics:
    refuse_exact_line(x)
    values, used, notes = phillips_perron(x, trend, lags, statistic)
    rows = x.shape[-1] - 1
    return Statistics(
        statistic=values,
        distribution=distributions.dickey_fuller(trend, statistic, rows),
        tail="lower",
        null="a unit root",
        alternative=f"reversion to {CENTRES[trend]}",
        nobs=rows,
        parameters={"lags": used, "trend": trend, "statistic": statistic},
        notes=notes,
    )


def _redone(
    run: Run, x: Floats, given: Options, spread_ratio: float, lag_bug: bool
) -> NamedNumbers:
    """Redo the correction with the lagged level's sum of squares rescaled."""
    ours = run(x, given)
    rows, trend = ours["nobs"], ours["trend"]

    def z(statistic: str, lags: int) -> float:
        return float(run(x, {"trend": trend, "statistic": statistic, "lags": lags})["statistic"])

    # The uncorrected statistics give the residual variance over that sum of squares.
    t, bias = z("t", 0), z("alpha", 0)
    noise = (bias / t / rows) ** 2 * (rows - DETERMINISTIC_TERMS[trend] - 1) / rows

    def formula(excess: float, noise: float) -> float:
        if given.get("statistic") == "alpha":
            return float(bias - excess * noise * rows**2 / 2)
        return float((t - excess * np.sqrt(noise) * rows / 2) / np.sqrt(1 + excess))

    def excess(lags: int) -> float:
        return float(2 * (bias - z("alpha", lags)) / (noise * rows**2))

    their_excess = 2 * excess(1) if lag_bug and ours["lags"] == 0 else excess(ours["lags"])
    change = formula(their_excess, noise / spread_ratio) - formula(excess(ours["lags"]), noise)
    return {**ours, "statistic": ours["statistic"] + change}


def _as_tseries(run: Run, x: Floats, given: Options) -> NamedNumbers:
    return _redone(run, x, given, 1 - (x.size - 1.0) ** -2, lag_bug=False)


def _as_urca(run: Run, x: Floats, given: Options) -> NamedNumbers:
    trend = str(given["trend"])
    current, lagged = (np.sum(detrend(part, trend) ** 2) for part in (x[1:], x[:-1]))
    ratio = current / lagged * (1 - (trend == "ct") * (x.size - 1.0) ** -2)
    return _redone(run, x, given, float(ratio), lag_bug=True)


_FORMS = grid(trend=["c", "ct", "n"], statistic=["t", "alpha"])


METHOD = Procedure(
    pp_test,
    _statistics,
    "Phillips-Perron test",
    question="unit_root",
    in_verdict=[{}],
    snapshots=[{"statistic": "alpha", "trend": "ct"}, {"trend": "n", "lags": "andrews"}],
    against_r=[
        Comparison(
            "pkg_tseries_pp",
            TSERIES_TEST,
            grid(lags=["short", "long"], trend=["ct"], statistic=["t", "alpha"]),
            "tseries::pp.test",
            ours=_as_tseries,
            adjustment=f"n^6 for n^4 (n^2 - 1); {TSERIES_CLIPS}",
        ),
        Comparison(
            "pkg_urca_pp",
            LAGGED_TEST,
            grid(lags=["short", "long", 0, 3], trend=["c", "ct"], statistic=["t", "alpha"]),
            "urca::ur.pp",
            ours=_as_urca,
            adjustment="moments of y, not lagged y; its error at 0 lags",
        ),
        Comparison("ref_pp_test", LAGGED_TEST, [*_FORMS, *grid(lags=[*LAG_RULES, 0, 11])]),
        Comparison("ref_pp_pvalue", {"pvalue": MACKINNON}, _FORMS, "urca::punitroot", longest=2100),
    ],
)
