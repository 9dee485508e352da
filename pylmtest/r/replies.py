"""Each kind of result, as the plain data from which the R package builds its object."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pandas as pd

from pylmtest.analyses.results.breaks import Breaks
from pylmtest.analyses.results.diagnosis import Diagnosis
from pylmtest.analyses.results.forecast import Forecast
from pylmtest.analyses.results.regression import Regression
from pylmtest.core.results import BreakResult, TestResult
from pylmtest.r.crosschecking import Crosscheck
from pylmtest.r.htest import htest_fields
from pylmtest.r.wire import column


def _extras(result: Any, levels: Sequence[float]) -> dict[str, Any]:
    """Return the fields that JSON has no type for, and intervals at the given levels."""
    if isinstance(result, Diagnosis):
        series = {name: getattr(result, name) for name in ("series", "adjusted", "level")}
        ends = result.estimate.confidence_interval(levels[0] if levels else 1 - result.alpha)
        return {**series, "breaks": column(result.breaks), "interval": column(ends)}
    if isinstance(result, Breaks):
        frame = result.to_frame().reset_index(drop=True)
        return {"series": result.series, "dates": column(result.dates), "table": frame}
    if isinstance(result, Regression):
        table = result.to_frame()
        for level in levels:
            table[["lower", "upper"]] = [result.confidence_interval(k, level) for k in table.index]
        return {"series": result.series, "fitted": result.fitted, "table": table}
    if isinstance(result, Forecast):
        lower, upper = zip(*map(result.confidence_interval, levels or [result.level]), strict=True)
        series = {name: getattr(result, name) for name in ("series", "fitted", "mean")}
        return {**series, "lower": lower, "upper": upper}
    if isinstance(result, BreakResult):
        return {"break_date": column([result.break_date])}
    return {"table": result.table} if isinstance(result, Crosscheck) else {}


def reply(result: Any, levels: Sequence[float] = ()) -> Any:
    if isinstance(result, pd.Series | pd.DataFrame) or not hasattr(result, "to_dict"):
        return result
    return {
        "fields": result.to_dict(),
        "extras": _extras(result, levels),
        "text": str(result),
        "htest": htest_fields(result) if isinstance(result, TestResult) else None,
    }
