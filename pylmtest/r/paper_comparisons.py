"""Comparisons with plain R written from the papers, for what no package has."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from pylmtest.core.tuning import LAG_RULES
from pylmtest.r.comparison import (
    CLOSED,
    CLOSED_P,
    EXACT,
    IMHOF,
    MACKINNON,
    OPTIMISED,
    R_SIMULATION,
    SEVERAL_PARAMETERS,
    VIA_ESTIMATE,
    VIA_ESTIMATE_P,
    Comparison,
    Tolerance,
)
from pylmtest.r.package_comparisons import FILTER, beran_z, filtered, grid


def _paper(
    method: str,
    tolerances: dict[str, Tolerance],
    whole: str,
    options: list[dict[str, Any]],
    **more: Any,
) -> Comparison:
    """Compare with ``ref_<method>``; ``whole`` names the fields that must be equal."""
    tolerances = {**tolerances, **dict.fromkeys(whole.split(), EXACT)}
    counterpart = " + ".join(["plain R", *more.get("packages", ())])
    return Comparison(method, f"ref_{method}", "paper", counterpart, tolerances, options, **more)


def _on_longmemo(comparison: Comparison) -> Comparison:
    return replace(
        comparison,
        counterpart="plain R on longmemo::per",
        packages=("longmemo",),
        r_options={"periodogram": "longmemo"},
        options=comparison.options[:1],
    )


def _pvalue(
    method: str, tolerance: Tolerance, options: list[dict[str, Any]], *packages: str
) -> Comparison:
    r_function = f"ref_{method.removesuffix('_test')}_pvalue"
    return Comparison(
        method,
        r_function,
        "paper",
        "plain R, with its law",
        {"pvalue": tolerance},
        options,
        packages,
        longest=130,
    )


def _order_choice(method: str, longest: int) -> Comparison:
    options = grid(order=["aic", "bic"], max_order=[(1, 0), (0, 1)])
    tolerances = {"order": EXACT, "d": SEVERAL_PARAMETERS}
    return Comparison(
        method,
        f"ref_{method}_order",
        "paper",
        "plain R, order choice",
        tolerances,
        options,
        longest=longest,
    )


_RULES = [*LAG_RULES, 0, 11]
_ALTERNATIVES = ["greater", "less", "two-sided"]
_TRENDS = ["c", "ct", "n"]
_ESTIMATORS = ["two_step", "local_whittle"]
_CLOSED = {"statistic": CLOSED, "pvalue": CLOSED_P}
_WITH_D = {"statistic": VIA_ESTIMATE, "d": OPTIMISED}
_ESTIMATE = {"d": OPTIMISED, "stderr": CLOSED, "asymptotic_stderr": CLOSED}
_DIFFERENCED = [
    *grid(trend=["c", "ct"], estimator=_ESTIMATORS),
    *grid(d=[-0.3, 0.6, 1.2], trend=["c", "ct"]),
    {"lags": "andrews", "bandwidth": 0.7},
    {"lags": 0, "bandwidth": 15},
]
_MODELS: list[dict[str, Any]] = [
    {},
    {"order": (1, 0)},
    {"order": (0, 1)},
    {"model": "fgn"},
    {"model": "fexp", "order": 2},
]

_LOBATO_ROBINSON = _paper(
    "lobato_robinson_test",
    _CLOSED,
    "bandwidth nobs",
    [{}, *grid(bandwidth=["auto", 0.6, 15], alternative=_ALTERNATIVES)],
)
_VS_STATIONARITY = _paper(
    "vs_stationarity_test",
    _WITH_D,
    "lags bandwidth nobs",
    [
        {},
        *grid(d=[None, -0.2, 0.3], statistic=["kpss"]),
        {"d": 0.1, "lags": 4},
        {"lags": "andrews", "bandwidth": 0.6, "bounds": (-0.2, 0.45)},
    ],
)
_EPOCH_STATIONARITY = _paper(
    "epoch_stationarity_test",
    _WITH_D,
    "frequencies epochs bandwidth nobs",
    [{}, {"frequencies": 3}, {"d": 0.5, "epochs": 4, "frequencies": 5}, {"bandwidth": 0.6}],
)
_LOCAL_WHITTLE = _paper(
    "local_whittle",
    _ESTIMATE,
    "bandwidth nobs",
    [
        {},
        {"bandwidth": 20, "bounds": (0, 0.4)},
        *grid(taper=["velasco", "hurvich-chen"], bounds=[(-0.5, 1.0), (-1, 2.2)]),
    ],
)

PAPER_COMPARISONS = (
    _paper(
        "rs_test",
        _CLOSED,
        "lags nobs",
        [{}, *grid(lags=_RULES), *grid(alternative=_ALTERNATIVES[1:])],
    ),
    _paper("kpss_test", {"statistic": CLOSED}, "lags nobs", grid(lags=_RULES, trend=_TRENDS)),
    _pvalue("kpss_test", IMHOF, grid(trend=_TRENDS)),
    _paper("vs_test", _CLOSED, "lags nobs", [{}, *grid(lags=_RULES)]),
    _LOBATO_ROBINSON,
    _paper(
        "epoch_test",
        _CLOSED,
        "frequencies epochs nobs",
        [{}, *grid(frequencies=[1, 5], epochs=[None, 10])],
    ),
    _VS_STATIONARITY,
    _pvalue("vs_stationarity_test", IMHOF, grid(statistic=["vs", "kpss"])),
    _EPOCH_STATIONARITY,
    _pvalue("epoch_stationarity_test", IMHOF, grid(frequencies=[1, 3])),
    _paper(
        "adf_test",
        {"statistic": CLOSED},
        "lags max_lags nobs",
        [*grid(lags=["aic", "bic", 2], trend=_TRENDS), {"max_lags": 4}],
    ),
    replace(
        _pvalue("adf_test", MACKINNON, grid(trend=_TRENDS), "urca"),
        counterpart="urca::punitroot",
        kind="package",
        longest=2100,
    ),
    _paper(
        "pp_test",
        {"statistic": CLOSED},
        "lags nobs",
        [*grid(trend=_TRENDS, statistic=["t", "alpha"]), *grid(lags=_RULES)],
    ),
    replace(
        _pvalue("pp_test", MACKINNON, grid(trend=_TRENDS, statistic=["t", "alpha"]), "urca"),
        counterpart="urca::punitroot",
        kind="package",
        longest=2100,
    ),
    _paper(
        "split_sample_test",
        {**_WITH_D, "pvalue": VIA_ESTIMATE_P, "block_estimates": OPTIMISED},
        "blocks bandwidth nobs",
        [*grid(estimator=_ESTIMATORS, blocks=[2, 3]), {"adjusted": False, "bandwidth": 0.75}],
        packages=("fracdiff",),
    ),
    _paper(
        "differenced_kpss_test",
        _WITH_D,
        "lags bandwidth nobs",
        _DIFFERENCED,
        packages=("fracdiff", "urca"),
    ),
    _pvalue("differenced_kpss_test", IMHOF, grid(trend=["c", "ct"]), "fracdiff", "urca"),
    _paper(
        "differenced_pp_test", _WITH_D, "lags bandwidth nobs", _DIFFERENCED, packages=("fracdiff",)
    ),
    _pvalue("differenced_pp_test", R_SIMULATION, grid(trend=["c", "ct"]), "fracdiff"),
    _paper(
        "beran_test",
        dict.fromkeys(["z", "pvalue", "d"], SEVERAL_PARAMETERS),
        "nobs",
        _MODELS,
        ours=beran_z,
        longest=2100,
    ),
    _LOCAL_WHITTLE,
    _paper(
        "exact_local_whittle",
        _ESTIMATE,
        "bandwidth",
        [*grid(mean=["mean", "first", "none"]), {"bandwidth": 20, "bounds": (0.1, 0.9)}],
        packages=("fracdiff",),
    ),
    _paper(
        "two_step_whittle",
        {**_ESTIMATE, "stderr": VIA_ESTIMATE},
        "bandwidth nobs",
        grid(bandwidth=[0.65, 20], trend=["c", "ct"]),
        packages=("fracdiff",),
    ),
    _paper(
        "whittle",
        dict.fromkeys(
            ["d", "ar", "ma", "theta", "stderr", "asymptotic_stderr"], SEVERAL_PARAMETERS
        ),
        "nobs",
        [*_MODELS, {"order": (1, 1)}, {"order": (2, 0)}],
    ),
    _paper(
        "arfima_mle",
        dict.fromkeys(["d", "ar", "ma", "sigma2", "loglik"], SEVERAL_PARAMETERS),
        "nobs",
        grid(order=[(0, 0), (1, 0), (0, 1), (1, 1)]),
        longest=260,
    ),
    _paper(
        "frac_diff",
        {"values": FILTER},
        "",
        grid(d=[0.4, -0.7, 2.2], demean=[False, True]),
        ours=filtered,
        packages=("fracdiff",),
    ),
    _paper(
        "qu_test",
        _WITH_D,
        "bandwidth nobs",
        grid(bandwidth=[0.7, 20], trim=[0.02, 0.25], prewhiten=[False]),
    ),
    Comparison(
        "qu_test",
        "ref_qu_prewhitened",
        "paper",
        "plain R, prewhitened",
        dict.fromkeys(
            ["statistic", "d"],
            Tolerance(1e-3, "our quick fit of the filter stops at steps of 1e-3"),
        ),
        grid(prewhiten=[True]),
    ),
    _paper(
        "robust_whittle",
        dict.fromkeys(["d", "stderr", "asymptotic_stderr"], SEVERAL_PARAMETERS),
        "bandwidth nobs",
        grid(bandwidth=[0.7, 0.8]),
        stationary_only=True,
    ),
    _paper("hurst_rs", {"d": CLOSED}, "nobs", grid(corrected=[True, False])),
    _order_choice("whittle", 1100),
    _order_choice("arfima_mle", 130),
    _order_choice("beran_test", 300),
    *map(_on_longmemo, (_LOBATO_ROBINSON, _VS_STATIONARITY, _EPOCH_STATIONARITY, _LOCAL_WHITTLE)),
)
