"""Decide: a pure function from the weighed explanations and the checks' p-values to a verdict."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from pylmtest.bayes.models import INCONCLUSIVE, NONSTATIONARY, SPURIOUS, VERDICTS
from pylmtest.bayes.posterior import Explanation

RESIDUALS = "residuals"
LONG_ENOUGH = 250
# The joint tests whose null holds under each model. The rest reject it, or may, as they should.
_OBEYS = {
    "short memory": ("memory",),
    "antipersistence": ("memory",),
    "long memory": ("stationarity", "spurious"),
    "long memory in noise": ("stationarity",),
    "d above 1/2": ("spurious",),
    "unit root": ("unit_root",),
}
_OBJECTS_BELOW = 0.05
_NO_MODEL_HOLDS = 0.02
# A poor fit may change how a series wanders off, but seldom whether it does.
_MOST_DOUBT, _MOST_DOUBT_OF_NONSTATIONARITY = 0.75, 0.1
_STILL_IN_PLAY = 0.1
_DATED_SHARE = 0.1


@dataclass(frozen=True)
class Decision:
    """A verdict, and all that is needed to explain it.

    It ``is_firm`` if its lead would do for a series of any length.
    ``objections`` are the checks that speak against the leader, and ``doubt`` the probability that
    they moved to an even split. ``other_priors`` gives, under each, the leading verdict's
    probability and the verdict that then leads. ``dated`` is the model whose breaks are reported.
    """

    verdict: str
    is_firm: bool
    leader: Explanation
    probabilities: dict[str, float]
    model_probabilities: dict[str, float]
    in_play: tuple[str, ...]
    objections: dict[str, float]
    doubt: float
    other_priors: dict[str, tuple[float, str]]
    dated: Explanation | None


def needed_odds(n: int, alpha: float) -> float:
    """Return the lead over the runner-up that a verdict needs. More data must show more."""
    return math.pow(1 + min(n, LONG_ENOUGH) / 100, math.log(alpha) / math.log(0.05))


def _objections(leader: Explanation, pvalues: Mapping[str, float]) -> dict[str, float]:
    # The joint tests' null models have no line and no jumps.
    plain = not leader.estimates.keys() & {"slope", "shifts"}
    relevant = (*(_OBEYS.get(leader.name, ()) if plain else ()), RESIDUALS)
    return {name: pvalues[name] for name in relevant if pvalues.get(name, 1) < _OBJECTS_BELOW}


def _doubt(leader: Explanation, objections: Mapping[str, float]) -> float:
    """Return the chance that no model holds, by Sellke, Bayarri and Berger's (2001) bound."""
    if not objections:
        return 0.0
    pvalue = max(min(objections.values()), 1e-12)
    odds = _NO_MODEL_HOLDS / (-math.e * pvalue * math.log(pvalue))
    most = _MOST_DOUBT_OF_NONSTATIONARITY if leader.verdict == NONSTATIONARY else _MOST_DOUBT
    return min(odds / (1 + odds), most)


def _by_verdict(explanations: Sequence[Explanation], shares: Sequence[float]) -> dict[str, float]:
    pairs = [*zip(explanations, shares, strict=True)]
    return {v: sum(share for e, share in pairs if e.verdict == v) / sum(shares) for v in VERDICTS}


def _dated(explanations: Sequence[Explanation], probability: float) -> Explanation | None:
    """Return the leader if it has breaks, or shifts that rival a smooth or wandering level."""
    leader = explanations[0]
    if leader.verdict != SPURIOUS:
        return leader if leader.name == "long memory with shifts" else None
    shifts = next(e for e in explanations if e.name == "level shifts")
    return shifts if shifts.probability >= _DATED_SHARE * probability else None


def decide(
    explanations: Sequence[Explanation], pvalues: Mapping[str, float], n: int, alpha: float
) -> Decision:
    """Decide, given the explanations with the leader first, and p-values by question."""
    leader = explanations[0]
    objections = _objections(leader, pvalues)
    doubt = _doubt(leader, objections)
    priors = _by_verdict(explanations, [e.prior for e in explanations])

    def doubted(weight: Callable[[Explanation], float]) -> list[float]:
        total = sum(map(weight, explanations))
        return [
            (1 - doubt) * weight(e) / total + doubt * e.prior / priors[e.verdict] / len(VERDICTS)
            for e in explanations
        ]

    shares = doubted(lambda e: e.probability)
    probabilities = _by_verdict(explanations, shares)
    ranked = sorted(VERDICTS, key=lambda verdict: -probabilities[verdict])
    first, second = probabilities[leader.verdict], probabilities[ranked[1]]
    alternatives: dict[str, Callable[[Explanation], float]] = {
        "equal priors for the five verdicts": lambda e: e.probability / priors[e.verdict],
        "equal priors for all the models": lambda e: e.probability / e.prior,
        "its prior cut to a third": lambda e: e.probability / 3 ** (e.verdict == leader.verdict),
        "the least sizes halved": lambda e: e.with_half_sizes,
    }
    others = {name: _by_verdict(explanations, doubted(how)) for name, how in alternatives.items()}
    is_given = first > max(0.5, needed_odds(n, alpha) * second)
    return Decision(
        leader.verdict if is_given else INCONCLUSIVE,
        is_given and first > needed_odds(LONG_ENOUGH, alpha) * second,
        leader,
        probabilities,
        {e.name: share for e, share in zip(explanations, shares, strict=True)},
        (*ranked[:2], *(v for v in ranked[2:] if probabilities[v] >= _STILL_IN_PLAY)),
        objections,
        doubt,
        {name: (p[leader.verdict], max(p, key=p.__getitem__)) for name, p in others.items()},
        _dated(explanations, sum(e.probability for e in explanations if e.verdict == SPURIOUS)),
    )
