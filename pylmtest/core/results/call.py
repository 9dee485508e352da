"""The inputs of a test or an estimator, kept until a report needs their digests."""

from __future__ import annotations

import copy
from typing import Any

import pandas as pd

from pylmtest.core.arrays import Floats
from pylmtest.core.regressors import as_table
from pylmtest.core.report.provenance import outline_of, provenance, table_provenance

_IMMUTABLE = frozenset({bool, int, float, str, tuple, type(None)})


class Call:
    """A function's name, its options and its own copy of the series.

    Most results are never saved, so the record is made on first use. A pickle holds only that.
    """

    def __init__(
        self,
        function: str,
        options: dict[str, Any],
        values: Floats,
        index: pd.Index[Any] | None,
        name: Any,
    ) -> None:
        kept = {**options}
        for option, value in options.items():
            if type(value) not in _IMMUTABLE:
                kept[option] = copy.deepcopy(value)
        self._inputs: tuple[Any, ...] | None = function, kept, values, index, name
        self._record: dict[str, Any] = {}

    def record(self) -> dict[str, Any]:
        if (inputs := self._inputs) is not None:
            self._record, self._inputs = self._made(*inputs), None
        return copy.deepcopy(self._record)

    @staticmethod
    def _made(
        function: str, given: dict[str, Any], values: Floats, index: Any, name: Any
    ) -> dict[str, Any]:
        options = {option: value for option, value in given.items() if option != "exog"}
        tables = {} if given.get("exog") is None else {"exog": as_table(given["exog"])}
        return provenance(function, options, pd.Series(values, index=index, name=name), tables)

    def describe(self, series: pd.Series[float]) -> None:
        """Add the series' name and dates to the record."""
        self._record = self.record()
        self._record["data"] |= outline_of(series)

    def __getstate__(self) -> dict[str, Any]:
        return {"_inputs": None, "_record": self.record()}


class TableCall(Call):
    """The same for a function of several series, which are the columns of a table."""

    def __init__(self, function: str, options: dict[str, Any], table: pd.DataFrame) -> None:
        super().__init__(function, options, table.to_numpy(copy=True), table.index, table.columns)

    @staticmethod
    def _made(
        function: str, given: dict[str, Any], values: Floats, index: Any, name: Any
    ) -> dict[str, Any]:
        return table_provenance(function, given, pd.DataFrame(values, index, name))
