"""Local polynomial interpolation through the eight nearest nodes."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from pylmtest.core.arrays import Floats, dot

_POINTS = 8
_HALF = _POINTS // 2
_FEW = 3
_STENCIL = np.arange(_POINTS)
_OTHERS = np.array([np.delete(_STENCIL, index) for index in _STENCIL])


def _lagrange_weights(nodes: Floats, points: Floats) -> Floats:
    # With the points on the last axis, numpy's inner loops are long ones.
    others = nodes.T[_OTHERS]
    weights: Floats = ((points - others) / (nodes.T[:, None] - others)).prod(axis=1)
    return weights.T


def interpolate_rows(
    nodes: Floats, table: Floats, points: Floats, breaks: Sequence[float] = ()
) -> Floats:
    """Interpolate between the rows of a table, never across a break in its smoothness."""
    edges = np.array([-np.inf, *breaks, np.inf])
    piece = np.searchsorted(edges, points) - 1
    first = np.searchsorted(nodes, edges[piece], side="left")
    last = np.searchsorted(nodes, edges[piece + 1], side="right") - _POINTS
    stencil = np.clip(np.searchsorted(nodes, points) - _HALF, first, last)[:, None] + _STENCIL
    rows: Floats = np.einsum(
        "ps,psc->pc", _lagrange_weights(nodes[stencil], points), table[stencil]
    )
    return rows


class Curve:
    """One curve, read a point at a time in plain Python, which avoids numpy's overhead.

    Each polynomial is kept in Newton's form, so a second point near the first costs little.
    """

    def __init__(self, nodes: Floats, values: Floats) -> None:
        self.nodes: list[float] = nodes.tolist()
        self._values = values
        self._polynomials: dict[int, list[tuple[float, float]]] = {}

    def at(self, point: float) -> float:
        first = bisect_left(self.nodes, point, _HALF, len(self.nodes) - _HALF) - _HALF
        total = 0.0
        for node, coefficient in self._polynomials.get(first) or self._polynomial(first):
            total = total * (point - node) + coefficient
        return total

    def _polynomial(self, first: int) -> list[tuple[float, float]]:
        """Return the nodes from ``first`` on and their divided differences, for Horner's rule."""
        near = self.nodes[first : first + _POINTS]
        differences = self._values[first : first + _POINTS].tolist()
        for order in range(1, _POINTS):
            for k in range(_POINTS - 1, order - 1, -1):
                differences[k] = (differences[k] - differences[k - 1]) / (near[k] - near[k - order])
        terms = self._polynomials[first] = [*zip(near, differences, strict=True)][::-1]
        return terms


def interpolate_curves(nodes: Floats, values: Floats, points: Floats) -> Floats:
    """Read one curve at each point. ``nodes`` and ``values`` have one row, or one per point."""
    if len(nodes) == len(values) == 1 and points.size <= _FEW:
        return np.array([*map(Curve(nodes[0], values[0]).at, points.tolist())])
    if len(nodes) == 1:
        position = np.searchsorted(nodes[0], points)
    else:
        position = (nodes < points[:, None]).sum(axis=1)
    stencil = np.clip(position - _HALF, 0, nodes.shape[1] - _POINTS)[:, None] + _STENCIL
    near, heights = (table[np.arange(len(table))[:, None], stencil] for table in (nodes, values))
    return dot(_lagrange_weights(near, points), heights)


def interpolate_lines(nodes: Floats, values: Floats, points: Floats) -> Floats:
    """Interpolate linearly, which preserves the order and the range of the values."""
    if len(nodes) == len(values) == 1:
        return np.asarray(np.interp(points, nodes[0], values[0]))
    pair = np.clip((nodes < points[:, None]).sum(axis=1), 1, nodes.shape[1] - 1)[:, None] + [-1, 0]
    near, heights = (table[np.arange(len(table))[:, None], pair].T for table in (nodes, values))
    share = np.clip((points - near[0]) / (near[1] - near[0]), 0, 1)
    return np.asarray(heights[0] + share * (heights[1] - heights[0]))
