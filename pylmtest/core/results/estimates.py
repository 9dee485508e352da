"""The results of estimators of the memory parameter."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import ndtri

from pylmtest.core import options
from pylmtest.core.display import format_number
from pylmtest.core.report import style
from pylmtest.core.report.style import BLUE, GREY, RED
from pylmtest.core.results.base import Plots
from pylmtest.core.results.method import MethodResult, method_phrase

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLOTTED_LEVELS = (0.90, 0.95, 0.99)
_LANDMARKS = {0.0: "short memory", 0.5: "edge of stationarity", 1.0: "unit root"}


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate(MethodResult):
    """An estimate of the memory parameter d.

    Attributes
    ----------
    name, title : str
        The function's name, and the estimator's name in words.
    citation : str
        The authors and year of the method's source, or empty.
    d, stderr : float
        The estimate, and the standard error behind its interval, which allows for the length.
    asymptotic_stderr : float or None
        The standard error that the method's paper and R give. It is smaller in short series.
    hurst : float
        ``d + 1/2``. It is a Hurst exponent only for a stationary series, where it is below 1.
    at_bound : bool
        True if the estimate is at an end of its search range; the interval is then not valid.
    nobs : int
        The number of observations used.
    parameters : dict
        Every tuning value as resolved.
    notes : tuple of str
        Warnings about the result, and what was done to the data.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.local_whittle(lm.datasets.load("nile"), bandwidth=94)
    Local Whittle estimate
      d               0.3858 (standard error 0.05744)
      95% interval    (0.2732, 0.4983)
      Hurst exponent  0.8858
      observations    663
      parameters      bandwidth=94, bounds=(-0.5, 1)
    """

    d: float
    stderr: float
    hurst: float
    at_bound: bool
    asymptotic_stderr: float | None = None

    def confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Return the normal confidence interval for d."""
        margin = -float(ndtri((1 - options.probability("level", level)) / 2)) * self.stderr
        return self.d - margin, self.d + margin

    def _main_rows(self) -> list[tuple[str, str]]:
        return [
            ("d", f"{format_number(self.d)} (standard error {format_number(self.stderr)})"),
            ("95% interval", format_number(self.confidence_interval())),
            *([("Hurst exponent", format_number(self.hurst))] if abs(self.d) < 0.5 else []),
        ]

    def to_frame(self) -> pd.DataFrame:
        """Return one row, with a column for each field and for each end of the 95% interval."""
        low, high = self.confidence_interval()
        return super().to_frame().assign(d_lower=low, d_upper=high)

    def _methods(self) -> tuple[str, ...]:
        return (f"The memory parameter d is that of the {method_phrase(self)}.",)

    def _plots(self) -> Plots:
        return {"The estimate of d, with its intervals": self._draw}

    def _draw(self, ax: Axes) -> None:
        remark = " (at a bound: intervals not valid)" if self.at_bound else ""
        style.prepare(ax, self.title, f"d{remark}", "interval")
        rows = range(len(_PLOTTED_LEVELS))
        lows, highs = zip(*map(self.confidence_interval, _PLOTTED_LEVELS), strict=True)
        ax.hlines(rows, lows, highs, color=BLUE, linewidth=3)
        (points,) = ax.plot([self.d] * len(rows), rows, "o", color=RED)
        for d, meaning in _LANDMARKS.items():
            ax.axvline(d, ymax=0.78, color=GREY, linestyle=":", linewidth=1)
            ax.text(d, -0.4, meaning, ha="center", va="bottom", color=GREY, size="small")
        ax.set_yticks(rows, [f"{level:.0%}" for level in _PLOTTED_LEVELS])
        ax.set_ylim(len(rows) - 0.5, -1.2)
        ax.margins(x=0.14)
        style.legend(ax, {f"d = {format_number(self.d)}": points}, loc="upper left")


@dataclass(frozen=True, kw_only=True, repr=False)
class ScalingEstimate(Estimate):
    """An `Estimate` from a slope on a log-log plot, which `plot` draws.

    Attributes
    ----------
    corrected_d : float
        The d at which ARFIMA(0, d, 0) gives this slope on average. ``stderr`` and the interval are
        for it, while ``d`` and ``hurst`` are the plain slope's, as in other packages.
    scales : tuple of int
        The time scales, in observations.
    fluctuations : tuple of float
        The root mean square at each, in the units of the series.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.dfa(lm.datasets.load("nile")).scales
    (8, 11, 16, 23, 32, 45, 64, 91, 128)
    """

    corrected_d: float
    scales: tuple[int, ...]
    fluctuations: tuple[float, ...]

    def confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Return the normal confidence interval for d, about ``corrected_d``."""
        low, high = super().confidence_interval(level)
        return low - self.d + self.corrected_d, high - self.d + self.corrected_d

    def _main_rows(self) -> list[tuple[str, str]]:
        corrected = (
            f"{format_number(self.corrected_d)} (standard error {format_number(self.stderr)})"
        )
        return [
            ("exponent", f"{format_number(self.hurst)} (d + 1/2)"),
            ("d", format_number(self.d)),
            ("d less its bias", corrected),
            ("95% interval", format_number(self.confidence_interval())),
        ]

    def _plots(self) -> Plots:
        return {"The fluctuations against the time scale, on logarithmic axes": self._draw}

    def _draw(self, ax: Axes) -> None:
        scales, sizes = np.array(self.scales), np.array(self.fluctuations)
        # DFA sums the series first, and counts every scale alike.
        flat, weights = (0.5, None) if self.name == "dfa" else (0.0, 1 / scales)
        centre, height = (np.exp(np.average(np.log(v), weights=weights)) for v in (scales, sizes))
        style.prepare(ax, self.title, "scale, in observations", "root mean square")
        entries = {"measured": ax.plot(scales, sizes, "o", color=BLUE)[0]}
        for label, d, colour, dashes in (
            (f"exponent {self.hurst:.2f}", self.d, RED, "-"),
            ("exponent 0.5, no memory", 0.0, GREY, ":"),
        ):
            line = height * (scales / centre) ** (d + flat)
            (entries[label],) = ax.plot(scales, line, color=colour, linestyle=dashes)
        style.plain_log_ticks(ax)
        ax.set_yscale("log")
        style.legend(ax, entries)


@dataclass(frozen=True, kw_only=True, repr=False)
class ModelFit(Estimate):
    """An `Estimate` from a full model, (1 - ar1 L - ...)(1 - L)^d x = (1 + ma1 L + ...) e.

    Attributes
    ----------
    ar, ma, theta : tuple of float
        The short-run coefficients; ``theta`` are the cosine terms of an FEXP model.
    sigma2 : float
        The variance of the innovations; for fractional Gaussian noise, of the series.
    coefficients, stderrs : dict
        Every coefficient and its standard error, by name, starting with d.
    covariance : tuple of tuple of float
        Their covariance matrix, in that order.
    loglik, aic, bic : float
        The log likelihood, and criteria that count the mean and ``sigma2`` as parameters.

    Examples
    --------
    >>> import pylmtest as lm
    >>> list(lm.whittle(lm.datasets.load("nile"), order=(1, 0)).stderrs)
    ['d', 'ar1']
    """

    ar: tuple[float, ...]
    ma: tuple[float, ...]
    theta: tuple[float, ...]
    sigma2: float
    coefficients: dict[str, float]
    stderrs: dict[str, float]
    covariance: tuple[tuple[float, ...], ...]
    loglik: float
    aic: float
    bic: float

    def _main_rows(self) -> list[tuple[str, str]]:
        short_run = [
            (name, f"{format_number(value)} (standard error {format_number(self.stderrs[name])})")
            for name, value in self.coefficients.items()
            if name != "d"
        ]
        fit = f"{self.loglik:.2f} (AIC {self.aic:.2f}, BIC {self.bic:.2f})"
        scale = [("sigma2", format_number(self.sigma2)), ("log likelihood", fit)]
        return [*super()._main_rows(), *short_run, *scale]
