"""The verdict's d, from the same weights as its probabilities."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from pylmtest.analyses.verdict.decision import Decision
from pylmtest.bayes.models import D_RANGE, INCONCLUSIVE
from pylmtest.bayes.posterior import Explanation, Weighing
from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.results import Estimate

_SCORES = np.linspace(-4, 4, 161)
_AT_BOUND = "The leading model is at the edge of its range, so the true d may be further out."


@dataclass(frozen=True, kw_only=True, repr=False)
class WeighedEstimate(Estimate):
    """An `Estimate` whose interval is a posterior one, and need not be symmetric."""

    quantiles: tuple[float, ...]
    assumes_verdict: bool

    def confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Return the equal-tailed posterior interval for d, widened if need be to hold ``d``."""
        score = float(ndtri((1 - options.probability("level", level)) / 2))
        low, high = np.interp([score, -score], _SCORES, self.quantiles).tolist()
        return min(low, self.d), max(high, self.d)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields, with the 95% interval in place of the quantiles."""
        fields = {name: value for name, value in super().to_dict().items() if name != "quantiles"}
        return {**fields, "interval": [*self.confidence_interval()]}


def _law(explanations: Sequence[Explanation], blur: float) -> tuple[Floats, Floats]:
    """Return sorted values of d with weights. A d fixed at 0 or 1 is blurred by a normal law."""
    values, weights = [], []
    bell = np.exp(-(_SCORES**2) / 2)
    for e in explanations:
        fixed = (e.d_values == 0) | (e.d_values == 1)
        values.append(e.d_values[~fixed])
        weights.append(e.probability * e.d_weights[~fixed])
        for d in np.unique(e.d_values[fixed]):
            values.append(d + blur * _SCORES)
            weights.append(e.probability * e.d_weights[e.d_values == d].sum() * bell / bell.sum())
    order = np.argsort(joined := np.concatenate(values))
    return joined[order], np.concatenate(weights)[order] / sum(map(np.sum, weights))


def _quantiles(values: Floats, weights: Floats, levels: Floats) -> Floats:
    kept = weights > 1e-12
    return np.asarray(np.interp(levels, (weights.cumsum() - weights / 2)[kept], values[kept]))


def estimate_d(weighing: Weighing, decision: Decision, nobs: int, worth: float) -> WeighedEstimate:
    """Return the leader's d, and its law given a firm verdict, or else over all the models."""
    leader, verdict = decision.leader, decision.verdict
    counted = [e for e in weighing.explanations if e.verdict == verdict or not decision.is_firm]
    # No series can show that d is exactly 0 or 1: this is the least standard error that it allows.
    values, weights = _law(counted, math.sqrt(6 / (worth * weighing.reach)) / math.pi)
    own = _law(counted if verdict == INCONCLUSIVE else [leader], 0.0)
    low, d, high = _quantiles(*own, np.array([0.025, 0.5, 0.975])).tolist()
    # An MA root near 1 is one more difference in disguise.
    is_inside = D_RANGE[0] + 0.05 < low and high < D_RANGE[1] - 0.05
    at_bound = not is_inside or leader.estimates.get("ma1", 0) < -0.9
    return WeighedEstimate(
        name="diagnose",
        title="Estimate of d from the weighed models",
        nobs=nobs,
        parameters={
            "bandwidth": weighing.reach // 2,
            "trend": "ct" if "slope" in leader.estimates else "c",
        },
        notes=(_AT_BOUND,) if at_bound else (),
        d=d,
        stderr=math.sqrt(weights @ (values - weights @ values) ** 2),
        hurst=d + 0.5,
        at_bound=at_bound,
        assumes_verdict=decision.is_firm,
        quantiles=tuple(_quantiles(values, weights, ndtr(_SCORES)).tolist()),
    )
