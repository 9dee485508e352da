"""How the verdict's probabilities are compared with R written from the manual's page."""

from __future__ import annotations

from pylmtest.bayes import engine
from pylmtest.bayes.models import MODELS
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError
from pylmtest.core.options import Options
from pylmtest.core.references import EXACT, Comparison, NamedNumbers, Run, Tolerance
from pylmtest.preprocess.pipeline import preprocess
from pylmtest.preprocess.scales import RAW
from pylmtest.preprocess.timeline import SHORTEST, read

_INTEGRATED = Tolerance(0.02, "each side's integrals over the priors are good to about 0.01")


def _ours(run: Run, x: Floats, options: Options) -> NamedNumbers:
    found = run(x, {"period": None, "tests": False})
    return {
        "models": [found["models"][model.name]["probability"] for model in MODELS],
        "probabilities": [*found["probabilities"].values()],
        "shift_dates": found["models"]["level shifts"]["shifts_after"],
    }


def _preparation(x: Floats) -> Options:
    """Return what R is told, since it does not preprocess a series itself."""
    prepared = preprocess(read(x)[0], ())
    if prepared.outliers.size or prepared.scale.name != RAW or prepared.coefficients.reweighting:
        raise InputError(
            "R's side has no preprocessing, and this series needs some: it is skewed, has heavy "
            "tails or outliers, or changes its variance."
        )
    if engine.posterior(data := prepared.coefficients, MODELS).data.bands.cutoff < x.size:
        raise InputError("R's side uses every frequency, and here the faster ones fit no model.")
    return {"tempering": data.tempering, "shortest": data.shortest_regime}


POSTERIOR = Comparison(
    "ref_diagnose",
    {"models": _INTEGRATED, "probabilities": _INTEGRATED, "shift_dates": EXACT},
    counterpart="plain R, from the formulas of the method",
    ours=_ours,
    told=_preparation,
    adjustment="R is told the allowances for heavy tails and a changing variance",
    shortest=SHORTEST,
    reach=2000,
)
