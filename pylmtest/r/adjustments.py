"""Our numbers with an R package's own departures put back, so that no tolerance hides them."""

from __future__ import annotations

from typing import Any

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.kernels import dickey_fuller
from pylmtest.kernels.detrend import detrend
from pylmtest.kernels.spectral_models import Arfima
from pylmtest.kernels.whittle import Ordinates
from pylmtest.r.comparison import Answer, fields_of


def _pp_with(x: Floats, options: dict[str, Any], spread_ratio: float, lag_bug: bool) -> Answer:
    """Redo the Phillips-Perron correction with the lagged level's sum of squares rescaled."""
    ours = fields_of("pp_test", x, options)
    rows, trend = ours["nobs"], ours["trend"]

    def z(statistic: str, lags: int) -> float:
        return float(
            fields_of("pp_test", x, {"trend": trend, "statistic": statistic, "lags": lags})[
                "statistic"
            ]
        )

    # The uncorrected statistics give the residual variance over that sum of squares.
    t, bias = z("t", 0), z("alpha", 0)
    noise = (bias / t / rows) ** 2 * (rows - dickey_fuller.DETERMINISTIC_TERMS[trend] - 1) / rows

    def formula(excess: float, noise: float) -> float:
        if options.get("statistic") == "alpha":
            return float(bias - excess * noise * rows**2 / 2)
        return float((t - excess * np.sqrt(noise) * rows / 2) / np.sqrt(1 + excess))

    def excess(lags: int) -> float:
        return float(2 * (bias - z("alpha", lags)) / (noise * rows**2))

    their_excess = 2 * excess(1) if lag_bug and ours["lags"] == 0 else excess(ours["lags"])
    change = formula(their_excess, noise / spread_ratio) - formula(excess(ours["lags"]), noise)
    return {**ours, "statistic": ours["statistic"] + change}


def tseries_pp(x: Floats, options: dict[str, Any], theirs: Answer) -> Answer:
    return _pp_with(x, options, 1 - (x.size - 1.0) ** -2, lag_bug=False)


def urca_pp(x: Floats, options: dict[str, Any], theirs: Answer) -> Answer:
    trend = options.get("trend", "c")
    current, lagged = (np.sum(detrend(part, trend) ** 2) for part in (x[1:], x[:-1]))
    ratio = current / lagged * (1 - (trend == "ct") * (x.size - 1.0) ** -2)
    return _pp_with(x, options, float(ratio), lag_bug=True)


def urca_lag_search(x: Floats, options: dict[str, Any], theirs: Answer) -> Answer:
    most, trend = options["max_lags"], options["trend"]
    rows = x.size - 1 - most
    factor = dickey_fuller.triangular_factor(detrend(x[None] / np.abs(x).max(), trend), most, trend)
    penalty = 2 if options["lags"] == "aic" else np.log(rows)
    scores = rows * np.log(dickey_fuller.residual_sums(factor, trend)[0]) + penalty * np.arange(
        most + 1
    )
    lags = 1 + int(scores[1:].argmin())
    return fields_of("adf_test", x[most - lags :], {"lags": lags, "trend": trend})


def fracdiff_sperio(x: Floats, options: dict[str, Any], theirs: Answer) -> Answer:
    ours = fields_of("sperio", x, options)
    return {**ours, "stderr": ours["asymptotic_stderr"] * np.sqrt(0.539285 / (151 / 280))}


def longmemo_whittle(x: Floats, options: dict[str, Any], theirs: Answer) -> Answer:
    ours = fields_of("whittle", x, options)
    return {"d": ours["d"], "stderr": ours["asymptotic_stderr"]}


def longmemo_fexp(x: Floats, options: dict[str, Any], theirs: Answer) -> Answer:
    ours = fields_of("whittle", x, {"model": "fexp"})
    ordinates = Ordinates.of(x[None] / np.abs(x).max())
    spectrum = Arfima().log_spectrum(np.array([[ours["d"]]]), ordinates.frequencies)
    ratios, slope = ordinates.values[0] * np.exp(-spectrum.values[0]), spectrum.slopes[0, 0]
    dispersion = np.sum((ratios / ratios.mean() - 1) ** 2) / (ratios.size - 2)
    return {"d": ours["d"], "stderr": np.sqrt(dispersion / (slope.size * slope.var()))}
