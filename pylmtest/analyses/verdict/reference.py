"""The comparison of the verdict's probabilities with R code written from the manual."""

from __future__ import annotations

from pylmtest.analyses.verdict.decision import RESIDUALS, decide, model_probabilities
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
_SHIFTS = "level shifts"
# Python may end the search for an improbable model's break dates early, which the R code does not.
_FULLY_SEARCHED = 0.005


def _ours(run: Run, x: Floats, options: Options) -> NamedNumbers:
    found = run(x, {"period": None, "tests": False})
    shifts = found["models"][_SHIFTS]
    return {
        "models": [found["models"][model.name]["probability"] for model in MODELS],
        "probabilities": [*found["probabilities"].values()],
        "shift_dates": shifts["shifts_after"] if shifts["probability"] >= _FULLY_SEARCHED else None,
        # Each is the index of the last value before a change, where a date counts the values.
        "slope_dates": [index + 1 for index in found["slope_breaks"]] or None,
    }


def _preparation(x: Floats) -> Options:
    """Return the inputs to the R code: the preprocessing's settings, and the models to be dated."""
    prepared = preprocess(read(x)[0], ())
    is_skewed = prepared.scale.name != RAW or prepared.is_magnitude
    if prepared.outliers.size or is_skewed or prepared.coefficients.reweighting:
        raise InputError(
            "R's side has no preprocessing, and this series needs some: it is skewed, has heavy "
            "tails or outliers, or changes its variance."
        )
    posterior = engine.posterior(data := prepared.coefficients, MODELS)
    if posterior.data.bands.cutoff < x.size:
        raise InputError("R's side uses every frequency, and here the faster ones fit no model.")
    first = posterior.most_probable
    pvalues = {RESIDUALS: first.best.residual_pvalue}
    if decide(model_probabilities(posterior), pvalues, x.size, alpha=0.05).doubt:
        raise InputError(
            "R's side gives the posterior alone, and here the residuals cast doubt on every model."
        )
    searched = {each.model.name for each in posterior.models if each.probability >= _FULLY_SEARCHED}
    return {
        "tempering": data.tempering,
        "shortest": data.shortest_regime,
        "shifts_of": _SHIFTS if _SHIFTS in searched else "",
        "slopes_of": first.model.name if first.best.variant.mean.has_slope_breaks else "",
    }


POSTERIOR = Comparison(
    "ref_diagnose",
    _INTEGRATED.on("models probabilities") | EXACT.on("shift_dates slope_dates"),
    counterpart="plain R, from the formulas of the method",
    ours=_ours,
    told=_preparation,
    adjustment="R is told the allowances for heavy tails and a changing variance, and which "
    "models to date",
    shortest=SHORTEST,
    reach=2000,
)
