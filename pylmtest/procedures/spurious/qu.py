"""Qu's test against spurious long memory."""

from __future__ import annotations

import numpy as np

from pylmtest import distributions
from pylmtest.core import options
from pylmtest.core.arrays import Floats, dot
from pylmtest.core.method import Note
from pylmtest.core.options import PValueMethod, Seed
from pylmtest.core.references import EXACT, TEST_WITH_D, VIA_ESTIMATE, Comparison, Tolerance, grid
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import floor_power, resolve_bandwidth
from pylmtest.distributions.named import TRIM_RANGE
from pylmtest.estimators.base import NORMAL_LIMIT_BELOW, bound_note
from pylmtest.estimators.local_whittle import LOCAL_WHITTLE_BOUNDS
from pylmtest.kernels.arfima.order_search import Candidate, search_orders
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import local_whittle
from pylmtest.kernels.spectral.fourier import centred_log_frequencies, periodogram
from pylmtest.kernels.spectral.whittle import Ordinates
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import Statistics

# Roots nearer 1 would let the filter remove the very level shifts that the test looks for.
_AR_RADIUS, _MA_RADIUS = 0.95, 0.75
_NOT_STATIONARY = (
    "The limit distribution is for a stationary series, and with d this large it rejects too "
    'often, so the series\' own memory could explain a p-value this small. Use method="bootstrap".'
)
_CANDIDATES = [
    *(Candidate(p, q, LOCAL_WHITTLE_BOUNDS) for p in (0, 1) for q in (0, 1)),
    Candidate(1, 0, LOCAL_WHITTLE_BOUNDS, start=(-0.2, 0.9, 0.0)),
]

# The exponent of n that Qu (2011) recommends.
_DEFAULT_BANDWIDTH = 0.7


def qu_test(
    x: SeriesLike,
    *,
    bandwidth: float | None = None,
    trim: float = 0.02,
    prewhiten: bool = True,
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test whether the spectrum has one slope across the low frequencies (Qu 2011).

    Breaks and trends add power only at the very lowest frequencies, so the partial sums of the
    local Whittle score stray far from zero. The statistic is the largest of them. The limit
    distribution assumes a stationary series, and is conservative for short ones.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int or float, optional
        How many Fourier frequencies to use, or an exponent of n; floor(n ** 0.7) by default.
    trim : float
        The share of those frequencies that the shortest partial sum covers, from 0.001 to 0.5.
    prewhiten : bool
        Whether to divide the periodogram by the ARMA part of an ARFIMA(p, d, q) fit first, with p
        and q at most 1.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted ARFIMA model of any
        order, and allows for the error in d and for short-run dynamics.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    robust_whittle, split_sample_test, differenced_kpss_test

    Notes
    -----
    Let I_j be the periodogram at the Fourier frequency lambda_j = 2 pi j / n, and m the bandwidth.
    With ``prewhiten``, I_j is first divided by the fitted ARMA spectrum. With d the local Whittle
    estimate from these ordinates, and means over j = 1, ..., m, the statistic is

        W    = max_k |sum_{j=1..k} nu_j (r_j - 1)| / sqrt(sum_{j=1..m} nu_j^2)
        r_j  = lambda_j^(2d) I_j / mean(lambda_j^(2d) I_j)
        nu_j = log(j) - mean(log(j))

    where k runs from max(1, floor(trim m)) to m.

    The null hypothesis is that the series is stationary, with a spectrum proportional to
    lambda^(-2d) near zero. The alternative is spurious long memory, from level shifts or a smooth
    trend. Large values reject.

    Under the null, W converges in distribution to the supremum over [trim, 1] of the absolute value
    of a Gaussian process that does not depend on d. The asymptotic p-value comes from
    `distributions.qu`, which is simulated.

    References
    ----------
    .. [1] Qu, Z. (2011). A test against spurious long memory. Journal of Business and Economic
       Statistics 29, 423-438. doi:10.1198/jbes.2010.09153

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.qu_test(lm.datasets.load("nile"), prewhiten=False)
    >>> round(result.statistic, 5), result.reject()
    (0.98261, False)
    """
    return METHOD.run(**locals())


def _short_run_spectrum(ordinates: Ordinates, n: int, count: int) -> Floats:
    search = search_orders(ordinates, n, _CANDIDATES, _AR_RADIUS, _MA_RADIUS)
    without_memory = search.best_points() * [0, 1, 1]
    frequencies = 2 * np.pi * np.arange(1, count + 1) / n
    return np.exp(search.model.log_spectrum(without_memory, frequencies).values)


def _statistics(x: Floats, *, bandwidth: float | None, trim: float, prewhiten: bool) -> Statistics:
    trim = options.number("trim", trim, *TRIM_RANGE)
    n = x.shape[-1]
    count = resolve_bandwidth(_DEFAULT_BANDWIDTH if bandwidth is None else bandwidth, n)
    ordinates = periodogram(detrend(x), n // 2 if prewhiten else count)
    logs = centred_log_frequencies(count)
    if prewhiten:
        short_run = _short_run_spectrum(Ordinates.of_periodogram(ordinates, n), n, count)
        ordinates = ordinates[:, :count] / short_run
    d = local_whittle.minimise(ordinates, logs, *LOCAL_WHITTLE_BOUNDS)
    ratios = ordinates * np.exp(2 * d[:, None] * logs)
    scores = (logs * (ratios / ratios.mean(axis=1, keepdims=True) - 1)).cumsum(axis=1)
    first = max(floor_power(count, 1, trim), 1)
    return Statistics(
        statistic=np.abs(scores[:, first - 1 :]).max(axis=1) / np.sqrt(dot(logs, logs)),
        distribution=distributions.qu(trim),
        null="one d across the low frequencies",
        alternative="spurious long memory: level shifts or a trend",
        d=d,
        nobs=n,
        parameters={"bandwidth": count, "trim": trim, "prewhiten": prewhiten},
        notes=[bound_note(d, LOCAL_WHITTLE_BOUNDS)],
        cautions=[Note(_NOT_STATIONARY, d > NORMAL_LIMIT_BELOW)],
    )


METHOD = Procedure(
    qu_test,
    _statistics,
    "Qu test",
    question="spurious",
    in_verdict=[{}],
    snapshots=[{"prewhiten": False, "trim": 0.05}],
    against_r=[
        Comparison(
            "ref_qu_test",
            TEST_WITH_D | EXACT.on("bandwidth nobs"),
            grid(bandwidth=[0.7, 20], trim=[0.02, 0.25], prewhiten=[False]),
        ),
        Comparison(
            "ref_qu_prewhitened",
            Tolerance(1e-3, "our quick fit of the filter stops at steps of 1e-3").on("statistic d"),
            grid(prewhiten=[True]),
            "plain R, prewhitened",
        ),
        Comparison(
            "pkg_longmemoryts_qu",
            {"statistic": VIA_ESTIMATE},
            grid(trim=[0.02, 0.05], prewhiten=[False]),
            "LongMemoryTS::Qu.test",
            adjustment="the divisor of local.W corrected, and our range of d and of frequencies",
        ),
    ],
)
