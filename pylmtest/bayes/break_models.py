"""The extra models with which `find_breaks` and `regress` search for breaks.

`diagnose` does not need them, since a series with a trend or a unit root is nonstationary with or
without a break. Their prior weights were chosen to keep false breaks as rare as without them.
"""

from __future__ import annotations

from dataclasses import replace

from pylmtest.bayes.changes import (
    Hinges,
    LevelAndSlopeShifts,
    LevelShifts,
    ShiftsInTrend,
    SlopeShifts,
)
from pylmtest.bayes.declaration import NONSTATIONARY, SPURIOUS, Model, Variant
from pylmtest.bayes.interval_priors import IN_WHITE_NOISE
from pylmtest.bayes.means import Constant, Line, Mean
from pylmtest.bayes.noise import Noise
from pylmtest.bayes.priors import BRIEF, BRIEF_SIMPLE, LONG_D, SIMPLE, Prior

_SHORTEST_AT_AN_END = 2  # A single value would be an outlier.
_SHORT = Noise(0.0, BRIEF)
# A d well above 1 gives a stochastic drift that could imitate any break, so d stays below 1.2.
_WANDERING = Noise(Prior((0.5, 1.2)), SIMPLE)


def _in_any_noise(name: str, mean: Mean, weight: float, in_white_noise: float = 0.0) -> Model:
    shares = {_SHORT: 0.5, Noise(LONG_D, BRIEF_SIMPLE): 0.1, _WANDERING: 0.4}
    shares |= {IN_WHITE_NOISE: in_white_noise} if in_white_noise else {}
    variants = [Variant(weight * share, mean, noise) for noise, share in shares.items()]
    return Model(name, NONSTATIONARY, variants)


_NEAR_AN_END = replace(LevelShifts(), shortest_at_ends=_SHORTEST_AT_AN_END)
_LEVEL = [
    Model("a shift near an end", SPURIOUS, [Variant(0.02, _NEAR_AN_END, _SHORT)]),
    _in_any_noise("a trend with shifts", ShiftsInTrend(shortest_at_ends=_SHORTEST_AT_AN_END), 0.08),
]
_TREND = _in_any_noise("changes of slope", SlopeShifts(), 0.25)
_BOTH = _in_any_noise("changes of level and slope", LevelAndSlopeShifts(), 0.2)


def _with_a_plain_line(*models: Model) -> list[Model]:
    """Add a line with no break, of equal prior weight, or any trend would seem to have a break."""
    weight = sum(model.weight for model in models if model.variants[0].mean.has_line)
    return [
        *models,
        Model("a trend with no break", NONSTATIONARY, [Variant(weight, Line(), _SHORT)]),
    ]


ADDED = {
    "level": _with_a_plain_line(*_LEVEL),
    "trend": _with_a_plain_line(_TREND),
    "both": _with_a_plain_line(*_LEVEL, _TREND, _BOTH),
}
# A caller who asks `regress` for breaks suspects one, so they get prior odds of 2 to 1.
NO_BREAK = _in_any_noise("no break", Constant(), 1, in_white_noise=0.3)
BESIDE_REGRESSORS = {
    "level": _in_any_noise("level shifts", LevelShifts(), 2),
    "slope": _in_any_noise("changes of slope", Hinges(), 2, in_white_noise=0.3),
}
