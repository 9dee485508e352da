"""Shimotsu's Phillips-Perron test on the partial sums of the d-th difference."""

from __future__ import annotations

from typing import Any

from pylmtest import distributions
from pylmtest.core.arrays import Floats
from pylmtest.core.options import Seed
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.kernels.phillips_perron import phillips_perron
from pylmtest.procedures import bootstraps
from pylmtest.procedures.base import Evidence, Procedure
from pylmtest.procedures.spurious.differencing import difference


def differenced_pp_test(
    x: SeriesLike,
    *,
    d: float | None = None,
    bandwidth: float | None = None,
    lags: int | str | None = None,
    trend: str = "c",
    estimator: str = "two_step",
    method: str = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test that the partial sums of the d-th difference have a unit root (Shimotsu 2006).

    If the series is I(d) they do. When short memory has been mistaken for long, the filter
    over-differences, the sums are stationary, and Z_t is very negative. So the asymptotic
    test also rejects a persistent AR(1). It has no power against breaks.

    Parameters
    ----------
    x : array_like
        The series.
    d : float, optional
        A known memory parameter in (-1/2, 2]. By default it is estimated.
    bandwidth : int or float, optional
        How many frequencies estimate d, or an exponent of n; floor(n ** 0.65) by default.
    lags : int or str, optional
        How many autocovariances enter the long-run variance, or a rule's name;
        floor(bandwidth ** 0.4) by default.
    trend : {"c", "ct"}
        Remove a level, or a line, before differencing.
    estimator : {"two_step", "local_whittle"}
        How d is estimated. Local Whittle is faster, and valid only for a stationary series.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted ARFIMA model of any
        order, and allows for the error in d and for short-run dynamics.
    n_resamples : int
        How many series a simulated p-value draws.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.differenced_pp_test(lm.datasets.load("nile"), d=0.4, lags=6).statistic, 4)
    -1.2337
    """
    return TEST.run(
        x,
        d=d,
        bandwidth=bandwidth,
        lags=lags,
        trend=trend,
        estimator=estimator,
        method=method,
        n_resamples=n_resamples,
        rng=rng,
    )


def _evidence(x: Floats, **settings: Any) -> Evidence:
    differenced = difference(x, **settings)
    sums = differenced.values.cumsum(axis=-1)
    z_t, lags, notes = phillips_perron(sums, "c", differenced.parameters["lags"], "t")
    return Evidence(
        statistic=z_t,
        law=distributions.differenced_pp(differenced.d, differenced.parameters["trend"]),
        tail="lower",
        null="I(d): the summed d-th difference has a unit root",
        alternative="spurious long memory: d over-differences the series",
        d=differenced.d,
        nobs=x.shape[-1],
        parameters={**differenced.parameters, "lags": lags},
        notes=differenced.notes + notes,
    )


TEST = Procedure(
    differenced_pp_test,
    _evidence,
    "Differenced Phillips-Perron test",
    simulations={"bootstrap": bootstraps.INTEGRATED},
)
