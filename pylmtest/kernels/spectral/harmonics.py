"""Harmonic regression with gaps, and a test of each harmonic against the noise near it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
from scipy import special

from pylmtest.core.arrays import (
    NEGLIGIBLE,
    Bools,
    Complexes,
    Floats,
    Ints,
    Times,
    chunks,
    mean_square,
)
from pylmtest.kernels.arfima.algebra import prediction_filter
from pylmtest.kernels.spectral.dct import dct

_MOST_KEPT = 2**19  # Values of a design that is worked out only once.
_COLLINEAR = 1e-13  # Of the largest eigenvalue of a Gram matrix: rounding error.
_NEIGHBOURS = 16  # DCT coefficients on each side of a harmonic.
# A fitted harmonic removes the power of the DCT coefficients within this distance.
_OWN_REACH = 1.5


@dataclass(frozen=True)
class Harmonic:
    """A sine and a cosine. A dated harmonic keeps time through holidays; another counts rows."""

    frequency: float
    dated: bool = False


def _turns(frequencies: Floats, steps: Times) -> Complexes:
    """Return exp(2 pi i f t) at each t; if they are whole, as products from two short tables."""
    first, span = int(steps.min()), int(np.ptp(steps)) + 1
    angles, width = 2j * np.pi * frequencies[:, None], math.isqrt(span)
    if span > 4 * steps.size or steps.dtype.kind == "f":
        return np.asarray(np.exp(angles * steps))
    coarse = np.exp(angles * np.arange(first, first + span, width))
    table = (coarse[:, :, None] * np.exp(angles * np.arange(width))[:, None]).reshape(
        len(angles), -1
    )
    is_run = span == steps.size and (np.diff(steps) == 1).all()
    return np.asarray(table[:, :span] if is_run else table[:, steps - first])


def _pseudo_inverse(gram: Floats, least: float) -> Floats:
    """Invert a Gram matrix, without the directions that have under ``least`` of the most length."""
    lengths, axes = np.linalg.eigh(gram)
    kept = lengths > least * lengths[-1]
    return np.asarray((axes[:, kept] / lengths[kept]).dot(axes[:, kept].T))


class HarmonicFit:
    """Harmonics and a line, fitted to the observed values with AR(1) errors.

    ``clock`` gives each row's time, in steps, and may go on past the last row.
    """

    def __init__(self, x: Floats, clock: Times, harmonics: Sequence[Harmonic] = ()) -> None:
        self.n, self.terms, self._clock = x.size, tuple(harmonics), clock
        self.rows = np.flatnonzero(~np.isnan(x))
        if clock.dtype == self.rows.dtype and np.array_equal(clock[: self.n], self.rows):
            self.rows = clock[: self.n]  # The same numbers, so a long series need not keep both.
        self._has_gaps = self.rows.size < self.n
        self._seen: Ints | slice = self.rows if self._has_gaps else slice(None)
        self._root = 0.0  # Ordinary least squares first, to find the errors' root.
        self._root = self._root_of(self._solve(x[self._seen]))
        white = self.whiten(self._solve(x[self._seen]))
        self.innovations = np.zeros(self.n)
        self.innovations[self._seen] = white

    def _root_of(self, residuals: Floats) -> float:
        changes = np.diff(residuals)
        changes = changes[np.diff(self.rows) == 1] if self._has_gaps else changes
        ratio = float(mean_square(changes) / (mean_square(residuals) + NEGLIGIBLE**2))
        return min(max(1 - ratio / 2, -0.9), 0.9999)

    def _design(self, rows: Ints) -> Floats:
        if rows[-1] >= self.n or self.n * (2 * len(self.terms) + 2) > _MOST_KEPT:
            return self._design_at(rows)
        is_run = rows[-1] - rows[0] == rows.size - 1
        return self._whole_design[:, slice(rows[0], rows[-1] + 1) if is_run else rows]

    @cached_property
    def _whole_design(self) -> Floats:
        return self._design_at(np.arange(self.n))

    def _design_at(self, rows: Ints) -> Floats:
        known, count = np.minimum(rows, self._clock.size - 1), len(self.terms)
        times = self._clock[known] + rows - known
        design = np.ones((2 * count + 2, rows.size))
        for dated, steps in ((True, times), (False, rows)):
            if which := [i for i, harmonic in enumerate(self.terms) if harmonic.dated == dated]:
                turns = _turns(np.array([self.terms[i].frequency for i in which]), steps)
                design[which], design[np.add(which, count)] = turns.real, turns.imag
        design[-1] = rows / self.n - 0.5
        return design

    def _parts(self, count: int) -> Iterator[slice]:
        return chunks(count, 2 * len(self.terms) + 2, 2**17)

    def whiten(self, values: Floats, first: int = 0) -> Floats:
        """Whiten values at the observed rows from ``first`` on, as if none came before."""
        steps = np.diff(self.rows[first : first + values.shape[-1]]) if self._has_gaps else 1
        carried, white = self._root**steps, np.empty(values.shape)
        white[..., 0] = values[..., 0] * math.sqrt(1 - self._root**2)
        np.multiply(values[..., :-1], -carried, out=white[..., 1:])
        white[..., 1:] += values[..., 1:]
        if self._has_gaps:
            white[..., 1:] *= np.sqrt((1 - self._root**2) / (1 - carried**2))
        return white

    def _whitened(self, design_at: Callable[[Ints], Floats]) -> Iterator[tuple[slice, Floats]]:
        """Yield regressors at the observed rows, whitened, in runs that fit the cache."""
        for part in self._parts(self.rows.size):
            before = max(part.start - 1, 0)
            design = self.whiten(design_at(self.rows[before : part.stop]), before)
            yield part, design[:, part.start - before :]

    def _products(
        self, design_at: Callable[[Ints], Floats], white: Floats
    ) -> tuple[Floats, Floats]:
        """Return the whitened regressors' products with one another, and with whitened values."""
        runs = [(d.dot(d.T), white[..., part].dot(d.T)) for part, d in self._whitened(design_at)]
        gram, products = (reduce(np.add, each) for each in zip(*runs, strict=True))
        return gram, products

    def _solve(self, observed: Floats) -> Floats:
        """Fit with the present root, and return the residuals."""
        self._gram, products = self._products(self._design, self.whiten(observed))
        self._inverse = _pseudo_inverse(self._gram, _COLLINEAR)
        self._coefficients = self._inverse.dot(products)
        fitted = self._fitted(self._coefficients)[self._seen]
        return np.subtract(observed, fitted, out=fitted)

    def _fitted(self, coefficients: Floats, horizon: int = 0) -> Floats:
        fitted = np.empty((*coefficients.shape[:-1], self.n + horizon))
        for part in self._parts(self.n + horizon):
            fitted[..., part] = coefficients.dot(self._design(np.arange(part.start, part.stop)))
        return fitted

    def patterns_of(self, x: Floats, horizon: int, with_line: bool) -> Floats:
        """Fit the same harmonics, with the same root, to other series; and carry them on."""
        used = slice(None if with_line else -1)
        products = self._products(self._design, self.whiten(x[:, self._seen]))[1]
        inverse = _pseudo_inverse(self._gram[used, used], _COLLINEAR)
        harmonics = (products[:, used] @ inverse)[:, : 2 * len(self.terms)]
        return self._fitted(np.pad(harmonics, ((0, 0), (0, 2))), horizon)

    @cached_property
    def pattern(self) -> Floats:
        """The sum of the harmonics, at every row."""
        return self._fitted(np.r_[self._coefficients[:-2], 0, 0])

    @cached_property
    def places(self) -> Floats:
        """Where each harmonic lies among the DCT coefficients, the first of which is at 1."""
        stretch = (self._clock[self.n - 1] - self._clock[0] + 1) / self.n
        return np.array([2 * self.n * w.frequency * stretch**w.dated for w in self.terms])

    @cached_property
    def power(self) -> Floats:
        return dct(self.innovations) ** 2 * self.n / self.rows.size + NEGLIGIBLE**2

    @cached_property
    def clear(self) -> Bools:
        """A mask of the DCT coefficients that no fitted harmonic has affected."""
        clear = np.ones(self.n + 2, dtype=bool)
        for place in self.places:
            clear[max(int(place - _OWN_REACH) + 1, 0) : int(place + _OWN_REACH - 1e-9) + 1] = False
        return clear[1 : self.n]

    @property
    def unpredictable(self) -> float:
        """The variance of the innovations after a further autoregression."""
        shocks = np.convolve(self.innovations, prediction_filter(self.innovations, 4), "valid")
        return float(shocks.var()) + NEGLIGIBLE**2

    def noise_near(self, place: float) -> tuple[float, float]:
        """Return the power about a place, each side counting half, and its degrees of freedom."""
        reach = _NEIGHBOURS + 2 * math.ceil(_OWN_REACH) * (len(self.terms) + 1)
        first = max(min(int(place), self.n) - reach, 0)
        free = first + np.flatnonzero(self.clear[first : first + 2 * reach])
        split = int(free.searchsorted(math.ceil(place - 1)))
        sides = free[max(split - _NEIGHBOURS, 0) : split], free[split : split + _NEIGHBOURS]
        if place > self.n / 2:  # The spectrum is level at the top, so one side will do.
            sides = (np.concatenate(sides),) * 2
            return float(self.power[sides[0]].mean()), sides[0].size
        present = [side for side in sides if side.size]
        level = sum(self.power[side].sum() / side.size for side in present) / len(present)
        return float(level), len(present) ** 2 / sum(1 / side.size for side in present)

    def pvalue(self, which: int) -> float:
        """Return the p-value of one harmonic, by an F test against the noise near it."""
        pair = [which, which + len(self.terms)][: 1 + (self.terms[which].frequency < 0.5)]
        variances, axes = np.linalg.eigh(self._inverse[pair][:, pair])
        kept = variances > 1e-10 * variances[-1]
        wald = np.sum((self._coefficients[pair] @ axes[:, kept]) ** 2 / variances[kept])
        level, freedom = self.noise_near(self.places[which])
        return max(float(special.fdtrc(len(pair), freedom, wald / len(pair) / level)), 1e-300)

    def gain(self, frequency: float) -> float:
        """Return how much of the innovations' sum of squares one more harmonic would explain."""

        def design_at(rows: Ints) -> Floats:
            angles = 2 * np.pi * frequency * rows
            return np.array([np.cos(angles), np.sin(angles), angles, np.ones(angles.size)])

        gram, products = self._products(design_at, self.innovations[self._seen])
        lengths = np.maximum(np.sqrt(gram.diagonal()), 1e-6)
        inverse = _pseudo_inverse(gram / lengths / lengths[:, None], 1e-10)
        return float((products / lengths).dot(inverse).dot(products / lengths))
