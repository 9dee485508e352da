"""How the verdict's probabilities are compared with R written from the manual's page."""

from __future__ import annotations

import pandas as pd

from pylmtest.bayes.models import MODELS
from pylmtest.bayes.posterior import weigh
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError
from pylmtest.core.options import Options
from pylmtest.core.references import EXACT, Comparison, NamedNumbers, Run, Tolerance
from pylmtest.preprocess.pipeline import SHORTEST, prepare
from pylmtest.preprocess.timeline import lay_out

_INTEGRATED = Tolerance(0.02, "each side's integrals over the priors are good to about 0.01")


def _ours(run: Run, x: Floats, options: Options) -> NamedNumbers:
    found = run(x, {"period": None, "tests": False})
    names = dict.fromkeys(model.name for model in MODELS)
    return {
        "models": [found["models"][name]["probability"] for name in names],
        "probabilities": [*found["probabilities"].values()],
        "shift_dates": found["models"]["level shifts"]["shifts_after"],
    }


def _preparation(x: Floats) -> Options:
    """Return what R's weighing is told, since it does not prepare a series itself."""
    prepared = prepare(lay_out(pd.Series(x)), ())
    if prepared.extremes.size:
        raise InputError(
            "R's side fills no extreme values; give it the diagnosis' adjusted series."
        )
    if weigh(prepared.cosines).reach < x.size:
        raise InputError("R's side uses every frequency, and here the faster ones fit no model.")
    return {"worth": prepared.cosines.worth, "shortest": prepared.cosines.shortest_regime}


WEIGHING = Comparison(
    "ref_diagnose",
    {"models": _INTEGRATED, "probabilities": _INTEGRATED, "shift_dates": EXACT},
    counterpart="plain R, from the formulas of the weighing",
    ours=_ours,
    told=_preparation,
    adjustment="R is told the allowances for heavy tails and a changing variance",
    shortest=SHORTEST,
    reach=2000,
)
