"""The likelihood of a spectrum and a level, with the scale and the level's sizes integrated out."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats, Ints, dot
from pylmtest.core.errors import InputError
from pylmtest.kernels.cosine import Bands, cosines
from pylmtest.kernels.filling import Filler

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
        self.data, self.scale, bands = data, scale, data.bands
        self.regressors: Floats = np.empty((0, bands.n - 1))
        if columns is not None:
            filled = columns if data.filler is None else data.filler.fill(columns)
            self.regressors = cosines(filled) * bands.used
        self._lengths = self.regressors @ self.regressors.T
        # Starting from least squares, later sums of squares lose no digits to a huge level.
        self._start = np.linalg.solve(self._lengths, self.regressors @ data.coefficients)
        residuals = data.coefficients - self._start @ self.regressors
        self._power = bands.sums(residuals**2)
        self._products = bands.sums(self.regressors * residuals).T
        if self._power.sum() <= NEGLIGIBLE**2 * data.count:
            raise InputError(NO_NOISE)

    @cached_property
    def _squares(self) -> Floats:
        sums = [self.data.bands.sums(self.regressors * row) for row in self.regressors]
        return np.concatenate(sums).T

    def fit(self, spectra: Floats) -> Fits:
        data, size = self.data, len(self.regressors)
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
