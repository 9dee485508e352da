"""The estimate of d and the d-th difference, which Shimotsu's (2006) tests share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.method import Note
from pylmtest.core.options import Lags, LevelOrLine, Options
from pylmtest.core.references import grid
from pylmtest.core.sharing import shared
from pylmtest.core.tuning import floor_power, resolve_bandwidth
from pylmtest.distributions.named import DIFFERENCED_RANGE
from pylmtest.estimators.base import bound_note
from pylmtest.estimators.local_whittle import LOCAL_WHITTLE_BOUNDS
from pylmtest.kernels.arfima.fractional import fractional_difference
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import exact_whittle, local_whittle

Estimator: TypeAlias = Literal["two_step", "local_whittle"]

DEFAULT_BANDWIDTH = 0.65
BOUNDS = {"two_step": exact_whittle.TWO_STEP_BOUNDS, "local_whittle": LOCAL_WHITTLE_BOUNDS}

# The distributions spread without limit as d falls to -1/2, so estimates stop short of it.
_LOWEST_ESTIMATE = -0.49
DIFFERENCED_SNAPSHOTS: list[Options] = [
    {"trend": "ct"},
    {"estimator": "local_whittle"},
    {"d": 0.6, "lags": 3},
]
DIFFERENCED_CASES: list[Options] = [
    *grid(trend=["c", "ct"], estimator=BOUNDS),
    *grid(d=[-0.3, 0.6, 1.2], trend=["c", "ct"]),
    {"lags": "andrews", "bandwidth": 0.7},
    {"lags": 0, "bandwidth": 15},
]

# The lags are bandwidth ** 0.4, as in Table 5 of Shimotsu (2006).
_LAG_EXPONENT = 0.4
# Detrending leaves a spike whose share of the variance dies out only like n^(2d - 4), which is
# slower than 1/n above this d.
_LARGEST_D_WITH_TREND = 1.5


def estimate_memory(x: Floats, estimator: Estimator, count: int) -> Floats:
    if estimator == "two_step":
        return exact_whittle.two_step(x, count)
    return local_whittle.plain(x, count, LOCAL_WHITTLE_BOUNDS)


@dataclass(frozen=True)
class Differenced:
    """Series with their level removed and differenced d times."""

    values: Floats
    d: Floats
    parameters: dict[str, Any]
    notes: list[Note]


@shared
def difference(
    x: Floats,
    d: float | None,
    bandwidth: float | None,
    lags: Lags | None,
    trend: LevelOrLine,
    estimator: Estimator,
) -> Differenced:
    known = None if d is None else options.number("d", d, *DIFFERENCED_RANGE)
    count = resolve_bandwidth(DEFAULT_BANDWIDTH if bandwidth is None else bandwidth, x.shape[-1])
    centred = detrend(x, trend)
    if known is None:
        # The estimators remove a mean themselves.
        estimates = estimate_memory(centred if trend == "ct" else x, estimator, count)
        memory = np.maximum(estimates, _LOWEST_ESTIMATE)
        notes = [bound_note(memory, (_LOWEST_ESTIMATE, BOUNDS[estimator][1]))]
    else:
        memory, notes = np.full(len(x), known), []
    slow = (
        "With a trend and d above 3/2, the limit distribution is a poor guide in samples of any "
        "size."
    )
    notes.append(Note(slow, (memory > _LARGEST_D_WITH_TREND) & (trend == "ct")))
    parameters = {
        "d": known,
        "bandwidth": count,
        "lags": floor_power(count, _LAG_EXPONENT) if lags is None else lags,
        "trend": trend,
        "estimator": estimator,
    }
    values = fractional_difference(exact_whittle.remove_level(centred, memory), memory)
    return Differenced(values, memory, parameters, notes)
