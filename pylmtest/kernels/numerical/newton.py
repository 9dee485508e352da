"""Damped Newton minimisation of many small problems at once, each within a box."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import TypeAlias

import numpy as np

from pylmtest.core.arrays import Bools, Floats, Ints, dot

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
# From about this many small systems on, elimination in numpy beats an eigendecomposition of each.
_FEWEST_TO_ELIMINATE = 40


def minimise_in_box(
    objective: Objective, start: Floats, limits: Floats, tolerance: float = 1e-8
) -> tuple[Floats, Floats]:
    """Descend from each row of ``start``, within ``limits`` = (lows, highs).

    Returns the points reached and their values. Only steps that do not go uphill are taken.
    """
    low, high = (np.broadcast_to(limit, start.shape) for limit in limits)
    here, rows = np.clip(start, low, high), np.arange(len(start))
    value, gradient, hessian = objective(here, rows)
    points, values = here.copy(), value.copy()
    radius = np.full(len(here), _LONGEST_STEP)
    # Apart from the points and values that are returned, arrays hold only the unfinished rows.
    for _ in range(_MOST_STEPS):
        step = _newton_step(gradient, hessian, here <= low, here >= high)
        length = np.abs(step).max(axis=1)
        step *= (radius / np.maximum(length, radius))[:, None]
        trial = np.minimum(np.maximum(here + step, low), high)
        ahead = np.where(step < 0, low, high)
        np.copyto(trial, ahead, where=(step != 0) & (np.abs(trial - ahead) < _NEAR_LIMIT))
        moving = (np.minimum(length, radius) > tolerance).nonzero()[0]
        if moving.size < rows.size:
            # A last Newton step is too small to need checking, and squares the error.
            points[rows] = np.where((length <= tolerance)[:, None], trial, here)
            values[rows] = value
            if not moving.size:
                return points, values
            state = rows, here, value, gradient, hessian, low, high, radius, trial, length
            rows, here, value, gradient, hessian, low, high, radius, trial, length = (
                part.take(moving, axis=0) for part in state
            )
        new_value, new_gradient, new_hessian = objective(trial, rows)
        # Next to a minimum, the values of a good step differ only by rounding.
        better = new_value <= value + _ROUNDING * (length < _SHORT_STEP)
        if np.count_nonzero(better) == better.size:
            here, value, gradient, hessian = trial, new_value, new_gradient, new_hessian
            radius = np.minimum(2 * radius, _LONGEST_STEP)
            continue
        here, value = np.where(better[:, None], trial, here), np.where(better, new_value, value)
        gradient = np.where(better[:, None], new_gradient, gradient)
        hessian = np.where(better[:, None, None], new_hessian, hessian)
        shrunk = np.minimum(length, radius) / _SHRINKAGE
        radius = np.where(better, np.minimum(2 * radius, _LONGEST_STEP), shrunk)
    points[rows], values[rows] = here, value
    return points, values


def _newton_step(gradient: Floats, hessian: Floats, at_low: Bools, at_high: Bools) -> Floats:
    """Return a downhill step that leaves alone each coordinate pressed against its limit."""
    free = ~((at_low & (gradient >= 0)) | (at_high & (gradient <= 0)))
    step = _free_step(gradient, hessian, free)
    for _ in range(gradient.shape[1] - 1):
        blocked = (at_low & (step < 0)) | (at_high & (step > 0))
        if not (rows := blocked.nonzero()[0]).size:
            break
        free &= ~blocked
        step[rows] = _free_step(gradient[rows], hessian[rows], free[rows])
    return step


def _free_step(gradient: Floats, hessian: Floats, free: Bools) -> Floats:
    """Return Newton's step in the free coordinates, with any negative curvature made positive."""
    reduced = np.where(free[:, :, None] & free[:, None], hessian, np.eye(gradient.shape[1]))
    downhill = -gradient * free
    if len(free) < _FEWEST_TO_ELIMINATE:
        return _solve_by_eigenvalues(reduced, downhill) * free
    step, is_convex = _solve_by_elimination(reduced, downhill)
    if not is_convex.all():
        step[~is_convex] = _solve_by_eigenvalues(reduced[~is_convex], downhill[~is_convex])
    return step * free


def _solve_by_eigenvalues(hessian: Floats, downhill: Floats) -> Floats:
    curvatures, axes = np.linalg.eigh(hessian)
    along = (downhill[:, None] @ axes) / (np.abs(curvatures[:, None]) + _LEAST_CURVATURE)
    return dot(axes, along)


def _solve_by_elimination(hessian: Floats, downhill: Floats) -> tuple[Floats, Bools]:
    """Return the same steps by Gauss-Jordan, which holds in the rows marked positive definite."""
    count, size = downhill.shape
    system = np.empty((size, size + 1, count))
    system[:, :size] = (hessian + _LEAST_CURVATURE * np.eye(size)).transpose(1, 2, 0)
    system[:, size] = downhill.T
    is_convex = np.ones(count, dtype=bool)
    for k in range(size):
        is_convex &= system[k, k] > 2 * _LEAST_CURVATURE
        pivot_row = system[k] / np.where(is_convex, system[k, k], np.inf)
        system -= system[:, k, None] * pivot_row
        system[k] = pivot_row
    return system[:, size].T, is_convex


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
