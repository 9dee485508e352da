"""The exact Gaussian likelihood of an ARFIMA model."""

from __future__ import annotations

import math
import warnings
from dataclasses import replace
from functools import partial
from typing import cast

import numpy as np
import pandas as pd

from pylmtest.core.arrays import NEGLIGIBLE, Floats, Ints
from pylmtest.core.errors import InputError, InputWarning, refuse
from pylmtest.core.method import Method
from pylmtest.core.options import Options, Trend
from pylmtest.core.references import (
    EXACT,
    SEVERAL_PARAMETERS,
    Comparison,
    NamedNumbers,
    Run,
    Tolerance,
    grid,
)
from pylmtest.core.regressors import Design, Regressors, aligned, as_table
from pylmtest.core.results import ModelFit
from pylmtest.core.series import SeriesLike, as_sample
from pylmtest.estimators.models import (
    Fit,
    ModelEstimates,
    Order,
    Terms,
    choose,
    order_choice,
    resolve_models,
)
from pylmtest.kernels.arfima.algebra import Process
from pylmtest.kernels.arfima.whitening import Whitener
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.numerical.newton import by_differences, minimise_in_box
from pylmtest.kernels.spectral import whittle
from pylmtest.kernels.spectral.parametric import Arfima
from pylmtest.kernels.spectral.whittle import Ordinates

LONGEST = 1_000_000
# In a longer series, a start this far below the best log likelihood is not refined.
_LONG, _FAR_BEHIND = 2000, 10

# The tuning constants below are conventions of this package, unless a source is named.

# Worse than any real fit, but finite, so that its differences are too.
_IMPOSSIBLE_LOGLIK = -1e100
# Starting values keep to this share of each limit, where the likelihood is not yet steep.
_START_SHARE = 0.95
# The last Newton step squares the error, and in a long series the surface is a parabola.
_LONG_TOLERANCE = 1e-4
_TOLERANCE = 1e-6
# Least squares adds to the rounding error in the residuals.
_EXACT_FIT_MARGIN = 10


def arfima_mle(
    x: SeriesLike,
    *,
    order: Order = (0, 0),
    max_order: tuple[int, int] = (2, 2),
    exog: Regressors = None,
    trend: Trend = "c",
) -> ModelFit:
    """Fit a stationary ARFIMA(p, d, q) model by exact Gaussian maximum likelihood.

    It takes O(n log n) time, for up to a million values. d is held to [-0.499, 0.499]. A constant
    alone is the sample mean. A line or regressors are fitted with the rest, and join
    ``coefficients``; their standard errors take d as known, so use `regress` for intervals.

    Parameters
    ----------
    x : array_like
        The series.
    order : pair of int, "aic" or "bic"
        The numbers (p, q) of AR and MA terms, or a criterion to choose them by.
    max_order : pair of int
        The largest orders that a criterion tries.
    exog : array_like or dict, optional
        Regressors, with a row for each value.
    trend : {"c", "ct", "n"}
        A constant, a constant and a line, or neither. The line's time starts at 1.

    Returns
    -------
    ModelFit

    See Also
    --------
    whittle, beran_test, regress, forecast

    Notes
    -----
    With e Gaussian white noise of variance sigma2, and mu_t the deterministic terms and the
    regressors, the model is

        (1 - ar_1 L - ... - ar_p L^p) (1 - L)^d (x_t - mu_t) = (1 + ma_1 L + ... + ma_q L^q) e_t

    Let u = x - mu, and let sigma2 R be its covariance matrix. The estimates maximise the profile
    log likelihood

        loglik = -(n / 2) (log(2 pi sigma2) + 1) - log(det(R)) / 2,    sigma2 = u' R^(-1) u / n

    If the model is right, the estimates of d and the ARMA terms converge at the rate sqrt(n) to the
    same normal distribution as those of `whittle`, and their standard errors are found in the same
    way. For ARFIMA(0, d, 0) the limit variance of d is 6 / (pi^2 n).

    References
    ----------
    .. [1] Sowell, F. (1992). Maximum likelihood estimation of stationary univariate fractionally
       integrated time series models. Journal of Econometrics 53, 165-188.
       doi:10.1016/0304-4076(92)90084-5
    .. [2] Hosking, J. R. M. (1981). Fractional differencing. Biometrika 68, 165-176.
       doi:10.1093/biomet/68.1.165

    Examples
    --------
    >>> import pylmtest as lm
    >>> fit = lm.arfima_mle(lm.datasets.load("nile"))
    >>> round(fit.d, 4), round(fit.loglik, 2)
    (0.3926, -3757.96)
    """
    if exog is not None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)  # The run below gives each one.
            exog = aligned(exog, x, as_sample(x))
    return cast(ModelFit, METHOD.run(**locals()))


def _profile(model: Arfima, point: Floats, rows: Floats) -> tuple[float, float, Floats]:
    """Return sigma2, the log likelihood and the Gram matrix of the regressors and the series."""
    n, noise = rows.shape[1], Process(*model.split(model.coefficients(point[None])[0]))
    try:
        whitener = Whitener(noise, n)
        gram = whitener.gram(whitener.whiten(rows))
        sigma2 = float(np.linalg.cholesky(gram)[-1, -1] ** 2 / n)
        loglik = -(n * (math.log(2 * math.pi * sigma2) + 1) + whitener.log_determinant) / 2
    except np.linalg.LinAlgError:
        # At a corner of the box the covariance can be singular in floating point.
        return 1.0, _IMPOSSIBLE_LOGLIK, np.eye(len(rows))
    return sigma2, loglik, gram


def _starts(model: Arfima, rows: Floats) -> Floats:
    """Return starting values: the local optima of Whittle's likelihood, kept off the bounds."""
    ordinates, (low, high) = Ordinates.of(rows[-1:]), _START_SHARE * model.limits()
    if not model.p + model.q:
        return whittle.fit(model, ordinates)[0].clip(low, high)
    minima = np.vstack([whittle.distinct_minima(model, ordinates), np.zeros(len(model.names))])
    if rows.shape[1] > _LONG:
        logliks = np.array([_profile(model, point, rows)[1] for point in minima[:-1]])
        minima = minima[:-1][logliks > logliks.max() - _FAR_BEHIND]
    return minima.clip(low, high)


def _fit(model: Arfima, residuals: Floats, design: Design, start: Floats) -> Fit:
    """Fit the model to least-squares residuals, and refit by GLS any coefficients in ``start``."""
    n, rows = residuals.size, np.vstack([design.columns[: start.size], residuals])

    def per_value(points: Floats, _: Ints) -> Floats:
        return np.array([-_profile(model, point, rows)[1] / n for point in points])

    points, values = minimise_in_box(
        by_differences(per_value),
        _starts(model, rows),
        model.limits(),
        _LONG_TOLERANCE if n > _LONG else _TOLERANCE,
    )
    best = points[values.argmin()]
    sigma2, loglik, gram = _profile(model, best, rows)
    terms = Terms(len(design.names))
    if start.size:
        inverse, restore = np.linalg.inv(gram[:-1, :-1]), design.restore
        coefficients = restore @ (start + inverse @ gram[:-1, -1])
        terms = Terms(
            start.size, design.names, coefficients, sigma2 * restore @ inverse @ restore.T
        )
    return Fit(model, best, sigma2, loglik, n, terms)


def _design(exog: Regressors, trend: Trend, n: int, taken: tuple[str, ...]) -> Design:
    table = pd.DataFrame(index=range(n)) if exog is None else as_table(exog)
    if len(table) != n:
        raise InputError(f"exog has {len(table):,} rows, and the series has {n:,}.")
    for name, column in table.items():
        if name in taken:
            raise InputError(f"exog has a column {name!r}, which is the name of a parameter.")
        if column.hasnans:
            raise InputError(f"Column {name!r} of exog has a missing value; regress allows gaps.")
    return Design.of(trend, table)


def _estimates(
    x: Floats, *, order: Order, max_order: tuple[int, int], exog: Regressors, trend: Trend
) -> ModelEstimates:
    n = x.shape[-1]
    candidates, parameters = resolve_models("arfima", order, max_order, n)
    if n > LONGEST:
        raise InputError(
            f"The series has {n:,} values, and arfima_mle takes at most {LONGEST:,}; use whittle."
        )
    design, starts = _design(exog, trend, n, candidates[-1].names), np.empty((len(x), 0))
    if exog is None and trend != "ct":
        residuals = detrend(x, trend)
    else:
        starts = x @ np.linalg.pinv(design.columns)
        residuals = x - starts @ design.columns
        refuse(
            residuals.std(axis=1) < _EXACT_FIT_MARGIN * NEGLIGIBLE,
            "The regressors fit the series exactly.",
        )
    ordinates = Ordinates.of(residuals)  # Refuses degenerate series while rows can be told apart.
    fits = [
        [
            _fit(cast(Arfima, model), e, design, start)
            for e, start in zip(residuals, starts, strict=True)
        ]
        for model in candidates
    ]
    del parameters["model"]
    parameters |= {} if trend == "c" else {"trend": trend}
    return choose(fits, order, parameters, ordinates).checked()


def _with_a_wave(run: Run, x: Floats, given: Options) -> NamedNumbers:
    found = run(x, {**given, "exog": np.sin(np.arange(x.size) ** 1.3)})
    terms = {
        k: [v for t, v in found[k].items() if t not in ("d", "ar1")]
        for k in ("coefficients", "stderrs")
    }
    return {**found, **terms}


_FRACDIFF = Tolerance(
    0.015,
    "fracdiff cuts its filter at 100 lags and takes a GLS mean, which moves d by up to 0.01",
    partial(np.clip, a_min=0, a_max=0.5),
)


METHOD = Method(
    arfima_mle,
    _estimates,
    "Exact ARFIMA fit",
    snapshots=[{"order": (1, 0)}],
    against_r=[
        Comparison(
            "pkg_fracdiff_fit",
            {"d": _FRACDIFF},
            counterpart="fracdiff::fracdiff",
            adjustment="d held to [0, 0.5]",
            stationary_only=True,
        ),
        Comparison(
            "ref_arfima_mle",
            SEVERAL_PARAMETERS.on("d ar ma sigma2 loglik") | EXACT.on("nobs"),
            grid(order=[(0, 0), (1, 0), (0, 1), (1, 1)]),
            longest=260,
            reach=700,
        ),
        Comparison(
            "ref_arfima_mle_regression",
            SEVERAL_PARAMETERS.on("d ar sigma2 loglik coefficients stderrs"),
            [
                *grid(order=[(0, 0), (1, 0)], trend=["ct"], exog=["wave"]),
                {"trend": "n", "exog": "wave"},
            ],
            "plain R, with a regressor",
            ours=_with_a_wave,
            longest=215,
            reach=400,
            stationary_only=True,
        ),
        replace(order_choice("ref_arfima_mle_order", 130), reach=700),
        Comparison(
            "pkg_arfima_fit",
            SEVERAL_PARAMETERS.on("d ar ma"),
            grid(order=[(0, 0), (1, 0), (0, 1)]),
            "arfima::arfima",
            longest=2100,
            reach=5000,
            stationary_only=True,
        ),
    ],
)
