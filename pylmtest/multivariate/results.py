"""The results of the four methods for several series."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from pylmtest.core import options
from pylmtest.core.display import format_number
from pylmtest.core.report import style
from pylmtest.core.report.style import BLUE, GREY, RED
from pylmtest.core.results import TestResult
from pylmtest.core.results.base import Plots
from pylmtest.core.results.method import MethodResult, method_phrase
from pylmtest.kernels.spectral.whittle_stderr import local_stderr

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _named(values: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {format_number(value)}" for name, value in values.items())


@dataclass(frozen=True, kw_only=True, repr=False)
class EqualMemoryResult(TestResult):
    """A `TestResult` with each series' estimate of d. Its ``d`` is their mean.

    Attributes
    ----------
    estimates : dict
        The estimate of d, by the series' name.

    Examples
    --------
    >>> import pylmtest as lm
    >>> [*lm.equal_memory_test(lm.datasets.load("treasury")).estimates]
    ['tcm1y', 'tcm3y', 'tcm5y', 'tcm10y']
    """

    estimates: dict[str, float]

    def _main_rows(self) -> list[tuple[str, str]]:
        return [*super()._main_rows(), ("d by series", _named(self.estimates))]


@dataclass(frozen=True, kw_only=True, repr=False)
class CointegrationResult(TestResult):
    """A `TestResult` with the cointegrating regression, and the estimates of d.

    Attributes
    ----------
    coefficients : dict
        The narrow-band least-squares coefficient of each regressor, by its name. There is no
        constant, and the usual standard errors do not apply.
    estimates : dict
        The estimate of d for y and for each regressor, by name.
    d_series : float
        The smallest of those estimates.
    d_residuals : float
        The estimate of d for the residuals.
    narrow_d_series, narrow_d_residuals : float
        The same two from the narrow bandwidth.

    Examples
    --------
    >>> import pylmtest as lm
    >>> yields = lm.datasets.load("treasury")
    >>> result = lm.cointegration_test(yields["tcm1y"], yields["tcm3y"])
    >>> result.d_residuals < result.d_series
    True
    """

    coefficients: dict[str, float]
    estimates: dict[str, float]
    d_series: float
    d_residuals: float
    narrow_d_series: float
    narrow_d_residuals: float

    def _main_rows(self) -> list[tuple[str, str]]:
        return [
            *super()._main_rows(),
            ("coefficients", _named(self.coefficients)),
            ("d by series", _named(self.estimates)),
            ("d of residuals", self._comparison(4)),
        ]

    def _comparison(self, digits: int) -> str:
        """Say what the residuals' d is beside the series', at both bandwidths."""
        wide, narrow = (
            f"{residuals:.{digits}g} against {series:.{digits}g} at the lowest "
            f"{self.parameters[name]:,} frequencies"
            for residuals, series, name in (
                (self.d_residuals, self.d_series, "bandwidth"),
                (self.narrow_d_residuals, self.narrow_d_series, "narrow_bandwidth"),
            )
        )
        return wide if wide == narrow else f"{wide}, and {narrow}"


@dataclass(frozen=True, kw_only=True, repr=False)
class CointegrationRank(MethodResult):
    """An estimate of the number of cointegrating relations.

    Attributes
    ----------
    rank : int
        The number of eigenvalues below ``parameters["threshold"]``. It is 0 without cointegration.
    eigenvalues : tuple of float
        Those of the series' long-run correlation matrix, the largest first.
    d : float
        The common memory parameter that was used, whether estimated or given.
    nobs : int
        The number of rows used.
    parameters : dict
        Every tuning value as resolved; passing them back repeats the result.
    notes : tuple of str
        Warnings about the result, and what was done to the data.

    Examples
    --------
    >>> import pylmtest as lm
    >>> found = lm.cointegration_rank(lm.datasets.load("treasury"))
    >>> round(sum(found.eigenvalues), 6)
    4.0
    """

    rank: int
    eigenvalues: tuple[float, ...]
    d: float

    def _main_rows(self) -> list[tuple[str, str]]:
        return [
            ("rank", f"{self.rank}, for {len(self.eigenvalues)} series"),
            ("eigenvalues", ", ".join(map(format_number, self.eigenvalues))),
            ("d", format_number(self.d)),
        ]

    def _methods(self) -> tuple[str, ...]:
        return (f"We estimated the {method_phrase(self)}.",)

    def _plots(self) -> Plots:
        return {"The eigenvalues, against the threshold": self._draw}

    def _draw(self, ax: Axes) -> None:
        style.prepare(ax, self.title, "number", "eigenvalue")
        numbers = np.arange(1, len(self.eigenvalues) + 1)
        entries = {
            "eigenvalue": ax.plot(numbers, self.eigenvalues, "o", color=BLUE)[0],
            "threshold": ax.axhline(self.parameters["threshold"], color=RED, linestyle="--"),
        }
        ax.set(yscale="log", xticks=numbers)
        style.legend_above(ax, entries)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class JointEstimate(MethodResult):
    """Estimates of several series' memory parameters, with their covariance.

    Attributes
    ----------
    d : Series
        The estimate for each series, by its name.
    covariance : DataFrame
        The estimates' asymptotic covariance.
    stderr : Series
        The square roots of its diagonal.
    long_run_correlation : DataFrame
        The correlations of the series' shocks at frequency zero.
    nobs : int
        The number of rows used.
    parameters : dict
        Every tuning value as resolved; passing them back repeats the result.
    notes : tuple of str
        Warnings about the result, and what was done to the data.

    Examples
    --------
    >>> import pylmtest as lm
    >>> found = lm.joint_whittle(lm.simulate.arfima(500, 0.3, size=2, rng=0))
    >>> found.to_frame().columns.tolist()
    ['d', 'stderr', 'd_lower', 'd_upper']
    """

    d: pd.Series[float]
    covariance: pd.DataFrame
    long_run_correlation: pd.DataFrame

    def __eq__(self, other: object) -> bool:
        return isinstance(other, JointEstimate) and self._json_fields() == other._json_fields()

    @property
    def stderr(self) -> pd.Series[float]:
        return pd.Series(np.sqrt(np.diag(self.covariance)), self.d.index, name="stderr")

    def confidence_interval(self, level: float = 0.95) -> pd.DataFrame:
        """Return each d's normal interval, widened for a finite sample as in `local_whittle`."""
        count, tail = self.parameters["bandwidth"], (1 - options.probability("level", level)) / 2
        margin = -float(ndtri(tail)) * self.stderr * local_stderr(count) * 2 * math.sqrt(count)
        return pd.DataFrame({"d_lower": self.d - margin, "d_upper": self.d + margin})

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each series, with its d, standard error and 95% interval."""
        return pd.concat([self.d, self.stderr, self.confidence_interval()], axis=1)

    def _json_fields(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)} | {
            "d": self.d.to_dict(),
            "stderr": self.stderr.to_dict(),
            "covariance": self.covariance.to_numpy().tolist(),
            "long_run_correlation": self.long_run_correlation.to_numpy().tolist(),
        }

    def _main_rows(self) -> list[tuple[str, str]]:
        return [
            (
                f"d of {name}",
                f"{format_number(d)} (standard error {format_number(stderr)}), 95% interval "
                f"{format_number((low, high))}",
            )
            for name, d, stderr, low, high in self.to_frame().itertuples()
        ]

    def _methods(self) -> tuple[str, ...]:
        return (f"The memory parameters are those of the {method_phrase(self)}.",)

    def _plots(self) -> Plots:
        return {"Each series' d, with its 95% interval": self._draw}

    def _draw(self, ax: Axes) -> None:
        ends = self.confidence_interval().to_numpy()
        draw_estimates(style.prepare(ax, self.title, "d, with its 95% interval", ""), self.d, ends)


def draw_estimates(ax: Axes, d: pd.Series[float], ends: Any) -> None:
    """Draw named estimates of d, one to a row, each with the two ends of its interval."""
    rows = np.arange(len(d))
    ax.hlines(rows, *np.transpose(ends), color=GREY)
    ax.plot(d.to_numpy(), rows, "o", color=BLUE)
    ax.set_yticks(rows, [style.shortened(name, 18) for name in d.index], parse_math=False)
    ax.set_ylim(len(d) - 0.5, -0.5)
