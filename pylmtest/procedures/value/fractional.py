"""The score test that d has a given value."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pylmtest.bootstrap import nulls
from pylmtest.bootstrap.null_model import NullModel
from pylmtest.core import options
from pylmtest.core.arrays import NEGLIGIBLE, NORMAL_95, Floats, dot
from pylmtest.core.errors import refuse
from pylmtest.core.method import Note, rescale
from pylmtest.core.options import Alternative, Lags, PValueMethod, Seed, Trend
from pylmtest.core.references import EXACT, TEST_BY_FILTER, Comparison, grid
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import at_most, resolve_lags
from pylmtest.distributions.closed_forms import Normal
from pylmtest.kernels.arfima.algebra import ar_radius
from pylmtest.kernels.arfima.fractional import fractional_residuals
from pylmtest.kernels.breaks.persistence import harmonic_lag_sum
from pylmtest.kernels.numerical.detrend import require_variation
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.questions import Simulation
from pylmtest.procedures.statistics import TAILS, Statistics
from pylmtest.procedures.unit_root.lags import LagChoice

_D_RANGE = (-2.0, 3.0)
_ROWS_PER_BLOCK = 8192
_NORMAL = Normal("standard normal")
_NO_LAGS = (
    "With lags=0 any short-run autocorrelation counts as evidence against d. Use some lags, or "
    'method="bootstrap".'
)
_NEAR_UNIT_ROOT = (
    "What is left after differencing is close to a unit root, which the lags absorb. The test then "
    "has little power, and not rejecting is no evidence for this d. Estimate d with "
    "two_step_whittle."
)
_NEGATIVE_BIAS = (
    "This statistic has a negative bias in all but very long series, so the limit distribution "
    'overstates this evidence that d is smaller. Use method="bootstrap".'
)

# A statistic between this and the critical value may be due to its negative bias, and gets a note.
# It is a convention of this package, near the normal's lower 1% point.
_FIRMLY_NEGATIVE = -2.4
# Filtering and the QR factorisation both add to the rounding error in a pivot.
_EXACT_FIT_MARGIN = 100

# The limit on the lags, a convention of this package, leaves about two rows for each regressor.
_VALUES_PER_LAG = 3
_SPARE_VALUES = 4


def fractional_test(
    x: SeriesLike,
    d: float = 0.0,
    lags: Lags = "short",
    trend: Trend = "c",
    alternative: Alternative = "two-sided",
    *,
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test that d has a given value, stationary or not (Demetrescu, Kuzin and Hassler 2008).

    The series is differenced d times, and the result is regressed on its own past, weighted by
    1/j, and on some lags. The statistic is the first t ratio, robust to a changing variance. It is
    positive if the true d is larger. By the limit distribution, "greater" rejects far too seldom.

    Parameters
    ----------
    x : array_like
        The series.
    d : float
        The value under the null, from -2 to 3.
    lags : int or str
        How many lags allow for short-run dynamics, or a rule as in `kpss_test`. With 0 the
        statistic is that of Robinson (1994) and Tanaka (1999), which has far more power if there
        are none.
    trend : {"c", "ct", "n"}
        The deterministic terms: a constant, a constant and a line, or none.
    alternative : {"two-sided", "greater", "less"}
        Where the true d lies.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from ARFIMA with this d and fitted ARMA terms.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    two_step_whittle, lobato_robinson_test, adf_test

    Notes
    -----
    Let e be the residuals of (1 - L)^d x on the same difference of the deterministic terms, all
    started from zero. The statistic is the t ratio of phi, with White's standard error, in

        e_t = phi z_t + sum_{j=1..lags} a_j e_{t-j} + error
        z_t = sum_{j=1..t-1} e_{t-j} / j

    With ``lags=0`` it is instead the Lagrange multiplier statistic below, which assumes that the
    variance is constant.

        LM = (sqrt(6 n) / pi) sum_t e_t z_t / sum_t e_t^2

    The null hypothesis is that the memory parameter equals ``d`` (phi = 0). The alternative is that
    it is larger for "greater", smaller for "less", or either.

    Under the null the limit distribution is standard normal, whether or not the series is
    stationary, provided that the lags account for its short-run dynamics.

    References
    ----------
    .. [1] Demetrescu, M., Kuzin, V. and Hassler, U. (2008). Long memory testing in the time domain.
       Econometric Theory 24, 176-215.
    .. [2] Robinson, P. M. (1994). Efficient tests of nonstationary hypotheses. Journal of the
       American Statistical Association 89, 1420-1437.
    .. [3] Tanaka, K. (1999). The nonstationary fractional unit root. Econometric Theory 15,
       549-582.
    .. [4] Andrews, D. W. K. (1991). Heteroskedasticity and autocorrelation consistent covariance
       matrix estimation. Econometrica 59, 817-858. doi:10.2307/2938229
    .. [5] Newey, W. K. and West, K. D. (1994). Automatic lag selection in covariance matrix
       estimation. Review of Economic Studies 61, 631-653. doi:10.2307/2297912
    .. [6] Hobijn, B., Franses, P. H. and Ooms, M. (2004). Generalizations of the KPSS-test for
       stationarity. Statistica Neerlandica 58, 483-502. doi:10.1111/j.1467-9574.2004.00272.x

    Examples
    --------
    >>> import pylmtest as lm
    >>> nile = lm.datasets.load("nile")
    >>> lm.fractional_test(nile, d=0).reject(), lm.fractional_test(nile, d=0.4).reject()
    (True, False)
    """
    return METHOD.run(**locals())


def _t_ratio(e: Floats, lags: int) -> Floats:
    z = harmonic_lag_sum(e)
    if not lags:
        return np.asarray(math.sqrt(6 * e.shape[-1]) / math.pi * dot(e, z) / dot(e, e))
    at_most("lags", lags, (e.shape[-1] - _SPARE_VALUES) // _VALUES_PER_LAG, e.shape[-1])
    windows, z = sliding_window_view(e[:, 1:], lags + 1, axis=1), z[:, lags + 1 :, None]

    def blocks() -> Iterator[Floats]:
        """Yield blocks of rows: the lags, the regressor z, and the dependent variable."""
        for first in range(0, z.shape[1], _ROWS_PER_BLOCK):
            part, past = (a[:, first : first + _ROWS_PER_BLOCK] for a in (windows, z))
            yield np.concatenate([part[..., :-1], past, part[..., -1:]], axis=2)

    factor: Floats = np.empty((len(e), 0, lags + 2))
    for block in blocks():
        factor = np.asarray(np.linalg.qr(np.concatenate([factor, block], axis=1), mode="r"))
    pivots = np.diagonal(factor, axis1=1, axis2=2)
    exact = (np.abs(pivots) <= _EXACT_FIT_MARGIN * NEGLIGIBLE * e.shape[-1] ** 0.5).any(axis=1)
    refuse(exact, f"With {lags} lags the regression is an exact fit: the series follows a pattern.")
    # The last two orthonormal columns are z net of the lags, and the residuals.
    last = np.linalg.inv(factor)[..., -2:]
    squares = sum(((block @ last).prod(axis=2) ** 2).sum(axis=1) for block in blocks())
    return np.asarray(
        np.sign(pivots[:, -2]) * factor[:, -2, -1] / np.abs(pivots[:, -1]) / np.sqrt(squares)
    )


def _residuals(x: Floats, d: float, trend: Trend) -> Floats:
    e = fractional_residuals(x, np.array([d]), trend)
    require_variation(e[:, 3:], "Differencing leaves nothing to test: the series is exact.")
    return rescale(e, "The differenced series")[0]


def _statistics(
    x: Floats, *, d: float, lags: Lags, trend: Trend, alternative: Alternative
) -> Statistics:
    d = options.number("d", d, *_D_RANGE)
    e = _residuals(x, d, trend)
    counts, notes = resolve_lags(lags, e)
    choice = LagChoice(np.broadcast_to(counts, len(x)), None, notes)
    values = choice.apply(_t_ratio, e)
    relation = {"greater": ">", "less": "<", "two-sided": "is not"}[alternative]
    marginal = (
        (_FIRMLY_NEGATIVE, -NORMAL_95) if alternative == "two-sided" else (_FIRMLY_NEGATIVE, 0.0)
    )
    is_marginal = (values > marginal[0]) & (values < marginal[1]) & (choice.lags > 0)
    near_unit_root = dot(e[:, 1:], e[:, :-1]) > ar_radius(x.shape[-1]) * dot(e, e)
    return Statistics(
        statistic=values,
        distribution=_NORMAL,
        tail=TAILS[alternative],
        null=f"d = {d:g}",
        alternative=f"d {relation} {d:g}",
        d=np.full(len(x), d),
        nobs=x.shape[-1] - (choice.lags + 1) * (choice.lags > 0),
        parameters={"d": d, "lags": counts, "trend": trend, "alternative": alternative},
        notes=[*notes, Note(_NEAR_UNIT_ROOT, near_unit_root & (choice.lags > 0))],
        cautions=[Note(_NO_LAGS, choice.lags == 0), Note(_NEGATIVE_BIAS, is_marginal)],
    )


def _null(x: Floats, own: Statistics) -> NullModel:
    d, trend = own.parameters["d"], own.parameters["trend"]
    return replace(nulls.short_memory(_residuals(x, d, trend)), d=d, from_zero=trend == "n")


METHOD = Procedure(
    fractional_test,
    _statistics,
    "Fractional score test",
    question="value",
    simulations={"bootstrap": Simulation(_null)},
    snapshots=[{"d": 0.4, "lags": 0}, {"d": 1, "trend": "ct", "alternative": "less"}],
    against_r=[
        Comparison(
            "ref_fractional_test",
            TEST_BY_FILTER | EXACT.on("lags nobs"),
            [
                *grid(d=[0.0, 0.4, 1.0], lags=["short", 0]),
                {"d": 1.3, "trend": "ct", "alternative": "less", "lags": 3},
                {"d": -0.3, "trend": "n", "alternative": "greater"},
            ],
            needs=("fracdiff",),
            longest=2100,
        )
    ],
)
