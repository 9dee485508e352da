"""Beran's goodness-of-fit test."""

from __future__ import annotations

from typing import Any

from pylmtest.calibration.null_model import NullModel
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import OptionError
from pylmtest.core.options import Seed
from pylmtest.core.results import TestResult
from pylmtest.core.series import SeriesLike
from pylmtest.distributions.closed_forms import Normal
from pylmtest.estimators.models import Order
from pylmtest.estimators.whittle import fit_models
from pylmtest.kernels.precision import beran_statistic
from pylmtest.kernels.spectral_models import Arfima
from pylmtest.procedures.base import Evidence, Procedure, Simulation


def beran_test(
    x: SeriesLike,
    *,
    model: str = "arfima",
    order: Order = (0, 0),
    max_order: tuple[int, int] = (2, 2),
    method: str = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> TestResult:
    """Test whether a model fitted by `whittle` explains the spectrum (Beran 1992).

    With r the periodogram over the fitted spectrum, T = n sum(r ** 2) / (4 pi sum(r) ** 2) tends to
    1/pi if the model is right. The statistic is sqrt(n / 2) (pi T - 1), which is standard normal.
    Pass a fit's ``parameters`` to test that fit. The test has little power against small misfits.

    Parameters
    ----------
    x : array_like
        The series.
    model : {"arfima", "fgn", "fexp"}
        The model, as for `whittle`.
    order : pair of int, "aic" or "bic"
        The numbers (p, q) of AR and MA terms, or a criterion to choose them by.
    max_order : pair of int
        The largest orders that a criterion tries.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws from the fitted model, and holds
        the level better in short series. It needs model="arfima".
    n_resamples : int
        How many series a simulated p-value draws.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    TestResult

    Examples
    --------
    >>> import pylmtest as lm
    >>> nile = lm.datasets.load("nile")
    >>> lm.beran_test(nile, **lm.whittle(nile).parameters).reject()
    False
    """
    return TEST.run(
        x,
        model=model,
        order=order,
        max_order=max_order,
        method=method,
        n_resamples=n_resamples,
        rng=rng,
    )


def _evidence(x: Floats, **settings: Any) -> Evidence:
    fitted, n = fit_models(x, **settings), x.shape[-1]
    return Evidence(
        statistic=beran_statistic(fitted.ratios, n),
        law=Normal("standard normal"),
        null="the fitted model has the right spectrum",
        alternative="autocorrelation is left over",
        d=fitted.d,
        nobs=n,
        parameters=fitted.parameters,
        notes=fitted.notes,
    )


def _fitted_model(x: Floats, settings: dict[str, Any], evidence: Evidence) -> NullModel:
    fit = fit_models(x, **settings).fits[0]
    if not isinstance(fit.model, Arfima):
        raise OptionError("The bootstrap of beran_test needs model='arfima'.")
    d, ar, ma = fit.model.split(fit.coefficients)
    return NullModel(d, tuple(ar.tolist()), tuple(ma.tolist()))


TEST = Procedure(
    beran_test,
    _evidence,
    "Beran's goodness-of-fit test",
    if_integrated="note",
    simulations={"bootstrap": Simulation(_fitted_model)},
)
