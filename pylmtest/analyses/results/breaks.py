"""What `find_breaks` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pylmtest.analyses.results.base import Analysis
from pylmtest.core.display import format_percent, in_words
from pylmtest.core.report import style
from pylmtest.core.report.document import Table
from pylmtest.core.time.dates import label_text, plain_label
from pylmtest.plot.data import draw_series

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_WHERE = {"level": "mean", "trend": "slope", "both": "level or the slope"}


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Breaks(Analysis):
    """The dates at which the mean of a series changes.

    Attributes
    ----------
    dates : tuple
        The label of the last value before each break; with no index, its position from 0.
    break_after : tuple of int
        How many values lie before each break, not counting gaps: R's numbers for them.
    count : int
        How many breaks there are.
    intervals : tuple of pairs
        The ends of a 95% interval for each date, given the number of breaks. With ``weigh=False``,
        this and ``probabilities`` are empty.
    means : tuple of float
        The mean of each regime, so one more than there are dates.
    slopes : tuple of float
        Each regime's least-squares slope per observation, if the most probable model with these
        breaks has a trend. Otherwise it is empty.
    probabilities : tuple of float
        The posterior probabilities of 0, 1, 2, ... breaks, allowing for long memory, trends and
        unit roots.
    explanation : str
        The most probable model with this many breaks.
    d : float or None
        That model's d, about the regimes' means; None if the series has no noise.
    periods : tuple of float
        The seasonal periods that were allowed for.
    scale : str
        The scale on which the series was modelled.
    outliers : tuple
        The labels of the values that were treated as missing.
    rss, bic : tuple of float or None
        For 0, 1, 2, ... breaks, the least sum of squares, and the BIC of R's strucchange, which
        takes the errors to be independent. None stands for a number that is infinite.
    parameters : dict
        The options.
    notes : tuple of str
        Warnings about the result, and what was done to the data.
    series : Series
        The values used, with NaN in the gaps.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.find_breaks(lm.datasets.load("nile_flow")).to_frame().round()
           date  lower  upper  mean_before  mean_after
    break
    1      1898   1896   1899       1098.0       850.0
    """

    name = "find_breaks"
    _picture = "The series, with the mean of each regime and an interval for each break"

    dates: tuple[Any, ...]
    break_after: tuple[int, ...]
    intervals: tuple[tuple[Any, Any], ...]
    means: tuple[float, ...]
    probabilities: tuple[float, ...]
    explanation: str
    d: float | None
    slopes: tuple[float, ...] = ()
    periods: tuple[float, ...] = ()
    scale: str = "raw"
    outliers: tuple[Any, ...] = ()
    rss: tuple[float | None, ...]
    bic: tuple[float | None, ...]

    @property
    def count(self) -> int:
        return len(self.dates)

    @property
    def title(self) -> str:
        where = _WHERE[self.parameters.get("shift", "level")]
        return f"{self.count or 'No'} break{'s' * (self.count > 1)} in the {where}"

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each break."""
        intervals = self.intervals or [(None, None)] * self.count
        columns = {
            "date": self.dates,
            "lower": [low for low, _ in intervals],
            "upper": [high for _, high in intervals],
            "mean_before": self.means[:-1],
            "mean_after": self.means[1:],
        }
        return pd.DataFrame(columns, pd.RangeIndex(1, self.count + 1, name="break"))

    def _row(self) -> dict[str, Any]:
        probability = self.probabilities[self.count] if self.probabilities else None
        tuples = {name: getattr(self, name) for name in ("dates", "periods", "outliers")}
        return {"count": self.count, "probability": probability, **tuples}

    def _fields(self) -> dict[str, Any]:
        names = "count", "break_after", "means", "probabilities", "explanation", "d", "rss", "bic"
        return {
            "dates": [*map(plain_label, self.dates)],
            "intervals": [[*map(plain_label, ends)] for ends in self.intervals],
            **{name: getattr(self, name) for name in (*names, "slopes", "periods", "scale")},
            "outliers": [*map(plain_label, self.outliers)],
        }

    def _lead(self) -> tuple[str, ...]:
        if not self.probabilities:
            return ("These are the best dates for so many breaks, whether or not any is real.",)
        shares = [
            f"{count or 'none'} ({format_percent(share)})"
            for count, share in enumerate(self.probabilities)
            if share >= 0.05 or count in (0, self.count)
        ]
        memory = f" Given that model, d = {self.d:.2f}." if self.d else ""
        return (
            f"The number of breaks, with its probability: {in_words(shares)}.",
            f"With {self.count or 'none'}, the most probable model is {self.explanation}.{memory}",
        )

    def _table(self) -> Table:
        ends = [*map(label_text, self.dates), self._outline().get("last", "")]
        intervals = [" to ".join(map(label_text, pair)) for pair in self.intervals]
        intervals = [*(intervals or [""] * self.count), "(the end)"]
        rows: list[tuple[str, ...]] = [
            (str(number), *cells, f"{mean:.6g}")
            for number, (*cells, mean) in enumerate(
                zip(ends, intervals, self.means, strict=True), 1
            )
        ]
        header: tuple[str, ...] = "Regime", "Last value", "95% interval", "Mean"
        if self.slopes:
            rows = [(*row, f"{slope:.4g}") for row, slope in zip(rows, self.slopes, strict=True)]
            header += ("Slope per observation",)
        return Table(header, rows, numeric=len(header) - 3)

    def _method(self) -> str:
        dates = "The dates are those of the most probable model with so many breaks."
        if self.parameters["trim"] is not None:
            dates = (
                "The dates minimise the sum of squares about the regimes' means (Bai and Perron "
                f"2003), with no regime shorter than {100 * self.parameters['trim']:g}% of the "
                "series."
            )
        return (
            f"{dates} Each number of breaks gets its probability by Bayesian model averaging, "
            "against models with none, which include long memory, trends and unit roots. An "
            "interval holds the dates that a likelihood ratio test does not reject, under the "
            "fitted autocorrelation."
        )

    def _draw(self, ax: Axes) -> None:
        times, entries = draw_series(self.series, ax, self.title)
        observed = np.flatnonzero(self.series.notna())
        stops = [0, *self.break_after, observed.size]
        first, last = observed[stops[:-1]], observed[np.array(stops[1:]) - 1]
        rises = np.outer([-0.5, 0.5], np.array(self.slopes or 0) * (np.diff(stops) - 1.0))
        lines = ax.plot(times[np.array([first, last])], self.means + rises, color=style.RED, lw=2)
        entries["trend" if self.slopes else "mean"] = lines[0]
        for row in last[:-1]:
            entries["break"] = ax.axvline(times[row], color="black", linestyle="--", linewidth=1)
        for ends in self.intervals:
            low, high = times[self.series.index.isin(ends)][[0, -1]]
            entries["95% interval"] = ax.axvspan(low, high, color=style.GREY, alpha=0.25, lw=0)
        style.legend_above(ax, entries)
