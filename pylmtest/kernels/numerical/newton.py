"""Damped Newton minimisation of many small problems at once, each within a box."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import TypeAlias

import numpy as np

from pylmtest.core.arrays import Bools, Floats, Ints

# Given points and the problems they belong to: values, gradients and Hessians.
Objective: TypeAlias = Callable[[Floats, Ints], tuple[Floats, Floats, Floats]]

_MOST_STEPS = 200
_LONGEST_STEP = 0.5

# The tuning constants below are conventions of this package, unless a source is named.

# After a step this short, a rise in the value this small is rounding error.
_SHORT_STEP = 1e-5
_ROUNDING = 1e-14
# The trust radius is divided by this after a step that went uphill.
_SHRINKAGE = 4
# A step that ends this near a limit goes on to it. Otherwise ever shorter steps can approach the
# limit without reaching it, and the search jams there (Bertsekas 1982).
_NEAR_LIMIT = 1e-6
# Keeps the step finite along a flat direction.
_LEAST_CURVATURE = 1e-9


def minimise_in_box(
    objective: Objective, start: Floats, limits: Floats, tolerance: float = 1e-8
) -> tuple[Floats, Floats]:
    """Descend from each row of ``start``, within ``limits`` = (lows, highs).

    Returns the points reached and their values. Only steps that do not go uphill are taken.
    """
    low, high = (np.broadcast_to(limit, start.shape) for limit in limits)
    point = np.clip(start, low, high)
    rows = np.arange(len(point))
    value, gradient, hessian = objective(point, rows)
    radius = np.full(len(point), _LONGEST_STEP)
    for _ in range(_MOST_STEPS):
        here = point[rows]
        step = _newton_step(gradient[rows], hessian[rows], here <= low[rows], here >= high[rows])
        length = np.abs(step).max(axis=1)
        step *= (radius[rows] / np.maximum(length, radius[rows]))[:, None]
        trial = np.clip(here + step, low[rows], high[rows])
        ahead = np.where(step < 0, low[rows], high[rows])
        trial = np.where((step != 0) & (np.abs(trial - ahead) < _NEAR_LIMIT), ahead, trial)
        moving = np.minimum(length, radius[rows]) > tolerance
        # A last Newton step is too small to need checking, and squares the error.
        point[rows[length <= tolerance]] = trial[length <= tolerance]
        rows, trial, length = rows[moving], trial[moving], length[moving]
        if not rows.size:
            break
        new_value, new_gradient, new_hessian = objective(trial, rows)
        # Next to a minimum, the values of a good step differ only by rounding.
        better = new_value <= value[rows] + _ROUNDING * (length < _SHORT_STEP)
        taken = rows[better]
        point[taken], value[taken] = trial[better], new_value[better]
        gradient[taken], hessian[taken] = new_gradient[better], new_hessian[better]
        shrunk = np.minimum(length, radius[rows]) / _SHRINKAGE
        radius[rows] = np.where(better, np.minimum(2 * radius[rows], _LONGEST_STEP), shrunk)
    return point, value


def _newton_step(gradient: Floats, hessian: Floats, at_low: Bools, at_high: Bools) -> Floats:
    """Return a downhill step that leaves alone each coordinate pressed against its limit."""
    free = ~((at_low & (gradient >= 0)) | (at_high & (gradient <= 0)))
    step = np.zeros_like(gradient)
    for _ in range(gradient.shape[1]):
        reduced = np.where(free[:, :, None] & free[:, None], hessian, np.eye(gradient.shape[1]))
        curvatures, axes = np.linalg.eigh(reduced)
        along = np.einsum("rkl,rk->rl", axes, gradient * free) / (
            np.abs(curvatures) + _LEAST_CURVATURE
        )
        step = -np.einsum("rkl,rl->rk", axes, along) * free
        blocked = (at_low & (step < 0)) | (at_high & (step > 0))
        if not blocked.any():
            break
        free &= ~blocked
    return step


def by_differences(values_at: Callable[[Floats, Ints], Floats], spacing: float = 2e-5) -> Objective:
    """Give a function its derivatives by central differences, all from one batched call."""

    def objective(points: Floats, rows: Ints) -> tuple[Floats, Floats, Floats]:
        size = points.shape[1]
        axes, pairs = np.eye(size), list(combinations(range(size), 2))
        diagonals = np.reshape([axes[i] + axes[j] for i, j in pairs], (-1, size))
        offsets = spacing * np.vstack([np.zeros(size), axes, diagonals, -axes, -diagonals])
        flat = values_at((points[:, None] + offsets).reshape(-1, size), rows.repeat(len(offsets)))
        values = flat.reshape(len(points), -1)
        forward, backward = np.split(values[:, 1:], 2, axis=1)
        second = (forward + backward - 2 * values[:, :1]) / spacing**2
        hessian = second[:, :size, None] * axes
        for index, (i, j) in enumerate(pairs, start=size):
            hessian[:, i, j] = hessian[:, j, i] = (
                second[:, index] - second[:, i] - second[:, j]
            ) / 2
        return values[:, 0], (forward - backward)[:, :size] / (2 * spacing), hessian

    return objective
