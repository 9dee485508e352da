"""Distributions read from a table of quantiles, interpolated in probability and parameter."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pylmtest.core.arrays import Floats
from pylmtest.distributions.base import SMALLEST_PROBABILITY, Distribution
from pylmtest.distributions.chi_square_sum import LOWER_REACH
from pylmtest.kernels.numerical.interpolation import (
    Curve,
    interpolate_curves,
    interpolate_lines,
    interpolate_rows,
)

SIMULATED_REACH = 1e-4

# The tuning constants below are conventions of this package, unless a source is named.

# Rounds that bring a quantile into agreement with its p-value; the two start out close.
_CORRECTIONS = 3
# Keeps the logarithms of simulated quantiles strictly rising, so that they can be inverted.
_LEAST_RISE = 1e-5


@dataclass(frozen=True)
class Axis:
    """A transform of a table's parameter in which quantiles are smooth, apart from ``breaks``."""

    coordinate: Callable[[Floats], Floats]
    breaks: tuple[float, ...] = ()


NO_PARAMETER = Axis(np.zeros_like)
STATIONARY_MEMORY = Axis(lambda d: np.log((0.5 + d) / (0.5 - d)))
# Shimotsu's weight on the sample mean changes form at 1/2 and at 3/4.
ANY_MEMORY = Axis(lambda d: np.log(0.5 + d), breaks=(0.5, 0.75))
TRIM = Axis(np.log)
SAMPLE_SIZE = Axis(lambda nobs: -1 / nobs)
# A search over dates nears its limit more slowly.
ROOT_SAMPLE_SIZE = Axis(lambda n: -(n**-0.5))
# A series is summed below d = 1/2, so the distribution jumps there.
SUMMED_BELOW_HALF = Axis(lambda d: d, breaks=(0.5 - 1e-12,))


@dataclass(frozen=True)
class Table:
    """Quantiles, with a row for each parameter value and a column for each normal score."""

    parameters: Floats
    scores: Floats
    quantiles: Floats


@cache
def load_table(name: str) -> Table:
    with (files("pylmtest.distributions.tables") / f"{name}.csv").open() as file:
        cells = np.loadtxt(file, delimiter=",")
    return Table(cells[1:, 0], cells[0, 1:], cells[1:, 1:])


class TabulatedDistribution(Distribution):
    """A distribution whose table holds simulated quantiles, as they are."""

    reach = (SIMULATED_REACH, SIMULATED_REACH)

    def __init__(self, name: str, table: Table, axis: Axis, parameter: ArrayLike = 0.0) -> None:
        super().__init__(name, parameter)
        self._scores = table.scores[None]
        self._curves = table.quantiles
        if len(table.parameters) > 1:
            self._curves = interpolate_rows(
                axis.coordinate(table.parameters),
                table.quantiles,
                axis.coordinate(self._parameter.ravel()),
                axis.coordinate(np.array(axis.breaks)).tolist(),
            )

    def _score(self, x: Floats, rows: Any) -> Floats:
        return self._read_score(x, self._curves[rows])

    def _quantile(self, score: Floats, rows: Any) -> Floats:
        curves = self._curves[rows]
        x = interpolate_curves(self._scores, curves, score)
        # Reading a curve forwards and backwards differs slightly; the p-value's way decides.
        aim = score
        for _ in range(_CORRECTIONS):
            aim = aim + score - self._read_score(x, curves)
            x = interpolate_curves(self._scores, curves, aim)
        return x

    @cached_property
    def _first_curve(self) -> Curve:
        return Curve(self._curves[0], self._scores[0])

    def _score_at(self, x: float) -> float:
        curve = self._first_curve
        return curve.at(min(max(x, curve.nodes[0]), curve.nodes[-1]))

    def _read_score(self, x: Floats, curves: Floats) -> Floats:
        # Tables extend past the smallest resolved probability, so a value held at an end is
        # reported as a bound.
        return interpolate_curves(
            curves, self._scores, np.minimum(np.maximum(x, curves[:, 0]), curves[:, -1])
        )


class LogTabulatedDistribution(TabulatedDistribution):
    """A positive distribution whose table holds the logarithms of exactly computed quantiles."""

    reach = (LOWER_REACH, SMALLEST_PROBABILITY)
    support_start = 0.0

    def _score(self, x: Floats, rows: Any) -> Floats:
        return super()._score(np.log(x), rows)

    def _score_at(self, x: float) -> float:
        return super()._score_at(math.log(x))

    def _quantile(self, score: Floats, rows: Any) -> Floats:
        return np.exp(super()._quantile(score, rows))


class SimulatedLogDistribution(LogTabulatedDistribution):
    """A positive distribution whose table holds the logarithms of simulated quantiles.

    These can crowd together, where a polynomial would swing, so they are joined by straight lines.
    """

    reach = TabulatedDistribution.reach

    def __init__(self, name: str, table: Table, axis: Axis, parameter: ArrayLike = 0.0) -> None:
        super().__init__(name, table, axis, parameter)
        rise = _LEAST_RISE * np.arange(table.scores.size)
        self._curves = np.maximum.accumulate(self._curves - rise, axis=1) + rise

    def _read_score(self, x: Floats, curves: Floats) -> Floats:
        return interpolate_lines(curves, self._scores, x)

    def _score_at(self, x: float) -> float:
        return float(np.interp(math.log(x), self._curves[0], self._scores[0]))

    def _quantile(self, score: Floats, rows: Any) -> Floats:
        return np.exp(interpolate_lines(self._scores, self._curves[rows], score))
