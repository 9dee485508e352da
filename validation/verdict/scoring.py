"""Run the verdict on one simulated or public series, and keep what is scored."""

import warnings

import pylmtest as lm
from pylmtest.analyses.units import place
from pylmtest.bayes.declaration import INCONCLUSIVE
from validation.verdict.mixture import FAMILIES, KINDS, generator, mixture

RECIPE = {
    (True, False): "stationary",
    (False, True): "unit root",
    (True, True): "both reject",
    (False, False): "neither rejects",
}
# For each null: the model, and the questions whose joint tests it obeys.
NULLS = {
    "ARMA(0.6, -0.3)": ({"ar": 0.6, "ma": -0.3}, ("memory", "stationarity", "spurious")),
    "ARFIMA, d = 0.3, MA -0.5": ({"d": 0.3, "ma": -0.5}, ("stationarity", "spurious")),
}


def _score(draw, tests):
    """Return the keys of a series, and numbers that can be added over series."""
    found = lm.diagnose(draw.x, tests=tests)
    low, high = found.estimate.confidence_interval()
    leading = max(found.probabilities, key=found.probabilities.get)
    known = draw.d is not None
    return {
        "truth": draw.right[0],
        "band": min(max(int(10 * found.probabilities[leading]), 4), 9),
        "right": found.verdict in draw.right,
        "wrong": found.verdict not in (*draw.right, INCONCLUSIVE),
        **{verdict: found.verdict == verdict for verdict in (*KINDS, INCONCLUSIVE)},
        "probability": found.probabilities[leading],
        "leader_right": leading in draw.right,
        "has_d": known,
        "covers": known and low <= draw.d <= high,
        "d_error": found.estimate.d - draw.d if known else 0.0,
        "has_period": bool(found.periods),
        "finds_period": any(abs(p / (draw.period or 1) - 1) < 0.02 for p in found.periods),
    }


def _recipe(x):
    """What ADF and KPSS, with their defaults, conclude together."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lm.InputWarning)
        found = lm.adf_test(x).pvalue < 0.05, lm.kpss_test(x).pvalue < 0.05
    return {f"recipe: {name}": found == pair for pair, name in RECIPE.items()}


def score_mixture(variant, n, number, seed, tests=False):
    draw = mixture(variant, n, number, seed)
    return {"study": variant, "n": n, **_score(draw, tests), **(_recipe(draw.x) if tests else {})}


def score_family(group, name, n, number, seed):
    draw = FAMILIES[group][name](generator(seed, name, n, number), n)
    return {"study": name, "n": n, **_score(draw, False)}


def joint_rejections(null, n, number, seed):
    x = lm.simulate.arfima(n, rng=generator(seed, null, n, number), **NULLS[null][0])
    pvalues = lm.diagnose(x).joint_pvalues
    return {"study": null, "n": n, **{question: p < 0.05 for question, p in pvalues.items()}}


def score_public(public):
    found = lm.diagnose(series := public.read())
    low, high = found.estimate.confidence_interval()
    rows = found.series.index.get_indexer(found.breaks)
    return {
        "title": public.title,
        "n": series.count(),
        "verdict": found.verdict,
        "leading": max(found.probabilities, key=found.probabilities.get),
        "probability": max(found.probabilities.values()),
        "model": next(iter(found.models)),
        "d": found.estimate.d,
        "low": low,
        "high": high,
        "periods": ", ".join(f"{round(period, 2):g}" for period in found.periods),
        "breaks": ", ".join(place(found.series, row) for row in rows),
    }
