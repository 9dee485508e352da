"""Check a saved report against its data."""

from __future__ import annotations

import os
import warnings
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import Any

from pylmtest.analyses.results.diagnosis import Diagnosis
from pylmtest.catalogue import METHODS
from pylmtest.core.errors import InputError, InputWarning, OptionError
from pylmtest.core.options import flag
from pylmtest.core.report.provenance import span_of
from pylmtest.core.results import Result
from pylmtest.core.series import as_sample
from pylmtest.core.time.dates import label_text
from pylmtest.estimators.two_step_whittle import two_step_whittle
from pylmtest.r import session
from pylmtest.r.comparison import RSide
from pylmtest.r.crosschecking import Crosscheck, crosscheck_with
from pylmtest.saved import comparing
from pylmtest.saved.comparing import AGREES, DATA, RELEASE, STATISTIC, Report, Row
from pylmtest.saved.loading import result_of
from pylmtest.saved.reading import as_malformed, checked, read_report
from pylmtest.saved.rerunning import Recorded
from pylmtest.saved.verification import Verification

_INFERENCE = "method", "n_resamples", "rng"
# Several changes point to a random row below 2^31, so a low limit keeps them from passing for one.
_LONGEST_IN_A_PANEL = 1_000_000
_NO_DIGEST = (
    "The report has no digest of its data, so a number that differs may mean that the data do."
)


def verify(
    report: str | os.PathLike[str] | Result | dict[str, Any],
    x: Any = None,
    *,
    exog: Any = None,
    future_exog: Any = None,
    crosscheck: bool = False,
) -> Verification:
    """Check that a saved report follows from its data.

    The data are compared with the report's digest, the recorded call is run again, and every
    number is compared. Nothing in the report is evaluated as code.

    Parameters
    ----------
    report : str, path, Result or dict
        A JSON report, a result, or what its `to_dict` gave.
    x : array_like, str or path, optional
        The series; a table that has it and its regressors; or a file, which is read with the
        report's own options. A report from the command line needs none if it is on a bundled data
        set, or if its file lies beside it.
    exog : array_like or dict, optional
        The regressors, if the report had any and ``x`` does not hold them.
    future_exog : array_like or dict, optional
        The regressors' future values. By default, those in the report.
    crosscheck : bool
        Whether R should compute the report's statistics too. This needs R and rpy2.

    Returns
    -------
    Verification

    See Also
    --------
    load, r.crosscheck

    Notes
    -----
    A named test's statistic and a named estimator's value must agree under any release. What is
    averaged over models, bootstrap p-values and standard errors may improve. These count against
    a report only if it has the present versions of pylmtest, numpy and scipy. Numbers agree if
    they are within a relative 1e-7, or 1e-5 under other versions.

    Examples
    --------
    >>> import pylmtest as lm
    >>> nile = lm.datasets.load("nile")
    >>> report = lm.vs_test(nile).to_dict()
    >>> lm.verify(report, nile).ok
    True
    >>> lm.verify(report, nile.mask(nile.index == 700, 1000)).notes
    ('Value number 79 of the series differs, at 700.',)
    """
    r = session if flag("crosscheck", crosscheck) else None
    return verify_with(report, x, exog, future_exog, r, {})


def verify_with(
    report: Any, x: Any, exog: Any, future_exog: Any, r: RSide | None, reading: dict[str, Any]
) -> Verification:
    """Verify with a given R, if any, and with ``reading`` options that override the report's."""
    is_file = isinstance(report, str | os.PathLike)
    given = report.to_dict() if isinstance(report, Result) else report
    saved = read_report(report) if is_file else checked(given)
    result_of(saved)
    record = saved.get("provenance", {})
    with as_malformed(), warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # They were given when the report was made.
        call = Recorded.of(saved)
        if (name := record.get("data", {}).get("name")) and not (call.source or call.columns):
            call = replace(call, source={"column": name})
        x, exog = call.inputs(x, exog, Path(report).parent if is_file else Path(), reading)
        try:
            result = call.run(x, exog, future_exog, saved.get("title", ""))
        except InputError as error:
            if isinstance(error, OptionError) or "sha256" not in record:
                raise
            row = Row("provenance.sha256", record["sha256"], None, DATA)
            return Verification(outcome=DATA, rows=(row,), notes=(f"They were refused: {error}",))
        new = result.to_dict()
        if isinstance(result, Diagnosis) and "probabilities" not in saved:
            new["estimate"] = two_step_whittle(result.adjusted).to_dict()
        if "function" not in record and (used := result._series()) is not None:
            # Earlier releases told -0 from 0.
            new["provenance"]["sha256"] = sha256(used.to_numpy("<f8").tobytes()).hexdigest()
        inputs = comparing.compare_inputs(record, new["provenance"])
        rows = [*inputs, *comparing.compare_results(call.function, saved, new)]
        found = {row.status for row in rows}
        outcome = next(own for own in (DATA, STATISTIC, RELEASE, AGREES) if own in found)
        notes = _data_notes(inputs, result, x) if outcome == DATA else []
        uses_labels = not (call.function in METHODS or call.columns) or "break_date" in saved
        if (
            outcome == STATISTIC
            and uses_labels
            and (labels := _other_labels(record, new["provenance"]))
        ):
            outcome, rows, notes = (
                DATA,
                [labels, *rows],
                ["The values agree, and their dates do not."],
            )
        notes += _release_notes(saved, new)
        try:
            in_r = None if r is None else _in_r(r, call, result, x)
        except session.RUnavailableError as error:
            raise InputError(str(error)) from None
    if in_r is not None and outcome != DATA and "DISAGREES" in {*in_r.table["status"]}:
        outcome, notes = STATISTIC, [*notes, "R disagrees with Python."]
    return Verification(
        outcome=outcome, rows=tuple(rows), notes=tuple(notes), result=result, crosscheck=in_r
    )


def _other_labels(old: Report, new: Report) -> Row | None:
    before, after = old.get("data"), new.get("data")
    if not before or not after:
        return None
    if (span := span_of(before)) != span_of(after):
        return Row("the span of the dates", span.lstrip(", "), span_of(after).lstrip(", "), DATA)
    digests = before["times_sha256"], after["times_sha256"]
    return None if digests[0] == digests[1] else Row("provenance.data.times_sha256", *digests, DATA)


def _data_notes(inputs: list[Row], result: Result, x: Any) -> list[str]:
    if "provenance.data.length" in {row.field for row in inputs if row.status == DATA}:
        return ["The series has another length."]
    is_panel = not (outline := result._outline()) or "columns" in outline
    series = None if is_panel else result._series()
    labels = None if is_panel else (as_sample(x) if series is None else series).index
    return [
        f"Value number {row + 1:,} of {repr(column) if column else 'the series'} differs"
        + ("." if labels is None else f", at {label_text(labels[row])}.")
        for column, row in comparing.changed_values(
            inputs, _LONGEST_IN_A_PANEL if labels is None else len(labels)
        )
    ] or ["The digests differ, and no single changed value explains that."]


def _release_notes(saved: Report, new: Report) -> list[str]:
    record = saved.get("provenance", {})
    notes = [] if "sha256" in record else [_NO_DIGEST]
    if "versions" in record and not comparing.is_same_release(saved, new):
        then, now = (
            ", ".join(
                f"{name} {own['versions'].get(name)}" for name in comparing.NUMERICAL_LIBRARIES
            )
            for own in (record, new["provenance"])
        )
        notes.append(f"The report was made with {then}, and this is {now}.")
    if saved.get("crosscheck"):
        notes.append("The report's own comparison with R was not compared.")
    return notes


def _in_r(r: RSide, call: Recorded, result: Result, x: Any) -> Crosscheck:
    """Have R compute the statistics of the methods that the report used."""
    if call.is_panel or call.columns:
        raise InputError("A comparison with R takes one series, and this report has many.")
    if isinstance(result, Diagnosis):
        tests = {name: {**METHODS[name].in_verdict[0]} for name in result.results}  # type: ignore[attr-defined]
        return crosscheck_with(r, result.adjusted, {"diagnose": {}, **tests})
    if call.function not in METHODS:
        names = result._functions()
        return crosscheck_with(r, x, {name: {} for name in names} or None)
    defaults = METHODS[call.function].settings({})
    chosen = {k: v for k, v in call.options.items() if v != defaults[k] and k not in _INFERENCE}
    return crosscheck_with(r, x, {call.function: chosen})
