"""The table of models under the prior that `forecast` uses.

`diagnose` must not call a series nonstationary without clear evidence. A forecast needs no such
caution, and most series that people forecast have a unit root or a drift. So linear trends get more
prior weight, and the unit root gains the three models that do best in forecasting competitions. The
weights were chosen on the tuning series of validation/forecasts.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pylmtest.bayes.changes import BrokenLine
from pylmtest.bayes.declaration import Model, Variant
from pylmtest.bayes.means import Constant, Line
from pylmtest.bayes.models import BROKEN_TREND, UNIT_ROOT
from pylmtest.bayes.noise import DampedDrift, Noise
from pylmtest.bayes.priors import LONG_D, MILD, SIMPLE, Prior

_LINES = 2.0  # The factor on the weight of every mean that has a line.
_SMOOTHING = Noise(1.0, replace(MILD, ma=Prior((-0.95, 0)), orders=((0, 1, 1.0),)))
_BESIDE_A_DRIFT = replace(MILD, ma=Prior((-0.99, 0.2)), orders=((0, 0, 0.4), (0, 1, 0.6)))
_EXPONENTIAL_SMOOTHING = (
    Variant(0.06, Constant(), _SMOOTHING),
    Variant(0.06, Line(), _SMOOTHING),  # As in the Theta method (Hyndman and Billah 2003).
    Variant(
        0.03,
        Constant(),
        Noise(1.0, _BESIDE_A_DRIFT, DampedDrift(Prior((0.5, 30), logarithmic=True))),
    ),
)
# The broken trend of `diagnose` has short-memory noise, but a climate record needs long memory.
_BROKEN = (
    Variant(0.03, BrokenLine(), Noise(LONG_D, SIMPLE)),
    Variant(0.03, BrokenLine(), Noise(Prior((0.5, 0.8)), SIMPLE)),
)
_ADDED = (UNIT_ROOT, _EXPONENTIAL_SMOOTHING), (BROKEN_TREND, _BROKEN)


def for_forecasts(models: Sequence[Model]) -> list[Model]:
    """Return a table of the models of `diagnose`, with the prior for forecasts."""

    def variants(model: Model) -> list[Variant]:
        own = [replace(v, weight=v.weight * _LINES**v.mean.has_line) for v in model.variants]
        return own + [
            v for known, added in _ADDED if known.variants == model.variants for v in added
        ]

    return [replace(model, variants=variants(model)) for model in models]
