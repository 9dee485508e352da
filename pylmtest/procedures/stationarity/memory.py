"""The hypotheses of the stationarity tests, and their memory parameter under the null."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.method import Note
from pylmtest.core.tuning import resolve_bandwidth
from pylmtest.estimators.base import bound_note
from pylmtest.kernels.spectral import local_whittle

NULL = "stationary, with any memory"
ALTERNATIVE = "a trend, a break or a unit root"


@dataclass(frozen=True)
class Memory:
    """Each series' d, which was either ``known`` or estimated from ``bandwidth`` frequencies."""

    d: Floats
    known: float | None
    bandwidth: int | None
    notes: list[Note]

    @property
    def distribution_parameter(self) -> Floats | float:
        return self.d if self.known is None else self.known


def memory_under_null(
    x: Floats,
    d: float | None,
    bandwidth: float | None,
    default_bandwidth: int,
    bounds: tuple[float, float],
    allowed: tuple[float, float],
) -> Memory:
    """Check a known d against ``allowed``, or estimate it within ``bounds``."""
    n = x.shape[-1]
    most = max(default_bandwidth, n // 2)
    count = resolve_bandwidth(default_bandwidth if bandwidth is None else bandwidth, n, most)
    if d is not None:
        known = options.number("d", d, *allowed)
        return Memory(np.full(len(x), known), known, None, [])
    estimates = local_whittle.plain(x, count, bounds)
    mirrored = (
        f"The bandwidth {count} exceeds n/2, so mirrored ordinates are used, as in the paper."
    )
    notes = [Note(mirrored, count > n // 2), bound_note(estimates, bounds)]
    return Memory(estimates, None, count, notes)
