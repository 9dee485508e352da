"""The results of hypothesis tests."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pylmtest.core import display, options
from pylmtest.core.display import format_number
from pylmtest.core.errors import InputError
from pylmtest.core.report import style
from pylmtest.core.report.style import BLUE, GREY, RED
from pylmtest.core.results.base import Plots
from pylmtest.core.results.method import MethodResult, method_phrase
from pylmtest.core.time.dates import label_text, plain_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False)
class TestResult(MethodResult):
    """The result of a hypothesis test.

    Attributes
    ----------
    name, title : str
        The function's name, and the test's name in words.
    citation : str
        The authors and year of the method's source, or empty.
    statistic, pvalue : float
        The p-value is never 0 and never clipped to a printed table.
    pvalue_is_bound : bool
        True where the statistic is beyond the range of its distribution; the true p-value is then
        more extreme than ``pvalue``.
    method : str
        How the p-value was found.
    null_model : str or None
        The fitted model from which a simulated p-value was drawn.
    null, alternative : str
        The hypotheses in words.
    tail : {"upper", "lower", "two-sided"}
        Where the test rejects.
    critical_values : dict
        For the levels 0.10, 0.05 and 0.01, from the same distribution as the p-value. A two-sided
        test has a value for the absolute statistic if its distribution is symmetric, and a pair
        otherwise. A level for which there are too few resamples has None.
    nobs : int
        The number of observations used.
    parameters : dict
        Every tuning value as resolved; passing them back repeats the result.
    d : float or None
        The memory parameter that the test used, whether estimated or given.
    notes : tuple of str
        Warnings about the result, and what was done to the data.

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
            bound = display.format_pvalue(self.pvalue, True).removeprefix("< ")
            raise InputError(
                f"The p-value is only known to be below {bound}, which does not decide "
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

    def _methods(self) -> tuple[str, ...]:
        pvalue = "The p-value is asymptotic."
        if self.null_model is not None:
            count = self.parameters["n_resamples"]
            pvalue = f"The p-value is from {count:,} series simulated from {self.null_model}."
        hypotheses = f"The null hypothesis is {self.null}. The alternative is {self.alternative}."
        return (f"We applied the {method_phrase(self)}. {hypotheses} {pvalue}",)

    def _plots(self) -> Plots:
        return {"The statistic, against the rejection region at each level": self._draw}

    def _rejection_region(self, level: float) -> tuple[float, float]:
        """Return the values below and above which the test rejects; infinite if it never does."""
        critical = self.critical_values[level]
        if critical is None:
            return -np.inf, np.inf
        if self.tail != "two-sided":
            return (critical, np.inf) if self.tail == "lower" else (-np.inf, critical)
        low, high = critical if isinstance(critical, tuple) else (-critical, critical)
        return -np.inf if low is None else low, np.inf if high is None else high

    def _draw(self, ax: Axes) -> None:
        style.prepare(ax, self.title, "statistic", "significance level")
        regions = [*map(self._rejection_region, self.critical_values)]
        values = np.append(regions, self.statistic)
        values = values[np.isfinite(values)]
        margin = 0.2 * (np.ptp(values) or 1)
        left, right = values.min() - margin, values.max() + margin
        entries: dict[str, Any] = {}
        for row, (low, high) in enumerate(regions):
            if np.isinf([low, high]).all():
                ax.text(left + margin / 4, row, "too few resamples", va="center", color=GREY)
            for critical, edge in ((low, left), (high, right)):
                if np.isfinite(critical):
                    entries["rejection region"] = ax.barh(
                        row, edge - critical, 0.4, critical, color=BLUE, alpha=0.35
                    )
                    text = format_number(critical)
                    ax.text(critical, row - 0.23, text, ha="center", va="bottom", size="small")
        pvalue = display.format_pvalue(self.pvalue, self.pvalue_is_bound)
        label = f"statistic {format_number(self.statistic)}, p-value {pvalue}"
        entries[label] = ax.axvline(self.statistic, ymax=0.86, color=RED, linewidth=2)
        ax.set_yticks(range(len(regions)), [f"{level:.0%}" for level in self.critical_values])
        ax.set(xlim=(left, right), ylim=(len(regions) - 0.5, -1.1))
        style.legend(ax, entries, loc="upper left", ncols=2)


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
class PerronQuResult(TestResult):
    """A `TestResult` that also has the estimate of d at the wider of its two bandwidths.

    Attributes
    ----------
    d_wide : float
        The estimate at the wide bandwidth; ``d`` is that at the narrow one.

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.perron_qu_test(lm.datasets.load("nile"))
    >>> result.d > result.d_wide
    True
    """

    d_wide: float

    def _main_rows(self) -> list[tuple[str, str]]:
        return [*super()._main_rows(), ("d, wide bandwidth", format_number(self.d_wide))]


@dataclass(frozen=True, kw_only=True, repr=False)
class BreakResult(TestResult):
    """A `TestResult` with the likeliest date of a break. It means little unless the test rejects.

    Attributes
    ----------
    break_date : label
        The label of the last value before the break; for a series with no index, its position from
        0.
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

    def _json_fields(self) -> dict[str, Any]:
        return {**super()._json_fields(), "break_date": plain_label(self.break_date)}

    def _main_rows(self) -> list[tuple[str, str]]:
        when = f"after {label_text(self.break_date)} (value number {self.break_after:,})"
        if self.d_before is not None:
            when += f", with d about {self.d_before:g} before and {self.d_after:g} after"
        return [*super()._main_rows(), ("likeliest break", when)]
