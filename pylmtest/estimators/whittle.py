"""Whittle's estimator of a full parametric model."""

from __future__ import annotations

from functools import partial
from typing import Any, cast

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import OptionError
from pylmtest.core.method import Method
from pylmtest.core.results import ModelFit
from pylmtest.core.series import SeriesLike
from pylmtest.estimators.models import Fit, ModelEstimates, Order, choose, resolve_models
from pylmtest.kernels import whittle as kernel
from pylmtest.kernels.spectral_models import MEMORY_LIMIT, SpectralModel


def whittle(
    x: SeriesLike,
    *,
    model: str = "arfima",
    order: Order = (0, 0),
    max_order: tuple[int, int] = (2, 2),
    contrast: str = "whittle",
) -> ModelFit:
    """Fit a stationary long-memory model by Whittle's approximate likelihood.

    It uses every frequency, so it is far more precise than `local_whittle` if the model is right,
    and biased if it is not; a note says when it fits badly. d is held to [-0.499, 0.499].

    Parameters
    ----------
    x : array_like
        The series.
    model : {"arfima", "fgn", "fexp"}
        ARFIMA(p, d, q), fractional Gaussian noise, or the exponential model with p cosines.
    order : pair of int, "aic" or "bic"
        The numbers (p, q) of AR and MA terms, or a criterion to choose them by. "fexp" has p alone.
    max_order : pair of int
        The largest orders that a criterion tries.
    contrast : {"whittle", "longmemo"}
        What is minimised. "longmemo" gives the d of R's ``longmemo::WhittleEst``, which is biased
        down in short series and has that function's range. It needs "arfima" or "fgn", and a
        fixed order.

    Returns
    -------
    ModelFit

    Examples
    --------
    >>> import pylmtest as lm
    >>> fit = lm.whittle(lm.datasets.load("nile"), order="bic")
    >>> round(fit.d, 4), fit.parameters["order"]
    (0.4055, (0, 0))
    """
    fit = ESTIMATOR.run(x, model=model, order=order, max_order=max_order, contrast=contrast)
    return cast(ModelFit, fit)


def fit_models(
    x: Floats, *, model: Any, order: Any, max_order: Any, contrast: Any = "whittle"
) -> ModelEstimates:
    """Fit each candidate model to every series, and keep each series' best."""
    n = x.shape[-1]
    candidates, parameters = resolve_models(model, order, max_order, n)
    ordinates, bounds = kernel.Ordinates.of(x), (-MEMORY_LIMIT, MEMORY_LIMIT)
    search = partial(kernel.fit, ordinates=ordinates)
    if options.choice("contrast", contrast, ("whittle", "longmemo")) == "longmemo":
        if parameters["model"] == "fexp" or len(candidates) > 1:
            raise OptionError(
                "contrast='longmemo' needs model='arfima' or 'fgn', and a fixed order."
            )
        search = partial(kernel.fit_as_longmemo, ordinates=ordinates, n=n)
        parameters["contrast"], bounds = "longmemo", kernel.longmemo_bounds(candidates[0])

    def fit(candidate: SpectralModel) -> list[Fit]:
        points, contrasts = search(candidate)
        variances = 2 * np.pi * ordinates.ratios(candidate, points).mean(axis=1)
        logliks = -n / 2 * (contrasts + 2 * np.log(2 * np.pi) + 1)
        return [Fit(candidate, *row, n) for row in zip(points, variances, logliks, strict=True)]

    return choose(
        [fit(candidate) for candidate in candidates], order, parameters, ordinates, bounds
    )


def _estimates(x: Floats, **settings: Any) -> ModelEstimates:
    return fit_models(x, **settings).checked()


ESTIMATOR = Method(whittle, _estimates, "Whittle fit", if_integrated="note")
