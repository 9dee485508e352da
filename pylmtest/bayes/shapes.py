"""The rule that divides moving levels between two verdicts.

A level that goes one way, and by much, is a trend, so the series is nonstationary. One that moves
up and down, or by little, gives spurious long memory. Near the border it counts for both.
"""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from pylmtest.core.arrays import Floats

# "Much" is a range of 3.5 noise deviations: the first and last values then hardly overlap. "One
# way" is that no retreat undoes a quarter of that range. Each has a border of the second width.
_MUCH, _MUCH_WIDTH = 3.5, 0.25
_RETREAT, _RETREAT_WIDTH = 0.25, 0.05
# A level of which a line explains 95% is the same explanation as that line, and needs less range.
_STRAIGHT, _STRAIGHT_WIDTH, _MUCH_FOR_A_LINE = 0.95, 0.015, 2.0
_LEAST = 1e-6  # Keeps the logarithm finite.


def one_way(level: Floats) -> float:
    """Return the share for which a level, in noise deviations, counts as a trend."""
    span = float(np.ptp(level)) + _LEAST
    retreat = min(float((np.maximum.accumulate(v) - v).max()) for v in (level, -level)) / span
    share = expit((span - _MUCH) / _MUCH_WIDTH) * expit((_RETREAT - retreat) / _RETREAT_WIDTH)
    time = np.arange(level.size) - (level.size - 1) / 2
    explained = (time @ level) ** 2 / (time @ time * level.size * level.var() + _LEAST)
    line = expit((span - _MUCH_FOR_A_LINE) / _MUCH_WIDTH) * expit((explained - _STRAIGHT) / _STRAIGHT_WIDTH)
    return float(np.clip(max(share, line), _LEAST, 1 - _LEAST))


def up_and_down(level: Floats) -> float:
    """Return the share for which it does not."""
    return 1 - one_way(level)
