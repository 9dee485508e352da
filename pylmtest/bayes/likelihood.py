"""The Whittle likelihood of DCT coefficients, with the scale and the mean integrated out.

The DCT is the discrete cosine transform. Its coefficients are pooled into bands of neighbouring
frequencies, within which a spectrum is taken to be constant.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Floats
from pylmtest.core.errors import NoNoiseError
from pylmtest.kernels.numerical.small_matrices import solve
from pylmtest.kernels.spectral.dct import Bands
from pylmtest.preprocess.coefficients import Coefficients

# Regressors are collinear if a combination of them keeps less than this of their squared length.
_COLLINEAR = 1e-10


@dataclass(frozen=True)
class Spectra:
    """Spectra, a row for each, as the reciprocals, logarithms and means that a likelihood needs."""

    precisions: Floats
    logs: Floats
    variances: Floats
    _last: list[Any] = field(default_factory=lambda: [(b"", None)], repr=False, compare=False)

    def log_determinants(self, counts: Floats) -> Floats:
        """Return each spectrum's log determinant, cached for the last ``counts`` of the bands."""
        key, found = self._last[0]
        if key != counts.tobytes():
            self._last[0] = counts.tobytes(), (found := self.logs @ counts)
        return np.asarray(found)

    @classmethod
    def of(cls, values: Floats, bands: Bands) -> Spectra:
        return cls(1 / values, np.log(values), bands.mean(values))

    def __getitem__(self, rows: slice) -> Spectra:
        return Spectra(self.precisions[rows], self.logs[rows], self.variances[rows])

    def seen_in(self, data: Coefficients) -> Spectra:
        """Return the spectra as they appear in a series whose gaps were imputed."""
        if data.transfer is None:
            return self
        values = data.expected(1 / self.precisions)
        return Spectra(1 / values, np.log(values), self.variances)


class Evaluation(NamedTuple):
    """For each spectrum: the log likelihood, the mean's coefficients, and the mean's size.

    The size is the standard deviation of the model's own terms over that of the noise.
    """

    logs: Floats
    coefficients: Floats
    sizes: Floats


class Likelihood:
    """The likelihood of one series under one set of regressors, as a function of the spectrum.

    ``terms`` returns a slice of the DCT coefficients of the model's own regressors, whose
    coefficients have Cauchy priors, with a scale of ``scale`` standard deviations of the noise. The
    caller's have flat priors. ``statistics`` are sufficient: each band's sums of squares and
    products.
    """

    def __init__(
        self, data: Coefficients, terms: Callable[[slice], Floats] | None = None, scale: float = 1
    ) -> None:
        self.data, self._terms, self._scale = data, terms, scale
        self._given = data.transform(data.regressors)
        squares, products = [], []
        for part, firsts in data.bands.slabs:
            columns = self._columns(part)
            sums = [np.add.reduceat(columns * row, firsts, axis=1) for row in columns]
            squares.append(np.array(sums).reshape(-1, firsts.size))
            products.append(columns.dot(data.values[part]))
        size, by_band = len(columns), np.concatenate(squares, axis=1)
        self._lengths = by_band.sum(axis=1).reshape(size, size)
        if size > len(self._given) > 0:
            norms = np.sqrt(self._lengths.diagonal()) + 1e-300
            if np.linalg.eigvalsh(self._lengths / norms / norms[:, None])[0] < _COLLINEAR:
                raise np.linalg.LinAlgError("The model's terms are among the regressors.")
        # Starting from least squares, later sums of squares lose no digits to a huge level.
        self.least_squares = solve(self._lengths, reduce(np.add, products))
        sums = []
        for part, firsts in data.bands.slabs:
            columns = self._columns(part)
            residuals = data.values[part] - self.least_squares.dot(columns)
            residuals *= data.bands.used[part]
            both = np.concatenate([residuals[None], columns])
            sums.append(np.add.reduceat(both * residuals, firsts, axis=1))
        self.statistics = (np.concatenate([np.concatenate(sums, axis=1), by_band]) * data.powers).T
        if self.statistics[:, 0].sum() <= NEGLIGIBLE**2 * data.count:
            raise NoNoiseError

    def _columns(self, part: slice) -> Floats:
        if self._terms is None:
            return self._given[:, part]
        own = self._terms(part)
        return np.concatenate([self._given[:, part], own]) if len(self._given) else own

    def residuals(self, coefficients: Floats) -> Floats:
        """Return the DCT coefficients of the regression's residuals."""
        if not coefficients.size:
            return self.data.values
        fitted = [coefficients @ self._columns(part) for part, _ in self.data.bands.slabs]
        return np.asarray(self.data.values - np.concatenate(fitted))

    def at(self, spectra: Spectra, coefficients: Floats) -> Floats:
        """Return the log likelihood at fixed coefficients, which is quicker than integrating."""
        spectra, change = spectra.seen_in(self.data), coefficients - self.least_squares
        weights = np.concatenate([[1.0], -2 * change, (change[:, None] * change).ravel()])
        power = self.statistics.dot(weights)
        power = np.maximum(power, NEGLIGIBLE * self.statistics[:, 0])
        return self._logs(spectra, spectra.precisions.dot(power))

    def _logs(self, spectra: Spectra, left: Floats) -> Floats:
        data = self.data
        logs: Floats = np.log(left)
        logs *= data.count
        logs += spectra.log_determinants(data.counts)
        logs *= -data.tempering / 2
        return logs

    def __call__(self, spectra: Spectra) -> Evaluation:
        spectra = spectra.seen_in(self.data)
        return self.from_sums(spectra, self.statistics.T.dot(spectra.precisions.T))

    def from_sums(self, spectra: Spectra, sums: Floats) -> Evaluation:
        """Finish the evaluation, given the statistics weighted by each spectrum's precisions.

        The spectra run along the last axis, here and below, since numpy is slow along short rows.
        """
        data, size, own = self.data, self.least_squares.size, slice(len(self._given), None)
        if not size:
            return Evaluation(self._logs(spectra, sums[0]), sums[:0].T, np.empty(0))
        total, products, gram = sums[0], sums[1 : 1 + size], sums[1 + size :]
        change, diagonal, log_determinant = _normal_equations(gram, products)
        left = np.maximum(total - np.add.reduce(change * products), NEGLIGIBLE * total)
        coefficients, variance = self.least_squares[:, None] + change, left / (data.count - size)
        noise, errors = variance * spectra.variances, variance / data.tempering
        logs = self._logs(spectra, left)
        logs += (size * np.log(2 * math.pi * errors) - log_determinant) / 2
        if not len(effects := coefficients[own]):
            return Evaluation(logs, coefficients.T, np.empty(0))
        # Adding the standard error to the prior's scale keeps Laplace's method accurate for
        # coefficients that are poorly determined.
        widths = self._scale**2 * noise + errors * diagonal[own]
        logs += np.add.reduce(np.log(np.sqrt(widths) / (math.pi * (widths + effects**2))))
        squares = np.add.reduce(self._lengths[own, own].dot(effects) * effects)
        return Evaluation(logs, coefficients.T, np.sqrt(squares / (data.bands.count * noise)))


def _normal_equations(gram: Floats, products: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the solutions, the inverses' diagonals and the log determinants, by columns.

    Each column of ``gram`` is a flattened matrix.
    """
    if (size := len(products)) == 1:  # Much quicker than the general routines.
        return products / gram, 1 / gram, np.log(gram[0])
    matrices = gram.T.reshape(-1, size, size)
    inverses = np.linalg.inv(matrices)
    solutions = np.einsum("pij,jp->ip", inverses, products, order="C")
    return solutions, inverses.diagonal(0, 1, 2).T, np.linalg.slogdet(matrices)[1]


def evaluate(likelihoods: Sequence[Likelihood], spectra: Spectra) -> list[Evaluation]:
    """Evaluate many series of one length. Those with no gaps share one matrix product."""
    whole = [each for each in likelihoods if each.data.transfer is None]
    if len(whole) < 2:
        return [each(spectra) for each in likelihoods]
    sums = np.hstack([each.statistics for each in whole]).T @ spectra.precisions.T
    ends = [0, *accumulate(each.statistics.shape[1] for each in whole)]
    parts = (sums[first:stop] for first, stop in pairwise(ends))
    return [
        each.from_sums(spectra.seen_in(each.data), next(parts))
        if each.data.transfer is None
        else each(spectra)
        for each in likelihoods
    ]
