"""The verdict's probabilities, against R written from the manual's page."""

from functools import cache

import numpy as np

import pylmtest as lm
from pylmtest.core.references import EXACT, Comparison, Tolerance
from pylmtest.diagnosis.models import MODELS
from validation.against_r.series import all_series, draw

_INTEGRATED = Tolerance(0.02, "each side's integrals over the priors are good to about 0.01")


@cache
def weighed_series():
    """Short series, so that several models keep a probability that a mistake would move."""
    time, known = np.arange(200), all_series()
    made = {
        "weak-break-120": draw(21, 120) + 0.8 * (time[:120] >= 50),
        "three-shifts-200": draw(22, 200) + np.array([0, 1.2, 0.2, 1.5])[time // 50],
        "bend-150": draw(23, 150) + 0.7 * np.sin(time[:150] / 25),
        "weak-line-100": draw(24, 100) + 0.025 * time[:100],
        "ma-0.6-150": draw(25, 150, ma=-0.6),
        "d0.6-80": draw(26, 80, d=0.6),
        "nile-flow": lm.datasets.load("nile_flow").to_numpy(),
    }
    names = ("noise-50", "d0.2-97", "walk-128", "ar0.8-360", "d-0.4-256", "trend-300", "nile")
    return {name: known[name] for name in names} | {k: np.round(x, 5) for k, x in made.items()}


def _ours(run, x, options):
    found = lm.diagnose(x, period=None, tests=False)
    return {
        "models": [found.models[name]["probability"] for name in {m.name: 0 for m in MODELS}],
        "probabilities": [*found.probabilities.values()],
        "shift_dates": found.models["level shifts"]["shifts_after"],
    }


WEIGHING = Comparison(
    "ref_diagnose",
    {"models": _INTEGRATED, "probabilities": _INTEGRATED, "shift_dates": EXACT},
    counterpart="plain R, from [the weighing](weighing.md)",
    ours=_ours,
    method="diagnose",
)
