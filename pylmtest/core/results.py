"""The results of tests and estimators: frozen, and made of plain Python values."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass, replace
from typing import Any

import pandas as pd
from scipy.special import ndtri

from pylmtest.core import display, options
from pylmtest.core.display import format_number
from pylmtest.core.errors import InputError
from pylmtest.core.time.dates import label_text, plain_label

# Of to_dict() and of saved JSON. Fields may be added without raising it.
FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True, repr=False)
class _Result(ABC):
    name: str
    title: str
    nobs: int
    parameters: dict[str, Any]
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """Return every field in a dictionary that ``json.dumps`` accepts."""
        return {"format_version": FORMAT_VERSION, **display.json_ready(asdict(self))}

    @abstractmethod
    def _main_rows(self) -> list[tuple[str, str]]: ...

    def rows(self) -> list[tuple[str, str]]:
        """Return the labelled lines of the display."""
        return [
            *self._main_rows(),
            ("observations", str(self.nobs)),
            ("parameters", display.format_parameters(self.parameters)),
            *(("note", note) for note in self.notes),
        ]

    def __repr__(self) -> str:
        return display.as_text(self.title, self.rows())

    def _repr_html_(self) -> str:
        return display.as_html(self.title, self.rows())


@dataclass(frozen=True, kw_only=True, repr=False)
class TestResult(_Result):
    """The result of a hypothesis test.

    Attributes
    ----------
    name, title : str
        The function's name, and the test's name in words.
    statistic, pvalue : float
        The p-value is never 0 and never clipped to a printed table.
    pvalue_is_bound : bool
        True where the statistic is beyond the reach of its law; the true p-value is then more
        extreme than ``pvalue``.
    method : str
        How the p-value was found.
    null_model : str or None
        The fitted model from which a simulated p-value was drawn.
    null, alternative : str
        The hypotheses in words.
    tail : {"upper", "lower", "two-sided"}
        Where the test rejects.
    critical_values : dict
        For the levels 0.10, 0.05 and 0.01, from the same law as the p-value. A two-sided test has
        a value for the absolute statistic if its law is symmetric, and a pair otherwise. A level
        that too few resamples cannot reach has None.
    nobs : int
        The number of observations used.
    parameters : dict
        Every tuning value as resolved; passing them back repeats the result.
    d : float or None
        The memory parameter that the test used, whether estimated or given.
    notes : tuple of str
        Whatever a reader of the result should know.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.vs_test(lm.datasets.load("nile"))
    V/S test
      null             short memory
      alternative      long memory
      statistic        0.5995
      p-value          1.45e-05 (asymptotic)
      critical values  10%: 0.1518, 5%: 0.1869, 1%: 0.2684 (upper tail)
      observations     663
      parameters       lags=8
    """

    __test__ = False  # The name would otherwise make pytest collect it from users' test files.

    statistic: float
    pvalue: float
    pvalue_is_bound: bool
    method: str
    null: str
    alternative: str
    tail: str
    critical_values: dict[float, Any]
    d: float | None
    null_model: str | None

    def reject(self, alpha: float = 0.05) -> bool:
        """Return whether the null is rejected at level ``alpha``."""
        alpha = options.probability("alpha", alpha)
        if self.pvalue_is_bound and self.pvalue < 0.5 and alpha < self.pvalue:
            raise InputError(
                f"The p-value is only known to be below {self.pvalue:g}, which does not decide "
                f"a test at alpha={alpha:g}."
            )
        return self.pvalue < alpha or (self.pvalue_is_bound and self.pvalue == alpha < 0.5)

    def _main_rows(self) -> list[tuple[str, str]]:
        pvalue = display.format_pvalue(self.pvalue, self.pvalue_is_bound)
        critical = ", ".join(
            f"{level:.0%}: {format_number(value)}" for level, value in self.critical_values.items()
        )
        side = self.tail if self.tail == "two-sided" else f"{self.tail} tail"
        return [
            ("null", self.null),
            ("alternative", self.alternative),
            ("statistic", format_number(self.statistic)),
            ("p-value", f"{pvalue} ({self.method})"),
            ("critical values", f"{critical} ({side})"),
            *([] if self.null_model is None else [("null model", self.null_model)]),
            *([] if self.d is None else [("d", format_number(self.d))]),
        ]


@dataclass(frozen=True, kw_only=True, repr=False)
class SplitSampleResult(TestResult):
    """A `TestResult` with the estimate of d from each block.

    Attributes
    ----------
    block_estimates : tuple of float
        In time order.
    block_mean : float
        Their mean. Well below ``d``, it points to breaks rather than long memory.

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.split_sample_test(lm.datasets.load("nile"), blocks=4)
    >>> len(result.block_estimates)
    4
    """

    block_estimates: tuple[float, ...]
    block_mean: float

    def _main_rows(self) -> list[tuple[str, str]]:
        blocks = f"{format_number(self.block_estimates)}, mean {format_number(self.block_mean)}"
        return [*super()._main_rows(), ("d by block", blocks)]


@dataclass(frozen=True, kw_only=True, repr=False)
class BreakResult(TestResult):
    """A `TestResult` with the likeliest date of a break. It means little unless the test rejects.

    Attributes
    ----------
    break_date : label
        That of the last value before the break; for a series with no index, its position from 0.
    break_after : int
        How many values lie before the break, which is R's number for it.
    d_before, d_after : float or None
        For a change in persistence, d on each side, to the nearest 0.1 and with no ARMA terms.

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.mean_break_test(lm.datasets.load("nile_flow"))
    >>> result.break_date, result.break_after
    (1898, 28)
    """

    break_after: int
    break_date: Any = None
    d_before: float | None = None
    d_after: float | None = None

    def labelled(self, labels: pd.Index[Any]) -> BreakResult:
        return replace(self, break_date=labels[[self.break_after - 1]].tolist()[0])

    def to_dict(self) -> dict[str, Any]:
        """Return every field in a dictionary that ``json.dumps`` accepts."""
        return {**super().to_dict(), "break_date": plain_label(self.break_date)}

    def _main_rows(self) -> list[tuple[str, str]]:
        when = f"after {label_text(self.break_date)} (value number {self.break_after:,})"
        if self.d_before is not None:
            when += f", with d about {self.d_before:g} before and {self.d_after:g} after"
        return [*super()._main_rows(), ("likeliest break", when)]


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate(_Result):
    """An estimate of the memory parameter d.

    Attributes
    ----------
    name, title : str
        The function's name, and the estimator's name in words.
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
        Whatever a reader of the result should know.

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


@dataclass(frozen=True, kw_only=True, repr=False)
class ScalingEstimate(Estimate):
    """An `Estimate` from a slope on a log-log plot, which `plot.scaling` draws.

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
