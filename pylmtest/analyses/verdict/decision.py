"""The decision rule: from the models' probabilities and the diagnostics' p-values to a verdict."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from pylmtest.bayes.declaration import INCONCLUSIVE, NONSTATIONARY, VERDICTS, Model
from pylmtest.bayes.posterior import Posterior

RESIDUALS = "residuals"
# The odds that a verdict needs over the runner-up are 1 + n / 100, up to this length. They were
# chosen on the development seeds of validation/verdict, as were the next three constants.
LONG_ENOUGH, _VALUES_PER_ODDS = 250, 100
_NO_MODEL_HOLDS = 0.02  # The prior odds that the series obeys none of the models.
# A poor fit casts doubt on the kind of nonstationarity, but seldom on nonstationarity itself.
_MOST_DOUBT, _MOST_DOUBT_OF_NONSTATIONARITY = 0.75, 0.1
_USUAL_LEVEL = 0.05
_PLAUSIBLE = 0.9  # The plausible verdicts together hold this much of the probability.
# The prior whose non-local thresholds are halved. This key of the JSON report is a released name.
HALF_THRESHOLDS = "the least sizes halved"


class ModelProbability(NamedTuple):
    """A model's prior and posterior probabilities, and the joint tests that can check it."""

    model: Model
    prior: float
    probability: float
    with_half_thresholds: float
    nulls: tuple[str, ...] = ()


def model_probabilities(posterior: Posterior) -> list[ModelProbability]:
    halved = posterior.probabilities_with_half_thresholds().tolist()
    return [
        # The joint tests' null models have no line and no jumps.
        ModelProbability(
            m.model, m.prior, m.probability, half, m.model.nulls * m.best.variant.has_constant_level
        )
        for m, half in zip(posterior.models, halved, strict=True)
    ]


@dataclass(frozen=True)
class Decision:
    """A verdict, and all that is needed to explain it. ``model`` is the most probable one.

    The verdict ``is_firm`` if its odds over the runner-up would suffice at any length of series.
    ``objections`` are the p-values of the diagnostics that reject the model. ``doubt`` is the
    probability that no model holds, which is shared equally among the verdicts. For each other
    prior, ``other_priors`` gives this verdict's probability and the most probable verdict.
    """

    verdict: str
    is_firm: bool
    model: Model
    probabilities: dict[str, float]
    model_probabilities: dict[Model, float]
    plausible: tuple[str, ...]
    objections: dict[str, float]
    doubt: float
    other_priors: dict[str, tuple[float, str]]


def needed_odds(n: int, alpha: float) -> float:
    """Return the odds that a verdict needs over the runner-up, which rise with the length."""
    odds = 1 + min(n, LONG_ENOUGH) / _VALUES_PER_ODDS
    return math.pow(odds, math.log(alpha) / math.log(_USUAL_LEVEL))


def _doubt(verdict: str, objections: Mapping[str, float]) -> float:
    """Return the chance that no model holds, by Sellke, Bayarri and Berger's (2001) bound."""
    if not objections:
        return 0.0
    pvalue = max(min(objections.values()), 1e-12)
    odds = _NO_MODEL_HOLDS / (-math.e * pvalue * math.log(pvalue))
    is_mild = verdict == NONSTATIONARY and "unit_root" not in objections
    return min(odds / (1 + odds), _MOST_DOUBT_OF_NONSTATIONARITY if is_mild else _MOST_DOUBT)


def _by_verdict(models: Sequence[ModelProbability], shares: Sequence[float]) -> dict[str, float]:
    pairs, total = [*zip(models, shares, strict=True)], sum(shares)
    return {v: sum(share for m, share in pairs if m.model.verdict == v) / total for v in VERDICTS}


def decide(
    models: Sequence[ModelProbability], pvalues: Mapping[str, float], n: int, alpha: float
) -> Decision:
    """Decide, given the models with the most probable first, and p-values by question."""
    leading = models[0].model.verdict
    relevant = (*models[0].nulls, RESIDUALS)
    # Rejecting a unit root fits a d below 1, unless stationarity is accepted as well.
    if (
        leading == NONSTATIONARY
        and models[0].nulls
        and pvalues.get("stationarity", 0) >= _USUAL_LEVEL
    ):
        relevant = ("unit_root", *relevant)
    objections = {name: pvalues[name] for name in relevant if pvalues.get(name, 1) < _USUAL_LEVEL}
    doubt = _doubt(leading, objections)
    priors = _by_verdict(models, [m.prior for m in models])

    def doubted(weight: Callable[[ModelProbability], float]) -> list[float]:
        total = sum(map(weight, models))
        return [
            (1 - doubt) * weight(m) / total
            + doubt * m.prior / priors[m.model.verdict] / sum(map(bool, priors.values()))
            for m in models
        ]

    shares = doubted(lambda m: m.probability)
    probabilities = _by_verdict(models, shares)
    ranked = sorted(VERDICTS, key=lambda verdict: -probabilities[verdict])
    first, second = probabilities[leading], probabilities[ranked[1]]
    alternatives: dict[str, Callable[[ModelProbability], float]] = {
        "equal priors for the five verdicts": lambda m: m.probability / priors[m.model.verdict],
        "equal priors for all the models": lambda m: m.probability / m.prior,
        "its prior cut to a third": lambda m: m.probability / 3 ** (m.model.verdict == leading),
        HALF_THRESHOLDS: lambda m: m.with_half_thresholds,
    }
    others = {name: _by_verdict(models, doubted(how)) for name, how in alternatives.items()}
    totals = accumulate(probabilities[verdict] for verdict in ranked)
    is_given = first > max(0.5, needed_odds(n, alpha) * second)
    return Decision(
        leading if is_given else INCONCLUSIVE,
        is_given and first > needed_odds(LONG_ENOUGH, alpha) * second,
        models[0].model,
        probabilities,
        {m.model: share for m, share in zip(models, shares, strict=True)},
        tuple(ranked[: 1 + sum(total < _PLAUSIBLE for total in totals)]),
        objections,
        doubt,
        {name: (p[leading], max(p, key=p.__getitem__)) for name, p in others.items()},
    )
