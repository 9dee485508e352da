"""Each kind of result, as the plain data from which the R package builds its object."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import pandas as pd

from pylmtest.analyses.results.breaks import Breaks
from pylmtest.analyses.results.diagnosis import Diagnosis
from pylmtest.analyses.results.forecast import Forecast
from pylmtest.analyses.results.regression import Regression
from pylmtest.core.results import BreakResult, Result, TestResult
from pylmtest.core.results.tables import PaperTable
from pylmtest.multivariate.report_result import Cointegration
from pylmtest.multivariate.results import CointegrationRank, JointEstimate
from pylmtest.r.crosschecking import Crosscheck
from pylmtest.r.htest import htest_fields
from pylmtest.r.wire import column
from pylmtest.report.language import Language, words_of_result

_ADVICE = "advice", "notes"


def _vectors(result: Result, *names: str) -> dict[str, Any]:
    return {name: column(getattr(result, name)) for name in names}


def _extras(result: Any, levels: Sequence[float]) -> dict[str, Any]:
    """Return the fields that JSON has no type for, and intervals at the given levels."""
    if isinstance(result, Diagnosis):
        series = {name: v for name, v in vars(result).items() if isinstance(v, pd.Series)}
        vectors = _vectors(result, "breaks", "slope_breaks", "outliers", "plausible")
        ends = result.estimate.confidence_interval(levels[0] if levels else 1 - result.alpha)
        return {**series, **vectors, "interval": column(ends)}
    if isinstance(result, Breaks):
        frame = result.to_frame().reset_index(drop=True)
        return {"series": result.series, **_vectors(result, "dates", "outliers"), "table": frame}
    if isinstance(result, Regression):
        table = result.to_frame()
        for level in levels:
            table[["lower", "upper"]] = [result.confidence_interval(k, level) for k in table.index]
        breaks = _vectors(result, "level_breaks", "slope_breaks")
        return {"series": result.series, "fitted": result.fitted, "table": table, **breaks}
    if isinstance(result, Forecast):
        lower, upper = zip(*map(result.confidence_interval, levels or [result.level]), strict=True)
        series = {name: getattr(result, name) for name in ("series", "fitted", "mean")}
        return {**series, **_vectors(result, "outliers"), "lower": lower, "upper": upper}
    if isinstance(result, JointEstimate):
        return {"table": result.to_frame(), "covariance": result.covariance.to_numpy()}
    if isinstance(result, CointegrationRank):
        return _vectors(result, "eigenvalues")
    if isinstance(result, Cointegration):
        return {"table": result.to_frame(), "residuals": result.residuals}
    if isinstance(result, PaperTable):
        return {"table": result.table, "latex": result.to_latex()}
    if isinstance(result, BreakResult):
        return {"break_date": column([result.break_date])}
    return {"table": result.table} if isinstance(result, Crosscheck) else {}


def _translated_fields(fields: dict[str, Any], translate: Callable[[str], str]) -> dict[str, Any]:
    """Translate the advice and the notes, and those of the results that a result holds."""

    def translated(name: str, value: Any) -> Any:
        if isinstance(value, dict):
            return _translated_fields(value, translate)
        if isinstance(value, list) and name in _ADVICE:
            return [*map(translate, value)]
        return translate(value) if isinstance(value, str) and name in _ADVICE else value

    return {name: translated(name, value) for name, value in fields.items()}


def _translated_table(table: pd.DataFrame, language: Language) -> pd.DataFrame:
    table = table.copy()
    for name in table.columns.intersection([*_ADVICE, "error"]):
        texts = {cell: language.text(cell) for cell in {*table[name]} if isinstance(cell, str)}
        table[name] = [texts.get(cell, cell) for cell in table[name]]
    return table


def reply(result: Any, language: Language, levels: Sequence[float] = ()) -> Any:
    if isinstance(result, pd.DataFrame) and "error" in result:  # That of a study.
        return _translated_table(result, language)
    if not isinstance(result, Result):
        return result
    translate = partial(language.text, own=words_of_result(result))
    return {
        "fields": _translated_fields(result.to_dict(), translate),
        "extras": _extras(result, levels),
        "text": str(language.result(result)),
        "methods": result.methods(),
        "htest": htest_fields(result) if isinstance(result, TestResult) else None,
    }


def saved_reply(result: Result, language: Language) -> dict[str, Any]:
    """Describe a result that has no series behind it: its fields, its table and its text."""
    table = result._csv_frame().infer_objects()
    text = str(language.result(result))
    return {"fields": result.to_dict(), "extras": {"table": table}, "text": text}
