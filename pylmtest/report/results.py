"""Documents for one result, and for a table of them."""

from __future__ import annotations

import hashlib
import json
import platform
import re
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pylmtest._version import __version__
from pylmtest.catalogue import METHODS
from pylmtest.core.dates import label_text, plain_label
from pylmtest.core.display import format_number, format_parameters, format_percent, format_pvalue
from pylmtest.core.results import FORMAT_VERSION, Estimate, TestResult
from pylmtest.report.document import Document, Section, Table

_SHOWN = [
    *("verdict", "count", "probability", "nobs", "d", "stderr", "statistic", "pvalue"),
    *("break_date", "dates", "const", "const_lower", "const_upper"),
    *(
        "trend_per_observation",
        "trend_lower",
        "trend_upper",
        "trend_pvalue",
        "mean",
        "lower",
        "upper",
    ),
]
_LABELS = ["break_date", "dates", "breaks"]


def describe_data(series: pd.Series[float], origin: str = "") -> str:
    """Say which column, how many values and which dates were used."""
    index = series.index
    dated = index.name is not None or index.dtype.kind not in "iu"
    span = f", {label_text(index[0])} to {label_text(index[-1])}" if dated else ""
    name = "the series" if series.name is None else series.name
    return f"Data: {name}{origin and ' in ' + origin}; {series.count():,} values{span}"


def provenance(series: pd.Series[float], call: str) -> dict[str, Any]:
    libraries = {module.__name__: module.__version__ for module in (np, scipy, pd)}
    return {
        "sha256": hashlib.sha256(series.to_numpy().astype("<f8").tobytes()).hexdigest(),
        "versions": {"pylmtest": __version__, "python": platform.python_version(), **libraries},
        "call": call,
    }


def provenance_section(facts: dict[str, Any], *more: tuple[str, str]) -> Section:
    digest = " ".join(re.findall(".{16}", facts["sha256"]))
    rows: list[tuple[str, ...]] = [
        ("Data", f"SHA-256 of the values used, as little-endian doubles: {digest}"),
        ("Versions", ", ".join(f"{name} {version}" for name, version in facts["versions"].items())),
        *more,
        ("To repeat", facts["call"]),
    ]
    return Section("Provenance", Table(("", ""), rows))


def method_sentence(result: TestResult | Estimate) -> str:
    """Name a method with its source, which ends its docstring's first line, and its tuning."""
    source = re.search(
        r"\(([^()]*\d{4})\)\.$", METHODS[result.name].function.__doc__ or "", re.MULTILINE
    )
    tuning = {
        k: v for k, v in result.parameters.items() if k not in ("method", "n_resamples", "rng")
    }
    return f"{result.title}{f' ({source[1]})' if source else ''}: {format_parameters(tuning)}."


def result_document(
    result: TestResult | Estimate, series: pd.Series[float], origin: str, call: str
) -> Document:
    data = result.to_dict()
    flat = pd.json_normalize(data, sep="_").assign(notes=" ".join(result.notes))
    sections = (
        Section("Result", Table(("", ""), [*result.rows()]), (method_sentence(result),)),
        provenance_section(provenance(series, call)),
    )
    return Document(
        result.title, describe_data(series, origin), (), sections, str(result), data, flat
    )


def _plain_labels(cell: Any) -> Any:
    if isinstance(cell, tuple):
        return [*map(plain_label, cell)]
    return None if pd.isna(cell) else plain_label(cell)


def panel_document(title: str, subtitle: str, table: pd.DataFrame) -> Document:
    """Show the main columns to people, and all of them to programs."""
    frame = table.rename_axis("column").reset_index()
    for name in frame.columns.intersection(_LABELS):
        frame[name] = pd.Series([*map(_plain_labels, frame[name].tolist())], dtype=object)
    shown = [name for name in _SHOWN if name in frame and frame[name].notna().any()]

    def cell(row: dict[Any, Any], name: str) -> str:
        if row[name] is None:
            return ""
        if name in _LABELS:
            return ", ".join(map(str, row[name])) if isinstance(row[name], list) else str(row[name])
        if name == "probability":
            return format_percent(row[name])
        return (
            format_pvalue(row[name], row["pvalue_is_bound"])
            if name == "pvalue"
            else format_number(row[name])
        )

    records = frame.astype(object).where(frame.notna(), None).to_dict("records")
    rows = [(str(row["column"]), *(cell(row, name) for name in shown)) for row in records]
    remarks = tuple(
        f"{row['column']}: {row[name]}"
        for row in records
        for name in ("error", "notes")
        if row[name]
    )
    header = ("column", *shown)
    text = "\n".join([title, pd.DataFrame(rows, columns=header).to_string(index=False), *remarks])
    data = {"format_version": FORMAT_VERSION, "rows": json.loads(json.dumps(records))}
    section = Section("Results", Table(header, rows, len(shown) - ("verdict" in shown)), remarks)
    return Document(title, subtitle, (), (section,), text, data, frame)
