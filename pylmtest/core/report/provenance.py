"""What a report says of its inputs, of the software's versions and of how to repeat it."""

from __future__ import annotations

import hashlib
import platform
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pylmtest._version import __version__
from pylmtest.core.arrays import Floats
from pylmtest.core.display import in_words, json_ready
from pylmtest.core.report.document import Section, Table
from pylmtest.core.time.dates import as_dates, elapsed, label_text

_PRIME = 2**31 - 1  # A product of two remainders fits in 64 bits.


def _bits(values: Any) -> Floats:
    """Return little-endian doubles, with one pattern for zero and one for a missing value."""
    return np.where(np.isnan(values), np.nan, values + 0.0).astype("<f8")


def digest(values: Any) -> str:
    return hashlib.sha256(_bits(values).tobytes()).hexdigest()


def _checksums(values: Any) -> list[int]:
    """Return a plain sum of the values' bits, and one that is weighted by position."""
    terms = (_bits(values).view("<u8") % np.uint64(_PRIME)).astype(np.int64)
    weighted = terms * np.arange(1, terms.size + 1) % _PRIME
    return [int(terms.sum() % _PRIME), int(weighted.sum() % _PRIME)]


def changed_row(before: list[int], after: list[int], length: int) -> int | None:
    """Return the row in which two series differ, if their checksums point to just one."""
    plain, weighted = ((new - old) % _PRIME for old, new in zip(before, after, strict=True))
    row = weighted * pow(plain, -1, _PRIME) % _PRIME - 1 if plain else -1
    return row if 0 <= row < length else None


def outline_of(series: pd.Series[float]) -> dict[str, Any]:
    """Return a series' name, size and span."""
    index = series.index
    return {
        "name": None if series.name is None else str(series.name),
        "count": int(series.count()),
        "length": len(series),
        "is_labelled": index.name is not None or index.dtype.kind not in "iu",
        "index_name": None if index.name is None else str(index.name),
        "first": label_text(index[0]) if len(index) else "",
        "last": label_text(index[-1]) if len(index) else "",
    }


def span_of(outline: Mapping[str, Any]) -> str:
    return f", {outline['first']} to {outline['last']}" if outline.get("is_labelled") else ""


def describe_data(outline: Mapping[str, Any], origin: str = "") -> str:
    """Say which column, how many values and which dates were used."""
    name, where = outline["name"] or "the series", origin and f" in {origin}"
    return f"Data: {name}{where}; {outline['count']:,} values{span_of(outline)}"


def versions() -> dict[str, str]:
    libraries = {module.__name__: module.__version__ for module in (np, scipy, pd)}
    return {"pylmtest": __version__, "python": platform.python_version(), **libraries}


def python_call(function: str, options: Mapping[str, Any], tables: Any = ()) -> str:
    given = [*(f"{name}={name}" for name in tables), *(f"{k}={v!r}" for k, v in options.items())]
    return f"pylmtest.{function}({', '.join(['x', *given])})"


def _times_digest(index: pd.Index[Any]) -> str | None:
    return None if (dates := as_dates(index)) is None else digest(elapsed(dates))


def provenance(
    function: str,
    options: Mapping[str, Any],
    series: pd.Series[float],
    regressors: Mapping[str, pd.DataFrame],
) -> dict[str, Any]:
    """Record a call. Data are recorded by their digests, and assumed future values in full."""
    data = outline_of(series) | {
        "checksums": _checksums(series.to_numpy()),
        "times_sha256": _times_digest(series.index),
    }
    found: dict[str, Any] = {"sha256": digest(series.to_numpy()), "data": data}
    for argument, table in regressors.items():
        columns = {str(name): column.to_numpy() for name, column in table.items()}
        found[argument] = {name: digest(values) for name, values in columns.items()}
        if argument == "exog":
            found["exog_checksums"] = {name: _checksums(v) for name, v in columns.items()}
        else:
            found["future_values"] = json_ready(columns)
    return found | {
        "function": function,
        "options": json_ready(options),
        "versions": versions(),
        "call": python_call(function, options, regressors),
    }


def panel_provenance(
    function: str, options: Mapping[str, Any], series: Mapping[str, pd.Series[float]]
) -> dict[str, Any]:
    """Record a call on many series, with a digest of them all and checksums for each."""
    values = {name: own.to_numpy() for name, own in series.items()}
    return {
        "sha256": digest(np.concatenate([np.empty(0), *values.values()])),
        "series_checksums": {name: _checksums(own) for name, own in values.items()},
        "function": function,
        "options": json_ready(options),
        "versions": versions(),
    }


def table_provenance(
    function: str, options: Mapping[str, Any], table: pd.DataFrame
) -> dict[str, Any]:
    """Record a call on several aligned series."""
    columns = {str(name): series for name, series in table.items()}
    data = outline_of(table.iloc[:, 0].rename(in_words([*columns])))
    call = python_call(function, options)
    return panel_provenance(function, options, columns) | {
        "data": data | {"columns": [*columns], "times_sha256": _times_digest(table.index)},
        "call": call.replace("(x", "(y, x", 1) if function == "cointegration_test" else call,
    }


def provenance_section(record: Mapping[str, Any]) -> Section:
    """Return the provenance for people, leaving out what is not known."""

    def spaced(text: str) -> str:
        return " ".join(re.findall(".{16}", text))

    values, seed = spaced(record.get("sha256", "")), record.get("options", {}).get("rng")
    facts = [
        ("Data", values and f"SHA-256 of the values used, as little-endian doubles: {values}"),
        *((f"Regressor {name}", spaced(text)) for name, text in record.get("exog", {}).items()),
        ("Versions", ", ".join(f"{k} {v}" for k, v in record.get("versions", {}).items())),
        ("Seed", "" if seed is None else str(seed)),
        ("To repeat", record.get("call", "")),
    ]
    rows: list[tuple[str, ...]] = [row for row in facts if row[1]]
    if not rows:
        return Section("Provenance", paragraphs=("The report has no record of its data.",))
    return Section("Provenance", Table(("", ""), rows))
