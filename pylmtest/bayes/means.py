"""The mean of a model: a constant, or regressors whose coefficients are integrated out."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pylmtest.bayes.grids import FINE, Grid
from pylmtest.bayes.likelihood import Likelihood
from pylmtest.core.arrays import Floats
from pylmtest.kernels.breaks.steps import hinge_dct
from pylmtest.preprocess.coefficients import Coefficients

_OFF_SCALE = 20  # Wide enough for a dummy of a few rows, and too narrow for unscaled time.


@dataclass(frozen=True)
class Terms:
    """A mean with one set of regressors, and their likelihood.

    ``dates`` count the rows before each change. ``log_prior`` covers all the nearby dates that fit
    about as well. ``log_screen`` is a quick approximation to the log marginal likelihood, by which
    poor sets of dates are dropped; it is infinite if there is none.
    """

    mean: Mean
    likelihood: Likelihood
    dates: tuple[int, ...] = ()
    log_prior: float = 0.0
    log_screen: float = math.inf


@dataclass(frozen=True)
class Mean:
    """A constant, and the base of the other means, which add ``columns`` to it.

    Their coefficients have Cauchy priors, with a scale of ``scale`` standard deviations of the
    noise. The first column is a line if the mean ``has_line``. One that ``has_breaks`` reports its
    dates as breaks in the level, and one that ``has_slope_breaks`` as changes of slope. One that
    ``is_searched`` has dates to find.
    """

    scale: ClassVar[float] = 1.0
    density: ClassVar[int] = FINE
    is_level: ClassVar[bool] = True
    has_line: ClassVar[bool] = False
    has_breaks: ClassVar[bool] = False
    has_slope_breaks: ClassVar[bool] = False
    is_searched: ClassVar[bool] = False

    @property
    def is_screened(self) -> bool:
        """Whether sets of dates with a low `Terms.log_screen` may be left out."""
        return True

    def columns(self, n: int, length: int, dates: tuple[int, ...]) -> Floats:
        """Return the regressors of a series of ``n`` values, a row for each, out to ``length``."""
        return np.empty((0, length))

    def check_columns(self) -> None:
        """Refuse regressors that the engine would misread, or that the priors do not suit."""
        n, length, name = 100, 110, type(self).__name__
        columns = self.columns(n, length, ())
        if columns.shape[1:] != (length,):
            raise ValueError(f"{name}.columns must return a row of `length` values a regressor.")
        if not all(1 / _OFF_SCALE < row[:n].std() < _OFF_SCALE for row in columns):
            raise ValueError(
                f"{name}.columns must leave out the constant, and scale each regressor to a "
                "standard deviation near 1."
            )

    def likelihood(self, data: Coefficients, dates: tuple[int, ...] = ()) -> Likelihood:
        is_plain, used = not (data.imputer or data.reweighting), data.bands.used
        if is_plain and len(data.bands.slabs) > 1 and isinstance(self, WithFormula):
            # In a long series the coefficients are worked out afresh, so that none is kept.
            return Likelihood(data, lambda p: self.dct(data.n, dates, p) * used[p], self.scale)
        stored = data.transform(self.columns(data.n, data.n, dates))
        return Likelihood(data, lambda part: stored[:, part], self.scale)

    def search(self, data: Coefficients, grid: Grid, log_rival: float) -> Iterator[Terms]:
        """Yield the sets of dates to try.

        ``log_rival`` is the log marginal likelihood at which this mean would be as probable as all
        the models fitted so far.
        """
        return iter(())

    def estimates(self, n: int, dates: tuple[int, ...], coefficients: Floats) -> dict[str, float]:
        """Return the estimates to report, given the coefficients in the series' units."""
        return {}

    def future_variances(self, n: int, coefficients: Floats, steps: Floats) -> Floats:
        """Return the variance that further changes in the mean add to each forecast."""
        return np.zeros(steps.size)


class WithFormula(Mean, ABC):
    """A mean whose regressors have DCT coefficients in closed form."""

    @abstractmethod
    def dct(self, n: int, dates: tuple[int, ...], part: slice) -> Floats:
        """Return a slice of the DCT coefficients of the columns."""


class Constant(Mean):
    """A constant mean."""


def time_deviation(n: int) -> float:
    return math.sqrt((n * n - 1) / 12)


class Line(WithFormula):
    """A straight line, which under a unit root is a drift."""

    scale, has_line = 2.0, True

    def columns(self, n: int, length: int, dates: tuple[int, ...]) -> Floats:
        return (np.arange(length)[None] - (n - 1) / 2) / time_deviation(n)

    def dct(self, n: int, dates: tuple[int, ...], part: slice) -> Floats:
        return hinge_dct(n, (1,), part) / time_deviation(n)

    def estimates(self, n: int, dates: tuple[int, ...], coefficients: Floats) -> dict[str, float]:
        return {"slope": float(coefficients[0]) / time_deviation(n)}
