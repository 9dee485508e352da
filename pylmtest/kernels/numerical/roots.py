"""Safeguarded Newton iteration on many equations at once."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from pylmtest.core.arrays import Floats, Ints

_MOST_STEPS = 200
_NEWTON_STEPS = 60


def find_roots(
    function: Callable[[Floats, Ints], tuple[Floats, Floats]],
    start: Floats,
    low: float | Floats,
    high: float | Floats,
    *,
    largest_step: float = np.inf,
    tolerance: float = 1e-9,
) -> Floats:
    """Find where each of a batch of functions rises through zero, downhill from ``start``.

    ``function(points, rows)`` gives the values and slopes of the unfinished ``rows``. A function
    that does not cross zero yields the end of its interval, exactly. Finished rows are never
    touched again, so an answer does not depend on the rest of its batch.
    """
    roots = np.clip(start, low, high).astype(float)
    rows = np.arange(roots.size)
    point, left, right = roots.copy(), np.full_like(roots, low), np.full_like(roots, high)
    left_seen = right_seen = np.zeros(roots.size, dtype=bool)
    for step_count in range(_MOST_STEPS):
        value, slope = function(point, rows)
        above = value > 0
        left, right = np.where(above, left, point), np.where(above, point, right)
        left_seen, right_seen = left_seen | ~above, right_seen | above
        with np.errstate(all="ignore"):
            length = np.where(slope > 0, np.abs(value / slope), np.inf)
        length = np.fmin(length, largest_step)
        target = np.minimum(np.maximum(point + np.where(above, -length, length), left), right)
        # A step that lands on the far, already tested end would cycle, so bisect instead.
        stalled = left_seen & right_seen
        if step_count <= _NEWTON_STEPS:
            stalled &= target == np.where(above, left, right)
        stalled &= length > tolerance
        if np.count_nonzero(stalled):
            target = np.where(stalled, (left + right) / 2, target)
        roots[rows] = target
        moving, point = (np.abs(target - point) > tolerance).nonzero()[0], target
        if not moving.size:
            return roots
        if moving.size < rows.size:
            rows, point, left, right = rows[moving], point[moving], left[moving], right[moving]
            left_seen, right_seen = left_seen[moving], right_seen[moving]
    raise ArithmeticError("The root search did not converge.")
