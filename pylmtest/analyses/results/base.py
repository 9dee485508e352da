"""What the results of the analyses share: their displays, plot and report."""

from __future__ import annotations

import html
import os
import textwrap
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from pylmtest.core.display import WIDTH, json_ready
from pylmtest.core.results import FORMAT_VERSION
from pylmtest.io.output import write_atomically
from pylmtest.plot.style import as_svg
from pylmtest.report.document import Document, Section, Table
from pylmtest.report.results import describe_data, provenance, provenance_section
from pylmtest.report.writers import WRITERS, format_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Analysis(ABC):
    """A result that has a table, a plot and a report."""

    name: ClassVar[str]
    _picture: ClassVar[str]

    parameters: dict[str, Any]
    notes: tuple[str, ...]
    series: pd.Series[float] = field(compare=False)

    @property
    def nobs(self) -> int:
        return int(self.series.count())

    @property
    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def to_frame(self) -> pd.DataFrame: ...

    @abstractmethod
    def _row(self) -> dict[str, Any]:
        """Return the columns of a panel."""

    @abstractmethod
    def _fields(self) -> dict[str, Any]: ...

    @abstractmethod
    def _lead(self) -> tuple[str, ...]: ...

    @abstractmethod
    def _table(self) -> Table: ...

    @abstractmethod
    def _method(self) -> str: ...

    @abstractmethod
    def _draw(self, ax: Axes) -> None: ...

    def to_dict(self) -> dict[str, Any]:
        """Return all but the series, in a dictionary that ``json.dumps`` accepts."""
        given = "".join(f", {name}={value!r}" for name, value in self.parameters.items())
        common = {"nobs": self.nobs, "parameters": self.parameters, "notes": self.notes}
        return {
            "format_version": FORMAT_VERSION,
            "name": self.name,
            **json_ready(self._fields() | common),
            "provenance": provenance(self.series, f"pylmtest.{self.name}(x{given})"),
        }

    def plot(self, ax: Axes | None = None) -> Figure:
        """Draw the series with what was found, on a new figure unless ``ax`` is given."""
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(figsize=(8, 4), layout="constrained")[1]
        self._draw(ax)
        return ax.figure  # type: ignore[return-value]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a report. The suffix gives the format: .html, .md, .tex, .csv, .json or .txt."""
        write_atomically(path, WRITERS[format_of(path)](self.document()))

    def document(self, origin: str = "", call: str = "") -> Document:
        data = self.to_dict()
        data["provenance"]["call"] = call or data["provenance"]["call"]
        sections = (
            Section("Results", self._table()),
            *([Section("Notes", paragraphs=self.notes)] if self.notes else []),
            Section("Method", paragraphs=(self._method(),)),
            provenance_section(data["provenance"]),
        )
        return Document(
            self.title,
            describe_data(self.series, origin),
            self._lead(),
            sections,
            repr(self),
            data,
            self.to_frame().reset_index(),
            lambda: {self._picture: as_svg(self._draw, (8, 4))},
        )

    def _remarks(self) -> list[str]:
        return [f"Note: {note}" for note in self.notes]

    def __repr__(self) -> str:
        lead, notes = (
            [textwrap.fill(text, WIDTH) for text in texts]
            for texts in (self._lead(), self._remarks())
        )
        return "\n".join(
            [self.title, *lead, "", self._table().as_text(), *[""] * bool(notes), *notes]
        )

    def _repr_html_(self) -> str:
        table = self._table()
        lead, notes = (
            "".join(f"<p>{html.escape(text)}</p>" for text in texts)
            for texts in (self._lead(), self._remarks())
        )
        cells = pd.DataFrame(table.rows, columns=table.header).to_html(index=False, border=0)
        return f"<h3>{html.escape(self.title)}</h3>{lead}{cells}{notes}"
