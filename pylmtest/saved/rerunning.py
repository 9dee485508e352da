"""Run the call that a report records, on data that are given or that the report names."""

from __future__ import annotations

import inspect
import os
import shlex
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import pandas as pd

from pylmtest.analyses.catalogue import DECLARATIONS
from pylmtest.catalogue import METHODS
from pylmtest.core.containers import indexed_by_time, to_pandas
from pylmtest.core.errors import InputError
from pylmtest.core.options import choice, listed
from pylmtest.core.results import Result
from pylmtest.core.several import as_several
from pylmtest.io.source import Source
from pylmtest.io.transforms import TRANSFORMS
from pylmtest.multivariate.catalogue import SEVERAL_FUNCTIONS
from pylmtest.multivariate.residual_test import cointegration_test
from pylmtest.r.crosschecking import crosscheck
from pylmtest.report.panels import panel_report
from pylmtest.saved.comparing import Report
from pylmtest.studies.paper_tables import TABLES

# A report can name only these, and can give them only plain values.
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: own.function for name, own in DECLARATIONS.items() if name != "frac_diff"},
    **{table.__name__: table for table in TABLES},
    **SEVERAL_FUNCTIONS,
    "r.crosscheck": crosscheck,
}
_OF_PANELS = {"all_columns", "by", "p_adjust"}
_OLD_FLAGS = {f"--{name}": name for name in ("column", "transform", "dataset", "sheet")}
_OLD_TERMS = {"const", "trend"}


@dataclass(frozen=True)
class Recorded:
    """A report's call: its function and options, the regressors' names, and how a file was read."""

    function: str
    options: dict[str, Any]
    regressors: list[str]
    source: dict[str, Any]
    future: dict[str, list[float]] | None = None
    is_panel: bool = False
    columns: tuple[str, ...] = ()  # The names of several series that were analysed together.

    @classmethod
    def of(cls, report: Report) -> Recorded:
        record, is_panel = (
            report.get("provenance", {}),
            "rows" in report and "column" in report["rows"][0],
        )
        if "function" not in record:
            return _old_call(report, is_panel)
        options = _as_given(record["options"])
        names, source = [*record.get("exog", ())], {**record.get("source", {})}
        future, columns = record.get("future_values"), record.get("data", {}).get("columns", ())
        return cls(record["function"], options, names, source, future, is_panel, (*columns,))

    def __post_init__(self) -> None:
        if self.function not in _FUNCTIONS:
            raise InputError(f"The report names {self.function!r:.40}, which is no analysis.")
        _, *known = inspect.signature(_FUNCTIONS[self.function]).parameters
        for name in self.options.keys() - known - (_OF_PANELS if self.is_panel else set()):
            raise InputError(f"The report gives {self.function} the unknown option {name!r:.40}.")
        if "transform" in self.source:
            choice("transform", self.source["transform"], TRANSFORMS)

    def inputs(self, x: Any, exog: Any, folder: Path, reading: Report) -> tuple[Any, Any]:
        """Return the series and the regressors. For a panel, the first is its source."""
        if x is None or isinstance(x, str | os.PathLike):
            source = self._source(x, folder, reading)
            if self.is_panel:
                return source, None
            if self.columns:
                names, by = self.source.get("columns", ()), self.source.get("by")
                return source.several(names, by)[0], None
            x = source.series(allow_gaps=hasattr(_FUNCTIONS[self.function], "takes_labels"))[0]
            if self.regressors and exog is None:
                exog = source.regressors(self.regressors, x).reindex(x.index)
        elif self.is_panel:
            raise InputError("This report is on many series of a file; give that file's path.")
        elif self.columns:
            return self._chosen(to_pandas(x)), None
        elif isinstance(table := to_pandas(x), pd.DataFrame) and table.shape[1] > 1:
            table = indexed_by_time(table, numeric=False).rename(columns=str)
            if exog is None and self.regressors and {*self.regressors} < {*table.columns}:
                exog, table = table[self.regressors], table.drop(columns=self.regressors)
            name = self.source.get("column")
            x = table[name] if name in table and "transform" not in self.source else table
        if self.regressors and exog is None:
            raise InputError(
                f"The report used the regressors {listed(self.regressors)}. Give them as exog, or "
                "give a table or a file that has those columns."
            )
        return x, exog

    def _chosen(self, x: Any) -> Any:
        """Return the report's columns of a table, and any other data under the report's names."""
        if isinstance(x, pd.DataFrame) and {*self.columns} <= {*map(str, x.columns)}:
            x = indexed_by_time(x).rename(columns=str)[[*self.columns]]
        table = as_several(x).table
        return table.set_axis([*self.columns], axis=1) if table.shape[1] == len(self.columns) else x

    def _source(self, file: Any, folder: Path, reading: Report) -> Source:
        options = {k: v for k, v in self.source.items() if k not in ("file", "dataset")} | reading
        if file is not None:
            return Source.of({**options, "file": os.fspath(file)})
        if dataset := reading.get("dataset", self.source.get("dataset")):
            return Source.of({**options, "dataset": dataset})
        # A stranger's report may name any path, so only the report's own folder is searched.
        name = str(self.source.get("file", "")).replace("\\", "/").rpartition("/")[2]
        if not (folder / name).is_file():
            beside = f", and {name!r} is not beside it" if name not in ("", "-") else ""
            raise InputError(f"A report does not hold its data{beside}. Give the data too.")
        return Source.of({**options, "file": str((folder / name).absolute())})

    def run(self, x: Any, exog: Any, future_exog: Any, title: str) -> Result:
        function, options = _FUNCTIONS[self.function], {**self.options}
        if self.is_panel:
            return panel_report(title, function, x, options)
        given = {"exog": exog, "future_exog": self.future if future_exog is None else future_exog}
        for name in (name for name, table in given.items() if table is not None):
            if name not in inspect.signature(function).parameters:
                raise InputError(f"The report is of {self.function}, which takes no {name}.")
            options[name] = given[name]
        data = [x]
        if function is cointegration_test:  # Its first series is y.
            table = as_several(x).table
            data = [table.iloc[:, 0], table.iloc[:, 1:]]
        result: Result = function(*data, **options)
        return result


def _as_given(options: Report) -> dict[str, Any]:
    """Turn JSON's lists back into the tuples that the functions take."""
    return {k: tuple(v) if isinstance(v, list) else v for k, v in options.items()}


def _old_call(report: Report, is_panel: bool) -> Recorded:
    """Recover the call of release 0.1.0 or 0.2.0 from the fields of its result."""
    if "outcome" in report:
        raise InputError("This is the outcome of verify, which records no call of its own.")
    if is_panel:
        raise InputError("The report is on many series, and its release did not record the call.")
    words = shlex.split(report.get("provenance", {}).get("call", ""))
    source = {_OLD_FLAGS[flag]: value for flag, value in pairwise(words) if flag in _OLD_FLAGS}
    if "agrees" in report:
        return Recorded("r.crosscheck", {}, [], source)
    if "verdict" in report:
        # Those releases modelled the values as they are, and the first knew no seasons.
        settings = {"period": None, "scale": "raw", "outliers": "keep"} | report.get("settings", {})
        options = {"alpha": report["alpha"], "rng": report["seed"], **settings}
        return Recorded("diagnose", options, [], source)
    name, options = report["name"], _as_given(report["parameters"])
    terms = report.get("coefficients", ()) if name not in METHODS else ()
    return Recorded(name, options, [term for term in terms if term not in _OLD_TERMS], source)
