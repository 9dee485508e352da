"""The rule that classes a moving level as nonstationarity or as spurious long memory.

A level that moves far and in one direction is a trend, so the series is nonstationary. One that
moves up and down, or only a little, gives spurious long memory. Near the border it counts partly
for each. Levels are measured in standard deviations of the noise.
"""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from pylmtest.core.arrays import Floats, dot

# A trend has a range of at least 3.5, so that the first and last values hardly overlap, and no
# reversal undoes a quarter of that range. Each threshold is a logistic step of the given width.
_MUCH, _MUCH_WIDTH = 3.5, 0.25
_RETREAT, _RETREAT_WIDTH = 0.25, 0.05
# A level of which a line or a parabola explains 95% is a steady trend, and needs less range.
_STEADY, _STEADY_WIDTH, _MUCH_IF_STEADY = 0.95, 0.015, 2.25
_LEAST = 1e-6  # Keeps the logarithm finite.


def one_way(level: Floats) -> float:
    """Return the degree, from 0 to 1, to which a fitted level counts as a trend."""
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
    """Return the degree, from 0 to 1, to which a fitted level counts as spurious long memory."""
    return 1 - one_way(level)
