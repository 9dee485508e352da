"""What the results of tests and of estimators share."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from pylmtest.core.display import format_parameters
from pylmtest.core.report.document import Section, Table
from pylmtest.core.report.summary import Summary
from pylmtest.core.results.base import FORMAT_VERSION, Result

_NOT_TUNING = ("method", "n_resamples", "rng")


@dataclass(frozen=True, kw_only=True, repr=False)
class MethodResult(Result):
    """The result of a named method. It holds plain Python values, and not the series."""

    name: str
    title: str
    nobs: int
    parameters: dict[str, Any]
    notes: tuple[str, ...]
    citation: str = ""

    @abstractmethod
    def _main_rows(self) -> list[tuple[str, str]]: ...

    def rows(self) -> list[tuple[str, str]]:
        """Return the labelled lines of the display."""
        return [
            *self._main_rows(),
            ("observations", str(self.nobs)),
            ("parameters", format_parameters(self.parameters)),
            *(("note", note) for note in self.notes),
        ]

    def to_frame(self) -> pd.DataFrame:
        """Return one row, labelled by the method's name, with a column for each field."""
        flat = pd.json_normalize(self.to_dict(), sep="_").assign(notes=" ".join(self.notes))
        return flat.drop(columns=["format_version", "citation"]).set_index("name")

    def _csv_frame(self) -> pd.DataFrame:
        frame = super()._csv_frame()
        frame.insert(0, "format_version", FORMAT_VERSION)
        return frame

    def _json_fields(self) -> dict[str, Any]:
        return asdict(self)

    def _summary(self) -> Summary:
        return Summary(title=self.title, table=Table(("", ""), [*self.rows()]))

    def _sections(self) -> tuple[Section, ...]:
        return (Section("Result", self._summary().table, (method_sentence(self),)),)


def method_sentence(result: MethodResult) -> str:
    """Name a result's method, with its source and its tuning."""
    tuning = {name: v for name, v in result.parameters.items() if name not in _NOT_TUNING}
    source = f" ({result.citation})" if result.citation else ""
    return f"{result.title}{source}: {format_parameters(tuning)}."
