"""Steps in the mean as regressors in the cosine basis, tried at every date at once.

A date is the number of values before the step.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy import fft

from pylmtest.core.arrays import Floats, Ints, chunks, dot
from pylmtest.kernels.spectral.dct import frequencies, from_cosines


def unit_steps(n: int, dates: Sequence[int]) -> Floats:
    return (np.arange(n) >= np.array(dates)[:, None]).astype(float)


def step_cosines(n: int, dates: Sequence[int], part: slice) -> Floats:
    """Return some of the cosine coefficients of `unit_steps`."""
    j = np.arange(part.start, part.stop, dtype=np.int64) + 1
    waves = np.sin(np.pi / n * (np.outer(dates, j) % (2 * n)))
    return np.asarray(waves / (-math.sqrt(2 * n) * np.sin(np.pi / (2 * n) * j)))


class StepScan:
    """Generalised least squares for steps, given a weight for each coefficient.

    Its dates count only the ``observed`` rows; a step beside a gap is put in the gap's middle.
    """

    def __init__(self, coefficients: Floats, weights: Floats, observed: Ints) -> None:
        n = coefficients.size + 1
        self._rows = np.append(0, (observed[:-1] + observed[1:] + 1) // 2)
        self._total = float(dot(weights * coefficients, coefficients))
        self._products = -np.append(0.0, from_cosines(weights * coefficients).cumsum())
        # The product of two steps depends only on the difference and the sum of their dates.
        waves = np.r_[0.0, weights / (2 * np.sin(frequencies(n) / 2)) ** 2, 0.0]
        self._kernel = fft.irfft(waves)

    def _gram(self, first: Ints, second: Ints) -> Floats:
        return np.asarray(self._kernel[np.abs(first - second)] - self._kernel[first + second])

    def left(self, candidates: Ints, held: Sequence[int]) -> Floats:
        """Return the weighted sum of squares left by each candidate, beside the steps held."""
        others = self._rows[np.array(held, dtype=int)]
        inverse = np.linalg.inv(self._gram(others[:, None], others))
        sizes = inverse @ self._products[others]
        left = np.full(candidates.size, self._total - sizes @ self._products[others])
        for part in chunks(candidates.size, others.size + 1):
            rows = self._rows[candidates[part]]
            cross = self._gram(others[:, None], rows)
            length = self._gram(rows, rows) - (cross * (inverse @ cross)).sum(axis=0)
            left[part] -= (self._products[rows] - sizes @ cross) ** 2 / length
        return np.asarray(np.maximum(left, math.ulp(self._total)))
