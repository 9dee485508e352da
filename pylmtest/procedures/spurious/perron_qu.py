"""Perron and Qu's test of true against spurious long memory."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError
from pylmtest.core.method import Note
from pylmtest.core.options import PValueMethod, Seed
from pylmtest.core.references import CLOSED, CLOSED_TEST, EXACT, Comparison, grid
from pylmtest.core.results import PerronQuResult, TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import floor_power, resolve_bandwidth
from pylmtest.distributions.closed_forms import Normal
from pylmtest.estimators.base import NORMAL_LIMIT_BELOW
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.fourier import log_regression, periodogram
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import Statistics

_WIDE_BANDWIDTH = 0.8  # The exponent of n of Perron and Qu (2010).
_LOG_ORDINATE_VARIANCE = math.pi**2 / 6
_NOT_STATIONARY = (
    "The limit distribution is for a stationary series, and d is too large for that here. Use "
    'method="bootstrap", or test the changes.'
)


def perron_qu_test(
    x: SeriesLike,
    *,
    bandwidth: float = 0.5,
    wide_bandwidth: float | None = None,
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test whether d is the same at a narrow and at a wide bandwidth (Perron and Qu 2010).

    Level shifts add power only at the lowest frequencies, so the estimate of d falls as more are
    used. Added noise makes it fall too. A rejection on absolute or squared returns, which are noisy
    measures of volatility, therefore does not show that there are shifts.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int or float
        How many Fourier frequencies the first estimate uses, or an exponent of n.
    wide_bandwidth : int or float, optional
        The bandwidth of the second estimate. It is floor(n ** 0.8) by default, and at most n / 2.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted ARFIMA model of any
        order, and allows for short-run dynamics.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    PerronQuResult

    See Also
    --------
    gph, qu_test, plot.d_by_bandwidth

    Notes
    -----
    Let d(m) be the log-periodogram estimate from m frequencies, and m1 < m2 the two bandwidths.
    The statistic is

        t = sqrt(24 m1 / pi^2) (d(m1) - d(m2))

    The null hypothesis is that the series is stationary and fractionally integrated. The
    alternative is short memory with level shifts. Large values reject.

    Under the null, t has a standard normal limit distribution, which it nears slowly. The p-value
    therefore uses a normal distribution with the variance that the two regressions give,

        v = 4 m1 (1 / S(m1) - 1 / S(m2))

    where S(m) is the regressor's sum of squares about its mean. v tends to 1.

    References
    ----------
    .. [1] Perron, P. and Qu, Z. (2010). Long-memory and level shifts in the volatility of stock
       market return indices. Journal of Business and Economic Statistics 28, 275-290.
       doi:10.1198/jbes.2009.06171

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.perron_qu_test(lm.datasets.load("nile"))
    >>> round(result.d, 2), round(result.d_wide, 2), result.reject()
    (0.5, 0.39, False)
    """
    return METHOD.run(**locals())


@dataclass(kw_only=True)
class _TwoEstimates(Statistics):
    d_wide: Floats

    def columns(self) -> dict[str, Any]:
        return {**super().columns(), "d_wide": self.d_wide}

    def result(self, **common: Any) -> PerronQuResult:
        return PerronQuResult(**common, **self._fields())


def _statistics(x: Floats, *, bandwidth: float, wide_bandwidth: float | None) -> Statistics:
    n = x.shape[-1]
    narrow, usual = resolve_bandwidth(bandwidth, n), min(floor_power(n, _WIDE_BANDWIDTH), n // 2)
    given = usual if wide_bandwidth is None else wide_bandwidth
    wide = resolve_bandwidth(given, n, name="wide_bandwidth")
    if wide <= narrow:
        raise InputError(
            f"wide_bandwidth must give more frequencies than bandwidth; they give {wide} and "
            f"{narrow}."
        )
    ordinates = periodogram(detrend(x), wide)
    (d, weights), (d_wide, wide_weights) = (
        log_regression(ordinates[:, :count], n) for count in (narrow, wide)
    )
    factor = math.sqrt(24 * narrow) / math.pi
    variance = _LOG_ORDINATE_VARIANCE * (weights @ weights - wide_weights @ wide_weights)
    return _TwoEstimates(
        statistic=factor * (d - d_wide),
        distribution=Normal("normal", factor * math.sqrt(variance)),
        null="the same d at both bandwidths",
        alternative="d falls with the bandwidth, as with level shifts or added noise",
        d=d,
        d_wide=d_wide,
        nobs=n,
        parameters={"bandwidth": narrow, "wide_bandwidth": wide},
        cautions=[Note(_NOT_STATIONARY, d_wide > NORMAL_LIMIT_BELOW)],
    )


METHOD = Procedure(
    perron_qu_test,
    _statistics,
    "Perron-Qu test",
    question="spurious",
    snapshots=[{"bandwidth": 0.4, "wide_bandwidth": 0.7}],
    against_r=[
        Comparison(
            "ref_perron_qu_test",
            CLOSED_TEST | CLOSED.on("d d_wide") | EXACT.on("bandwidth wide_bandwidth nobs"),
            [{}, *grid(bandwidth=[0.3, 6], wide_bandwidth=[0.7, 20])],
        )
    ],
)
