"""The discrete cosine transform (DCT) of a preprocessed series, as the likelihood takes it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pylmtest.core.arrays import Floats, Ints
from pylmtest.kernels.arfima.imputation import Imputer
from pylmtest.kernels.spectral.dct import Bands, all_bands, dct
from pylmtest.preprocess.reweighting import Reweighting


@dataclass(frozen=True)
class Coefficients:
    """The DCT coefficients of a preprocessed series, pooled into frequency bands.

    The likelihood is raised to the power ``tempering``. Dates of shifts count the ``observed``
    rows, and heavy tails may lengthen the ``shortest_regime`` between them. ``regressors`` are the
    caller's, a series to a row, and are in every model. If gaps were imputed, ``imputer`` does the
    same to a regressor, and the matrix ``transfer`` to a spectrum. Any ``reweighting`` is applied
    to regressors too. No model is expected to match a band's log power closer than ``tolerance``.
    """

    values: Floats
    bands: Bands
    observed: Ints
    tempering: float = 1.0
    shortest_regime: int = 0
    regressors: Floats = field(default_factory=lambda: np.empty((0, 0)))
    imputer: Imputer | None = None
    transfer: Floats | None = None
    reweighting: Reweighting | None = None
    tolerance: float = 0.0

    @classmethod
    def of(cls, x: Floats) -> Coefficients:
        """Return the DCT coefficients of a complete series that needs no preprocessing."""
        return cls(dct(x), all_bands(x.size, x.size), np.arange(x.size))

    @property
    def n(self) -> int:
        return self.bands.n

    def powers_of(self, bands: Bands) -> Floats:
        """Return the power to which each band's likelihood is raised (its tempering).

        A band of m coefficients gives its log power with a variance of 2 / m, to which the error
        that is tolerated in a model adds its own.
        """
        return np.asarray(1 / (1 + self.tolerance**2 * bands.counts / 2))

    @cached_property
    def powers(self) -> Floats:
        return self.powers_of(self.bands)

    @cached_property
    def counts(self) -> Floats:
        """The effective number of coefficients in each band."""
        return np.asarray(self.powers * self.bands.counts)

    @cached_property
    def count(self) -> float:
        return float(self.counts.sum())

    def below(self, cutoff: int) -> Coefficients:
        return replace(self, bands=self.bands.below(cutoff))

    def transform(self, columns: Floats) -> Floats:
        """Return the DCT coefficients of regressors, imputed and reweighted as the series was."""
        if not len(columns):
            return np.empty((0, self.n - 1))
        filled = columns if self.imputer is None else self.imputer.fill(columns)
        if self.reweighting is not None and not self.reweighting.is_about_steps:
            filled = self.reweighting(filled)
        return dct(filled) * self.bands.used

    def expected(self, spectra: Floats) -> Floats:
        """Return the coefficients' expected squares under each spectrum, allowing for gaps."""
        return spectra if self.transfer is None else spectra @ self.transfer
