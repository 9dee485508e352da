"""A preprocessed series, with the record of what was done to it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Bools, Floats, Ints
from pylmtest.core.errors import NoNoiseError
from pylmtest.core.regressors import Design
from pylmtest.preprocess.coefficients import Coefficients
from pylmtest.preprocess.scales import Scale

_EXACT_CYCLE = 1e-7  # A frequency is found only so precisely.


@dataclass(frozen=True)
class Preprocessed:
    """A preprocessed series, with the record of what was done to it.

    On its ``scale``, the series is ``centre + unit * (pattern + start @ design.columns +
    residuals)``: seasons, least squares on regressors from which the seasons were removed, and the
    rest. All but the residuals run on over any horizon, and gaps hold 0. ``seasonal_columns`` are
    the regressors with their seasons. The harmonics are at ``angles``. The rows ``excluded`` from
    the likelihood are the gaps, and the ``outliers`` unless those are kept. ``adjusted`` has no
    seasons, and has imputed values in those rows. ``displaced`` are seasons that were left to a
    regressor. A series ``is_magnitude`` if it looks like absolute or squared returns, and
    ``is_regular`` if its rows are evenly spaced, with no holidays. ``contained`` names the
    regressors that were left out because the seasons already hold them, as a week holds a weekend
    dummy.
    """

    series: pd.Series[float]
    adjusted: pd.Series[float]
    coefficients: Coefficients
    design: Design
    seasonal_columns: Floats
    residuals: Floats
    start: Floats
    pattern: Floats
    centre: float
    unit: float
    periods: tuple[float, ...]
    displaced: tuple[float, ...]
    angles: Floats
    drifts: bool
    outliers: Ints
    excluded: Bools
    inflation: float
    scale: Scale
    is_magnitude: bool
    is_regular: bool
    contained: tuple[str, ...]

    @property
    def set_aside(self) -> Ints:
        """The rows of the outliers that are treated as missing, the worst first."""
        return self.outliers[self.excluded[self.outliers]]

    @property
    def outlier_labels(self) -> tuple[Any, ...]:
        rows = np.sort(self.set_aside)
        return tuple(self.series.index[rows].tolist()) if rows.size else ()

    @property
    def missing(self) -> Bools:
        return np.isnan(self.series.to_numpy())

    @property
    def harmonic_terms(self) -> Floats:
        """How many coefficients each harmonic has: a sine and a cosine, but one at frequency pi."""
        return np.where(self.angles < np.pi - 1e-9, 2.0, 1.0)

    @property
    def freedom(self) -> float:
        """The residuals' degrees of freedom."""
        return float((~self.excluded).sum() - len(self.start) - self.harmonic_terms.sum())

    def restored(self, change: Floats) -> Floats:
        """Return the coefficients in the user's units, given their change from least squares."""
        level = self.centre * np.eye(1, len(self.start))[0]
        return np.asarray(level + self.unit * self.design.restore @ (self.start + change))

    def require_noise(self) -> None:
        """Refuse a cycle whose only noise is the error in its estimated frequency."""
        if (
            self.periods
            and self.residuals[~self.excluded].std() < _EXACT_CYCLE * self.pattern.std()
        ):
            raise NoNoiseError
