"""A table of many tests, laid out as a paper prints it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from pylmtest.core.report import style
from pylmtest.core.report.document import Section, Table
from pylmtest.core.report.provenance import provenance
from pylmtest.core.report.summary import Summary
from pylmtest.core.report.writers import latex_tabular
from pylmtest.core.results.base import Plots, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEVEL, _SMALLEST_SHOWN = 0.05, 0.001
_NO_STAR = " "  # About as wide as a star, so that the digits line up.
PVALUE = "p-value of "
_METHODS = {
    "memory_table": ("rs_test", "kpss_test", "vs_test"),
    "spurious_table": (
        "two_step_whittle",
        "split_sample_test",
        "differenced_pp_test",
        "differenced_kpss_test",
    ),
}


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class PaperTable(Result):
    """A table of tests and estimates, laid out as in a paper.

    Attributes
    ----------
    name, title : str
        The function's name, and the table's caption.
    table : DataFrame
        The numbers, as `to_frame` gives them. Its index is the segment and the tuning value.
    spans : tuple of str
        The first and last label of each segment.
    key : str
        What the columns mean, and their source.
    parameters : dict
        The options.
    notes : tuple of str
        Warnings about the tests.

    Examples
    --------
    >>> import pylmtest as lm
    >>> table = lm.memory_table(lm.datasets.load("nile"), segments=2)
    >>> table.to_frame().shape, "tabular" in table.to_latex()
    ((6, 3), True)
    """

    name: str
    title: str
    table: pd.DataFrame
    spans: tuple[str, ...]
    key: str
    parameters: dict[str, Any]
    notes: tuple[str, ...]
    series: pd.Series[float] = field(compare=False)

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each segment and tuning value."""
        return self.table.copy()

    def to_latex(self) -> str:
        """Return a LaTeX ``tabular``, which needs the booktabs package."""
        return latex_tabular(self._table())

    @property
    def _shown(self) -> list[str]:
        """The columns to print. The p-value of a printed statistic gives it a star instead."""
        names = [*self.table.columns]
        return [name for name in names if name.removeprefix(PVALUE) not in {*names} - {name}]

    def _cell(self, row: pd.Series[float], name: str) -> str:
        if pd.isna(value := row[name]):
            return "failed"
        if name.startswith(PVALUE):
            return f"< {_SMALLEST_SHOWN}" if value < _SMALLEST_SHOWN else f"{value:.3f}"
        if PVALUE + name not in row:
            return f"{value:.3f}"
        return f"{value:.3f}{'*' if row[PVALUE + name] < _LEVEL else _NO_STAR}"

    def _table(self) -> Table:
        rows: list[tuple[str, ...]] = []
        for number, span in enumerate(self.spans, start=1):
            rows += [(f"Segment {number}: {span}",)] * (len(self.spans) > 1)
            for label, row in self.table.xs(number).iterrows():
                rows.append((str(label), *(self._cell(row, name) for name in self._shown)))
        header = str(self.table.index.names[1]), *(n.removeprefix(PVALUE) for n in self._shown)
        return Table(header, rows, numeric=len(header) - 1)

    def _row(self) -> dict[str, Any]:
        """Return this result's row in the table that `panel` makes, with a column for each cell."""
        tuning, has_segments = self.table.index.names[1], len(self.spans) > 1
        return {
            f"{name}, {tuning} {value}" + f", segment {segment}" * has_segments: cell
            for (segment, value), cells in zip(self.table.index, self.table.to_numpy(), strict=True)
            for name, cell in zip(self.table.columns, cells.tolist(), strict=True)
        }

    def _series(self) -> pd.Series[float]:
        return self.series

    def _provenance(self) -> dict[str, Any]:
        return provenance(self.name, self.parameters, self.series, {})

    def _methods(self) -> tuple[str, ...]:
        return (self.key,)

    def _functions(self) -> tuple[str, ...]:
        return _METHODS.get(self.name, ())

    def _json_fields(self) -> dict[str, Any]:
        frame = self.table.reset_index()
        rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
        names = "name", "title", "spans", "key", "parameters", "notes"
        return {**{name: getattr(self, name) for name in names}, "rows": rows}

    def _summary(self) -> Summary:
        notes = self.key, *(f"Note: {note}" for note in self.notes)
        return Summary(title=self.title, table=self._table(), notes=notes)

    def _sections(self) -> tuple[Section, ...]:
        return (Section("Results", self._table(), self.notes),)

    def _plots(self) -> Plots:
        return {"The table's first column, with a line for each segment": self._draw}

    def _draw(self, ax: Axes) -> None:
        first, entries = self.table.iloc[:, 0], {}
        style.prepare(ax, self.title, first.index.names[1], first.name)
        for number, (span, look) in enumerate(zip(self.spans, style.line_styles(), strict=False)):
            own = first.xs(number + 1)
            (entries[span],) = ax.plot(own.index.astype(str), own.to_numpy(), marker="o", **look)
        style.legend(ax, entries)
