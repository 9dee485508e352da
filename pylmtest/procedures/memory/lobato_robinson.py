"""The Lobato-Robinson test."""

from __future__ import annotations

from typing import Literal

import numpy as np

from pylmtest import distributions
from pylmtest.core import options
from pylmtest.core.arrays import Floats, Ints, dot
from pylmtest.core.options import Alternative, PValueMethod, Seed
from pylmtest.core.references import CLOSED_TEST, EXACT, Comparison, grid
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import (
    FEWEST_FREQUENCIES,
    ROUNDING_GUARD,
    autocorrelation,
    resolve_bandwidth,
)
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.fourier import periodogram, require_power
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import MEMORY_ALTERNATIVES, TAILS, Statistics

# In units of n^(4/5). They keep the plug-in rule finite as r nears 0 or 1. With them it matches
# Tables 1 and 2 of Giraitis et al. (2003), who give no formula; see docs/methods/departures.md.
_BANDWIDTH_LIMITS = (0.06, 1.2)


def lobato_robinson_test(
    x: SeriesLike,
    *,
    bandwidth: float | Literal["auto"] = "auto",
    alternative: Alternative = "two-sided",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test short memory by the slope of the periodogram near zero (Lobato and Robinson 1998).

    The statistic is the local Whittle score at d = 0, signed so that long memory is positive.
    It is standard normal under the null.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int, float or "auto"
        How many Fourier frequencies to use, or an exponent b for floor(n ** b). "auto" is an AR(1)
        plug-in rule, which uses fewer the more autocorrelated the series is.
    alternative : {"two-sided", "greater", "less"}
        Either departure, long memory, or antipersistence.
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
    local_whittle, vs_test

    Notes
    -----
    Let I_j be the periodogram at the Fourier frequency lambda_j = 2 pi j / n, and m the bandwidth.
    With sums and means over j = 1, ..., m, the Lagrange multiplier statistic is

        t    = -sqrt(m) sum_j nu_j I_j / sum_j I_j
        nu_j = log(j) - mean(log(j))

    The null hypothesis is that the series is stationary with short memory (d = 0). The alternative
    is long memory (d > 0) for "greater", antipersistence (d < 0) for "less", or either. Under the
    null the limit distribution is standard normal, provided that m grows slowly enough with n.

    With r the first autocorrelation, the automatic bandwidth is

        m = (3 n / (4 pi))^(4/5) |r / (1 - r)^2|^(-2/5)

    It is held between 0.06 and 1.2 times n^(4/5), rounded down, and kept below n/2.

    References
    ----------
    .. [1] Lobato, I. N. and Robinson, P. M. (1998). A nonparametric test for I(0). Review of
       Economic Studies 65, 475-495.
    .. [2] Giraitis, L., Kokoszka, P., Leipus, R. and Teyssière, G. (2003). Rescaled variance and
       related tests for long memory in volatility and levels. Journal of Econometrics 112, 265-294.

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.lobato_robinson_test(lm.datasets.load("nile"), bandwidth=94).statistic, 4)
    13.3975
    """
    return METHOD.run(**locals())


def _plug_in_bandwidth(centred: Floats) -> Ints:
    n, r = centred.shape[-1], autocorrelation(centred)
    with np.errstate(divide="ignore"):
        share = (3 / (4 * np.pi)) ** 0.8 * np.abs(r / (1 - r) ** 2) ** -0.4
    count = np.floor(np.clip(share, *_BANDWIDTH_LIMITS) * n**0.8 * ROUNDING_GUARD)
    return np.asarray(np.clip(count, FEWEST_FREQUENCIES, (n - 1) // 2), dtype=int)


def _statistics(
    x: Floats, *, bandwidth: float | Literal["auto"], alternative: Alternative
) -> Statistics:
    centred = detrend(x)
    if options.match(bandwidth, ["auto"]):
        counts = _plug_in_bandwidth(centred)
    else:
        counts = np.full(len(x), resolve_bandwidth(bandwidth, x.shape[-1], rule="'auto', "))
    j = np.arange(1, counts.max() + 1)
    ordinates = require_power(periodogram(centred, j.size) * (j <= counts[:, None]))
    logs = np.log(j)
    mean_log = logs.cumsum()[counts - 1] / counts
    return Statistics(
        statistic=np.sqrt(counts) * (mean_log - dot(ordinates, logs) / ordinates.sum(axis=-1)),
        distribution=distributions.lobato_robinson(),
        tail=TAILS[alternative],
        null="short memory",
        alternative=MEMORY_ALTERNATIVES[alternative],
        nobs=x.shape[-1],
        parameters={"bandwidth": counts, "alternative": alternative},
    )


METHOD = Procedure(
    lobato_robinson_test,
    _statistics,
    "Lobato-Robinson test",
    question="memory",
    in_verdict=[{"alternative": "greater"}, {"bandwidth": 0.5, "alternative": "greater"}],
    if_integrated="warn",
    snapshots=[{"bandwidth": 0.6, "alternative": "greater"}],
    against_r=[
        *Comparison(
            "ref_lobato_robinson_test",
            CLOSED_TEST | EXACT.on("bandwidth nobs"),
            [{}, *grid(bandwidth=["auto", 0.6, 15], alternative=TAILS)],
        ).and_on_longmemo()
    ],
)
