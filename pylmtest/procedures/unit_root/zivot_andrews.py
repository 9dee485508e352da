"""The Zivot-Andrews test: a unit root, against a trend that breaks once."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError, refuse
from pylmtest.core.options import Criterion, PValueMethod, Seed
from pylmtest.core.references import EXACT, LAGGED_TEST, Comparison, Tolerance, grid
from pylmtest.core.results import BreakResult
from pylmtest.core.series import SeriesLike
from pylmtest.distributions.with_trim import FEWEST_VALUES, zivot_andrews
from pylmtest.kernels.numerical.detrend import detrend, refuse_exact_line
from pylmtest.kernels.unit_root.trend_break import Shift, t_ratios
from pylmtest.procedures.dated import DatedStatistics, candidate_dates, checked_trim
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.unit_root.lags import LagChoice

_CHANGES = {"level": "level", "trend": "slope", "both": "level and slope"}

# The limit on the lags, a convention of this package, leaves about two rows for each regressor.
_VALUES_PER_LAG = 3
_SPARE_LAGS = 3


def zivot_andrews_test(
    x: SeriesLike,
    lags: int | Criterion = "aic",
    max_lags: int | None = None,
    shift: Shift = "level",
    trim: float = 0.15,
    *,
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> BreakResult:
    """Test for a unit root against a trend with one break (Zivot and Andrews 1992).

    The statistic is the least Dickey-Fuller t ratio over the dates of the break; small values
    reject. The null has no break, so a unit root with a jump can be rejected too. The p-value
    allows for the length of the series and for ``trim``.

    Parameters
    ----------
    x : array_like
        The series, of at least 20 values.
    lags : int, "aic" or "bic"
        How many lagged differences to include. A criterion chooses once, for a line with no break.
    max_lags : int, optional
        The end of that search; ceil(12 (n / 100) ** (1/4)) by default, or less if n is small.
    shift : {"level", "trend", "both"}
        What changes at the break: the line's level, its slope, or both.
    trim : float
        The share kept free of breaks at each end, from 0.05 to 0.4.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a unit root with fitted ARMA steps.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    BreakResult

    See Also
    --------
    adf_test, dfgls_test, find_breaks

    Notes
    -----
    For a break after k values, let DU_t be 1 and DT_t be t - k when t > k, and let both be 0
    before. With dx_t = x_t - x_{t-1}, the test fits

        dx_t = a + b t + u DU_t + v DT_t + gamma x_{t-1} + sum_{j=1..lags} delta_j dx_{t-j} + e_t

    "level" leaves out DT, and "trend" leaves out DU. The statistic is the smallest t ratio of gamma
    for k between trim n and (1 - trim) n, and the k that gives it dates the break.

    The null hypothesis is a unit root, with any drift and no break. The alternative is that the
    series is stationary around a line that may break once, at an unknown date.

    Under the null, the statistic converges in distribution to the infimum, over the break fraction,
    of a Dickey-Fuller functional of detrended Brownian motion. The default p-value comes from
    `distributions.zivot_andrews`, which is simulated from Gaussian random walks.

    References
    ----------
    .. [1] Zivot, E. and Andrews, D. W. K. (1992). Further evidence on the Great Crash, the
       oil-price shock, and the unit-root hypothesis. Journal of Business and Economic Statistics
       10, 251-270. doi:10.1080/07350015.1992.10509904

    Examples
    --------
    >>> import numpy as np
    >>> import pylmtest as lm
    >>> result = lm.zivot_andrews_test(np.log(lm.datasets.load("nelson_plosser")["gnp.r"]), lags=2)
    >>> round(result.statistic, 6), result.break_date
    (-4.735467, 1929)
    """
    return METHOD.run(**locals())  # type: ignore[return-value]


def _statistics(
    x: Floats, *, lags: int | Criterion, max_lags: int | None, shift: Shift, trim: float
) -> DatedStatistics:
    n, trim = x.shape[-1], checked_trim(trim)
    if n < FEWEST_VALUES:
        raise InputError(
            f"The series is too short: it has {n} values, and at least {FEWEST_VALUES} are needed."
        )
    refuse_exact_line(x)
    y = detrend(x, "ct")
    choice = LagChoice.of(y, lags, max_lags, "ct", n // _VALUES_PER_LAG - _SPARE_LAGS)
    candidates = candidate_dates(n, trim, 1, round_up=True)[1:]

    def least(y: Floats, lags: int) -> Floats:
        # A date needs a row of the regression before it.
        dates = candidates[candidates > lags + 1]
        ratios = np.nan_to_num(t_ratios(y, lags, shift, dates), nan=np.inf)
        refuse(np.isinf(ratios.min(axis=1)), "The series follows an exact pattern.")
        return np.column_stack([ratios.min(axis=1), dates[ratios.argmin(axis=1)]])

    statistic, dates = choice.apply(least, y).T
    return DatedStatistics(
        statistic=statistic,
        distribution=zivot_andrews(shift, trim, n),
        tail="lower",
        null="a unit root",
        alternative=f"reversion to a line whose {_CHANGES[shift]} may break once",
        nobs=n - 1 - choice.lags,
        parameters={"lags": choice.lags, "max_lags": choice.max_lags, "shift": shift, "trim": trim},
        notes=choice.notes,
        dating=lambda: {"break_after": dates.astype(int)},
    )


_FIELDS = LAGGED_TEST | {
    "statistic": Tolerance(1e-8, "a closed form, from differences of sums as large as n^3"),
    "break_after": EXACT,
}
METHOD = Procedure(
    zivot_andrews_test,
    _statistics,
    "Zivot-Andrews test",
    question="unit_root",
    snapshots=[{"shift": "trend", "lags": "bic"}, {"shift": "both", "lags": 2, "trim": 0.1}],
    against_r=[
        Comparison(
            "pkg_urca_za",
            _FIELDS,
            grid(lags=[2, 0], shift=["level", "trend", "both"]),
            "urca::ur.za",
            adjustment="the least of urca's t ratios is taken between the trimmed ends",
            longest=370,
            reach=1500,
        ),
        Comparison(
            "ref_zivot_andrews_test",
            _FIELDS,
            [{}, {"lags": "bic", "max_lags": 4, "shift": "both", "trim": 0.1}],
            longest=1010,
            reach=1500,
        ),
    ],
)
