"""The exact local Whittle objective, which differences the series at each trial d."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import TINY, Floats, Ints, dot
from pylmtest.core.sharing import shared
from pylmtest.kernels.arfima.fractional import fractional_difference, weight_on_mean
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.numerical.roots import find_roots
from pylmtest.kernels.spectral import local_whittle
from pylmtest.kernels.spectral.filtered_transform import FilteredTransform, filtered_coefficients

TWO_STEP_BOUNDS = (-0.5, 2.0)
# From this d on, Shimotsu (2010) puts no weight on the sample mean as the level.
MEAN_SERVES_BELOW = 0.75
_GRID_STEP = 0.1
_SPACING = 2e-5
_HERE, _AROUND = np.zeros(1), _SPACING * np.array([-1.0, 0.0, 1.0])

# In d, and far below any standard error. The derivatives are numerical, so much less is noise.
_TOLERANCE = 1e-7
# Newton's method squares the error, so the two-step d has converged after a step this short.
_LAST_STEP = 1e-5
# A grid point this near a bound would only repeat it.
_SAME_POINT = 1e-6


class _Objective:
    """R(d) = log mean I_j(d) - 2 d mean log lambda_j, with I(d) the filtered series' periodogram.

    With ``adaptive_level``, the demeaned x has its level moved towards its first value as d grows.
    """

    def __init__(self, x: Floats, count: int, adaptive_level: bool = False) -> None:
        self._x, self._count, self._adaptive_level = x, count, adaptive_level
        self._mean_log_frequency = np.log(2 * np.pi * np.arange(1, count + 1) / x.shape[-1]).mean()
        self._transforms: dict[tuple[int, bool], FilteredTransform] = {}

    def value(self, d: Floats, rows: Ints) -> Floats:
        return self._values(d, rows, _HERE)[:, 0]

    def derivatives(self, d: Floats, rows: Ints) -> tuple[Floats, Floats]:
        below, here, above = self._values(d, rows, _AROUND).T
        return (above - below) / (2 * _SPACING), (above + below - 2 * here) / _SPACING**2

    def _transform(self, order: int, of_ones: bool = False) -> FilteredTransform:
        if (order, of_ones) not in self._transforms:
            series = np.ones((1, self._x.shape[-1])) if of_ones else self._x
            differenced = fractional_difference(series, order) if order else series
            self._transforms[order, of_ones] = FilteredTransform.of(differenced, self._count)
        return self._transforms[order, of_ones]

    def _values(self, d: Floats, rows: Ints, offsets: Floats) -> Floats:
        powers, orders = np.empty((d.size, offsets.size)), np.rint(d)
        distinct = set(orders.tolist())
        for order in map(int, distinct):
            group = orders == order if len(distinct) > 1 else slice(None)
            own, chosen = self._transform(order), rows[group]
            coefficients, sums = own.coefficients[chosen, None], own.sums[chosen, None]
            if self._adaptive_level and order > 0:
                ones = self._transform(order, of_ones=True)
                level = ((1 - weight_on_mean(d[group, None] + offsets)) * self._x[chosen, :1])[
                    ..., None
                ]
                coefficients, sums = (
                    coefficients - level * ones.coefficients,
                    sums - level * ones.sums,
                )
            parts = filtered_coefficients(
                own.n, coefficients, sums, d[group] - order, offsets
            ).view(float)
            powers[group] = dot(parts, parts)
        return np.asarray(
            np.log(powers + TINY) - 2 * (d[:, None] + offsets) * self._mean_log_frequency
        )


def remove_level(centred: Floats, d: Floats) -> Floats:
    """Subtract Shimotsu's estimate of the level from a series that has mean zero."""
    return centred - (1 - weight_on_mean(d)[:, None]) * centred[:, :1]


def global_minimum(x: Floats, count: int, bounds: tuple[float, float]) -> Floats:
    """Refine every local minimum found on a grid, and keep the lowest."""
    objective = _Objective(x, count)
    low, high = bounds
    # Whole numbers are on the grid: a mean or a trend left in x digs a narrow well at them.
    inner = np.arange(np.ceil(low / _GRID_STEP), np.floor(high / _GRID_STEP) + 1) * _GRID_STEP
    grid = np.r_[low, inner[(inner > low + _SAME_POINT) & (inner < high - _SAME_POINT)], high]
    values = np.stack(
        [objective.value(np.full(len(x), d), np.arange(len(x))) for d in grid], axis=1
    )
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=np.inf)
    rows, cells = np.nonzero((values <= padded[:, :-2]) & (values <= padded[:, 2:]))

    minima = find_roots(
        lambda d, active: objective.derivatives(d, rows[active]),
        grid[cells],
        grid[np.maximum(cells - 1, 0)],
        grid[np.minimum(cells + 1, grid.size - 1)],
        largest_step=_GRID_STEP / 2,
        tolerance=_TOLERANCE,
    )
    # A well narrower than the search can see is still found, at its grid point.
    minima, rows = np.r_[minima, grid[cells]], np.r_[rows, rows]
    order = np.lexsort((objective.value(minima, rows), rows))
    return np.asarray(minima[order[np.unique(rows[order], return_index=True)[1]]])


@shared
def two_step(x: Floats, count: int) -> Floats:
    """Descend from the tapered estimate, which is consistent, to the nearest local minimum."""
    start = local_whittle.hurvich_chen(x, count, TWO_STEP_BOUNDS)
    objective = _Objective(detrend(x), count, adaptive_level=True)
    return find_roots(
        objective.derivatives,
        start,
        *TWO_STEP_BOUNDS,
        largest_step=_GRID_STEP / 2,
        tolerance=_LAST_STEP,
    )


def level_effect(x: Floats, d: Floats, count: int) -> Floats:
    """Return the change in the two-step d from using the sample mean, for 1/2 < d < 3/4."""
    effect, rows = np.zeros(d.size), (d > 0.5) & (d < MEAN_SERVES_BELOW)
    if rows.any():
        derivatives = _Objective(detrend(x[rows]), count).derivatives
        effect[rows] = d[rows] - find_roots(
            derivatives,
            d[rows],
            *TWO_STEP_BOUNDS,
            largest_step=_GRID_STEP / 2,
            tolerance=_TOLERANCE,
        )
    return effect
