"""Four tests for one break in the mean that allow for long memory."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.method import Note
from pylmtest.core.options import Options, PValueMethod, Seed
from pylmtest.core.references import CLOSED, EXACT, TEST_WITH_D, Comparison, NamedNumbers, Run, grid
from pylmtest.core.results import BreakResult
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import USUAL_BANDWIDTH, floor_power
from pylmtest.distributions.with_trim import MEAN_BREAK_RANGE, MeanStatistic, mean_break
from pylmtest.kernels.breaks import mean_shift
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import local_whittle
from pylmtest.procedures.dated import DatedStatistics, candidate_dates, checked_trim
from pylmtest.procedures.procedure import Procedure

_MAY_BE_NONSTATIONARY = (
    "d is at 0.49, the largest that this test allows for. A large break does that, but so does a "
    "unit root or a trend, which this test would take for a break; diagnose tells them apart."
)

# The exponent of n for the frequencies that estimate the CUSUM's scale. It is a convention of this
# package: the local Whittle rate of least mean squared error.
_SCALE_BANDWIDTH = 0.8


def mean_break_test(
    x: SeriesLike,
    statistic: MeanStatistic = "wald",
    d: float | None = None,
    trim: float = 0.15,
    *,
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> BreakResult:
    """Test for one break in the mean, whatever the memory (Iacone, Leybourne and Taylor 2014).

    The statistic is the largest over the dates of the break, and is compared with its distribution
    at d. Breaks that undo one another can escape it; `find_breaks` looks for several.

    Parameters
    ----------
    x : array_like
        The series.
    statistic : {"wald", "cusum", "self-normalised", "wilcoxon"}
        The fixed-b Wald statistic; the CUSUM of Horváth and Kokoszka (1997) and Wang (2008);
        Shao's (2011); or Betken's (2016), on ranks, which outliers cannot sway.
    d : float, optional
        A known memory parameter, from -0.25 to 0.49. By default, the local Whittle estimate from
        floor(n ** 0.65) frequencies, with no break removed; for "wilcoxon", that of the ranks.
    trim : float
        The share kept free of breaks at each end, from 0.05 to 0.4.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a fitted stationary ARFIMA model.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    BreakResult

    See Also
    --------
    find_breaks, persistence_break_test, qu_test

    Notes
    -----
    For a break after k values, let D_k be the mean of the first k values less the mean of the rest,
    and C_k the sum of the first k values of the demeaned series. Let V_k add up the squared partial
    sums of the two parts, each about its own mean. The statistic is the largest, for k between trim
    n and (1 - trim) n, of

        "wald"             k (n - k) D_k^2 / (n s_k^2)
        "cusum"            |C_k| / sd(x_1 + ... + x_n)
        "self-normalised"  n^(3/2) |D_k| / sqrt(V_k)
        "wilcoxon"         sqrt(n) |C_k| / sqrt(V_k), on the ranks of the series

    Here s_k^2 is the Bartlett long-run variance, over n/10 lags, of the residuals from the two
    means. The standard deviation of the sum is estimated from d and the lowest n^0.8 or so
    periodogram ordinates. The k that gives the largest value dates the break.

    The null hypothesis is that the series is stationary around one mean, with short or long memory.
    The alternative is one break in the mean, at an unknown date. Large values reject.

    Under the null, each statistic converges in distribution to the supremum of a functional of
    fractional Brownian motion, which depends on d and on ``trim``. The asymptotic p-value comes
    from `distributions.mean_break`, which is simulated from fractional Gaussian noise.

    References
    ----------
    .. [1] Iacone, F., Leybourne, S. J. and Taylor, A. M. R. (2014). A fixed-b test for a break in
       level at an unknown time under fractional integration. Journal of Time Series Analysis 35,
       40-54. doi:10.1111/jtsa.12049
    .. [2] Horváth, L. and Kokoszka, P. (1997). The effect of long-range dependence on change-point
       estimators. Journal of Statistical Planning and Inference 64, 57-81.
       doi:10.1016/S0378-3758(96)00208-X
    .. [3] Wang, L. (2008). Change-in-mean problem for long memory time series models with
       applications. Journal of Statistical Computation and Simulation 78, 653-668.
       doi:10.1080/00949650701216604
    .. [4] Shao, X. (2011). A simple test of changes in mean in the possible presence of long-range
       dependence. Journal of Time Series Analysis 32, 598-606. doi:10.1111/j.1467-9892.2010.00717.x
    .. [5] Betken, A. (2016). Testing for change-points in long-range dependent time series by means
       of a self-normalized Wilcoxon test. Journal of Time Series Analysis 37, 785-809.
       doi:10.1111/jtsa.12187

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.mean_break_test(lm.datasets.load("nile_flow"))
    >>> round(result.statistic, 3), result.reject(), result.break_date
    (96.835, True, 1898)
    """
    return METHOD.run(**locals())  # type: ignore[return-value]


def _ranks(x: Floats) -> Floats:
    from scipy.stats import rankdata  # Slow to import.

    return np.asarray(rankdata(x, axis=1) / x.shape[-1])


def _at_every_date(x: Floats, statistic: MeanStatistic, d: Floats) -> Floats:
    n = x.shape[-1]
    if statistic == "wald":
        return mean_shift.fixed_b_wald(x)
    if statistic == "cusum":
        scale = mean_shift.spectral_scale(x, d, min(math.floor(1 + n**_SCALE_BANDWIDTH), n // 2))
        return mean_shift.cusum(x, d) / np.sqrt(scale * mean_shift.mean_variance_factor(d))[:, None]
    weights = 1 if statistic == "wilcoxon" else mean_shift.shao_weights(n)
    return mean_shift.self_normalised_cusum(x) * weights


def _statistics(
    x: Floats, *, statistic: MeanStatistic, d: float | None, trim: float
) -> DatedStatistics:
    n, trim = x.shape[-1], checked_trim(trim)
    dates, x = candidate_dates(n, trim), detrend(_ranks(x) if statistic == "wilcoxon" else x)
    if d is None:
        memory = local_whittle.plain(x, floor_power(n, USUAL_BANDWIDTH), MEAN_BREAK_RANGE)
    else:
        memory = np.full(len(x), d := options.number("d", d, *MEAN_BREAK_RANGE))
    values = _at_every_date(x, statistic, memory)[:, dates[0] - 1 : dates[-1]]
    return DatedStatistics(
        statistic=values.max(axis=1),
        distribution=mean_break(statistic, memory if d is None else d, trim),
        null="one mean throughout, with any stationary memory",
        alternative="a break in the mean",
        d=memory,
        nobs=n,
        parameters={"statistic": statistic, "d": d, "trim": trim},
        notes=[Note(_MAY_BE_NONSTATIONARY, (memory >= MEAN_BREAK_RANGE[1]) & (d is None))],
        dating=lambda: {"break_after": dates[values.argmax(axis=1)]},
    )


def _memochange(function: str, statistic: MeanStatistic) -> Comparison:
    return Comparison(
        f"pkg_memochange_{function.lower()}",
        CLOSED.on("statistic"),
        grid(statistic=[statistic], d=[0.2, 0.0]),
        f"memochange::{function}",
        adjustment="our dates, unrounded",
        shortest=50,
        longest=700,
        reach=1000,
    )


def _without_ties(run: Run, x: Floats, options: Options) -> NamedNumbers:
    return run(x.argsort(kind="stable").argsort().astype(float), options)


_FORMS = ("wald", "cusum", "self-normalised", "wilcoxon")
METHOD = Procedure(
    mean_break_test,
    _statistics,
    "Test for a break in the mean",
    question="mean_break",
    compares_pvalues=True,
    snapshots=[*grid(statistic=_FORMS[1:]), {"d": 0.2, "trim": 0.1}],
    against_r=[
        Comparison(
            "ref_mean_break_test",
            TEST_WITH_D | EXACT.on("break_after nobs"),
            [*grid(statistic=_FORMS), *grid(statistic=_FORMS, d=[0.2], trim=[0.1])],
            longest=1010,
            reach=1500,
        ),
        _memochange("fixbsupw", "wald"),
        _memochange("CUSUMLM", "cusum"),
        _memochange("snsupwald", "self-normalised"),
        replace(
            _memochange("snwilcoxon", "wilcoxon"),
            ours=_without_ties,
            adjustment="our dates, unrounded, and ties broken by time",
        ),
    ],
)
