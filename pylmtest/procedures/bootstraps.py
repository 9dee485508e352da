"""Which null model each kind of test is bootstrapped from."""

from __future__ import annotations

from pylmtest.calibration import nulls
from pylmtest.kernels.short_run import Family
from pylmtest.procedures.base import Simulation


def _fractions(low: float, high: float, parts: int) -> tuple[float, ...]:
    return tuple(k / parts for k in range(round(low * parts), round(high * parts) + 1) if k % parts)


SHORT_MEMORY = Simulation(
    lambda x, settings, _: nulls.short_memory(x, settings.get("trend", "c")),
    family=Family((0,), _fractions(-0.45, 0.95, 20), cost=2.5, ma_radius=0.95, rivals=True),
)
# These tests feel even slight dynamics, because they estimate d from so many frequencies.
STATIONARY = Simulation(
    lambda x, settings, _: nulls.stationary(x, settings["d"]),
    family=Family((0,), _fractions(-0.475, 0.475, 40), cost=0.5, lenient=True),
)
UNIT_ROOT = Simulation(
    lambda x, settings, _: nulls.unit_root(x), family=Family((1,), (0,), cost=1, rivals=True)
)
INTEGRATED = Simulation(
    lambda x, settings, _: nulls.integrated(x, settings.get("d"), settings.get("trend", "c")),
    family=Family((0, 1), _fractions(-0.45, 1.4, 20), cost=1.5),
)
