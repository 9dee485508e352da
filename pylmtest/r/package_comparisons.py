"""Comparisons with the published R packages."""

from __future__ import annotations

from functools import partial
from itertools import product
from typing import Any

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.estimators.frac_diff import frac_diff
from pylmtest.r import adjustments
from pylmtest.r.comparison import (
    CLOSED,
    EXACT,
    SEVERAL_PARAMETERS,
    Answer,
    Comparison,
    Tolerance,
    fields_of,
)


def grid(**choices: Any) -> list[dict[str, Any]]:
    return [dict(zip(choices, values, strict=True)) for values in product(*choices.values())]


def _package(
    method: str, r_function: str, counterpart: str, *arguments: Any, **more: Any
) -> Comparison:
    more["packages"] = (counterpart.split("::")[0],)
    return Comparison(method, r_function, "package", counterpart, *arguments, **more)


def filtered(x: Floats, options: dict[str, Any], theirs: Answer) -> Answer:
    return {"values": frac_diff(x, **options)}


def beran_z(x: Floats, options: dict[str, Any], theirs: Answer) -> Answer:
    ours = fields_of("beran_test", x, options)
    return {**ours, "z": ours["statistic"]}


_LAGGED = {"statistic": CLOSED, "lags": EXACT, "nobs": EXACT}
_TSERIES_P = Tolerance(
    0.012,
    "tseries draws straight lines through an old, coarse table; both sides held to [0.01, 0.10]",
    partial(np.clip, a_min=0.01, a_max=0.10),
)
_TSERIES = {**_LAGGED, "pvalue": _TSERIES_P}
_CLIPPED = "p held to [0.01, 0.10]"
_REGRESSION = {"d": CLOSED, "stderr": CLOSED, "bandwidth": EXACT}
_R_OPTIMIZE = Tolerance(2e-4, "R's optimize stops within 1.2e-4")
_FRACDIFF = Tolerance(
    0.015,
    "fracdiff cuts its filter at 100 lags and takes a GLS mean, which moves d by up to 0.01",
    partial(np.clip, a_min=0, a_max=0.5),
)
_INFORMATION_SUM = Tolerance(
    0.02,
    "longmemo's sum over 5,000 frequencies misses the pole at 0; compared as a logarithm",
    np.log,
)
FILTER = Tolerance(
    1e-10, "a closed form, relative to the largest value", lambda v: v / np.abs(v).max()
)

PACKAGE_COMPARISONS = (
    _package(
        "kpss_test",
        "pkg_tseries_kpss",
        "tseries::kpss.test",
        _TSERIES,
        grid(lags=["short", "long"], trend=["c", "ct"]),
        adjustment=_CLIPPED,
    ),
    _package(
        "kpss_test",
        "pkg_urca_kpss",
        "urca::ur.kpss",
        _LAGGED,
        grid(lags=["short", "long", 0, 7], trend=["c", "ct"]),
    ),
    _package(
        "adf_test",
        "pkg_tseries_adf",
        "tseries::adf.test",
        _TSERIES,
        grid(lags=[3, 0, 9], trend=["ct"]),
        adjustment=_CLIPPED,
    ),
    _package(
        "adf_test",
        "pkg_urca_df",
        "urca::ur.df",
        _LAGGED,
        grid(lags=[1, 0, 6], trend=["c", "ct", "n"]),
    ),
    _package(
        "adf_test",
        "pkg_urca_df_select",
        "urca::ur.df, selectlags",
        _LAGGED,
        grid(lags=["aic", "bic"], max_lags=[6], trend=["c", "ct", "n"]),
        ours=adjustments.urca_lag_search,
        adjustment="never 0 lags; no refit",
    ),
    _package(
        "pp_test",
        "pkg_tseries_pp",
        "tseries::pp.test",
        _TSERIES,
        grid(lags=["short", "long"], trend=["ct"], statistic=["t", "alpha"]),
        ours=adjustments.tseries_pp,
        adjustment=f"n^6 for n^4 (n^2 - 1); {_CLIPPED}",
    ),
    _package(
        "pp_test",
        "pkg_urca_pp",
        "urca::ur.pp",
        _LAGGED,
        grid(lags=["short", "long", 0, 3], trend=["c", "ct"], statistic=["t", "alpha"]),
        ours=adjustments.urca_pp,
        adjustment="moments of y, not lagged y; its error at 0 lags",
    ),
    _package(
        "frac_diff",
        "pkg_fracdiff_diffseries",
        "fracdiff::diffseries",
        {"values": FILTER},
        grid(d=[0.4, -0.3, 1.0, 1.3], demean=[True]),
        ours=filtered,
    ),
    _package(
        "gph", "pkg_fracdiff_gph", "fracdiff::fdGPH", _REGRESSION, grid(bandwidth=[0.5, 0.7, 12])
    ),
    _package(
        "sperio",
        "pkg_fracdiff_sperio",
        "fracdiff::fdSperio",
        _REGRESSION,
        [*grid(bandwidth=[0.5, 0.7, 12]), {"lags": 21}],
        ours=adjustments.fracdiff_sperio,
        adjustment="0.539285 for 151/280",
    ),
    _package(
        "arfima_mle",
        "pkg_fracdiff_fit",
        "fracdiff::fracdiff",
        {"d": _FRACDIFF},
        adjustment="d held to [0, 0.5]",
        stationary_only=True,
    ),
    _package(
        "whittle",
        "pkg_longmemo_whittle",
        "longmemo::WhittleEst",
        {"d": _R_OPTIMIZE, "stderr": _INFORMATION_SUM},
        grid(model=["arfima", "fgn"], contrast=["longmemo"]),
        ours=adjustments.longmemo_whittle,
    ),
    _package(
        "whittle",
        "pkg_longmemo_whittle_arma",
        "longmemo::WhittleEst, ARMA terms",
        {
            "d": Tolerance(2e-3, "Nelder-Mead stops at 1e-8 in the contrast, on a flat ridge"),
            "stderr": _INFORMATION_SUM,
        },
        grid(order=[(1, 0), (0, 1)], contrast=["longmemo"]),
        ours=adjustments.longmemo_whittle,
        stationary_only=True,
    ),
    _package(
        "whittle",
        "pkg_longmemo_fexp",
        "longmemo::FEXPest",
        dict.fromkeys(["d", "stderr"], Tolerance(3e-4, "glm stops at 1e-8 in the deviance")),
        ours=adjustments.longmemo_fexp,
        adjustment="a standard error from the Pearson dispersion",
        stationary_only=True,
    ),
    _package(
        "beran_test",
        "pkg_longmemo_beran",
        "longmemo::Qeta",
        dict.fromkeys(["z", "pvalue"], SEVERAL_PARAMETERS),
        grid(order=[(0, 0), (1, 0)]),
        ours=beran_z,
        longest=2100,
    ),
)
