"""The form in which a preprocessed series enters the likelihood."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from pylmtest.core.arrays import Floats, Ints
from pylmtest.kernels.arfima.imputation import Imputer
from pylmtest.kernels.spectral.dct import Bands, all_bands, dct


@dataclass(frozen=True)
class Coefficients:
    """The DCT coefficients of a preprocessed series, pooled into frequency bands.

    The likelihood is raised to the power ``tempering``. Dates of shifts count the ``observed``
    rows, and heavy tails may lengthen the ``shortest_regime`` between them. ``regressors`` are the
    caller's, a series to a row, and are in every model. If gaps were imputed, ``imputer`` does the
    same to a regressor, and the matrix ``transfer`` to a spectrum.
    """

    values: Floats
    bands: Bands
    observed: Ints
    tempering: float = 1.0
    shortest_regime: int = 0
    regressors: Floats = field(default_factory=lambda: np.empty((0, 0)))
    imputer: Imputer | None = None
    transfer: Floats | None = None

    @classmethod
    def of(cls, x: Floats) -> Coefficients:
        """Return those of a complete series that needs no preprocessing."""
        return cls(dct(x), all_bands(x.size, x.size), np.arange(x.size))

    @property
    def n(self) -> int:
        return self.bands.n

    @property
    def count(self) -> int:
        """The number of coefficients in use."""
        return self.bands.count

    def below(self, cutoff: int) -> Coefficients:
        return replace(self, bands=self.bands.below(cutoff))

    def transform(self, columns: Floats) -> Floats:
        """Return the coefficients of regressors that are treated as the series was."""
        if not len(columns):
            return np.empty((0, self.n - 1))
        filled = columns if self.imputer is None else self.imputer.fill(columns)
        return dct(filled) * self.bands.used

    def expected(self, spectra: Floats) -> Floats:
        """Return the power that the coefficients have under each spectrum."""
        return spectra if self.transfer is None else spectra @ self.transfer
