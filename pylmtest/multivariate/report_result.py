"""What `cointegration` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from pylmtest.core.arrays import NORMAL_95
from pylmtest.core.display import count, format_pvalue, in_words
from pylmtest.core.report import style
from pylmtest.core.report.document import Section, Table
from pylmtest.core.report.style import BLUE, GREY
from pylmtest.core.report.summary import Summary
from pylmtest.core.results import Result, TestResult
from pylmtest.core.results.base import Plots
from pylmtest.core.results.call import Call
from pylmtest.kernels.spectral.whittle_stderr import local_stderr
from pylmtest.multivariate.procedure import detrended
from pylmtest.multivariate.results import (
    CointegrationRank,
    CointegrationResult,
    EqualMemoryResult,
    JointEstimate,
    draw_estimates,
)
from pylmtest.plot.data import outline

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COINTEGRATED, NOT_SHOWN, UNEQUAL_MEMORY = (
    "cointegrated",
    "no evidence of cointegration",
    "unequal memory",
)
_RESIDUALS = "(residuals)"
_SUMMED = (
    "To test for any relation among the series, we summed that statistic over each series against "
    "those after it, and bootstrapped the sum in the same way."
)
_ONE_AXIS = 4  # Series share an axis if their joint range is at most so many times the least one.
_MOST_IN_LEGEND = 5


def _pvalue(test: TestResult | Cointegration) -> str:
    text = format_pvalue(test.pvalue, test.pvalue_is_bound)
    return f"p {text}" if test.pvalue_is_bound else f"p = {text}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Cointegration(Result):
    """A report on the memory of several series, and on their cointegration.

    Attributes
    ----------
    conclusion : str
        "cointegrated", "no evidence of cointegration" or "unequal memory".
    pvalue : float
        The bootstrap p-value of the null hypothesis that there is no cointegrating relation.
    pvalue_is_bound : bool
        True if no draw was as extreme, so that the p-value is only known to be this small or less.
    equal_memory : EqualMemoryResult
        The test that the series have the same d, with its bootstrap p-value.
    test : CointegrationResult
        The test of the first series against the others, with its bootstrap p-value.
    asymptotic_pvalues : dict
        The p-values of those two tests from their limit distributions.
    rank : CointegrationRank
        The estimated number of cointegrating relations.
    joint : JointEstimate or None
        The joint estimates of d. It is None if the test finds cointegration, or a line is removed.
    alpha : float
        The level of the tests.
    notes : tuple of str
        Warnings about the result, and what was done to the data.
    table : DataFrame
        The aligned series.
    residuals : Series
        Those of the cointegrating regression, less their mean or line.

    Examples
    --------
    >>> import pylmtest as lm
    >>> found = lm.cointegration(lm.datasets.load("treasury")[["tcm1y", "tcm3y"]])
    >>> found.rank.rank, len(found.residuals)
    (1, 558)
    """

    _plot_size = (4.8, 3.1)
    _call: ClassVar[Call | None] = None  # The public function sets it on its result.

    conclusion: str
    pvalue: float
    pvalue_is_bound: bool
    equal_memory: EqualMemoryResult
    test: CointegrationResult
    asymptotic_pvalues: dict[str, float]
    rank: CointegrationRank
    joint: JointEstimate | None
    alpha: float
    notes: tuple[str, ...]
    table: pd.DataFrame = field(default_factory=pd.DataFrame, compare=False)

    @property
    def residuals(self) -> pd.Series[float]:
        if self.table.empty:  # A saved report does not hold the series.
            return pd.Series(dtype=float, name="residuals")
        left = self.table.to_numpy() @ [1, *(-b for b in self.test.coefficients.values())]
        values = detrended(left, self.test.parameters["trend"])
        return pd.Series(values, self.table.index, name="residuals")

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each series and for the residuals, with its d and its coefficient."""
        d = pd.Series({**self.test.estimates, _RESIDUALS: self.test.d_residuals})
        stderr = local_stderr(self.test.parameters["bandwidth"])
        frame = pd.DataFrame({"d": d, "stderr": stderr}).rename_axis("series")
        joint = {} if self.joint is None else {"joint_d": self.joint.d}
        return frame.assign(**joint, coefficient=pd.Series(self.test.coefficients))

    def _csv_frame(self) -> pd.DataFrame:
        return (
            self.to_frame()
            .reset_index()
            .assign(
                conclusion=self.conclusion,
                equal_memory_pvalue=self.equal_memory.pvalue,
                pvalue=self.pvalue,
                rank=self.rank.rank,
            )
        )

    def _json_fields(self) -> dict[str, Any]:
        parts = {name: getattr(self, name) for name in ("equal_memory", "test", "rank", "joint")}
        return {
            "name": "cointegration",
            **{name: getattr(self, name) for name in ("conclusion", "pvalue", "pvalue_is_bound")},
            **{name: part and part._with(_call=None).to_dict() for name, part in parts.items()},
            **{name: getattr(self, name) for name in ("asymptotic_pvalues", "alpha", "notes")},
        }

    def _provenance(self) -> dict[str, Any]:
        return {} if self._call is None else self._call.record()

    def _functions(self) -> tuple[str, ...]:
        parts = self.equal_memory, self.test, self.rank, self.joint
        return tuple(part.name for part in parts if part is not None)

    def _methods(self) -> tuple[str, ...]:
        parts = self.equal_memory, self.test, self.rank, self.joint
        texts = [text for part in parts if part is not None for text in part._methods()]
        if len(self.test.estimates) > 2:
            texts.insert(2, _SUMMED)
        return tuple(texts)

    def _combination(self) -> str:
        terms = (
            f"{'+' if b < 0 else '-'} {abs(b):.4g} {k}" for k, b in self.test.coefficients.items()
        )
        return " ".join([next(iter(self.test.estimates)), *terms])

    def _lead(self) -> tuple[str, ...]:
        own, equal = self.equal_memory.estimates.values(), self.equal_memory
        if (limit := self.asymptotic_pvalues["equal_memory"]) > equal.pvalue:
            equal = equal._with(pvalue=limit, pvalue_is_bound=False)
        outcome = "rejected" if equal.pvalue < self.alpha else "not rejected"
        memory = (
            f"The series' estimates of d run from {min(own):.2f} to {max(own):.2f}. One common d "
            f"is {outcome} ({_pvalue(equal)})."
        )
        if self.conclusion == UNEQUAL_MEMORY:
            return (memory,)
        combination = (
            f"The regression's residuals are {self._combination()}. Their d, beside the smallest "
            f"d of the series, is {self.test._comparison(2)}."
        )
        if self.conclusion == NOT_SHOWN:
            found = (
                f"No combination is shown to have less memory than the series ({_pvalue(self)}). "
                "That does not rule out a weak or a very slow relation."
            )
        else:
            found = (
                f"A combination of the series has less memory than they do ({_pvalue(self)}). The "
                f"eigenvalues suggest {count(self.rank.rank, 'cointegrating relation')}."
            )
        return memory, found, combination

    def _estimates(self) -> Table:
        frame = self.to_frame()
        titles = {"stderr": "standard error", "joint_d": "joint estimate of d"}
        forms = [".4g" if name == "coefficient" else ".3f" for name in frame.columns]
        rows = [
            (
                str(name),
                *("" if np.isnan(v) else f"{v:{f}}" for v, f in zip(values, forms, strict=True)),
            )
            for name, *values in frame.itertuples()
        ]
        return Table(("series", *(titles.get(k, k) for k in frame.columns)), rows, frame.shape[1])

    def _tests(self) -> Table:
        first = next(iter(self.test.estimates))
        tests = {"equal memory": self.equal_memory, f"no cointegration of {first}": self.test}
        rows: list[tuple[str, ...]] = [
            (
                null,
                f"{test.statistic:.3f}",
                format_pvalue(test.pvalue, test.pvalue_is_bound),
                format_pvalue(limit, False),
            )
            for (null, test), limit in zip(
                tests.items(), self.asymptotic_pvalues.values(), strict=True
            )
        ]
        if len(self.test.estimates) > 2:
            overall = format_pvalue(self.pvalue, self.pvalue_is_bound)
            rows.append(("no cointegration among any", "", overall, ""))
        return Table(("null hypothesis", "statistic", "bootstrap p", "asymptotic p"), rows, 3)

    def _eigenvalues(self) -> str:
        values = in_words([f"{value:.3g}" for value in self.rank.eigenvalues])
        return (
            f"The long-run correlation matrix has the eigenvalues {values}. The rank, "
            f"{self.rank.rank}, counts those below {self.rank.parameters['threshold']:.3g}."
        )

    def _summary(self) -> Summary:
        return Summary(
            title=f"Conclusion: {self.conclusion}",
            lead=self._lead(),
            table=self._estimates(),
            notes=tuple(f"Note: {note}" for note in self.notes),
        )

    def _sections(self) -> tuple[Section, ...]:
        return (
            Section("Memory and coefficients", self._estimates()),
            Section("Tests", self._tests(), (self._eigenvalues(),)),
            *([Section("Notes", paragraphs=self.notes)] if self.notes else []),
        )

    def _plots(self) -> Plots:
        drawn: Plots = {"The series": self._draw_series, "The residuals": self._draw_residuals}
        memory: Plots = {"The d of each series and of the residuals": self._draw_memory}
        return memory if self.table.empty else drawn | memory

    def _new_figure(self) -> Figure:
        from matplotlib import pyplot

        if self.table.empty:
            return super()._new_figure()
        figure = pyplot.figure(figsize=(10.5, 5.6), layout="constrained")
        axes = figure.subplot_mosaic("AC;BC", width_ratios=(5, 2))
        for draw, name in zip(self._plots().values(), "ABC", strict=True):
            draw(axes[name])
        figure.suptitle(self.conclusion.capitalize(), fontweight="bold")
        return figure

    def _draw_series(self, ax: Axes) -> None:
        times, label = style.time_axis(self.table.index)
        values = self.table.to_numpy().T
        is_shared = np.ptp(values) <= _ONE_AXIS * np.ptp(values, axis=1).min()
        if not is_shared:
            values = (values - values.mean(axis=1, keepdims=True)) / values.std(
                axis=1, keepdims=True
            )
        style.prepare(ax, "The series", label, "value" if is_shared else "standardised value")
        entries = {}
        for name, row, line in zip(self.table.columns, values, style.line_styles(), strict=False):
            shown = outline(row)
            entries[style.shortened(name, 14)] = ax.plot(times[shown], row[shown], lw=0.9, **line)[
                0
            ]
        if len(entries) <= _MOST_IN_LEGEND:
            style.legend_above(ax, entries)
        style.tidy_dates(ax, times)

    def _draw_residuals(self, ax: Axes) -> None:
        (times, label), values = style.time_axis(self.table.index), self.residuals.to_numpy()
        style.prepare(
            ax, "The residuals of the narrow-band regression", label, self.table.columns[0]
        )
        ax.axhline(0, color=GREY, linewidth=0.8)
        ax.plot(times[shown := outline(values)], values[shown], color=BLUE, linewidth=0.9)
        style.tidy_dates(ax, times)

    def _draw_memory(self, ax: Axes) -> None:
        frame = self.to_frame()
        ends = frame[["d"]].to_numpy() + NORMAL_95 * frame[["stderr"]].to_numpy() * [-1, 1]
        draw_estimates(
            style.prepare(ax, "Memory", "d, with its 95% interval", ""), frame["d"], ends
        )
