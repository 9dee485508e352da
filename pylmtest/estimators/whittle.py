"""Whittle's estimator of a full parametric model."""

from __future__ import annotations

from functools import partial
from typing import Literal, TypeAlias, cast

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.core.errors import OptionError
from pylmtest.core.method import Method
from pylmtest.core.options import Options
from pylmtest.core.references import (
    EXACT,
    SEVERAL_PARAMETERS,
    Comparison,
    NamedNumbers,
    Run,
    Tolerance,
    grid,
)
from pylmtest.core.results import ModelFit
from pylmtest.core.series import SeriesLike
from pylmtest.estimators.models import (
    MODEL_CASES,
    Fit,
    Model,
    ModelEstimates,
    Order,
    choose,
    order_choice,
    resolve_models,
)
from pylmtest.kernels.spectral import whittle as kernel
from pylmtest.kernels.spectral.parametric import MEMORY_LIMIT, Arfima, SpectralModel

Contrast: TypeAlias = Literal["whittle", "longmemo"]


def whittle(
    x: SeriesLike,
    *,
    model: Model = "arfima",
    order: Order = (0, 0),
    max_order: tuple[int, int] = (2, 2),
    contrast: Contrast = "whittle",
) -> ModelFit:
    """Fit a stationary long-memory model by Whittle's approximate likelihood.

    It uses every frequency, so it is far more precise than `local_whittle` if the model is right,
    and biased if it is not; a note says when it fits badly. d is held to [-0.499, 0.499].

    Parameters
    ----------
    x : array_like
        The series.
    model : {"arfima", "fgn", "fexp"}
        ARFIMA(p, d, q), fractional Gaussian noise, or the exponential model with p cosine terms.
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

    See Also
    --------
    arfima_mle, beran_test, local_whittle

    Notes
    -----
    Let I_j be the periodogram, and g_j the model's spectrum up to its scale, at the frequency
    2 pi j / n. With means over 0 < j < n/2, the estimates minimise, by default, the contrast

        Q = log(mean(I_j / g_j)) + mean(log(g_j))

    With z = exp(i lambda), the shapes of the spectrum are

        "arfima"  |1 - z|^(-2d) |1 + sum_k ma_k z^k|^2 / |1 - sum_k ar_k z^k|^2
        "fexp"    |1 - z|^(-2d) exp(sum_k theta_k cos(k lambda))
        "fgn"     |1 - z|^2 sum_k |lambda + 2 pi k|^(-2d - 2), over all integers k

    If the model is right, the estimates converge at the rate sqrt(n) to a normal distribution,
    whose covariance is the inverse of the Gaussian Fisher information. For ARFIMA(0, d, 0) the
    variance of d is 6 / (pi^2 n). ``asymptotic_stderr`` comes from that limit. ``stderr``, which
    the intervals use, comes from the information at the series' own frequencies, with a
    second-order correction.

    References
    ----------
    .. [1] Fox, R. and Taqqu, M. S. (1986). Large-sample properties of parameter estimates for
       strongly dependent stationary Gaussian time series. Annals of Statistics 14, 517-532.
       doi:10.1214/aos/1176349936
    .. [2] Beran, J. (1994). Statistics for Long-Memory Processes. New York: Chapman and Hall.

    Examples
    --------
    >>> import pylmtest as lm
    >>> fit = lm.whittle(lm.datasets.load("nile"), order="bic")
    >>> round(fit.d, 4), fit.parameters["order"]
    (0.4055, (0, 0))
    """
    return cast(ModelFit, METHOD.run(**locals()))


def fit_models(
    x: Floats,
    model: Model,
    order: Order,
    max_order: tuple[int, int],
    contrast: Contrast = "whittle",
) -> ModelEstimates:
    """Fit each candidate model to every series, and keep each series' best."""
    n = x.shape[-1]
    candidates, parameters = resolve_models(model, order, max_order, n)
    ordinates, bounds = kernel.Ordinates.of(x), (-MEMORY_LIMIT, MEMORY_LIMIT)
    search = partial(kernel.fit, ordinates=ordinates)
    if contrast == "longmemo":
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


def _estimates(
    x: Floats, *, model: Model, order: Order, max_order: tuple[int, int], contrast: Contrast
) -> ModelEstimates:
    return fit_models(x, model, order, max_order, contrast).checked()


def _with_limit_stderr(run: Run, x: Floats, given: Options) -> NamedNumbers:
    ours = run(x, given)
    return {"d": ours["d"], "stderr": ours["asymptotic_stderr"]}


def _as_glm(run: Run, x: Floats, given: Options) -> NamedNumbers:
    d, ordinates = run(x, {"model": "fexp"})["d"], kernel.Ordinates.of(x[None] / np.abs(x).max())
    spectrum = Arfima().log_spectrum(np.array([[d]]), ordinates.frequencies)
    ratios, slope = ordinates.values[0] * np.exp(-spectrum.values[0]), spectrum.slopes[0, 0]
    dispersion = np.sum((ratios / ratios.mean() - 1) ** 2) / (ratios.size - 2)
    return {"d": d, "stderr": np.sqrt(dispersion / (slope.size * slope.var()))}


_INFORMATION_SUM = Tolerance(
    0.02,
    "longmemo's sum over 5,000 frequencies misses the pole at 0; compared as a logarithm",
    np.log,
)


METHOD = Method(
    whittle,
    _estimates,
    "Whittle fit",
    snapshots=[{"order": (1, 0)}, {"model": "fgn"}, {"model": "fexp", "order": "bic"}],
    against_r=[
        Comparison(
            "pkg_longmemo_whittle",
            {"d": Tolerance(2e-4, "R's optimize stops within 1.2e-4"), "stderr": _INFORMATION_SUM},
            grid(model=["arfima", "fgn"], contrast=["longmemo"]),
            "longmemo::WhittleEst",
            ours=_with_limit_stderr,
        ),
        Comparison(
            "pkg_longmemo_whittle_arma",
            {
                "d": Tolerance(2e-3, "Nelder-Mead stops at 1e-8 in the contrast, on a flat ridge"),
                "stderr": _INFORMATION_SUM,
            },
            grid(order=[(1, 0), (0, 1)], contrast=["longmemo"]),
            "longmemo::WhittleEst, ARMA terms",
            ours=_with_limit_stderr,
            stationary_only=True,
        ),
        Comparison(
            "pkg_longmemo_fexp",
            Tolerance(3e-4, "glm stops at 1e-8 in the deviance").on("d stderr"),
            counterpart="longmemo::FEXPest",
            ours=_as_glm,
            adjustment="a standard error from the Pearson dispersion",
            stationary_only=True,
        ),
        Comparison(
            "ref_whittle",
            SEVERAL_PARAMETERS.on("d ar ma theta stderr asymptotic_stderr") | EXACT.on("nobs"),
            [*MODEL_CASES, {"order": (1, 1)}, {"order": (2, 0)}],
        ),
        order_choice("ref_whittle_order", 1100),
    ],
)
