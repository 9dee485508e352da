"""The efficient unit-root tests of Elliott, Rothenberg and Stock."""

from __future__ import annotations

from typing import Literal

import numpy as np

from pylmtest import distributions
from pylmtest.core.arrays import Floats, dot
from pylmtest.core.options import Criterion, LevelOrLine, Options, PValueMethod, Seed
from pylmtest.core.references import CLOSED, EXACT, LAGGED_TEST, Comparison, NamedNumbers, Run, grid
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.kernels.numerical.detrend import detrend, refuse_exact_line
from pylmtest.kernels.unit_root import dickey_fuller
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import CENTRES, Statistics
from pylmtest.procedures.unit_root.lags import LagChoice

# Elliott, Rothenberg and Stock's c-bar, without its sign: the distance from a unit root, times n,
# at which the best test has a power of one half.
_LOCAL_ALTERNATIVE = {"c": 7.0, "ct": 13.5}


def dfgls_test(
    x: SeriesLike,
    lags: int | Criterion = "aic",
    max_lags: int | None = None,
    trend: LevelOrLine = "c",
    statistic: Literal["t", "p"] = "t",
    *,
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test for a unit root after removing the trend by GLS (Elliott, Rothenberg and Stock 1996).

    It has more power than `adf_test` near a unit root, unless the first value is far from the
    level or line. Small values reject. The p-value allows for the length of the series.

    Parameters
    ----------
    x : array_like
        The series.
    lags : int, "aic" or "bic"
        How many lagged differences to include. A criterion compares 0 to ``max_lags`` on the
        least-squares residuals from the trend, as Perron and Qu (2007) advise.
    max_lags : int, optional
        The end of that search; ceil(12 (n / 100) ** (1/4)) by default, or less if n is small.
    trend : {"c", "ct"}
        The deterministic terms: a constant, or a constant and a line.
    statistic : {"t", "p"}
        The DF-GLS t ratio, or the point-optimal statistic.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from a unit root with fitted ARMA steps.
    n_resamples : int
        The number of simulated series behind a bootstrap or Monte Carlo p-value.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    See Also
    --------
    adf_test, zivot_andrews_test

    Notes
    -----
    Let a = 1 - 7/n for "c", and a = 1 - 13.5/n for "ct". The quasi-differences x_1, x_2 - a x_1,
    ..., x_n - a x_{n-1} are regressed on those of the deterministic terms, which leaves a sum of
    squares S(a). With y the series less the trend so fitted, and dy its differences, the DF-GLS
    statistic is the t ratio of gamma in

        dy_t = gamma y_{t-1} + sum_{j=1..lags} delta_j dy_{t-j} + e_t

    The point-optimal statistic is

        P = (S(a) - a S(1)) / s^2,    s^2 = var(e) / (1 - sum_j delta_j)^2

    where e and delta now come from the regression of `adf_test`, with its deterministic terms.

    The null hypothesis is a unit root. The alternative is that the series is stationary around a
    level or a line.

    Under the null, the t ratio for "c" converges to the Dickey-Fuller distribution with no
    constant; the other three limits are functionals of Brownian motion that Elliott et al. derive.
    The default p-value comes from `distributions.dfgls`, which is simulated from Gaussian random
    walks and interpolated to the length n.

    References
    ----------
    .. [1] Elliott, G., Rothenberg, T. J. and Stock, J. H. (1996). Efficient tests for an
       autoregressive unit root. Econometrica 64, 813-836. doi:10.2307/2171846
    .. [2] Perron, P. and Qu, Z. (2007). A simple modification to improve the finite sample
       properties of Ng and Perron's unit root tests. Economics Letters 94, 12-19.
       doi:10.1016/j.econlet.2006.06.009

    Examples
    --------
    >>> import numpy as np
    >>> import pylmtest as lm
    >>> gnp = np.log(lm.datasets.load("nelson_plosser")["gnp.r"])
    >>> result = lm.dfgls_test(gnp, lags=4, trend="ct")
    >>> round(result.statistic, 6), result.reject()
    (-2.079272, False)
    """
    return METHOD.run(**locals())


def _by_gls(y: Floats, trend: str, root: float) -> tuple[Floats, Floats]:
    """Return the GLS-detrended series, and the sum of squares of its quasi-differences."""

    def quasi_difference(v: Floats) -> Floats:
        return np.hstack([v[:, :1], v[:, 1:] - root * v[:, :-1]])

    n = y.shape[-1]
    terms = np.vander(np.arange(1, n + 1) / n, dickey_fuller.DETERMINISTIC_TERMS[trend]).T
    design = quasi_difference(terms)
    left = y - quasi_difference(y) @ np.linalg.solve(design @ design.T, design).T @ terms
    errors = quasi_difference(left)
    return left, dot(errors, errors)


def _long_run_variance(y: Floats, lags: int, trend: str) -> Floats:
    """Return the autoregressive estimate of the long-run variance of the differences."""
    factor = dickey_fuller.triangular_factor(y, lags, trend)
    slopes = np.linalg.solve(factor[:, :-1, :-1], factor[:, :-1, -1:])[..., 0]
    variance = factor[:, -1, -1] ** 2 / (y.shape[-1] - lags - factor.shape[-1])
    return np.asarray(variance / (1 - slopes[:, slopes.shape[1] - lags :].sum(axis=1)) ** 2)


def values(y: Floats, choice: LagChoice, trend: str, statistic: str) -> Floats:
    root = 1 - _LOCAL_ALTERNATIVE[trend] / y.shape[-1]
    left, squares = _by_gls(y, trend, root)
    if statistic == "t":
        return choice.t_ratios(left, "n")
    variance = choice.apply(lambda y, lags: _long_run_variance(y, lags, trend), y)
    return np.asarray((squares - root * _by_gls(y, trend, 1.0)[1]) / variance)


def _statistics(
    x: Floats,
    *,
    lags: int | Criterion,
    max_lags: int | None,
    trend: LevelOrLine,
    statistic: Literal["t", "p"],
) -> Statistics:
    n = x.shape[-1]
    refuse_exact_line(x)
    y = detrend(x, trend)
    choice = LagChoice.of(y, lags, max_lags, "n", n // 2 - len(trend) - 2)
    return Statistics(
        statistic=values(y, choice, trend, statistic),
        distribution=distributions.dfgls(trend, statistic, n),
        tail="lower",
        null="a unit root",
        alternative=f"reversion to {CENTRES[trend]}",
        nobs=n - 1 - choice.lags if statistic == "t" else n,
        parameters={
            "lags": choice.lags,
            "max_lags": choice.max_lags,
            "trend": trend,
            "statistic": statistic,
        },
        notes=choice.notes,
    )


def _as_urca_has_it(run: Run, x: Floats, given: Options) -> NamedNumbers:
    ours, y = run(x, given), detrend(x[None])
    if given["trend"] == "c":
        return ours
    steps = np.diff(y, prepend=y[:, :1])
    excess = (1 - _LOCAL_ALTERNATIVE["ct"] / x.size) * (
        _by_gls(y, "ct", 1.0)[1] - x.size * steps.var()
    )
    whole = ours["statistic"] * _long_run_variance(y, 1, "ct") + excess
    return {"statistic": whole / _long_run_variance(y, 1, "c")}


METHOD = Procedure(
    dfgls_test,
    _statistics,
    "DF-GLS test",
    question="unit_root",
    snapshots=[{"lags": "bic", "trend": "ct"}, {"lags": 2, "statistic": "p"}],
    against_r=[
        Comparison(
            "pkg_urca_ers", LAGGED_TEST, grid(lags=[4, 0], trend=["c", "ct"]), "urca::ur.ers"
        ),
        Comparison(
            "pkg_urca_ers_p",
            CLOSED.on("statistic"),
            grid(lags=[1], trend=["c", "ct"], statistic=["p"]),
            "urca::ur.ers, P-test",
            ours=_as_urca_has_it,
            adjustment="with a line: none in the variance, and n steps centred",
        ),
        Comparison(
            "ref_dfgls_test",
            LAGGED_TEST | EXACT.on("max_lags"),
            [*grid(trend=["c", "ct"], statistic=["t", "p"]), {"lags": "bic", "max_lags": 4}],
            longest=2100,
        ),
    ],
)
