"""Comparisons of the limit distributions with R, each over a fixed grid of points."""

import numpy as np

import pylmtest as lm
from pylmtest.core.references import CLOSED_P, IMHOF, MACKINNON, R_SIMULATION, Comparison, grid

POSITIVE = np.geomspace(0.01, 3, 16).round(5)
WIDE = np.geomspace(0.1, 25, 16).round(5)
NEGATIVE = np.linspace(-5, 1, 16).round(5)
POINTS = {}
_OTHER_TRIM = {"shift": "level", "trim": 0.28, "n": 25}


def _comparison(name, r_function, counterpart, tolerance, options, points, tail="sf"):
    def ours(run, x, options):
        cdf, sf, _ = getattr(lm.distributions, name)(**options).tails(x)
        return {"sf": sf, "cdf": cdf}

    comparison = Comparison(
        r_function,
        {tail: tolerance},
        options,
        counterpart,
        ours=ours,
        method=f"distributions.{name}",
    )
    POINTS[comparison.key] = points
    return comparison


def _dickey_fuller_points(options):
    return NEGATIVE if options["statistic"] == "t" else np.linspace(-30, 2, 16).round(5)


DISTRIBUTION_COMPARISONS = (
    _comparison(
        "qu",
        "ref_law_qu",
        "plain R",
        R_SIMULATION,
        grid(trim=[0.02, 0.2]),
        lambda o: np.linspace(0.3, 1.8, 16).round(5),
    ),
    _comparison("rs", "ref_law_rs", "plain R", CLOSED_P, [{}], lambda o: WIDE / 3),
    _comparison(
        "vs",
        "ref_law_vs",
        "plain R",
        IMHOF,
        grid(d=[-0.4, -0.17, 0, 0.22, 0.45]),
        lambda o: POSITIVE / 2,
    ),
    _comparison(
        "kpss",
        "ref_law_kpss",
        "plain R",
        IMHOF,
        [*grid(trend=["n", "c", "ct"]), *grid(d=[-0.33, 0.41])],
        lambda o: POSITIVE,
    ),
    _comparison(
        "epoch",
        "ref_law_epoch",
        "plain R",
        IMHOF,
        grid(frequencies=[1, 5], d=[-0.45, 0, 0.27, 0.5]),
        lambda o: WIDE,
    ),
    _comparison(
        "lobato_robinson", "pkg_stats_normal", "stats::pnorm", CLOSED_P, [{}], lambda o: WIDE - 3
    ),
    _comparison(
        "split_sample",
        "pkg_stats_chi_square",
        "stats::pchisq",
        CLOSED_P,
        grid(blocks=[2, 7]),
        lambda o: WIDE * 5,
    ),
    _comparison(
        "weighted_chi_square",
        "ref_law_weighted_chi_square",
        "plain R",
        IMHOF,
        grid(weights=[(2, 1, 0.5, 0.1)]),
        lambda o: WIDE,
    ),
    _comparison(
        "differenced_kpss",
        "ref_law_differenced_kpss",
        "plain R",
        IMHOF,
        grid(d=[-0.3, 0.33, 0.62, 1.4], trend=["c", "ct"]),
        lambda o: POSITIVE,
    ),
    _comparison(
        "differenced_pp",
        "ref_law_differenced_pp",
        "plain R",
        R_SIMULATION,
        grid(d=[-0.3, 0.62, 1.4], trend=["c", "ct"]),
        lambda o: NEGATIVE,
        "cdf",
    ),
    _comparison(
        "dickey_fuller",
        "ref_law_dickey_fuller",
        "urca::punitroot",
        MACKINNON,
        grid(trend=["n", "c", "ct"], statistic=["t", "alpha"], nobs=[20, 47, 300, None]),
        _dickey_fuller_points,
        "cdf",
    ),
    _comparison(
        "dfgls",
        "ref_law_dfgls",
        "plain R",
        R_SIMULATION,
        grid(trend=["c", "ct"], statistic=["t", "p"], n=[23, 130]),
        lambda o: NEGATIVE if o["statistic"] == "t" else 4 * WIDE,
    ),
    _comparison(
        "zivot_andrews",
        "ref_law_zivot_andrews",
        "plain R",
        R_SIMULATION,
        [*grid(shift=["level", "trend", "both"], trim=[0.15], n=[60]), _OTHER_TRIM],
        lambda o: np.linspace(-6, -1.5, 16).round(5),
    ),
    _comparison(
        "mean_break",
        "ref_law_mean_break",
        "plain R",
        R_SIMULATION,
        [
            *grid(statistic=["wald", "cusum", "self-normalised", "wilcoxon"], d=[0.3], trim=[0.15]),
            {"statistic": "wald", "d": 0.05, "trim": 0.22},
        ],
        lambda o: {"cusum": POSITIVE, "wilcoxon": WIDE}.get(o["statistic"], 4 * WIDE),
    ),
    _comparison(
        "persistence_break",
        "ref_law_persistence_break",
        "plain R",
        R_SIMULATION,
        [
            *grid(statistic=["cusum"], d=[0.2, 0.9], trim=[0.2]),
            {"statistic": "regression", "d": 0, "trim": 0.2},
        ],
        lambda o: WIDE,
    ),
)
