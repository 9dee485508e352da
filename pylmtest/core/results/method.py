"""What the results of tests and of estimators share."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import asdict, dataclass
from typing import Any, ClassVar

import pandas as pd

from pylmtest.core.display import format_parameters, json_ready
from pylmtest.core.report.document import Section, Table
from pylmtest.core.report.summary import Summary
from pylmtest.core.results.base import FORMAT_VERSION, Result
from pylmtest.core.results.call import Call

_NOT_TUNING = ("method", "n_resamples", "rng")


@dataclass(frozen=True, kw_only=True, repr=False)
class MethodResult(Result):
    """The result of a named method. Its fields are plain Python values."""

    _call: ClassVar[Call | None] = None  # A public function sets it on its result.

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
        flat = pd.json_normalize(json_ready(self._json_fields()), sep="_")
        return flat.assign(notes=" ".join(self.notes)).drop(columns="citation").set_index("name")

    def _csv_frame(self) -> pd.DataFrame:
        frame = super()._csv_frame()
        frame.insert(0, "format_version", FORMAT_VERSION)
        return frame

    def _json_fields(self) -> dict[str, Any]:
        return asdict(self)

    def _summary(self) -> Summary:
        return Summary(title=self.title, table=Table(("", ""), [*self.rows()]))

    def _sections(self) -> tuple[Section, ...]:
        return (Section("Result", self._summary().table),)

    def _provenance(self) -> dict[str, Any]:
        return {} if self._call is None else self._call.record()

    def _functions(self) -> tuple[str, ...]:
        return (self.name,)


def method_phrase(result: MethodResult) -> str:
    """Name a result's method, with its source and its tuning."""
    tuning = {name: v for name, v in result.parameters.items() if name not in _NOT_TUNING}
    source, used = result.citation and f" ({result.citation})", format_parameters(tuning)
    return f"{result.title}{source}{used and f', with {used}'}"
