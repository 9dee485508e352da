"""The document for one result, and the parts that all documents have."""

from __future__ import annotations

import hashlib
import platform
import re
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pylmtest._version import __version__
from pylmtest.catalogue import METHODS
from pylmtest.core.display import format_parameters
from pylmtest.core.results import Estimate, TestResult
from pylmtest.core.time.dates import label_text
from pylmtest.report.document import Document, Section, Table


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
