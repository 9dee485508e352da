"""The results of tests and estimators: frozen, and made of plain Python values."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass
from typing import Any

from scipy.special import ndtri

from pylmtest.core import display, options
from pylmtest.core.display import format_number
from pylmtest.core.errors import InputError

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
