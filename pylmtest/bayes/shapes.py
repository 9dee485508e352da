"""The rule that divides moving levels between two verdicts.

A level that goes one way, and by much, is a trend, so the series is nonstationary. One that moves
up and down, or by little, gives spurious long memory. Near the border it counts for both.
"""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from pylmtest.core.arrays import Floats, dot

# "Much" is a range of 3.5 noise deviations: the first and last values then hardly overlap. "One
# way" is that no retreat undoes a quarter of that range. Each has a border of the second width.
_MUCH, _MUCH_WIDTH = 3.5, 0.25
_RETREAT, _RETREAT_WIDTH = 0.25, 0.05
# A level of which a line or a parabola explains 95% is no passing bend, and needs less range.
_STEADY, _STEADY_WIDTH, _MUCH_IF_STEADY = 0.95, 0.015, 2.25
_LEAST = 1e-6  # Keeps the logarithm finite.


def one_way(level: Floats) -> float:
    """Return the share for which a level, in noise deviations, counts as a trend."""
    span = float(np.ptp(level)) + _LEAST
    retreat = min(float((np.maximum.accumulate(v) - v).max()) for v in (level, -level)) / span
    time = np.linspace(-1, 1, level.size)
    basis = np.array([time, time**2 - np.mean(time**2)])
    explained = np.sum((basis @ level) ** 2 / dot(basis, basis)) / (
        level.size * level.var() + _LEAST
    )
    is_steady = expit((explained - _STEADY) / _STEADY_WIDTH)
    is_much = max(
        expit((span - _MUCH) / _MUCH_WIDTH),
        is_steady * expit((span - _MUCH_IF_STEADY) / _MUCH_WIDTH),
    )
    return float(
        np.clip(is_much * expit((_RETREAT - retreat) / _RETREAT_WIDTH), _LEAST, 1 - _LEAST)
    )


def up_and_down(level: Floats) -> float:
    """Return the share for which it does not."""
    return 1 - one_way(level)
