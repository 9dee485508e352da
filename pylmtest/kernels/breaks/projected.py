"""Steps, changes of slope or both, tried at every date beside any other regressors.

A hinge is the regressor for a change of slope: 0 up to its date, and then rising by 1 at each step.
The closed forms in `steps` allow only steps, or only hinges. Here all the other regressors are
projected out, which is slower and allows any.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from pylmtest.core.arrays import Floats, Ints, dot
from pylmtest.kernels.breaks.steps import HingeScan, Squares, StepScan, hinge_dct, step_dct
from pylmtest.kernels.spectral.dct import inverse_dct

# A regressor is collinear with the others if they leave less than this share of its squared length.
_EXPLAINED = 1e-9


class ProjectedScan:
    """Generalised least squares for a step, a hinge or both at each date, beside ``given`` rows."""

    def __init__(
        self,
        coefficients: Floats,
        weights: Floats,
        observed: Ints,
        given: Floats,
        steps: bool,
        hinges: bool,
    ) -> None:
        self._n, self._roots = coefficients.size + 1, np.sqrt(weights)
        self._values, self._given = self._roots * coefficients, self._roots * given
        self._rows, self._kinds = np.append(0, observed[:-1] + 1), np.flatnonzero([steps, hinges])
        of_steps = StepScan(coefficients, weights, observed)
        mirrored = np.concatenate([[0.0], of_steps.kernel, of_steps.kernel[-2:0:-1]])
        rows, sums = self._rows, mirrored.cumsum()
        # A hinge is the sum of the steps from its date on.
        cross = sums[self._n - rows] - sums[self._n + rows] + sums[2 * rows]
        lengths = [
            [of_steps.gram(rows, rows), cross],
            [cross, HingeScan(coefficients, weights, observed).whole[1]],
        ]
        self._lengths = np.array(lengths)[np.ix_(self._kinds, self._kinds)]

    def _products(self, x: Floats) -> Floats:
        """Return each row's product with the new regressors, by kind, row and date."""
        with_steps = inverse_dct(self._roots * x)[:, ::-1].cumsum(axis=1)
        both = np.array([with_steps, with_steps.cumsum(axis=1)])[self._kinds, :, ::-1]
        return np.asarray(both[..., self._rows])

    def _beside(self, dates: Sequence[int]) -> tuple[float, Floats]:
        """Return the sum of squares with these dates, and with one more at each place."""
        rows, whole = self._rows[np.array(dates, dtype=int)].tolist(), slice(0, self._n - 1)
        own = [(step_dct, hinge_dct)[kind](self._n, rows, whole) for kind in self._kinds if rows]
        held = np.vstack([self._given, *(self._roots * columns for columns in own)])
        basis = np.linalg.qr(held.T)[0].T if len(held) else held
        left = self._values - basis @ self._values @ basis
        found = self._products(np.vstack([left, basis]))
        products, shared = found[:, 0], found[:, 1:]
        lengths = self._lengths - np.einsum("akt,bkt->abt", shared, shared)
        least = _EXPLAINED * self._lengths + 1e-300
        first = np.where(lengths[0, 0] > least[0, 0], lengths[0, 0], np.inf)
        gain = products[0] ** 2 / first
        if self._kinds.size > 1:
            slope = lengths[0, 1] / first
            second = lengths[1, 1] - slope * lengths[0, 1]
            second[second <= least[1, 1]] = np.inf
            gain += (products[1] - slope * products[0]) ** 2 / second
        floor = math.ulp(float(dot(self._values, self._values)))
        present = max(float(dot(left, left)), floor)
        return present, np.maximum(present - gain, floor)

    def squares(self, dates: Sequence[int]) -> Iterator[Squares]:
        """Yield the sum of squares with changes at rising ``dates``, and with any one change."""
        present, added = self._beside(dates)
        before, after = np.full((2, added.size), np.inf)
        edges = [0, *dates, added.size]
        for i, date in enumerate(dates):
            moved = self._beside([*dates[:i], *dates[i + 1 :]])[1]
            earlier, later = slice(edges[i], date), slice(date, edges[i + 2])
            after[earlier], before[later] = moved[earlier], moved[later]
        yield Squares(present, added, before, after)
