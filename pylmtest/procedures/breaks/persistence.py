"""Two tests for one change in the memory parameter."""

from __future__ import annotations

from typing import Any

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats, Ints
from pylmtest.core.errors import refuse
from pylmtest.core.options import PValueMethod, Seed
from pylmtest.core.references import CLOSED, EXACT, TEST_WITH_D, Comparison, grid
from pylmtest.core.results import BreakResult
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import USUAL_BANDWIDTH, floor_power
from pylmtest.distributions.with_trim import (
    PERSISTENCE_RANGE,
    PersistenceStatistic,
    persistence_break,
)
from pylmtest.estimators.base import bound_note
from pylmtest.kernels.breaks import persistence
from pylmtest.kernels.numerical.detrend import detrend, refuse_exact_line
from pylmtest.kernels.spectral import local_whittle
from pylmtest.kernels.spectral.fourier import periodogram
from pylmtest.kernels.spectral.whittle_stderr import log_gains
from pylmtest.procedures.dated import DatedStatistics, candidate_dates, checked_trim
from pylmtest.procedures.procedure import Procedure

# A convention of this package, which leaves each regime's regression some degrees of freedom.
_SHORTEST_REGIME = 4


def persistence_break_test(
    x: SeriesLike,
    d: float | None = None,
    trim: float = 0.2,
    *,
    statistic: PersistenceStatistic = "cusum",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> BreakResult:
    """Test whether d is the same throughout the series (Sibbertsen and Kruse 2009).

    The result's ``d_before`` and ``d_after`` say which way it changed. A break in the mean, or a
    large change in the variance, can make either statistic reject too.

    Parameters
    ----------
    x : array_like
        The series.
    d : float, optional
        The memory parameter under the null, from -0.49 to 1.49. By default it is estimated: from
        floor(n ** 0.65) frequencies for "cusum", and from all of them for "regression".
    trim : float
        The share kept free of breaks at each end, from 0.05 to 0.4.
    statistic : {"cusum", "regression"}
        The ratio of a forward to a backward CUSUM of squares, which is small if persistence rises
        and large if it falls; or the largest squared t ratio of Martins and Rodrigues (2014),
        which has far more power if d stays below 1/2, but needs the bootstrap.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted ARFIMA model.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    BreakResult

    See Also
    --------
    mean_break_test, split_sample_test, rolling

    Notes
    -----
    For "cusum", let y be the demeaned series if d is at least 1/2, and its partial sums otherwise.
    With k between trim n and (1 - trim) n, the statistic is

        R      = min_k K_k(y) / min_k K_k(y reversed in time)
        K_k(y) = var(y_1, ..., y_k) / sum_{t=2..k} (y_t - y_{t-1})^2

    For "regression", let e be the d-th difference of the series, with its level removed. The
    statistic is the largest squared t ratio of phi in the regression below, over the first k values
    of e and the first k values of e reversed in time.

        e_t = phi sum_{j=1..t-1} e_{t-j} / j + error

    The null hypothesis is that one d holds throughout. The alternative is that d changes once, at
    an unknown date. "cusum" rejects in both tails, and "regression" for large values.

    The null distributions are not standard, and both depend on ``trim``. That of "cusum" also
    depends on d, and that of "regression" on whether d was estimated. The asymptotic p-value comes
    from `distributions.persistence_break`, which is simulated.

    References
    ----------
    .. [1] Sibbertsen, P. and Kruse, R. (2009). Testing for a break in persistence under long-range
       dependencies. Journal of Time Series Analysis 30, 263-285.
       doi:10.1111/j.1467-9892.2009.00611.x
    .. [2] Martins, L. F. and Rodrigues, P. M. M. (2014). Testing for persistence change in
       fractionally integrated models: an application to world inflation rates. Computational
       Statistics and Data Analysis 76, 502-522. doi:10.1016/j.csda.2012.07.021

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.persistence_break_test(lm.datasets.load("nile")).statistic, 6)
    0.553534
    """
    return METHOD.run(**locals())  # type: ignore[return-value]


def estimated_d(x: Floats, count: int) -> Floats:
    """Return the local Whittle estimate of d, from the differences if it reaches 1/2."""
    (low, high), n = PERSISTENCE_RANGE, x.shape[-1]
    d = local_whittle.minimise(periodogram(x, count), log_gains(count, n), low, 0.5)
    if (d >= 0.5).any():
        ordinates = periodogram(detrend(np.diff(x)), count)
        of_steps = local_whittle.minimise(ordinates, log_gains(count, n - 1), -0.5, high - 1)
        d = np.where(d >= 0.5, np.minimum(1 + of_steps, high), d)
    return d


def cusum_ratio(x: Floats, d: Floats, dates: Ints) -> Floats:
    # The statistic is built for a nonstationary series, so a stationary one is summed first.
    y = np.where(d[:, None] < 0.5, x.cumsum(axis=1), x)
    forward, backward = (
        persistence.spread_over_steps(side)[:, dates - 1].min(axis=1) for side in (y, y[:, ::-1])
    )
    return np.asarray(forward / backward)


def _statistics(
    x: Floats, *, d: float | None, trim: float, statistic: PersistenceStatistic
) -> DatedStatistics:
    n, trim = x.shape[-1], checked_trim(trim)
    dates, x, is_cusum = (
        candidate_dates(n, trim, _SHORTEST_REGIME, True),
        detrend(x),
        statistic == "cusum",
    )
    refuse_exact_line(x)
    if d is None:
        memory = estimated_d(x, floor_power(n, USUAL_BANDWIDTH) if is_cusum else (n - 2) // 2)
    else:
        memory = np.full(len(x), d := options.number("d", d, *PERSISTENCE_RANGE))
    if is_cusum:
        values = cusum_ratio(x, memory, dates)
    else:
        values = persistence.largest_squared_t(x, memory, dates).max(axis=0)
    refuse(np.isnan(values), f"The series is flat, or exact, for {dates[0]} values at one end.")

    def dating() -> dict[str, Any]:
        fields = "break_after", "d_before", "d_after"
        return dict(zip(fields, persistence.two_regimes(x, dates), strict=True))

    return DatedStatistics(
        statistic=values,
        distribution=persistence_break(statistic, memory if d is None and is_cusum else d, trim),
        tail="two-sided" if is_cusum else "upper",
        null="one d throughout",
        alternative="a change in d",
        d=memory,
        nobs=n,
        parameters={"d": d, "trim": trim, "statistic": statistic},
        notes=[bound_note(memory, PERSISTENCE_RANGE)] if d is None else [],
        dating=dating,
    )


METHOD = Procedure(
    persistence_break_test,
    _statistics,
    "Test for a change in persistence",
    question="persistence_break",
    compares_pvalues=True,
    snapshots=[{"statistic": "regression"}, {"d": 0.7, "trim": 0.1}],
    against_r=[
        Comparison(
            "ref_persistence_break_test",
            TEST_WITH_D | EXACT.on("break_after d_before d_after nobs"),
            [
                *grid(statistic=["cusum", "regression"]),
                *grid(statistic=["cusum", "regression"], d=[0.3, 0.8], trim=[0.15]),
            ],
            needs=("fracdiff",),
            longest=1010,
            reach=2000,
        ),
        Comparison(
            "pkg_memochange_cusum_test",
            CLOSED.on("statistic"),
            grid(d=[0.25, 0.8]),
            "memochange::cusum_test",
            adjustment="a given d, and a demeaned series",
            longest=700,
            reach=1000,
        ),
        Comparison(
            "pkg_memochange_mr_test",
            CLOSED.on("statistic"),
            grid(statistic=["regression"], d=[0.25, -0.15]),
            "memochange::MR_test",
            adjustment="a given d",
            longest=370,
            reach=700,
        ),
    ],
)
