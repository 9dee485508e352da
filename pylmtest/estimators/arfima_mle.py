"""The exact Gaussian likelihood of an ARFIMA model."""

from __future__ import annotations

from functools import partial
from typing import cast

import numpy as np

from pylmtest.core.arrays import Floats, Ints
from pylmtest.core.errors import InputError
from pylmtest.core.method import Method
from pylmtest.core.references import EXACT, SEVERAL_PARAMETERS, Comparison, Tolerance, grid
from pylmtest.core.results import ModelFit
from pylmtest.core.series import SeriesLike
from pylmtest.estimators.models import (
    Fit,
    ModelEstimates,
    Order,
    choose,
    order_choice,
    resolve_models,
)
from pylmtest.kernels import arfima, whittle
from pylmtest.kernels.detrend import detrend
from pylmtest.kernels.newton import by_differences, minimise_in_box
from pylmtest.kernels.spectral_models import Arfima
from pylmtest.kernels.whittle import Ordinates

LONGEST_NOISE, LONGEST_WITH_ARMA = 1_000_000, 10_000


def arfima_mle(
    x: SeriesLike, *, order: Order = (0, 0), max_order: tuple[int, int] = (2, 2)
) -> ModelFit:
    """Fit a stationary ARFIMA(p, d, q) model by exact Gaussian maximum likelihood.

    The sample mean is subtracted first, and d is held to [-0.499, 0.499]. With AR or MA terms the
    time taken grows like n squared, so the series may have at most 10,000 values; without them, a
    million. Past that, `whittle` is as good.

    Parameters
    ----------
    x : array_like
        The series.
    order : pair of int, "aic" or "bic"
        The numbers (p, q) of AR and MA terms, or a criterion to choose them by.
    max_order : pair of int
        The largest orders that a criterion tries.

    Returns
    -------
    ModelFit

    See Also
    --------
    whittle, beran_test

    References
    ----------
    .. [1] Sowell, F. (1992). Maximum likelihood estimation of stationary univariate fractionally
       integrated time series models. Journal of Econometrics 53, 165-188.
    .. [2] Hosking, J. R. M. (1981). Fractional differencing. Biometrika 68, 165-176.

    Examples
    --------
    >>> import pylmtest as lm
    >>> fit = lm.arfima_mle(lm.datasets.load("nile"))
    >>> round(fit.d, 4), round(fit.loglik, 2)
    (0.3926, -3757.96)
    """
    return cast(ModelFit, METHOD.run(**locals()))


def _innovations(model: Arfima, points: Floats, centred: Floats) -> tuple[Floats, Floats]:
    if not model.p + model.q:
        return arfima.noise_innovations(points[:, 0], centred)
    covariances = [
        arfima.autocovariances(centred.size, *model.split(row))
        for row in model.coefficients(points)
    ]
    return arfima.innovations(np.array(covariances), np.tile(centred, (len(points), 1)))


def _profile(model: Arfima, points: Floats, centred: Floats) -> tuple[Floats, Floats]:
    """Return the innovation variance and the log likelihood at each point."""
    n = centred.size
    with np.errstate(all="ignore"):
        errors, variances = _innovations(model, points, centred)
        sigma2 = (errors**2 / variances).mean(axis=1)
        loglik = -(n * (np.log(2 * np.pi * sigma2) + 1) + np.log(variances).sum(axis=1)) / 2
    # At a corner of the box the covariance can be singular in floating point.
    return sigma2, np.where(np.isfinite(loglik), loglik, -1e100)


def _fit(model: Arfima, centred: Floats) -> Fit:
    def per_value(points: Floats, rows: Ints) -> Floats:
        return -_profile(model, points, centred)[1] / centred.size

    # Whittle's minima mark the basins. The exact likelihood is steep at a limit, so start inside.
    ordinates = Ordinates.of(centred[None])
    if model.p + model.q:
        minima = np.vstack([whittle.distinct_minima(model, ordinates), np.zeros(len(model.names))])
    else:
        minima = whittle.fit(model, ordinates)[0]
    starts = np.clip(minima, *(0.95 * model.limits()))
    points, values = minimise_in_box(
        by_differences(per_value), starts, model.limits(), tolerance=1e-7
    )
    best = points[values.argmin()]
    (sigma2,), (loglik,) = _profile(model, best[None], centred)
    return Fit(model, best, sigma2, loglik, centred.size)


def _estimates(x: Floats, *, order: Order, max_order: tuple[int, int]) -> ModelEstimates:
    n = x.shape[-1]
    candidates, parameters = resolve_models("arfima", order, max_order, n)
    if n > (LONGEST_NOISE if candidates == [Arfima()] else LONGEST_WITH_ARMA):
        raise InputError(
            f"The series has {n:,} values, and arfima_mle takes at most {LONGEST_WITH_ARMA:,} with "
            f"AR or MA terms, or {LONGEST_NOISE:,} without; use whittle."
        )
    ordinates = Ordinates.of(x)  # Refuses degenerate series while rows can still be told apart.
    fits = [[_fit(cast(Arfima, model), row) for row in detrend(x)] for model in candidates]
    del parameters["model"]
    return choose(fits, order, parameters, ordinates).checked()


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
        ),
        order_choice("ref_arfima_mle_order", 130),
    ],
)
