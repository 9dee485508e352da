"""The likelihood of a spectrum and a level, with the scale and the level's sizes integrated out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats, Ints, dot
from pylmtest.core.errors import InputError
from pylmtest.kernels.arfima.imputation import Filler
from pylmtest.kernels.breaks.steps import step_cosines, unit_steps
from pylmtest.kernels.spectral.dct import Bands, cosines

NO_NOISE = "The series is an exact line, cycle or run of steps, with no noise to judge."


@dataclass(frozen=True)
class Cosines:
    """A series as the weighing sees it.

    Each coefficient counts for ``worth`` of an independent one. Heavy tails may lengthen the
    ``shortest_regime`` between shifts. If gaps were filled, ``filler`` does the same to a
    regressor, and ``transfer`` to a spectrum.
    """

    coefficients: Floats
    bands: Bands
    worth: float = 1.0
    shortest_regime: int = 0
    filler: Filler | None = None
    transfer: Floats | None = None
    present: Bools | None = None

    @property
    def observed(self) -> Ints:
        """The rows by which dates are counted: those ``present``, or else those not filled."""
        if self.present is not None:
            return np.flatnonzero(self.present)
        filler = self.filler
        return np.arange(self.bands.n) if filler is None else np.flatnonzero(~filler.missing)

    @property
    def count(self) -> int:
        return self.bands.count

    def expected(self, spectra: Floats) -> Floats:
        """Return the power that the coefficients have under each spectrum."""
        return spectra if self.transfer is None else spectra @ self.transfer


@dataclass(frozen=True)
class Fits:
    """For each spectrum: its log likelihood, the regressors' coefficients, and the level's size."""

    logs: Floats
    coefficients: Floats
    sizes: Floats


class Regression:
    """Regressors, a series to a row, with Cauchy priors of ``scale`` noise deviations, or flat."""

    def __init__(
        self, data: Cosines, columns: Floats | None = None, scale: float | None = 1
    ) -> None:
        self.data, self.scale = data, scale
        self._stored: Floats = np.empty((0, data.bands.n - 1))
        if columns is not None:
            filled = columns if data.filler is None else data.filler.fill(columns)
            self._stored = cosines(filled) * data.bands.used
        self._sum_by_band()

    def _regressors(self, part: slice) -> Floats:
        return self._stored[:, part]

    def _sum_by_band(self) -> None:
        data, squares, products = self.data, [], []
        for part, firsts in data.bands.slabs:
            columns = self._regressors(part)
            sums = [np.add.reduceat(columns * row, firsts, axis=1) for row in columns]
            squares.append(np.reshape(sums, (len(columns) ** 2, firsts.size)))
            products.append(columns @ data.coefficients[part])
        size = len(columns)
        self._squares = np.hstack(squares).T
        self._lengths = self._squares.sum(axis=0).reshape(size, size)
        # Starting from least squares, later sums of squares lose no digits to a huge level.
        self._start = np.linalg.solve(self._lengths, np.sum(products, axis=0))
        sums = []
        for part, firsts in data.bands.slabs:
            columns = self._regressors(part)
            residuals = (data.coefficients[part] - self._start @ columns) * data.bands.used[part]
            terms = np.vstack([residuals, columns]) * residuals
            sums.append(np.add.reduceat(terms, firsts, axis=1))
        self._power, self._products = np.hstack(sums)[0], np.hstack(sums)[1:].T
        if self._power.sum() <= NEGLIGIBLE**2 * data.count:
            raise InputError(NO_NOISE)

    def residuals(self, sizes: Floats) -> Floats:
        fitted = [sizes @ self._regressors(part) for part, _ in self.data.bands.slabs]
        return np.asarray(self.data.coefficients - np.concatenate(fitted))

    def fit(self, spectra: Floats) -> Fits:
        data, size = self.data, self._start.size
        weights = 1 / data.expected(spectra)
        left = weights @ self._power
        log_determinant = -np.log(weights) @ data.bands.counts
        if not size:
            logs = -data.worth * (log_determinant + data.count * np.log(left)) / 2
            return Fits(logs, np.empty((len(logs), 0)), np.full(len(logs), np.inf))
        gram = (weights @ self._squares).reshape(-1, size, size)
        inverse, products = np.linalg.inv(gram), weights @ self._products
        change = dot(inverse, products[:, None])
        left = left - dot(change, products)
        coefficients, variance = self._start + change, left / (data.count - size)
        noise = variance * data.bands.mean(spectra)
        errors = variance / data.worth
        log_prior = 0.0
        if self.scale is not None:
            # Widening the prior by the standard error keeps Laplace's method fair to vague sizes.
            widths = self.scale**2 * noise[:, None] + errors[:, None] * inverse.diagonal(0, 1, 2)
            log_prior = np.log(np.sqrt(widths) / (math.pi * (widths + coefficients**2))).sum(axis=1)
        log_volume = (size * np.log(2 * math.pi * errors) - np.linalg.slogdet(gram)[1]) / 2
        logs = -data.worth * (log_determinant + data.count * np.log(left)) / 2
        sizes = np.sqrt(dot(coefficients @ self._lengths, coefficients) / (data.count * noise))
        return Fits(logs + log_prior + log_volume, coefficients, sizes)


class _LongSteps(Regression):
    """Steps in a long series, whose coefficients are worked out afresh so that none is kept."""

    def __init__(self, data: Cosines, dates: Sequence[int]) -> None:
        self.data, self.scale, self._dates = data, 1, dates
        self._sum_by_band()

    def _regressors(self, part: slice) -> Floats:
        bands = self.data.bands
        return step_cosines(bands.n, self._dates, part) * bands.used[part]


def on_steps(data: Cosines, dates: Sequence[int]) -> Regression:
    if data.filler is None and len(data.bands.slabs) > 1:
        return _LongSteps(data, dates)
    return Regression(data, unit_steps(data.bands.n, dates))
