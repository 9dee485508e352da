"""The verdict's d, from the same posterior as its probabilities."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from pylmtest.analyses.verdict.decision import Decision
from pylmtest.bayes.declaration import INCONCLUSIVE
from pylmtest.bayes.posterior import Memory, Posterior
from pylmtest.bayes.priors import D_RANGE
from pylmtest.core import options
from pylmtest.core.results import Estimate

_SCORES = np.linspace(-4, 4, 161)
_NEAR_BOUND = 0.05
_MA_UNIT_ROOT = -0.9  # An MA term below this is one more difference in disguise.
_AT_BOUND = "The most probable model is at the edge of its range, so the true d may be further out."


@dataclass(frozen=True, kw_only=True, repr=False)
class PosteriorEstimate(Estimate):
    """An `Estimate` whose interval is a posterior one, and need not be symmetric."""

    quantiles: tuple[float, ...]
    assumes_verdict: bool

    def confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Return the equal-tailed posterior interval for d, widened if need be to hold ``d``."""
        score = float(ndtri((1 - options.probability("level", level)) / 2))
        low, high = np.interp([score, -score], _SCORES, self.quantiles).tolist()
        return min(low, self.d), max(high, self.d)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields, and the 95% interval."""
        return {**super().to_dict(), "interval": [*self.confidence_interval()]}

    def to_frame(self) -> pd.DataFrame:
        """Return one row, with a column for each single number and for the 95% interval."""
        return super().to_frame().drop(columns="quantiles")


def _blurred(memory: Memory, stderr: float) -> Memory:
    """Spread the probability of a d that models fix at 0 or 1 over a normal distribution."""
    bell, is_fixed = np.exp(-(_SCORES**2) / 2), (memory.values == 0) | (memory.values == 1)
    values, weights = [memory.values[~is_fixed]], [memory.weights[~is_fixed]]
    for d in (0, 1):
        values.append(d + stderr * _SCORES)
        weights.append(memory.weights[memory.values == d].sum() * bell / bell.sum())
    return Memory.of(np.concatenate(values), np.concatenate(weights))


def estimate_d(posterior: Posterior, decision: Decision, nobs: int) -> PosteriorEstimate:
    """Return the most probable model's d, with its posterior given a firm verdict, or over all."""
    first, data = posterior.most_probable, posterior.data
    counted = [
        fit
        for fit in posterior.fits
        if fit.model.verdict == decision.verdict or not decision.is_firm
    ]
    # No series can show that d is exactly 0 or 1: this is the least standard error that it allows.
    least = math.sqrt(6 / (data.tempering * data.bands.cutoff)) / math.pi
    spread = _blurred(Memory.given(counted), least)
    own = posterior.memory if decision.verdict == INCONCLUSIVE else Memory.given(first.fits)
    low, d, high = own.quantiles([0.025, 0.5, 0.975]).tolist()
    d = own.mean if decision.verdict == INCONCLUSIVE else d  # A median would often be a fixed 0.
    is_inside = D_RANGE[0] + _NEAR_BOUND < low and high < D_RANGE[1] - _NEAR_BOUND
    at_bound = not is_inside or first.best.estimates(1).get("ma1", 0) < _MA_UNIT_ROOT
    return PosteriorEstimate(
        name="diagnose",
        title="Posterior estimate of d, by Bayesian model averaging",
        nobs=nobs,
        parameters={
            "bandwidth": data.bands.cutoff // 2,
            "trend": "ct" if first.best.variant.mean.has_line else "c",
        },
        notes=(_AT_BOUND,) if at_bound else (),
        d=d,
        stderr=math.sqrt(spread.weights @ (spread.values - spread.mean) ** 2),
        hurst=d + 0.5,
        at_bound=at_bound,
        assumes_verdict=decision.is_firm,
        quantiles=tuple(spread.quantiles(ndtr(_SCORES)).tolist()),
    )


def mean_reversion(posterior: Posterior, decision: Decision) -> float:
    """Return the probability that d is below 1, so that the effect of a shock dies out."""
    shares = decision.model_probabilities
    return min(sum(shares[m.model] * m.probability_below(1) for m in posterior.models), 1.0)
