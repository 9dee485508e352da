"""Turn a saved report back into its result."""

from __future__ import annotations

import dataclasses
import os
import re
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.analyses.results.breaks import Breaks
from pylmtest.analyses.results.regression import Regression
from pylmtest.analyses.verdict.memory import PosteriorEstimate
from pylmtest.catalogue import METHODS
from pylmtest.core import results
from pylmtest.core.errors import InputError
from pylmtest.core.options import is_number
from pylmtest.core.report.writers import WRITERS
from pylmtest.core.results import Result
from pylmtest.core.results.tables import PaperTable
from pylmtest.multivariate.report_result import Cointegration
from pylmtest.multivariate.results import (
    CointegrationRank,
    CointegrationResult,
    EqualMemoryResult,
    JointEstimate,
)
from pylmtest.r.crosschecking import Crosscheck
from pylmtest.report.panels import PanelReport
from pylmtest.saved.comparing import Report, Row
from pylmtest.saved.reading import as_malformed, read_report
from pylmtest.saved.stand_ins import (
    IntervalOnly,
    SavedDiagnosis,
    SavedDistribution,
    SavedForecast,
    needs_series,
)
from pylmtest.saved.verification import Verification

# The class of a test's or an estimator's result, by a field that tells it from those below it.
_METHOD_RESULTS: dict[str, type[Result]] = {
    "d_residuals": CointegrationResult,
    "estimates": EqualMemoryResult,
    "eigenvalues": CointegrationRank,
    "block_mean": results.SplitSampleResult,
    "d_wide": results.PerronQuResult,
    "break_after": results.BreakResult,
    "statistic": results.TestResult,
    "quantiles": PosteriorEstimate,
    "assumes_verdict": IntervalOnly,
    "fluctuations": results.ScalingEstimate,
    "loglik": results.ModelFit,
    "hurst": results.Estimate,
}
_LABELS = "break_date", "dates", "breaks", "level_breaks", "slope_breaks", "outliers", "intervals"
_TYPES = {"str": str, "bool": bool, "int": int, "tuple": tuple, "dict": dict}
_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d\S*)?")
_SEMIPARAMETRIC = (
    "This report is from release 0.1.0. Its estimate is the two-step exact local Whittle estimate "
    "of d for the series as it is. Later releases give a posterior estimate, after any trend or "
    "shifts, so the two are not comparable."
)
_POSTERIOR = (
    "This report is from release 0.2.0. Its estimate is a posterior estimate of d, after any trend "
    "or shifts. Release 0.1.0 gave the two-step exact local Whittle estimate in that place."
)


def load(path: str | os.PathLike[str]) -> Any:
    """Open a result that was saved as JSON, by this release or an earlier one.

    The result prints, tabulates and saves as it did. A report does not hold the series, so plots
    of the series are left out, and intervals that were averaged over models are given only at the
    levels that were saved. `verify` computes the result again from the data.

    Parameters
    ----------
    path : str or path
        A JSON report, of at most 64 MiB.

    Returns
    -------
    Result
        Of the class that was saved. Its `to_dict` gives the report as it was stored.

    See Also
    --------
    verify

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import pylmtest as lm
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "nile.json")
    ...     lm.diagnose(lm.datasets.load("nile"), tests=False).save(path)
    ...     lm.load(path).verdict
    'long memory'
    """
    return result_of(read_report(path))


def result_of(report: Report) -> Result:
    with as_malformed():
        result = _result(report)
        WRITERS["markdown"](result.document())  # Any damage shows now, and not at a later use.
    return result


def _result(report: Report) -> Result:
    by_name = {
        "find_breaks": _breaks,
        "regress": _regression,
        "forecast": _forecast,
        "joint_whittle": _joint_estimate,
        "cointegration": _cointegration,
    }
    by_field = {
        "outcome": _verification,
        "verdict": _diagnosis,
        "spans": _table,
        "agrees": _crosscheck,
        "rows": _panel,
    }
    builders = [build for field, build in by_field.items() if field in report]
    return by_name.get(report.get("name", ""), [*builders, _method][0])(report)._with(_saved=report)


def _tuples(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _tuples(item) for name, item in value.items()}
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


def _labels(value: Any) -> Any:
    """Turn the text of dates back into dates."""
    if isinstance(value, list):
        return tuple(map(_labels, value))
    return pd.Timestamp(value) if isinstance(value, str) and _TIMESTAMP.fullmatch(value) else value


def _build(kind: Any, report: Report, **given: Any) -> Result:
    """Make a result from the report's fields of the same names, and from those given."""
    stored = {}
    for field in dataclasses.fields(kind):
        annotation, name = str(field.type), field.name
        if name in given:
            continue
        if name == "series":
            data = report.get("provenance", {}).get("data", {})
            stored[name] = pd.Series(dtype=float, name=data.get("name"))
        elif name in report or field.default is field.default_factory:  # It has no default.
            stored[name] = value = (_labels if name in _LABELS else _tuples)(report[name])
            expected = re.split(r"\W", annotation)[0]
            fits = (
                is_number(value)
                if expected == "float"
                else isinstance(value, _TYPES.get(expected, object))
            )
            if not fits and not (value is None and annotation.endswith("None")):
                raise TypeError(f"its field {name!r} holds {report[name]!r:.40}")
    result: Result = kind(**stored, **given)
    return result


def _method(report: Report) -> Result:
    kinds = [kind for field, kind in _METHOD_RESULTS.items() if field in report]
    if not kinds:
        raise InputError("The report holds no kind of result that load can open.")
    given: dict[str, Any] = {"quantiles": ()} if kinds[0] is IntervalOnly else {}
    if issubclass(kinds[0], results.TestResult):
        levels = _tuples(report["critical_values"])
        given["critical_values"] = {float(level): value for level, value in levels.items()}
    if "citation" not in report and report["name"] in METHODS:
        given["citation"] = METHODS[report["name"]].citation
    return _build(kinds[0], report, **given)


def _diagnosis(report: Report) -> Result:
    estimate = _result(report["estimate"])
    which = {results.Estimate: (_SEMIPARAMETRIC,), IntervalOnly: (_POSTERIOR,)}
    return _build(
        SavedDiagnosis,
        report,
        estimate=estimate,
        results={name: _result(test) for name, test in report["results"].items()},
        d_by_bandwidth={int(count): d for count, d in report["d_by_bandwidth"].items()},
        notes=(*report["notes"], *which.get(type(estimate), ())),
    )


def _joint_estimate(report: Report) -> Result:
    d = pd.Series(report["d"], dtype=float, name="d").rename_axis("series")
    matrices = "covariance", "long_run_correlation"
    tables = {name: pd.DataFrame(report[name], d.index, d.index, float) for name in matrices}
    return _build(JointEstimate, report, d=d, **tables)


def _cointegration(report: Report) -> Result:
    names = "equal_memory", "test", "rank", "joint"
    return _build(Cointegration, report, **{k: report[k] and _result(report[k]) for k in names})


def _breaks(report: Report) -> Result:
    return _build(Breaks, report)


def _regression(report: Report) -> Result:
    coefficients, yearly = report["coefficients"], report["trend_per_year"]

    def distributions(prefix: str) -> dict[str, SavedDistribution]:
        return {
            name: SavedDistribution(
                coefficients[name], ends, report["stderrs"][name], report["pvalues"][name]
            )
            for name, ends in report[f"{prefix}intervals"].items()
            if None not in ends
        }

    per_year = report.get("per_year", yearly and yearly / coefficients["trend"])
    # Release 0.2.0 saved no covariance, which then counts as unknown.
    covariance = np.array(report.get("covariance", np.full([len(coefficients)] * 2, None)), float)
    scales = np.sqrt(covariance.diagonal())
    return _build(
        Regression,
        report,
        per_year=per_year,
        fitted=pd.Series(dtype=float),
        laws=distributions(""),
        ordinary=distributions("ordinary_"),
        newey_west=distributions("newey_west_"),
        later_slopes=tuple(
            SavedDistribution(slope, ends).moved(0, 1 / (per_year or 1))
            for slope, *ends in report.get("slopes", [])[1:]
        ),
        correlations=covariance / (np.outer(scales, scales) + 1e-300),
    )


def _forecast(report: Report) -> Result:
    name = report["provenance"].get("data", {}).get("index_name")
    index = pd.Index(_labels(report["index"]), name=name)
    return _build(
        SavedForecast,
        report,
        mean=pd.Series(report["mean"], index, float, "mean"),
        law=None,
        distribution=None,
        one_step_errors=needs_series,
    )


def _table(report: Report) -> Result:
    table = pd.DataFrame(report["rows"])
    table = table.set_index([*table.columns[:2]]).astype(float)
    return _build(PaperTable, report, table=table)


def _crosscheck(report: Report) -> Result:
    table = pd.DataFrame(report["rows"]).astype(
        dict.fromkeys(["python", "r", "difference", "tolerance"], float)
    )
    if "source" not in table:  # Release 0.2.0 gave only its code.
        table["source"] = table["kind"]
    return Crosscheck(table, report["versions"])


def _verification(report: Report) -> Result:
    in_r = report["crosscheck"] and _result(report["crosscheck"])
    return _build(
        Verification, report, rows=tuple(Row(**row) for row in report["fields"]), crosscheck=in_r
    )


def _panel(report: Report) -> Result:
    rows, record = report["rows"], report.get("provenance", {})
    return PanelReport(title=report.get("title", "Results"), rows=rows, said=rows, record=record)
